package report

import (
	"context"
	"fmt"
	"iter"
	"slices"
	"sync"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/lift"
	"github.com/fiberlift/fiberlift/compute/internal/ordinal"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/internal/digits"
	"github.com/fiberlift/fiberlift/internal/paper"
)

const suppliedCondition = " This assumes that the supplied moves are a basis of the projected fibers, which was not checked."

// Part describes moves of length n that a construction found.
func (l Limit) Part(moves integer.Matrix, n int, trust core.Trust, reason string) core.Basis {
	return BasisOf(l.Moves(moves, n, "lift", false), trust, reason)
}

// Unsorted is Part for moves that are sorted only when they are listed. It keeps them.
func (l Limit) Unsorted(moves integer.Matrix, n int, trust core.Trust, reason string) core.Basis {
	sorted := sync.OnceValue(func() integer.Matrix {
		lattice.Sort(moves)
		return moves
	})
	if l.Allows(integer.New(len(moves))) {
		return l.Part(sorted(), n, trust, reason)
	}
	part := l.Part(moves, n, trust, reason)
	part.ListFrom(func(ctx context.Context) iter.Seq2[integer.Vector, error] {
		return work.Stream(ctx, slices.Values(sorted()))
	})
	return part
}

// Constructed describes a whole basis, which is only as good as the route to its PF basis.
func (l Limit) Constructed(moves integer.Matrix, n int, route lift.Route, reason string) core.Basis {
	if route == lift.Supplied {
		return l.Part(moves, n, core.Conditional, reason+suppliedCondition)
	}
	return l.Part(moves, n, core.Proved, reason)
}

// Lifts describes the lifts of one move.
func (l Limit) Lifts(step lift.Step, n int) core.Basis {
	const reason = "The moves over g in a basis of (L_g, D_g) (lem:lift-to-ineq)."
	if step.Symmetry == nil || l.Allows(integer.New(len(step.Lifts))) {
		return l.Part(step.WrittenLifts(), n, core.Proved, reason)
	}
	// A symmetry keeps the degrees, so the lifts are written only when they are read.
	lifts := l.Part(step.Lifts, n, core.Proved, reason)
	lifts.ListFrom(func(ctx context.Context) iter.Seq2[integer.Vector, error] {
		return work.Stream(ctx, slices.Values(step.WrittenLifts()))
	})
	return lifts
}

// Minimize returns a minimal Markov basis among the moves of a construction. If none could be dropped, it says so of whole.
func (l Limit) Minimize(ctx context.Context, whole *core.Basis, s lift.System, moves integer.Matrix, o work.Options) (core.Basis, error) {
	basis, err := s.Minimal(ctx, moves, o.Within("minimizing"))
	if err != nil {
		return core.Basis{}, err
	}
	reason := "The moves of the construction, without those that the others can replace."
	if whole.Trust == core.Conditional {
		reason += suppliedCondition
	}
	if len(basis) == len(moves) {
		whole.Minimal = true
		*whole = BasisOf(whole.MoveSet, whole.Trust, whole.Reason)
	}
	return BasisOf(l.Moves(basis, s.Lattice.N, "lift", true), whole.Trust, reason), nil
}

// DescriptionOf says how the projected fibers were described.
func DescriptionOf(d *lift.Description) core.Description {
	shown := core.Description{
		Route: string(d.Route), Explanation: paper.Cite(explainRoute(d)), Semigroup: d.Semigroup,
		Lattice: d.Lattice.Basis, Inequalities: d.Inequalities, Forms: d.Forms, Holes: d.Holes,
	}
	for _, family := range d.Families {
		shown.HoleFamilies = append(shown.HoleFamilies, core.CutFamily{Hole: family.Hole, Generators: ordinal.FromOne(family.Directions), Form: family.Form})
	}
	return shown
}

func explainRoute(d *lift.Description) string {
	switch d.Route {
	case lift.Points:
		return "The codimension is zero: each projected fiber is a single point."
	case lift.Normal:
		return "The semigroup of B^φ is normal, so the projected fibers are described by inequalities (lem:normal-noholes)."
	case lift.SlowVarying:
		return "A slow-varying Markov basis shows that the projected fibers are intervals (lem:slow-varying-TFP)."
	case lift.FiniteHoles:
		return fmt.Sprintf("The semigroup of B^φ has %s. The inequality basis serves the projected fibers without one, "+
			"and the others were gone through point by point.", digits.Counted(len(d.Holes), "hole"))
	case lift.CutOff:
		explanation := fmt.Sprintf("The semigroup of B^φ has infinitely many holes. Integer programs prove that inequalities, "+
			"with %s beside the facets, cut off each family of them.", digits.Counted(len(d.Forms), "form"))
		if len(d.Holes) > 0 {
			explanation += fmt.Sprintf(" The projected fibers around the other %s were gone through point by point.", digits.Counted(len(d.Holes), "hole"))
		}
		return explanation
	case lift.Supplied:
		return "The basis of the projected fibers was supplied with the request."
	}
	if d.Obstacle == "" {
		return "As asked, the projected basis is the image of a directly computed basis."
	}
	return fmt.Sprintf("The projected basis is the image of a directly computed basis, because %s.", d.Obstacle)
}
