package lattice

import "slices"

// List holds many vectors by their non-zero entries. The moves of a large table take a fraction of the memory of a Matrix.
type List struct {
	n    int
	rows []sparse
}

type sparse struct {
	degree  Int
	entries []entry
}

type entry struct {
	column int
	value  Int
}

// NewList returns a list for vectors of length n that holds the rows of m.
func NewList(m Matrix, n int) *List {
	l := &List{n: n}
	for _, v := range m {
		l.Add(v)
	}
	return l
}

// Add appends a copy of v.
func (l *List) Add(v Vector) {
	size := 0
	for _, x := range v {
		if !x.IsZero() {
			size++
		}
	}
	row := sparse{v.Degree(), make([]entry, 0, size)}
	for j, x := range v {
		if !x.IsZero() {
			row.entries = append(row.entries, entry{j, x})
		}
	}
	l.rows = append(l.rows, row)
}

// Len returns the number of vectors.
func (l *List) Len() int { return len(l.rows) }

// All yields the vectors in one buffer, which must not be changed.
func (l *List) All(yield func(Vector) bool) {
	v := make(Vector, l.n)
	for _, row := range l.rows {
		for _, e := range row.entries {
			v[e.column] = e.value
		}
		if !yield(v) {
			return
		}
		for _, e := range row.entries {
			v[e.column] = Int{}
		}
	}
}

// Matrix returns the vectors written out.
func (l *List) Matrix() Matrix {
	m := make(Matrix, 0, len(l.rows))
	for v := range l.All {
		m = append(m, slices.Clone(v))
	}
	return m
}

// Sort puts the vectors in the order of the function [Sort].
func (l *List) Sort() {
	slices.SortFunc(l.rows, func(a, b sparse) int {
		if c := a.degree.Cmp(b.degree); c != 0 {
			return c
		}
		return compareEntries(b.entries, a.entries)
	})
}

func compareEntries(a, b []entry) int {
	for ; len(a) > 0 || len(b) > 0; a, b = a[1:], b[1:] {
		switch {
		case len(b) == 0 || len(a) > 0 && a[0].column < b[0].column:
			return a[0].value.Sign()
		case len(a) == 0 || b[0].column < a[0].column:
			return -b[0].value.Sign()
		case !a[0].value.Equal(b[0].value):
			return a[0].value.Cmp(b[0].value)
		}
	}
	return 0
}
