package compute

import (
	"cmp"
	"context"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/model"
)

// checkSource makes sure that the request has exactly one of a matrix, a lattice and a model with its levels, and that
// a model's design matrix is small enough to write out.
func (r *Request) checkSource() error {
	if err := r.checkOneSource(); err != nil || r.Model == "" {
		return err
	}
	m, err := r.model()
	if err != nil {
		return err
	}
	return m.CheckSize(MaxColumns, MaxEntries)
}

func (r *Request) checkOneSource() error {
	var given []string
	if len(r.Matrix) > 0 {
		given = append(given, "matrix")
	}
	if len(r.Lattice) > 0 {
		given = append(given, "lattice")
	}
	if r.Model != "" {
		given = append(given, "model")
	}
	switch {
	case len(given) > 1:
		return fault.Input(given[1], "give either %s or %s, not both", given[0], given[1])
	case r.Model == "" && len(r.Levels) > 0:
		return fault.Input("model", "levels are given, but no model; write one as [12][13][23]")
	case len(given) == 0:
		return fault.Input("matrix", "give a matrix with at least one row, or a model and its levels")
	}
	return nil
}

func (r *Request) model() (*model.Model, error) { return model.Parse(r.Model, r.Levels) }

// columns returns the length of a table or move of a request that passed checkSource.
func (r *Request) columns() int {
	if m, err := r.model(); err == nil {
		return m.Cells()
	}
	return max(r.Matrix.Width(), r.Lattice.Width())
}

// matrix returns B, which for a model is its design matrix. A lattice need not be a kernel, so it has none.
func (r *Request) matrix() (Matrix, error) {
	if len(r.Lattice) > 0 {
		return nil, fault.Input("lattice", "this needs a matrix or a model, not a lattice")
	}
	if r.Model == "" {
		return r.Matrix, nil
	}
	m, err := r.model()
	if err != nil {
		return nil, err
	}
	if err := m.CheckSize(MaxColumns, MaxEntries); err != nil {
		return nil, err
	}
	return m.Design(), nil
}

// lattice returns the lattice of moves of a request that passed checkSource.
func (r *Request) lattice(ctx context.Context) (lattice.Lattice, error) {
	if len(r.Lattice) > 0 {
		return lattice.Span(ctx, r.Lattice, r.columns())
	}
	b, err := r.matrix()
	if err != nil {
		return lattice.Lattice{}, err
	}
	return lattice.Kernel(ctx, b, r.columns())
}

// checkMoves refuses the first of the user's moves that leads out of the fibers of a request that passed checkSource.
func (r *Request) checkMoves(ctx context.Context, field string, moves Matrix) error {
	s, err := r.fiberSource(ctx)
	if err != nil {
		return err
	}
	return s.checkMoves(ctx, field, moves)
}

// checkMargins refuses margins that do not fit a request that passed checkSource.
func (r *Request) checkMargins() error {
	switch {
	case r.Margins == nil:
		return nil
	case len(r.Lattice) > 0:
		return fault.Input("margins", "a lattice has no margins; give a point of the fiber")
	}
	b, err := r.matrix()
	return cmp.Or(err, checkMarginCount(r.Margins, len(b)))
}

func checkMarginCount(margins Vector, rows int) error {
	if len(margins) != rows {
		return fault.Input("margins", "there are %d entries, but %d are needed, one for each row", len(margins), rows)
	}
	return nil
}
