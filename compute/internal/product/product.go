// Package product builds bases of toric fiber products from those of their factors (§4), and bounds their degree (§6).
// Columns, classes and factors are counted from 0.
package product

import (
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

const maxColumns = 1 << 30

// Product numbers the columns of a toric fiber product (Definition 26): the tuples with a column of each factor, all of one
// class, in lexicographic order.
type Product struct {
	// N is the number of columns.
	N int

	classes  int
	gradings [][]int
	members  [][][]int // by factor and class: its columns, rising
	first    []int     // by column of factor 0: the first tuple that starts with it

	// numbers, if set, renumbers the columns, and places is its inverse.
	numbers, places []int
}

// New returns the product of factors whose columns have these classes. Each grading must be onto 0..t−1.
func New(gradings [][]int, t int) (*Product, error) {
	p := &Product{classes: t, gradings: gradings}
	for _, grading := range gradings {
		members := make([][]int, t)
		for j, a := range grading {
			members[a] = append(members[a], j)
		}
		p.members = append(p.members, members)
	}
	for _, a := range gradings[0] {
		tuples := 1
		for _, members := range p.members[1:] {
			tuples = min(tuples*len(members[a]), maxColumns)
		}
		p.first = append(p.first, p.N)
		p.N += tuples
		if p.N >= maxColumns {
			return nil, fault.Limit("the product has more than %d columns", maxColumns-1)
		}
	}
	return p, nil
}

// Column returns the column of the product that consists of these columns of the factors.
func (p *Product) Column(tuple []int) int {
	a, offset := p.gradings[0][tuple[0]], 0
	for i := 1; i < len(tuple); i++ {
		rank, _ := slices.BinarySearch(p.members[i][a], tuple[i])
		offset = offset*len(p.members[i][a]) + rank
	}
	if p.numbers != nil {
		return p.numbers[p.first[tuple[0]]+offset]
	}
	return p.first[tuple[0]] + offset
}

// Renumber orders the columns so that [Product.Psi] of each factor is the given one.
func (p *Product) Renumber(psi [][]int) {
	numbers, places := make([]int, p.N), make([]int, p.N)
	tuple := make([]int, len(psi))
	for column := range p.N {
		for i := range psi {
			tuple[i] = psi[i][column]
		}
		places[column] = p.Column(tuple)
		numbers[places[column]] = column
	}
	p.numbers, p.places = numbers, places
}

// Tuple is the inverse of [Product.Column].
func (p *Product) Tuple(column int) []int {
	if p.places != nil {
		column = p.places[column]
	}
	tuple := make([]int, len(p.gradings))
	next, _ := slices.BinarySearch(p.first, column+1)
	tuple[0] = next - 1
	a, offset := p.gradings[0][tuple[0]], column-p.first[tuple[0]]
	for i := len(tuple) - 1; i > 0; i-- {
		members := p.members[i][a]
		tuple[i], offset = members[offset%len(members)], offset/len(members)
	}
	return tuple
}

// Psi returns, for each column of the product, its column of one factor.
func (p *Product) Psi(factor int) []int {
	psi := make([]int, p.N)
	for k := range psi {
		psi[k] = p.Tuple(k)[factor]
	}
	return psi
}

// Xi returns the class of each column of the product.
func (p *Product) Xi() []int {
	xi := p.Psi(0)
	for k, j := range xi {
		xi[k] = p.gradings[0][j]
	}
	return xi
}

// GradingMap returns the matrix of the linear map that takes each unit vector to that of its class.
func GradingMap(grading []int, t int) lattice.Matrix {
	return lattice.Columns(lattice.Identity(t), grading)
}
