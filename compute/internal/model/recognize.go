package model

import (
	"context"
	"slices"
	"strconv"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// Recognize returns a model with the same kernel as a, or nil if it finds none.
//
// It finds one if the columns are the cells of a table in lexicographic order, for any order of the variables, and
// each row counts one cell of some margin. The rows may come in any order, and those that others imply may be missing.
func Recognize(ctx context.Context, a lattice.Matrix) (*Model, error) {
	supports, ok := indicatorSupports(a)
	if !ok {
		return nil, nil
	}
	m := &Model{Levels: guessLevels(supports, a.Width())}
	if len(m.Levels) < 2 {
		return nil, nil
	}
	for v := range m.Levels {
		m.Names = append(m.Names, strconv.Itoa(v+1))
	}
	var faces []set
	for _, support := range supports {
		face := m.constantOn(support)
		if len(support)*m.MarginCells(face.members()) != m.Cells() {
			return nil, nil
		}
		faces = append(faces, face)
	}
	// Each row is a combination of those of the design matrix, so the kernels are equal if their ranks are.
	p := newPiece(m.Names, m.Levels, m.piece().origin, faces)
	rank, err := lattice.Rank(ctx, a)
	if err != nil || rank+p.kernelRank(p.all()) != m.Cells() {
		return nil, err
	}
	m, _ = p.shown(0)
	return m, nil
}

// indicatorSupports returns the supports of the rows that are not 0, if each row is constant on its own.
func indicatorSupports(a lattice.Matrix) (supports [][]int, ok bool) {
	for _, row := range a {
		support := lattice.Support(row)
		if slices.ContainsFunc(support, func(j int) bool { return !row[j].Equal(row[support[0]]) }) {
			return nil, false
		} else if len(support) > 0 {
			supports = append(supports, support)
		}
	}
	return supports, true
}

// guessLevels reads each support as nested arithmetic progressions, whose steps and spans are strides of variables.
// It returns the fewest levels that have all these strides, or nil.
func guessLevels(supports [][]int, cells int) (levels []int) {
	strides := []int{1, cells}
	for _, support := range supports {
		for inner := 1; inner < len(support); {
			step, terms := support[inner]-support[0], 2
			for terms*inner < len(support) && support[terms*inner] == support[0]+terms*step {
				terms++
			}
			strides = append(strides, step, step*terms)
			inner *= terms
		}
	}
	slices.Sort(strides)
	strides = slices.Compact(strides)
	for i := len(strides) - 1; i > 0; i-- {
		if strides[i] > cells || strides[i]%strides[i-1] != 0 {
			return nil
		}
		levels = append(levels, strides[i]/strides[i-1])
	}
	return levels
}

// constantOn returns the variables that have one level in all these cells.
func (m *Model) constantOn(cells []int) set {
	constant, first := set(1)<<len(m.Levels)-1, m.Cell(cells[0])
	for _, index := range cells[1:] {
		for v, level := range m.Cell(index) {
			if level != first[v] {
				constant &^= 1 << v
			}
		}
	}
	return constant
}
