package paging

import (
	"iter"
	"reflect"
	"strconv"
	"strings"

	"github.com/fiberlift/fiberlift/compute"
)

// Parts yields a result under the path "", and then every result within it under its path in JSON,
// such as "kernel" or "steps.2.lifts". Items of a list are counted from 1.
func Parts(result *compute.Result) iter.Seq2[string, *compute.Result] {
	return func(yield func(string, *compute.Result) bool) { walk("", reflect.ValueOf(result), yield) }
}

// Part returns the part of a result with this path, or nil.
func Part(result *compute.Result, path string) *compute.Result {
	for p, part := range Parts(result) {
		if p == path {
			return part
		}
	}
	return nil
}

func walk(path string, v reflect.Value, yield func(string, *compute.Result) bool) bool {
	within := func(name string) string { return strings.Trim(path+"."+name, ".") }
	switch v.Kind() {
	case reflect.Pointer:
		return v.IsNil() || walk(path, v.Elem(), yield)
	case reflect.Slice:
		item := v.Type().Elem()
		if item == reflect.TypeFor[compute.Int]() || item.Kind() != reflect.Struct && item.Kind() != reflect.Pointer {
			return true
		}
		for i := range v.Len() {
			if !walk(within(strconv.Itoa(i+1)), v.Index(i), yield) {
				return false
			}
		}
	case reflect.Struct:
		if result, ok := v.Addr().Interface().(*compute.Result); ok && !yield(path, result) {
			return false
		}
		for field, value := range v.Fields() {
			name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
			if field.IsExported() && name != "-" && !walk(within(name), value, yield) {
				return false
			}
		}
	}
	return true
}
