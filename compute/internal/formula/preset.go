package formula

import (
	"slices"
	"strings"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/model"
	"github.com/fiberlift/fiberlift/internal/lazy"
)

var (
	presetSyntax = lazy.Regexp(`^([\w\s-]*)(?:\(([^|]*)(?:\|(.*))?\))?$`)
	presetNames  = lazy.Regexp(`^(?:(?:mutual|complete)?(independence)|(conditional)independence|no(?:three|3)way(?:interactions?)?)$`)
	presetFiller = strings.NewReplacer(" ", "", "-", "", "_", "", "–", "")
	// listItem matches what lies between two commas outside backticks.
	listItem = lazy.Regexp("(?:`[^`]*`|[^,])+")
)

// presetTerms reads a preset, which is about all variables unless it lists some: independence, no-three-way(A, B, C),
// conditional-independence(A, B | C). Without a bar, the first two are independent given the others.
func presetTerms(text string, m *model.Model) ([]term, error) {
	var kind []string
	parts := presetSyntax().FindStringSubmatch(text)
	if parts != nil {
		kind = presetNames().FindStringSubmatch(presetFiller.Replace(strings.ToLower(parts[1])))
	}
	if kind == nil {
		return nil, fault.Input("model", "%.40q is not a model; write brackets such as [Hair Eye][Sex], a formula such as "+
			"~ Hair*Eye + Sex, or one of independence, conditional-independence, no-three-way, symmetry, "+
			"quasi-symmetry, linear-by-linear, hardy-weinberg and logistic(Y ~ X)", text)
	}
	about, err := listedVariables(parts[2], m)
	if err != nil {
		return nil, err
	}
	given, err := listedVariables(parts[3], m)
	if err != nil {
		return nil, err
	}
	if len(about) == 0 {
		about = slices.DeleteFunc(everyVariable(m), func(t term) bool { return slices.Contains(given, t) })
	}
	independence, conditional, least := kind[1] != "", kind[2] != "", 3
	if independence || conditional && len(given) > 0 {
		least = 2
	}
	if len(about) < least {
		return nil, fault.Input("model", "%.40s needs at least %d variables, but has %d", strings.TrimSpace(parts[1]), least, len(about))
	}
	if conditional && len(given) == 0 {
		about, given = about[:2], about[2:]
	}
	if !independence && !conditional {
		about, _ = interact(about, about)
	}
	for _, g := range given {
		about, _ = interact(about, []term{g})
	}
	return about, nil
}

func listedVariables(list string, m *model.Model) ([]term, error) {
	var terms []term
	for _, word := range listItem().FindAllString(list, -1) {
		word = strings.Trim(word, " `")
		if word != "" {
			t, err := variableTerm(word, m)
			if err != nil {
				return nil, err
			}
			terms = union(terms, []term{t})
		}
	}
	return terms, nil
}
