package compute

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/fiber"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/lift"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/internal/digits"
)

const (
	// Fibers of one degree are compared by size only this far: so many of them, each up to so many points.
	maxCompared = 200
	maxCounted  = 5000
)

func init() {
	register(Operation{
		Name:    "check-basis",
		Title:   "Check my moves",
		Summary: "Whether your own moves are a Markov or Gröbner basis, and if not, a smallest fiber on which they fail.",
		Fields:  []string{"matrix", "lattice", "model", "levels", "moves", "costs"},
		Example: Request{
			Op:     "check-basis",
			Matrix: NewMatrix([][]int64{{1, 1, 1, 1}, {0, 1, 2, 3}}),
			Moves:  NewMatrix([][]int64{{1, -2, 1, 0}, {0, 1, -2, 1}}),
		},
		check: func(r *Request) error {
			if err := r.checkSource(); err != nil {
				return err
			}
			if r.Moves == nil {
				return fault.Input("moves", "give the moves to check, one to a row")
			}
			return cmp.Or(checkWidth("moves", r.Moves, r.columns()), checkWidth("costs", r.Costs, r.columns()))
		},
		run: func(ctx context.Context, r *Request, o work.Options) (*Result, error) {
			return r.checkBasis(ctx, "moves", o)
		},
	})
}

// BasisCheck is the verdict on a user's own moves.
type BasisCheck struct {
	// Holds says whether the moves have the property that was asked about.
	Holds bool `json:"holds"`
	// Witness, if they do not, is a fiber request that draws a smallest fiber on which they fail. It is nil if that
	// fiber is infinite.
	Witness *Request `json:"witness,omitempty"`
	// Separated has two points of that fiber: no path leads from the first to the second.
	Separated Matrix `json:"separated,omitempty"`
	// Missing has moves that would make the set a basis, the one for Separated first.
	Missing Matrix `json:"missing,omitempty"`
}

// checkBasis judges r.Moves, which came from the named field.
func (r *Request) checkBasis(ctx context.Context, field string, o work.Options) (*Result, error) {
	l, err := r.lattice(ctx)
	if err != nil {
		return nil, err
	}
	if err := r.checkMoves(ctx, field, r.Moves); err != nil {
		return nil, err
	}
	costs := r.preorder()
	known, err := r.knownBasis(ctx, l, o)
	if err != nil {
		return nil, err
	}
	kind := basisKind(costs)
	missing, err := lift.Missing(ctx, r.Moves, known, l.N, costs, o)
	if len(missing) > 0 || err != nil {
		return r.refutation(ctx, l, "Not a "+kind, missing, err)
	}
	return &Result{
		Summary: fmt.Sprintf("A %s, proved", kind), Trust: Proved,
		Reason: fmt.Sprintf("Paths of your moves do the work of each move of a %s of %s that was computed for comparison (lem:Markov-is-Grb).",
			kind, digits.Counted(len(known), "move")),
		BasisCheck: &BasisCheck{Holds: true},
	}, nil
}

// knownBasis returns a basis to hold the user's against. That of a model may come from its decomposition.
func (r *Request) knownBasis(ctx context.Context, l lattice.Lattice, o work.Options) (Matrix, error) {
	if r.Model == "" || len(r.Costs) > 0 {
		return lift.System{Lattice: l, NonNegative: true}.Basis(ctx, r.preorder(), o)
	}
	most := MaxEntries / l.N
	basis, err := (&Request{Op: "markov", Model: r.Model, Levels: r.Levels, MaxMoves: &most}).modelMarkov(ctx, o)
	if err != nil {
		return nil, err
	}
	if basis.Moves == nil {
		return nil, fault.Limit("every Markov basis of this model has at least %s; the limit for checking one is %d", digits.Counted(basis.Count, "move"), most)
	}
	return basis.Moves, nil
}

// refutation describes a smallest fiber of l on which r.Moves fail, from what lift.Missing returned.
func (r *Request) refutation(ctx context.Context, l lattice.Lattice, verdict string, missing Matrix, searched error) (*Result, error) {
	undecided := errors.Is(searched, lift.ErrUndecided)
	if searched != nil && !undecided {
		return nil, searched
	}
	ray, _, err := l.Recession(ctx)
	switch {
	case err != nil:
		return nil, err
	case len(missing) == 0 && ray.IsZero():
		return nil, fault.Limit("the moves could not be judged: %v", searched)
	case len(missing) == 0:
		return nil, &InputError{Witness: ray, Message: fmt.Sprintf("the moves could not be judged: the fibers are infinite, "+
			"since %v can always be added, and %v", ray, searched)}
	}
	check, where := &BasisCheck{Missing: missing}, "an infinite fiber"
	if ray.IsZero() {
		size, err := smallestFirst(ctx, l, missing)
		if err != nil {
			return nil, err
		}
		if where = "a fiber of " + digits.Counted(min(size, maxCounted), "point"); size > maxCounted {
			where += " or more"
		}
		check.Witness = &Request{Op: "fiber", Matrix: r.Matrix, Lattice: r.Lattice, Model: r.Model, Levels: r.Levels,
			Map: r.Map, Costs: r.Costs, Moves: listed(r.Moves), Point: missing[0].Plus()}
	}
	check.Separated, check.Missing = Matrix{missing[0].Plus(), missing[0].Minus()}, missing[:min(len(missing), max(1, r.maxMoves()))]
	failure, reason := "is left disconnected", "No path of these moves joins the two points."
	if len(r.Costs) > 0 {
		failure, reason = "has a sink that is not the only minimum", "No path that never rises leads from the first point to the second, or below the first."
	}
	if undecided {
		reason += " Some other fibers were too large to search, so a smaller one may fail too."
	} else {
		reason += fmt.Sprintf(" The set would be a basis with %s more.", digits.Counted(len(missing), "move"))
	}
	return &Result{Summary: fmt.Sprintf("%s: %s %s", verdict, where, failure), Trust: Proved, Reason: reason, BasisCheck: check}, nil
}

// smallestFirst puts first, among the sorted moves of least degree, one whose fiber has the fewest points. It returns
// their number, or more than maxCounted.
func smallestFirst(ctx context.Context, l lattice.Lattice, moves Matrix) (int, error) {
	best, least := 0, maxCounted+1
	for i, m := range moves[:min(len(moves), maxCompared)] {
		if least == 2 || !m.Degree().Equal(moves[0].Degree()) {
			break
		}
		f, err := fiber.OfLattice(ctx, l, m.Plus())
		if err != nil {
			return 0, err
		}
		points, err := f.Points(ctx, least-1)
		if _, larger := errors.AsType[*LimitError](err); err != nil && !larger {
			return 0, err
		} else if !larger {
			best, least = i, len(points)
		}
	}
	copy(moves, slices.Concat(moves[best:best+1], moves[:best]))
	return least, nil
}
