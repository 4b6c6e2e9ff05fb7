package input

import (
	"cmp"
	"context"
	"fmt"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/fiber"
	"github.com/fiberlift/fiberlift/compute/internal/formula"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/model"
	"github.com/fiberlift/fiberlift/compute/internal/order"
	"github.com/fiberlift/fiberlift/compute/run"
)

// CheckSource makes sure that s has exactly one of a matrix, a lattice and a model with its levels, and that a model's
// design matrix is small enough to write out.
func CheckSource(s core.Source) error {
	if err := CheckOneSource(s); err != nil || s.Model == "" {
		return err
	}
	m, err := ModelOf(s)
	if err != nil {
		return err
	}
	return m.CheckSize(core.MaxColumns, core.MaxEntries)
}

// CheckOneSource is CheckSource without a look at the model.
func CheckOneSource(s core.Source) error {
	var given []string
	if len(s.Matrix) > 0 {
		given = append(given, "matrix")
	}
	if len(s.Lattice) > 0 {
		given = append(given, "lattice")
	}
	if s.Model != "" {
		given = append(given, "model")
	}
	switch {
	case len(given) > 1:
		return fault.Input(given[1], "give either %s or %s, not both", given[0], given[1])
	case s.Model == "" && len(s.Levels) > 0:
		return fault.Input("model", "levels are given, but no model; write one as [12][13][23]")
	case len(given) == 0:
		return fault.Input("matrix", "give a matrix with at least one row, or a model and its levels")
	}
	return nil
}

// ModelOf reads the model of a source.
func ModelOf(s core.Source) (*model.Model, error) { return formula.Complex(s.Model, s.Levels) }

// Columns returns the length of a table or move of a source that passed CheckSource.
func Columns(s core.Source) int {
	if m, err := ModelOf(s); err == nil {
		return m.Cells()
	}
	return max(s.Matrix.Width(), s.Lattice.Width())
}

// MatrixOf returns B, which for a model is its design matrix. A lattice need not be a kernel, so it has none.
func MatrixOf(s core.Source) (integer.Matrix, error) {
	if len(s.Lattice) > 0 {
		return nil, fault.Input("lattice", "this needs a matrix or a model, not a lattice")
	}
	if s.Model == "" {
		return s.Matrix, nil
	}
	m, err := ModelOf(s)
	if err != nil {
		return nil, err
	}
	if err := m.CheckSize(core.MaxColumns, core.MaxEntries); err != nil {
		return nil, err
	}
	return m.Design(), nil
}

// LatticeOf returns the lattice of moves of a source that passed CheckSource.
func LatticeOf(ctx context.Context, s core.Source) (lattice.Lattice, error) {
	if len(s.Lattice) > 0 {
		return lattice.Span(ctx, s.Lattice, Columns(s))
	}
	b, err := MatrixOf(s)
	if err != nil {
		return lattice.Lattice{}, err
	}
	return lattice.Kernel(ctx, b, Columns(s))
}

// Fibers returns the fibers of a source that passed CheckSource, without finding a kernel.
func Fibers(ctx context.Context, s core.Source) (family fiber.Family, err error) {
	family.N = Columns(s)
	if len(s.Lattice) > 0 {
		family.Lattice, err = lattice.Span(ctx, s.Lattice, family.N)
	} else {
		family.B, err = MatrixOf(s)
	}
	return family, err
}

// CheckMoves refuses the first of the user's moves that leads out of the fibers of a source.
func CheckMoves(ctx context.Context, s core.Source, field string, moves integer.Matrix) error {
	family, err := Fibers(ctx, s)
	if err != nil {
		return err
	}
	return CheckMovesOf(ctx, family, field, moves)
}

// CheckMovesOf is CheckMoves for fibers that are at hand.
func CheckMovesOf(ctx context.Context, family fiber.Family, field string, moves integer.Matrix) error {
	i, err := family.FirstOutside(ctx, moves)
	if err != nil || i < 0 {
		return err
	}
	message := fmt.Sprintf("row %d is not in the lattice", i+1)
	if family.B != nil {
		image := family.B.Apply(moves[i])
		row := lattice.Lead(image)
		message = fmt.Sprintf("row %d is not in the kernel: it changes margin %d by %v", i+1, row+1, image[row])
	}
	return &run.InputError{Field: field, Witness: moves[i], Message: message}
}

// CheckMargins refuses margins that do not fit a source that passed CheckSource.
func CheckMargins(s core.Source, margins integer.Vector) error {
	switch {
	case margins == nil:
		return nil
	case len(s.Lattice) > 0:
		return fault.Input("margins", "a lattice has no margins; give a point of the fiber")
	}
	b, err := MatrixOf(s)
	return cmp.Or(err, CheckMarginCount(margins, len(b)))
}

// CheckMarginCount refuses margins that have not one entry for each row.
func CheckMarginCount(margins integer.Vector, rows int) error {
	if len(margins) != rows {
		return fault.Input("margins", "there are %d entries, but %d are needed, one for each row", len(margins), rows)
	}
	return nil
}

// Preorder returns the preorder that costs stand for.
func Preorder(costs core.Costs) order.Preorder { return order.Preorder(costs.Integral()) }
