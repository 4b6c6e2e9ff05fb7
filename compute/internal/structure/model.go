package structure

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/model"
	"github.com/fiberlift/fiberlift/compute/internal/orbits"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// asModel gives a shuffled design matrix to the planner of models. It returns nil if the matrix is none, or if that
// planner has nothing to offer. It does not truncate.
func (p Problem) asModel(ctx context.Context, o work.Options) (*Basis, error) {
	if p.MaxDegree != 0 {
		return nil, nil
	}
	m, columns, err := model.RecognizeShuffled(ctx, p.Matrix)
	if m == nil || !m.HasShortcut() {
		return nil, err
	}
	method := model.Auto
	if p.Decompose {
		method = model.Lift
	}
	found, err := model.Markov(ctx, m, method, o)
	if _, whole := errors.AsType[*fault.InputError](err); whole {
		return nil, ErrNoProduct
	} else if err != nil {
		return nil, err
	}
	plan := &Plan{Route: Model, Theorem: found.Plan.Theorem, Columns: len(columns), Model: found.Plan, Candidates: found.Plan.Candidates}
	plan.Explanation = fmt.Sprintf("With its columns in another order, the matrix has the kernel of the model %s on a %s table. %s", m, m.Shape(), found.Plan.Explanation)
	plan.Symmetries = m.Symmetries()
	plan.Cells = make([]int, len(columns))
	for cell, j := range columns {
		plan.Cells[j] = cell
	}
	basis := inColumns(m, columns, found.Orbits)
	basis.setPlan(plan)
	return basis, nil
}

// inColumns returns the orbits of a model whose cells are these columns.
func inColumns(m *model.Model, columns []int, found []*model.Orbit) *Basis {
	b := &Basis{}
	for _, o := range found {
		orbit := &orbits.Orbit{Counts: o.Counts}
		for _, tableau := range o.Tables() {
			var table orbits.Table
			for _, cell := range tableau {
				table = append(table, columns[m.Index(cell)])
			}
			slices.Sort(table)
			orbit.Tables = append(orbit.Tables, table)
		}
		b.Orbits = append(b.Orbits, orbit)
	}
	b.moves = func(i int) iter.Seq2[orbits.Table, orbits.Table] {
		return func(yield func(plus, minus orbits.Table) bool) {
			plus, minus := make(orbits.Table, found[i].Degree()), make(orbits.Table, found[i].Degree())
			for plusCells, minusCells := range found[i].Moves() {
				for k := range plus {
					plus[k], minus[k] = columns[plusCells[k]], columns[minusCells[k]]
				}
				if !yield(plus, minus) {
					return
				}
			}
		}
	}
	return b
}

// Restore finds again the orbits of a basis, from its matrix, its route and a move of each orbit. The basis has no plan.
func Restore(ctx context.Context, a lattice.Matrix, route orbits.Method, moves lattice.Matrix) (*Basis, error) {
	foreign := fault.Input("orbits", "the orbits do not belong to a minimal Markov basis of the matrix")
	tables := make([]orbits.Table, len(moves))
	for i, move := range moves {
		if len(move) != a.Width() || move.IsZero() || move.Degree().Cmp(lattice.NewInt(orbits.MaxDegree)) > 0 {
			return nil, foreign
		}
		tables[i] = orbits.TableOf(move)
	}
	restore := restoreSymmetric
	if route == Model {
		restore = restoreModel
	}
	basis, err := restore(ctx, a, tables)
	if basis == nil && err == nil {
		return nil, foreign
	}
	return basis, err
}

func restoreSymmetric(ctx context.Context, a lattice.Matrix, tables []orbits.Table) (*Basis, error) {
	c, err := orbits.New(ctx, a, a.Width())
	if c == nil {
		return nil, err
	}
	found := make([]*orbits.Orbit, len(tables))
	for i, t := range tables {
		found[i], err = c.OrbitOf(ctx, t)
		if found[i] == nil {
			return nil, err
		}
	}
	return byOrbits(c, found), nil
}

func restoreModel(ctx context.Context, a lattice.Matrix, tables []orbits.Table) (*Basis, error) {
	m, columns, err := model.RecognizeShuffled(ctx, a)
	if m == nil {
		return nil, err
	}
	tableaux := make([][][]int, len(tables))
	for i, t := range tables {
		for _, j := range t {
			tableaux[i] = append(tableaux[i], m.Cell(slices.Index(columns, j)))
		}
	}
	found, err := m.Orbits(ctx, tableaux)
	if err != nil {
		return nil, err
	}
	return inColumns(m, columns, found), nil
}
