package compute

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/input"
)

// ParseRequest reads a request from JSON in UTF-8 and validates it. An error names the line, or the field and entry.
func ParseRequest(data []byte) (Request, error) {
	var r Request
	data = bytes.TrimPrefix(data, []byte("\ufeff"))
	members, err := objectMembers(data)
	if err != nil {
		return r, err
	}
	fields := maps.Collect(input.Fields(&r))
	for _, name := range slices.Sorted(maps.Keys(members)) {
		field, known := fields[name]
		if !known {
			return r, fault.Input("", "unknown field %.40q", name)
		}
		if err := checkNumbers(name, members[name]); err != nil {
			return r, err
		}
		if err := decodeStrictly(members[name], field.Addr().Interface()); err != nil {
			if limit, ok := errors.AsType[*LimitError](err); ok {
				return r, fault.Limit("%s: %s", name, limit.Message)
			}
			return r, fault.Input(name, "%s", locate(members[name], field.Type(), err))
		}
		// encoding/json reads a null among numbers as 0, which as a sign frees the column.
		var entries []*int
		if field.Type() == reflect.TypeFor[[]int]() && json.Unmarshal(members[name], &entries) == nil && slices.Contains(entries, nil) {
			return r, fault.Input(name, "entry %d: expected a whole number, found null", 1+slices.Index(entries, nil))
		}
	}
	return r, r.Validate()
}

// objectMembers splits a JSON object. Unlike a plain map, it does not let a repeated name hide the first value.
func objectMembers(data []byte) (map[string]json.RawMessage, error) {
	if syntax, ok := errors.AsType[*json.SyntaxError](json.Unmarshal(data, new(json.RawMessage))); ok {
		line := 1 + bytes.Count(data[:max(0, min(int(syntax.Offset), len(data))-1)], []byte("\n"))
		return nil, fault.Input("", "line %d is not valid JSON: %v", line, syntax)
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	if open, err := decoder.Token(); err != nil || open != json.Delim('{') {
		return nil, fault.Input("", `a request is a JSON object, such as {"op": "markov", "matrix": [[1, 2, 3]]}`)
	}
	members := map[string]json.RawMessage{}
	for decoder.More() {
		key, err := decoder.Token()
		var value json.RawMessage
		if err = errors.Join(err, decoder.Decode(&value)); err != nil {
			return nil, fault.Input("", "not valid JSON: %v", err)
		}
		name := fmt.Sprint(key)
		if _, twice := members[name]; twice {
			return nil, fault.Input("", "the field %.40q is given twice", name)
		}
		members[name] = value
	}
	return members, nil
}

func decodeStrictly(data []byte, target any) error {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	return decoder.Decode(target)
}

// locate descends into the list that failed to decode, to name the row and entry at fault.
func locate(data []byte, t reflect.Type, err error) string {
	var items []json.RawMessage
	if t.Kind() == reflect.Slice && json.Unmarshal(data, &items) == nil {
		noun := "entry"
		if t.Elem().Kind() == reflect.Slice {
			noun = "row"
		}
		for i, item := range items {
			if err := decodeStrictly(item, reflect.New(t.Elem()).Interface()); err != nil {
				return fmt.Sprintf("%s %d: %s", noun, i+1, locate(item, t.Elem(), err))
			}
		}
	}
	mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err)
	if !ok {
		return strings.TrimPrefix(err.Error(), "json: ")
	}
	message := fmt.Sprintf("expected %s, found %s", describe(mismatch.Type), mismatch.Value)
	if mismatch.Field != "" {
		return mismatch.Field + ": " + message
	}
	return message
}

func describe(t reflect.Type) string {
	switch t.Kind() {
	case reflect.Slice:
		return "a list"
	case reflect.String:
		return "text"
	case reflect.Bool:
		return "true or false"
	case reflect.Struct, reflect.Map:
		return "an object"
	case reflect.Float64:
		return "a number"
	default:
		return "a whole number of at most 18 digits"
	}
}
