package compute

import (
	"context"
	"fmt"
	"iter"

	"github.com/fiberlift/fiberlift/compute/internal/graver"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

func init() {
	register(Operation{
		Name:    "graver",
		Title:   "Graver basis",
		Summary: "The moves that are no conformal sum of two others, which form a Gröbner basis for every preorder.",
		Fields:  []string{"matrix", "lattice", "model", "levels", "signs", "lower_bounds", "upper_bounds", "max_degree"},
		Example: Request{Op: "graver", Matrix: NewMatrix([][]int64{{1, 1, 1, 1}, {0, 1, 2, 3}})},
		check:   checkGraver,
		run:     runGraver,
	})
}

// Primitives holds what a Graver or Hilbert basis has beside its moves.
type Primitives struct {
	// FreePart is a basis of the vectors that vanish on every column whose sign is not [SignFree].
	// The moves are determined only up to these.
	FreePart Matrix `json:"free_part"`
}

func checkGraver(r *Request) error {
	if err := r.checkSource(); err != nil {
		return err
	}
	return r.checkRestrictions(r.columns())
}

func runGraver(ctx context.Context, r *Request, o work.Options) (*Result, error) {
	l, err := r.lattice(ctx)
	if err != nil {
		return nil, err
	}
	reason := "Project-and-lift by norm finds every primitive vector (§2.3)."
	for i := range l.N {
		if r.boundReplacesSign(i) {
			reason += fmt.Sprintf(" As in 4ti2, a list of bounds takes the place of the signs on its side; this first matters in column %d.", i+1)
			break
		}
	}
	return r.primitives(ctx, graver.Problem{Lattice: l, Ranges: r.ranges(l.N, SignBoth)}, reason, o)
}

// ranges reads the signs and bounds of n columns.
func (r *Request) ranges(n, defaultSign int) []graver.Range {
	ranges := make([]graver.Range, n)
	for i := range ranges {
		sign := defaultSign
		if len(r.Signs) > 0 {
			sign = r.Signs[i]
		}
		switch sign {
		case SignFree:
			ranges[i].Free = true
		case SignPlus:
			ranges[i].Lower = new(Int)
		case SignMinus:
			ranges[i].Upper = new(Int)
		}
		if len(r.LowerBounds) > 0 {
			ranges[i].Lower = r.LowerBounds[i]
		}
		if len(r.UpperBounds) > 0 {
			ranges[i].Upper = r.UpperBounds[i]
		}
	}
	return ranges
}

// boundReplacesSign reports whether the bounds of column i allow what its sign forbids.
func (r *Request) boundReplacesSign(i int) bool {
	loosens := func(sign int, bounds []*Int) bool {
		return len(r.Signs) > 0 && r.Signs[i] == sign && len(bounds) > 0 && (bounds[i] == nil || !bounds[i].IsZero())
	}
	return loosens(SignPlus, r.LowerBounds) || loosens(SignMinus, r.UpperBounds)
}

// primitives solves p up to the request's maximal degree.
func (r *Request) primitives(ctx context.Context, p graver.Problem, reason string, o work.Options) (*Result, error) {
	p.MaxDegree = r.MaxDegree
	found, err := graver.List(ctx, p, o)
	if err != nil {
		return nil, err
	}
	trust := Proved
	if r.MaxDegree > 0 {
		trust = Checked
		reason += fmt.Sprintf(" The list is complete up to degree %d; there may be more of higher degree.", r.MaxDegree)
	}
	result := r.packedMoveSet(found, p.N).result(trust, reason)
	if len(found.Free) > 0 {
		result.Primitives = &Primitives{FreePart: found.Free}
		result.Summary += fmt.Sprintf("; the free part has rank %d", len(found.Free))
	}
	return result, nil
}

// packedMoveSet is newMoveSet for moves that stay packed unless the result lists them.
func (r *Request) packedMoveSet(found *graver.Listing, n int) *MoveSet {
	s := &MoveSet{Length: n, ByDegree: map[string]Int{}, Minimal: true, Method: "direct"}
	for degree := range found.Degrees() {
		key := degree.String()
		s.Count, s.ByDegree[key] = s.Count.Add(NewInt(1)), s.ByDegree[key].Add(NewInt(1))
	}
	if s.Count.Cmp(NewInt(int64(r.maxMoves()))) <= 0 {
		s.Moves = found.Matrix()
	}
	s.stream = func(ctx context.Context) iter.Seq2[Vector, error] { return listing(ctx, found.Moves()) }
	return s
}
