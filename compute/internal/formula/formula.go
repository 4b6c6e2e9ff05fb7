package formula

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/model"
	"github.com/fiberlift/fiberlift/internal/lazy"
)

// The limits of a formula.
const (
	maxTerms         = 5_000
	maxFormulaTokens = 2_000
)

// isFormula tells a formula, whose ~ may be left out, from brackets and presets.
func isFormula(text string) bool {
	return !strings.HasPrefix(strings.TrimSpace(text), "[") && strings.ContainsAny(text, "~+*:^")
}

const formulaOperators = "~+-*/:^()"

// formulaToken matches a name in backticks, an operator, or a name, which unlike R's may hold spaces.
var formulaToken = lazy.Regexp("`[^`]*`|[~+\\-*/:^()`]|[^~+\\-*/:^()`\\s]+(?: +[^~+\\-*/:^()`\\s]+)*")

// parser reads the right side of an R formula by recursive descent.
type parser struct {
	text   string
	tokens [][]int
	// left is the name before the ~, if there is one.
	left  string
	model *model.Model
	// response is left out of the dot. noIntercept says that the formula has − 1 or + 0.
	response    term
	noIntercept bool
}

func newParser(text string) (*parser, error) {
	f := &parser{text: text, tokens: formulaToken().FindAllStringIndex(text, maxFormulaTokens+1)}
	if len(f.tokens) > maxFormulaTokens {
		return nil, fault.Limit("the formula has more than %d names and signs, which is the limit", maxFormulaTokens)
	}
	// A left side names the count, as in Freq ~ Hair + Eye.
	if tilde := slices.IndexFunc(f.tokens, func(at []int) bool { return text[at[0]] == '~' }); tilde <= 1 {
		if tilde == 1 {
			f.left = strings.Trim(f.peek(), "`")
		}
		f.tokens = f.tokens[tilde+1:]
	}
	return f, nil
}

// formulaNames lists the variables that a formula names.
func formulaNames(text string) ([]string, error) {
	f, err := newParser(text)
	if err != nil {
		return nil, err
	}
	var names []string
	for len(f.tokens) > 0 {
		if f.accept("^") {
			f.next()
		} else if word := f.next(); word != "." && !strings.Contains(formulaOperators, word) {
			names = append(names, strings.Trim(word, "`"))
		}
	}
	if slices.ContainsFunc(names, func(name string) bool { return strings.Trim(name, "0123456789") != "" }) {
		names = slices.DeleteFunc(names, isIntercept)
	}
	return names, nil
}

func isIntercept(word string) bool { return word == "0" || word == "1" }

func formulaTerms(text string, m *model.Model) ([]term, error) {
	f, err := newParser(text)
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(m.Names, func(name string) bool { return strings.EqualFold(name, f.left) }) {
		return nil, fault.Input("model", "%.40q is a variable, but the left side of a formula names the counts; "+
			"put it on the right, where + says that it is independent of the others", f.left)
	}
	f.model = m
	return f.whole()
}

func (f *parser) whole() ([]term, error) {
	terms, err := f.sum()
	if err == nil && len(f.tokens) > 0 {
		return nil, f.expected("one of + - * : ^")
	}
	return terms, err
}

func (f *parser) peek() string {
	if len(f.tokens) == 0 {
		return ""
	}
	return f.text[f.tokens[0][0]:f.tokens[0][1]]
}

func (f *parser) next() string {
	word := f.peek()
	f.tokens = f.tokens[min(1, len(f.tokens)):]
	return word
}

func (f *parser) accept(word string) bool { return f.peek() == word && f.next() == word }

func (f *parser) expected(what string) error {
	if len(f.tokens) == 0 {
		return fault.Input("model", "the formula ends where %s should follow", what)
	}
	position := 1 + utf8.RuneCountInString(f.text[:f.tokens[0][0]])
	return fault.Input("model", "%.40q at position %d should be %s", f.peek(), position, what)
}

func (f *parser) sum() (terms []term, err error) {
	for first := true; ; first = false {
		minus := f.accept("-")
		if !minus && !f.accept("+") && !first {
			return terms, nil
		}
		word := f.peek()
		more, err := f.product()
		if err != nil {
			return nil, err
		}
		if len(more) == 0 && isIntercept(word) {
			f.noIntercept = minus == (word == "1")
		}
		if minus {
			terms = slices.DeleteFunc(terms, func(t term) bool { return slices.Contains(more, t) })
		} else {
			terms = union(terms, more)
		}
		if len(terms) > maxTerms {
			return nil, fault.Limit("the formula has more than %d terms, which is the limit", maxTerms)
		}
	}
}

// product reads a*b, which is a + b + a:b, and a/b, which is a + b within all of a.
func (f *parser) product() ([]term, error) {
	terms, err := f.interaction()
	for err == nil && (f.peek() == "*" || f.peek() == "/") {
		nested := f.next() == "/"
		var right, both []term
		if right, err = f.interaction(); err != nil {
			break
		}
		if !nested {
			both, err = interact(terms, right)
			terms = union(terms, union(right, both))
			continue
		}
		var all term
		for _, t := range terms {
			all |= t
		}
		both, err = interact([]term{all}, right)
		terms = union(terms, both)
	}
	return terms, err
}

func (f *parser) interaction() ([]term, error) {
	terms, err := f.power()
	for err == nil && f.accept(":") {
		var right []term
		if right, err = f.power(); err == nil {
			terms, err = interact(terms, right)
		}
	}
	return terms, err
}

func (f *parser) power() ([]term, error) {
	base, err := f.atom()
	if err != nil || !f.accept("^") {
		return base, err
	}
	order, err := strconv.Atoi(f.peek())
	if err != nil || order < 1 {
		return nil, f.expected("an order such as 2")
	}
	f.next()
	terms := base
	for size := 0; order > 1 && size < len(terms) && err == nil; order-- {
		size = len(terms)
		terms, err = interact(terms, base)
	}
	return terms, err
}

func (f *parser) atom() ([]term, error) {
	switch word := f.peek(); {
	case f.accept("("):
		terms, err := f.sum()
		if err == nil && !f.accept(")") {
			err = f.expected("a closing parenthesis")
		}
		return terms, err
	case f.accept("."):
		return slices.DeleteFunc(everyVariable(f.model), func(t term) bool { return t == f.response }), nil
	case strings.Contains(formulaOperators+"`", word):
		return nil, f.expected("a variable")
	case isIntercept(word) && (f.response != 0 || !slices.Contains(f.model.Names, word) && !f.numbersVariables()):
		f.next()
		return nil, nil
	}
	t, err := variableTerm(strings.Trim(f.next(), "`"), f.model)
	return []term{t}, err
}

// numbersVariables reports whether the formula calls variables by position, as ~ 1*2 + 3 does, so that 1 is one of them.
func (f *parser) numbersVariables() bool {
	names, _ := formulaNames(f.text)
	return slices.ContainsFunc(names, func(name string) bool {
		position, _ := strconv.Atoi(name)
		return position > 1
	})
}
