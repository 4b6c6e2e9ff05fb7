package model

import (
	"cmp"
	"errors"
	"slices"
	"strings"
	"unicode"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/internal/lazy"
)

const maxText = 100_000

// bracket is the text between a pair of brackets, and the position of the opening one, counted in characters from 1.
type bracket struct {
	text     string
	position int
}

func (b bracket) errorf(format string, args ...any) error {
	return fault.Input("model", "the bracket at position %d "+format, append([]any{b.position}, args...)...)
}

func isSeparator(r rune) bool { return r == ',' || unicode.IsSpace(r) }

// brackets splits a model into its facets. Spaces and commas may stand between them.
func brackets(text string) ([]bracket, error) {
	if len(text) > maxText {
		return nil, fault.Limit("the model has %d characters; the limit is %d", len(text), maxText)
	}
	var found []bracket
	runes, open := []rune(text), 0
	for i, r := range runes {
		switch {
		case r == '[' && open > 0:
			return nil, bracket{position: open}.errorf("is not closed before the next one opens, at position %d", i+1)
		case r == '[':
			open = i + 1
		case r == ']' && open > 0:
			found = append(found, bracket{strings.TrimSpace(string(runes[open:i])), open})
			open = 0
		case r == ']':
			return nil, bracket{position: i + 1}.errorf("closes nothing")
		case open == 0 && !isSeparator(r):
			return nil, fault.Input("model", "%q at position %d is outside the brackets; write a model as [12][13][23]", r, i+1)
		}
	}
	switch {
	case open > 0:
		return nil, bracket{position: open}.errorf("is not closed")
	case len(found) == 0:
		return nil, fault.Input("model", "there is no facet; write a model as [12][13][23] or [Hair Eye][Sex]")
	case len(found) > MaxFacets:
		return nil, fault.Limit("the model has %d facets; the limit is %d", len(found), MaxFacets)
	}
	return found, nil
}

// plainName matches a word that nobody means as a row of one-character variables, such as Hair, x1 or age_group.
var plainName = lazy.Regexp(`^\p{Lu}\p{Ll}{2}|^\pL+\d+$|_`)

// usesNames tells [Hair Eye][Sex], [Hair][Eye] and [1][2][10] from [12][13] and [AB][AC].
func usesNames(found []bracket) bool {
	has := func(text string) bool {
		return slices.ContainsFunc(found, func(b bracket) bool { return b.text == text })
	}
	return has("1") && has("10") || slices.ContainsFunc(found, func(b bracket) bool {
		return strings.ContainsFunc(b.text, isSeparator) || plainName().MatchString(b.text)
	})
}

// Parse reads a model in bracket notation. Its variables are in numeric order if all are numbers, and else in order of
// first appearance. A single number of levels applies to all.
func Parse(text string, levels []int) (*Model, error) {
	found, err := brackets(text)
	if err != nil {
		return nil, err
	}
	var names []string
	words, named := make([][]string, len(found)), usesNames(found)
	for f, b := range found {
		words[f] = strings.Split(b.text, "")
		if named {
			words[f] = strings.FieldsFunc(b.text, isSeparator)
		}
		if err := b.check(words[f]); err != nil {
			return nil, err
		}
		for _, word := range words[f] {
			if slices.Contains(names, word) {
				continue
			}
			names = append(names, word)
			if len(names) > MaxVariables {
				return nil, fault.Limit("the model has more than %d variables, which is the limit", MaxVariables)
			}
		}
	}
	if len(names) == 0 {
		return nil, fault.Input("model", "there is no variable; write a model as [12][13][23] or [Hair Eye][Sex]")
	}
	if strings.Trim(strings.Join(names, ""), "0123456789") == "" {
		slices.SortStableFunc(names, func(a, b string) int {
			a, b = strings.TrimLeft(a, "0"), strings.TrimLeft(b, "0")
			return cmp.Or(len(a)-len(b), strings.Compare(a, b))
		})
	}
	facets := make([][]int, len(found))
	for f := range facets {
		for _, word := range words[f] {
			facets[f] = append(facets[f], slices.Index(names, word))
		}
	}
	m, err := newModel(names, levels, facets)
	meantAsNames := !named && len(levels) == len(found) && len(levels) < len(names) && strings.ContainsFunc(text, unicode.IsLower)
	if input, ok := errors.AsType[*fault.InputError](err); ok && meantAsNames {
		input.Message += "; longer names need " + nameHint
	}
	return m, err
}

const nameHint = "a space or comma in some bracket, as in [age,][sex]"

// check refuses a facet that repeats a variable, or that takes a sign such as the * of [A*B] for one.
func (b bracket) check(words []string) error {
	seen := map[string]bool{}
	for _, word := range words {
		if !strings.ContainsFunc(word, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsNumber(r) }) {
			return b.errorf("holds %.40q, which is not a variable; write [AB], [A B] or [A,B]", word)
		}
		if seen[word] {
			return b.errorf("has the variable %.40q twice; longer names need "+nameHint, word)
		}
		seen[word] = true
	}
	return nil
}
