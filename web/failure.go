package web

import (
	"cmp"
	"errors"
	"strings"
	"unicode"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/store"
)

// describeError says what is wrong with the input of a cell, or nothing if err is nil.
func describeError(kind string, err error) string {
	if input, ok := errors.AsType[*compute.InputError](err); ok {
		return describeFailure(kind, store.Failure{Message: input.Message, Field: input.Field})
	} else if err != nil {
		return capitalized(err.Error())
	}
	return ""
}

// describeFailure calls the field at fault by its label in the form.
func describeFailure(kind string, f store.Failure) string {
	if f.Field == "" || f.Field == "source" {
		return capitalized(f.Message)
	}
	label := strings.NewReplacer("factors[", "factor ", "factor_moves[", "moves of factor ", "factor_costs[", "costs of factor ",
		"maps[", "map ", "].", ", ", "]", "", "_", " ").Replace(f.Field)
	if kindOf(kind).form == nil {
		label = cmp.Or(formFields[f.Field].Label, label)
	}
	return capitalized(label) + ": " + f.Message
}

// capitalized raises a first letter, unless it is part of a formula such as φ(m) or x1.
func capitalized(text string) string {
	if len(text) > 1 && 'a' <= text[0] && text[0] <= 'z' && (unicode.IsLetter(rune(text[1])) || text[:2] == "a ") {
		return strings.ToUpper(text[:1]) + text[1:]
	}
	return text
}
