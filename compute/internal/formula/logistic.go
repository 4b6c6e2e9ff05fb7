package formula

import (
	"math/bits"
	"slices"
	"strings"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/loglinear"
	"github.com/fiberlift/fiberlift/compute/internal/model"
	"github.com/fiberlift/fiberlift/internal/lazy"
)

// factorCall matches R's factor(X). It matches a name in backticks too, so as not to look inside one.
var factorCall = lazy.Regexp("`[^`]*`|\\b(?:as\\.)?factor\\((`[^`]*`|[^()`]*)\\)")

// readLogistic reads the formula of a logistic regression, such as Y ~ X + factor(Z).
func readLogistic(text string, m *model.Model) (*Spec, error) {
	var factors []string
	text = factorCall().ReplaceAllStringFunc(text, func(call string) string {
		name := factorCall().FindStringSubmatch(call)[1]
		if name == "" {
			return call
		}
		factors = append(factors, name)
		return name
	})
	f, err := newParser(text)
	if err != nil {
		return nil, err
	}
	if f.left == "" {
		return nil, fault.Input("model", "a logistic regression needs a response and a formula, as in logistic(Cured ~ Dose + Sex)")
	}
	response, err := variableTerm(f.left, m)
	if err != nil {
		return nil, err
	}
	f.model, f.response = m, response
	terms, err := f.whole()
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(terms, func(t term) bool { return t&response != 0 }) {
		return nil, fault.Input("model", "%.40s is the response, so it cannot be on the right side too", f.left)
	}
	asFactors, err := listedVariables(strings.Join(factors, ","), m)
	if err != nil {
		return nil, err
	}
	r := loglinear.Regression{Response: response.variables()[0], Intercept: !f.noIntercept, Factors: sortedUnion(maximalTerms(asFactors)...)}
	slices.SortStableFunc(terms, func(a, b term) int { return bits.OnesCount64(uint64(a)) - bits.OnesCount64(uint64(b)) })
	for _, t := range terms {
		r.Terms = append(r.Terms, t.variables())
	}
	return &Spec{Kind: Logistic, Variables: sortedUnion(append(r.Terms, []int{r.Response})...), Regression: r}, nil
}

func regressionText(r loglinear.Regression, names []string) string {
	var terms []string
	if !r.Intercept {
		terms = append(terms, "0")
	} else if len(r.Terms) == 0 {
		terms = append(terms, "1")
	}
	for _, t := range r.Terms {
		words := make([]string, len(t))
		for k, v := range t {
			words[k] = quoted(names[v])
			if slices.Contains(r.Factors, v) {
				words[k] = "factor(" + words[k] + ")"
			}
		}
		terms = append(terms, strings.Join(words, ":"))
	}
	return quoted(names[r.Response]) + " ~ " + strings.Join(terms, " + ")
}
