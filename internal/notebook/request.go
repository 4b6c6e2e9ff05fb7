package notebook

import (
	"errors"
	"fmt"
	"reflect"
	"strings"

	"github.com/fiberlift/fiberlift/compute"
)

// Request reads what was typed into a cell, and leaves out what it takes from other cells. It is not validated.
func (c Cell) Request() (compute.Request, error) {
	if c.Kind == ExactTest {
		return testRequest(c.Fields)
	}
	request := compute.Request{Op: c.Kind}
	values := requestFields(&request)
	for _, name := range Takes(c.Kind) {
		var err error
		switch text := strings.TrimSpace(c.Fields[name]); {
		case !c.Reads(name):
		case name == "factors":
			request.Factors, err = c.Fields.parseFactors()
		case name == "separator" && text != "":
			request.Separator, err = ParseSeparator(text, request.Model, request.Levels)
		case text != "":
			// The text is passed whole, so that messages count its lines as the user does.
			err = inField(name, parse(c.Fields[name], values[name].Addr().Interface()))
		}
		if err != nil {
			return request, err
		}
	}
	return request, nil
}

// FromRequest returns a new cell that stands for a request.
func FromRequest(request compute.Request) Cell {
	cell := Cell{ID: NewID(), Kind: request.Op, Fields: Fields{}}
	if request.Op == ExactTest {
		cell.Fields = testFields(request)
		return cell
	}
	values := requestFields(&request)
	for _, name := range Takes(request.Op) {
		if name != "factors" && !values[name].IsZero() {
			cell.Fields[name] = write(values[name].Interface())
		}
	}
	for i, factor := range request.Factors {
		cell.Fields[FactorField(i, "matrix")], cell.Fields[FactorField(i, "grading")] = write(factor.Matrix), write(factor.Grading)
	}
	if source := cell.SourceName(); source != "" {
		cell.Fields["source"] = source
	}
	return cell
}

func requestFields(request *compute.Request) map[string]reflect.Value {
	values, whole := map[string]reflect.Value{}, reflect.ValueOf(request).Elem()
	for _, field := range reflect.VisibleFields(whole.Type()) {
		name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		values[name] = whole.FieldByIndex(field.Index)
	}
	return values
}

// FactorField names the field for the "matrix" or "grading" of a factor, which is counted from 0.
func FactorField(factor int, part string) string {
	return fmt.Sprintf("factors[%d].%s", factor+1, part)
}

// Factors counts the factors that have fields, blank or not.
func (f Fields) Factors() (n int) {
	for ; ; n++ {
		if _, ok := f[FactorField(n, "matrix")]; !ok {
			return n
		}
	}
}

func (f Fields) parseFactors() (factors []compute.Factor, err error) {
	for i := range f.Factors() {
		var factor compute.Factor
		matrix, grading := FactorField(i, "matrix"), FactorField(i, "grading")
		if strings.TrimSpace(f[matrix]+f[grading]) == "" {
			continue
		}
		if err := inField(matrix, parse(f[matrix], &factor.Matrix)); err != nil {
			return nil, err
		}
		if err := inField(grading, parse(f[grading], &factor.Grading)); err != nil {
			return nil, err
		}
		factors = append(factors, factor)
	}
	return factors, nil
}

// inField blames a field for an error in reading its text.
func inField(field string, err error) error {
	if input, ok := errors.AsType[*compute.InputError](err); ok {
		return invalid(field, "%s", input.Message)
	} else if err != nil {
		return invalid(field, "%v", err)
	}
	return nil
}
