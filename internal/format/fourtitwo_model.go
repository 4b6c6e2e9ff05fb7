package format

import (
	"slices"
	"strconv"
)

// Model4ti2 is the content of a .mod file.
type Model4ti2 struct {
	Levels []int
	// Facets lists the variables of each margin, from 1.
	Facets [][]int
	// UnreadLine is the line of the first word after the model, or 0 if there is none.
	UnreadLine int
}

// Read4ti2Model reads a .mod file: the number of variables and their levels, then the number of facets and, for each,
// its size and its variables.
func Read4ti2Model(text string) (Model4ti2, error) {
	var r numberReader
	for line, word := range words(text) {
		r.rest = append(r.rest, numberedWord{line, word})
	}
	m := Model4ti2{Levels: r.list("the number of variables", "a number of levels")}
	if r.err == nil && len(m.Levels) == 0 {
		return m, invalid("line %d: a model needs a variable", r.line)
	}
	for facets := r.next("the number of facets"); r.err == nil && len(m.Facets) < facets; {
		facet := r.list("the size of a facet", "a variable of a facet")
		for i, v := range facet {
			switch {
			case r.err != nil:
			case v < 1 || v > len(m.Levels):
				return m, invalid("line %d: there is no variable %d; they are numbered 1 to %d", r.line, v, len(m.Levels))
			case slices.Contains(facet[:i], v):
				return m, invalid("line %d: the facet names variable %d twice", r.line, v)
			}
		}
		m.Facets = append(m.Facets, facet)
	}
	if len(r.rest) > 0 {
		m.UnreadLine = r.rest[0].line
	}
	return m, r.err
}

type numberedWord struct {
	line int
	text string
}

// A numberReader reads whole numbers, and keeps its first error.
type numberReader struct {
	rest []numberedWord
	line int
	err  error
}

func (r *numberReader) next(what string) int {
	if r.err != nil {
		return 0
	}
	if len(r.rest) == 0 {
		r.err = invalid("line %d: the file ends where %s should follow", max(1, r.line), what)
		return 0
	}
	word := r.rest[0]
	r.rest, r.line = r.rest[1:], word.line
	number, err := strconv.ParseUint(word.text, 10, 31)
	if err != nil {
		r.err = invalid("line %d: %.40q is not %s", word.line, word.text, what)
	}
	return int(number)
}

// list reads a length, and then so many numbers.
func (r *numberReader) list(length, entry string) (numbers []int) {
	for n := r.next(length); r.err == nil && len(numbers) < n; {
		numbers = append(numbers, r.next(entry))
	}
	return numbers
}
