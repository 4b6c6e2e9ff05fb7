package relation

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"unicode"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/rational"
)

const (
	maxNesting         = 50
	maxCoefficientBits = 4096
)

// parser reads one line. After an error it skips to the end, so callers need not check each step.
type parser struct {
	line, at, depth int
	text            []rune
	err             error
}

func (p *parser) fail(format string, args ...any) {
	if p.err == nil {
		p.err = fault.Input("system", "line %d, character %d: %s", p.line, p.at+1, fmt.Sprintf(format, args...))
	}
	p.at = len(p.text)
}

func (p *parser) expected(what string) {
	if p.peek() == endOfLine {
		p.fail("the line ends where %s is expected", what)
	} else {
		p.fail("found %q where %s is expected", p.peek(), what)
	}
}

const endOfLine = rune(-1)

// peek skips blanks, and the marks that come along when formulas are copied from LaTeX.
func (p *parser) peek() rune {
	for ; p.at < len(p.text); p.at++ {
		if r := p.text[p.at]; !unicode.IsSpace(r) && !strings.ContainsRune("$&\ufeff", r) {
			return r
		}
	}
	return endOfLine
}

// accept consumes the first of the words that comes next.
func (p *parser) accept(words ...string) bool {
	p.peek()
	for _, word := range words {
		if runes := []rune(word); slices.Equal(runes, p.text[p.at:min(p.at+len(runes), len(p.text))]) {
			p.at += len(runes)
			return true
		}
	}
	return false
}

func (p *parser) take(wanted func(rune) bool) string {
	start := p.at
	for p.at < len(p.text) && wanted(p.text[p.at]) {
		p.at++
	}
	return string(p.text[start:p.at])
}

func (p *parser) acceptDeclaration() bool {
	p.peek()
	if strings.EqualFold(p.take(unicode.IsLetter), "variables") {
		p.accept(":", "=")
		return true
	}
	p.at = 0
	return false
}

// names appends the names on the rest of the line to list.
func (p *parser) names(list []string) []string {
	for p.peek() != endOfLine {
		if !unicode.IsLetter(p.peek()) {
			p.expected("a name")
		}
		list = append(list, p.name())
		p.accept(",", ";")
	}
	return list
}

// name reads y1, y_1, y_{1}, y₁, y[1] and y(1) as the same name.
func (p *parser) name() string {
	const subscripts = "₀₁₂₃₄₅₆₇₈₉"
	name := p.take(func(r rune) bool {
		return unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("_{}'"+subscripts, r)
	})
	if end := p.at; end < len(p.text) && strings.ContainsRune("[(", p.text[end]) {
		p.at++
		if index := p.take(unicode.IsDigit); index != "" && p.accept("]", ")") {
			name += index
		} else {
			p.at = end
		}
	}
	name = strings.Map(func(r rune) rune {
		switch {
		case strings.ContainsRune(subscripts, r):
			return '0' + r - '₀'
		case r == '{' || r == '}':
			return -1
		}
		return r
	}, name)
	return strings.TrimSuffix(stem(name), "_") + name[len(stem(name)):]
}

func (p *parser) statements() []statement {
	var list []statement
	for afterComma := false; p.peek() != endOfLine; {
		if r := p.peek(); p.accept(",", ";", `\\`, `\qquad`, `\quad`) {
			afterComma = r == ','
			continue
		}
		subjects := []linear{p.sum()} // several in x, y >= 0
		for len(subjects[len(subjects)-1].names()) > 0 && p.accept(",") {
			subjects = append(subjects, p.sum())
		}
		st := statement{line: p.line}
		for sign, strict, ok := p.relation(); ok; sign, strict, ok = p.relation() {
			st.signs, st.strict = append(st.signs, sign), append(st.strict, strict)
			st.sums = append(st.sums, p.sum())
		}
		switch r := p.peek(); {
		case len(st.signs) == 0:
			p.expected("<=, >= or =")
		case len(subjects) > 1 && (len(st.sums) > 1 || len(st.sums[0]) > 1):
			p.fail("a list such as x, y takes one relation with a single term, as in x, y >= 0")
		case afterComma && len(list) > 0 && list[len(list)-1].runsInto(subjects[0], st.signs[0]):
			p.fail("as in 0 <= x, y <= 1, it is not clear whether both bounds hold for both names; use a line for each")
		case r != endOfLine && !strings.ContainsRune(`,;\`, r):
			p.expected("the end of the relation")
		}
		if p.err != nil {
			break
		}
		for _, subject := range subjects {
			list = append(list, statement{st.line, slices.Concat([]linear{subject}, st.sums), st.signs, st.strict})
		}
	}
	return list
}

// runsInto reports whether st, such as 0 <= x, could also be the start of a chain with the next subject and sign.
func (st statement) runsInto(subject linear, sign int) bool {
	last := st.sums[len(st.sums)-1].names()
	return slices.Equal(st.signs, []int{sign}) && st.sums[0].number() != nil && len(last) == 1 && len(subject) == 1 && subject[last[0]] == nil &&
		subject.number() == nil
}

func (p *parser) relation() (sign int, strict, ok bool) {
	switch {
	case p.accept("<=", "=<", "≤", "⩽", `\leq`, `\le`):
		return -1, false, true
	case p.accept(">=", "=>", "≥", "⩾", `\geq`, `\ge`):
		return 1, false, true
	case p.accept("<"):
		return -1, true, true
	case p.accept(">"):
		return 1, true, true
	}
	return 0, false, p.accept("==", "=")
}

func (p *parser) sum() linear {
	sum := linear{}
	for first := true; ; first = false {
		sign, signed := int64(1), false
		for {
			if p.accept("-", "−", "–") {
				sign = -sign
			} else if !p.accept("+") {
				break
			}
			signed = true
		}
		if !first && !signed {
			return sum
		}
		term := p.term()
		sum.add(big.NewRat(sign, 1), term)
		for name := range term {
			p.checkSize(sum[name])
		}
	}
}

func (p *parser) checkSize(x *big.Rat) {
	if max(x.Num().BitLen(), x.Denom().BitLen()) > maxCoefficientBits {
		p.fail("a coefficient has more than %d bits", maxCoefficientBits)
	}
}

// term reads factors that are multiplied, divided or written side by side, as in 1/2 x and 2(x + y).
func (p *parser) term() linear {
	term, k := linear{"": big.NewRat(1, 1)}, big.NewRat(1, 1)
	for divide := false; ; {
		p.peek()
		start := p.at
		factor := p.factor()
		switch x := factor.number(); {
		case divide && (x == nil || x.Sign() == 0):
			p.at = start
			p.fail("only a number other than 0 can be a divisor")
		case divide:
			k.Quo(k, x)
		case x != nil:
			k.Mul(k, x)
		case term.number() != nil:
			term = factor
		default:
			p.at = start
			p.fail("a product of names is not linear; separate relations by commas or line ends")
		}
		p.checkSize(k)
		divide = p.accept("/")
		if !divide && !p.accept("*", "·", "×", `\cdot`) && p.peek() != '(' && !unicode.IsLetter(p.peek()) {
			return linear{}.add(k, term)
		}
	}
}

func (p *parser) factor() linear {
	switch r := p.peek(); {
	case unicode.IsLetter(r):
		return linear{p.name(): big.NewRat(1, 1)}
	case r == '.' || unicode.IsDigit(r):
		start := p.at
		x, err := rational.Parse(p.take(func(r rune) bool { return r == '.' || unicode.IsDigit(r) }))
		if err == nil {
			return linear{"": x}
		}
		p.at = start
		p.fail("%v", err)
	case r == '(' && p.depth == maxNesting:
		p.fail("brackets are nested more than %d deep", maxNesting)
	case p.accept("("):
		p.depth++
		sum := p.sum()
		p.depth--
		if !p.accept(")") {
			p.expected(`")"`)
		}
		return sum
	default:
		p.expected("a number or a name")
	}
	return linear{}
}
