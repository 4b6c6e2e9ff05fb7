package markdown

import (
	"html"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// maxDepth bounds the nesting of a formula.
const maxDepth = 40

var texToken = regexp.MustCompile(`(?s)\\[A-Za-z]+|\\.|.`)

// mathML converts the common TeX. A formula that uses anything else is shown as typed, never half understood.
func mathML(tex string, display bool) string {
	p := texParser{tokens: texToken.FindAllString(tex, -1)}
	body := p.row()
	switch {
	case p.failed || p.peek() != "":
		return `<code class="tex" title="This formula is shown as typed">` + html.EscapeString(tex) + "</code>"
	case display:
		return `<span class="display" tabindex="0"><math display="block">` + body + "</math></span>"
	}
	return "<math>" + body + "</math>"
}

type texParser struct {
	tokens []string
	font   string
	depth  int
	failed bool
}

// peek returns the next token that is not a space, or "" at the end or after a failure.
func (p *texParser) peek() string {
	for len(p.tokens) > 0 && strings.TrimSpace(p.tokens[0]) == "" {
		p.tokens = p.tokens[1:]
	}
	if len(p.tokens) == 0 || p.failed {
		return ""
	}
	return p.tokens[0]
}

func (p *texParser) next() string {
	token := p.peek()
	if token != "" {
		p.tokens = p.tokens[1:]
	}
	return token
}

func (p *texParser) accept(token string) bool { return p.peek() == token && p.next() == token }

func (p *texParser) require(ok bool) { p.failed = p.failed || !ok }

func element(name string, children ...string) string {
	tag, _, _ := strings.Cut(name, " ")
	return "<" + name + ">" + strings.Join(children, "") + "</" + tag + ">"
}

func leaf(name, text string) string { return element(name, html.EscapeString(text)) }

// row reads up to the end of a group, of a cell of a matrix, or of the formula.
func (p *texParser) row() string {
	var items []string
	for !slices.Contains([]string{"", "}", "&", `\\`, `\end`, `\right`}, p.peek()) {
		items = append(items, p.scripted(items))
	}
	return element("mrow", items...)
}

// scripted reads an atom with its subscript, superscript and primes. It comes after the items before.
func (p *texParser) scripted(before []string) string {
	token, base := p.peek(), element("mrow")
	switch {
	case (token == "-" || token == "+" || token == `\pm`) && len(before) > 0 && opensOperand(before[len(before)-1]):
		// MathML would space this sign as a difference.
		base = strings.Replace(p.atom(false), "<mo>", `<mo form="prefix">`, 1)
	case token != "_" && token != "^":
		base = p.atom(true)
	}
	var below, above, primes string
	for more := true; more; {
		switch {
		case p.accept(`\limits`):
		case p.accept("'"):
			primes += "′"
		case below == "" && p.accept("_"):
			below = p.atom(false)
		case above == "" && p.accept("^"):
			above = p.atom(false)
		default:
			more = false
		}
	}
	if primes != "" {
		base = element("mrow", base, leaf(`mo lspace="0" rspace="0"`, primes))
	}
	names := []string{"msub", "msup", "msubsup"}
	if _, large := largeOperators[token]; large {
		names = []string{"munder", "mover", "munderover"}
	}
	switch {
	case below != "" && above != "":
		return element(names[2], base, below, above)
	case below != "":
		return element(names[0], base, below)
	case above != "":
		return element(names[1], base, above)
	}
	return base
}

func opensOperand(item string) bool {
	content, isOperator := strings.CutSuffix(item, "</mo>")
	last, _ := utf8.DecodeLastRuneInString(content)
	return isOperator && !strings.ContainsRune(")]}⟩⌋⌉|‖!", last)
}

// atom reads one symbol, group or command. As an argument it takes one digit, and otherwise a whole number.
func (p *texParser) atom(wholeNumber bool) string {
	p.depth++
	defer func() { p.depth-- }()
	p.require(p.depth < maxDepth)
	token := p.next()
	first, _ := utf8.DecodeRuneInString(token)
	switch {
	case token == "" || strings.Contains("}&_^#%", token):
		p.failed = true
		return ""
	case token == "{":
		group := p.row()
		p.require(p.accept("}"))
		return group
	case token == "~":
		return p.command(`\ `)
	case first == '\\':
		return p.command(token)
	case unicode.IsDigit(first):
		digits := p.digits(token, wholeNumber)
		return leaf("mn", strings.Map(p.inFont, digits))
	case unicode.IsLetter(first) && p.font != "":
		return leaf(`mi mathvariant="normal"`, strings.Map(p.inFont, token))
	case unicode.IsLetter(first):
		return leaf("mi", token)
	}
	return symbol(token)
}

func (p *texParser) digits(first string, all bool) string {
	digit := func(i int) bool { return i < len(p.tokens) && unicode.IsDigit(rune(p.tokens[i][0])) }
	n := 0
	for all && (digit(n) || digit(n+1) && p.tokens[n] == ".") {
		n++
	}
	number := first + strings.Join(p.tokens[:n], "")
	p.tokens = p.tokens[n:]
	return number
}

func symbol(token string) string {
	if fence, ok := fences[token]; ok {
		return leaf(`mo stretchy="false" lspace="0" rspace="0"`, fence)
	} else if operator, ok := operators[token]; ok {
		return leaf("mo", operator)
	}
	return leaf("mo", token)
}

func (p *texParser) command(token string) string {
	name := token[1:]
	switch {
	case fences[token] != "" || operators[token] != "":
		return symbol(token)
	case letters[token] != "" && unicode.IsUpper(rune(name[0])):
		return leaf(`mi mathvariant="normal"`, letters[token])
	case letters[token] != "":
		return leaf("mi", letters[token])
	case largeOperators[token] != "":
		return leaf(`mo movablelimits="true" form="prefix" lspace="0.17em" rspace="0.17em"`, largeOperators[token])
	case slices.Contains(functions, name):
		return function(name)
	case spaces[token] != "":
		return element(`mspace width="` + spaces[token] + `"`)
	case accents[token] != "":
		return element(`mover accent="true"`, p.atom(false), leaf("mo", accents[token]))
	}
	switch name {
	case "mathbb", "mathbf", "mathcal", "mathfrak", "mathrm", "mathsf", "boldsymbol":
		defer func(outer string) { p.font = outer }(p.font)
		p.font = name
		return p.atom(false)
	case "frac", "tfrac", "dfrac":
		return element("mfrac", p.atom(false), p.atom(false))
	case "binom":
		return fenced("(", element(`mfrac linethickness="0"`, p.atom(false), p.atom(false)), ")")
	case "sqrt":
		p.require(p.peek() != "[")
		return element("msqrt", p.atom(false))
	case "text", "textrm", "mbox":
		return leaf("mtext", strings.ReplaceAll(p.literal(), " ", "\u00a0"))
	case "operatorname":
		return function(p.literal())
	case "big", "Big", "bigl", "bigr", "Bigl", "Bigr":
		return p.atom(false)
	case "left":
		open, body := p.fence(), p.row()
		p.require(p.accept(`\right`))
		return fenced(open, body, p.fence())
	case "begin":
		return p.environment()
	}
	p.failed = true
	return ""
}

func function(name string) string { return leaf(`mo lspace="0" rspace="0.17em"`, name) }

func fenced(open, body, end string) string {
	return element("mrow", leaf(`mo fence="true" form="prefix"`, open), body, leaf(`mo fence="true" form="postfix"`, end))
}

func (p *texParser) fence() string {
	token := p.next()
	p.require(token == "." || fences[token] != "")
	return fences[token]
}

// literal reads a group as plain text.
func (p *texParser) literal() string {
	p.require(p.accept("{"))
	n := slices.Index(p.tokens, "}")
	p.require(n >= 0)
	if p.failed {
		return ""
	}
	text := strings.Join(p.tokens[:n], "")
	p.tokens = p.tokens[n+1:]
	p.require(!strings.ContainsAny(text, `\{$`))
	return text
}

func (p *texParser) environment() string {
	name := p.literal()
	brackets, known := environments[name]
	p.require(known)
	if name == "array" {
		p.literal()
	}
	var rows, cells []string
	for more := true; more; {
		cells = append(cells, element("mtd", p.row()))
		if !p.accept("&") {
			rows, cells = append(rows, element("mtr", cells...)), nil
			more = p.accept(`\\`) && p.peek() != `\end`
		}
	}
	p.require(p.accept(`\end`) && p.literal() == name)
	return fenced(brackets[0], element(`mtable class="`+html.EscapeString(name)+`"`, rows...), brackets[1])
}
