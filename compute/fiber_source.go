package compute

import (
	"context"
	"fmt"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/fiber"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/internal/digits"
)

// fiberSource gives the fibers of a matrix or, if b is nil, of a lattice.
type fiberSource struct {
	b Matrix
	l lattice.Lattice
	n int
}

func (r *Request) fiberSource(ctx context.Context) (s fiberSource, err error) {
	s.n = r.columns()
	if len(r.Lattice) > 0 {
		s.l, err = lattice.Span(ctx, r.Lattice, s.n)
	} else {
		s.b, err = r.matrix()
	}
	return s, err
}

// list returns the points of the fiber with these margins or, without margins, of the fiber through a table.
func (s fiberSource) list(ctx context.Context, table, margins Vector, limit int, o work.Options) (Matrix, error) {
	var f *fiber.Fiber
	var err error
	switch {
	case margins != nil:
		f, err = fiber.OfMargins(ctx, s.b, s.n, margins)
	case s.b != nil:
		f, err = fiber.OfPoint(ctx, s.b, table)
	default:
		f, err = fiber.OfLattice(ctx, s.l, table)
	}
	if err != nil {
		return nil, err
	}
	if limit == 0 {
		limit = maxFiberSize
	}
	limit = min(limit, MaxEntries/s.n)
	// Counting first refuses a fiber past the limit before it is stored.
	size := 0
	for _, err := range f.All(ctx) {
		if err != nil {
			return nil, err
		}
		if size%4096 == 0 {
			o.Report(work.Progress{Stage: "listing the fiber", Done: size})
		}
		if size++; size > limit {
			return nil, fault.Limit("the fiber has more than %s, which is the limit here; choose smaller margins",
				digits.Counted(limit, "point"))
		}
	}
	return f.Points(ctx, size)
}

// checkMoves refuses a move that leads out of the fibers.
func (s fiberSource) checkMoves(ctx context.Context, field string, moves Matrix) error {
	solver, err := lattice.NewSolver(ctx, s.l.Basis, s.n)
	if err != nil {
		return err
	}
	columns := lattice.Transpose(s.b, s.n) // Moves are sparse, so adding up columns beats multiplying by rows.
	for i, m := range moves {
		if err := ctx.Err(); err != nil {
			return err
		}
		if s.b == nil {
			if _, inside := solver.Solve(m); !inside {
				return &InputError{Field: field, Witness: m, Message: fmt.Sprintf("row %d is not in the lattice", i+1)}
			}
		} else if image := lattice.Combine(m, columns, len(s.b)); !image.IsZero() {
			row := lattice.Lead(image)
			return &InputError{Field: field, Witness: m,
				Message: fmt.Sprintf("row %d is not in the kernel: it changes margin %d by %v", i+1, row+1, image[row])}
		}
	}
	return nil
}

func (s fiberSource) describeMargins(ctx context.Context, d *FiberDetail) error {
	if s.b == nil {
		return nil
	}
	if d.Margins == nil {
		d.Margins = s.b.Apply(d.Table)
	}
	rank, err := lattice.Rank(ctx, s.b)
	d.FreeMargins = rank == len(s.b)
	return err
}
