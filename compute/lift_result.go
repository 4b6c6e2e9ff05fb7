package compute

import (
	"context"
	"fmt"

	"github.com/fiberlift/fiberlift/compute/internal/lift"
	"github.com/fiberlift/fiberlift/compute/internal/order"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/internal/digits"
)

// maxShownEntries bounds the entries of all the lattices L_g in a result.
const maxShownEntries = 1_000_000

const suppliedCondition = " This assumes that the supplied moves are a basis of the projected fibers, which was not checked."

// part describes moves of length n that a construction found.
func (r *Request) part(moves Matrix, n int, trust Trust, reason string) *Result {
	return r.newMoveSet(moves, n, "lift", false).result(trust, reason)
}

// listingAtMost returns a request under which parts list their moves only if all of them together may be listed.
func (r *Request) listingAtMost(total int) *Request {
	if total <= r.maxMoves() {
		return r
	}
	return &Request{MaxMoves: new(0)}
}

func basisKind(costs order.Preorder) string {
	if len(costs) == 0 {
		return "Markov basis"
	}
	return "Gröbner basis"
}

// constructed describes a whole basis, which is only as good as the route to its PF basis.
func (r *Request) constructed(moves Matrix, n int, route lift.Route, reason string) *Result {
	if route == lift.Supplied {
		return r.part(moves, n, Conditional, reason+suppliedCondition)
	}
	return r.part(moves, n, Proved, reason)
}

func (r *Request) liftingResult(l *lift.Lifting) *Result {
	n, lifts, moves := l.System.Lattice.N, l.LiftedMoves(), lift.Oriented(l.Moves(), l.Costs)
	description := newDescription(l.Description)
	result := r.constructed(moves, n, l.Description.Route,
		fmt.Sprintf("A kernel basis and the lifts of a PF basis make a %s (thm:GB-lifting).", basisKind(l.Costs)))
	c := &Construction{
		Kernel:        r.part(l.KernelMoves, n, Proved, fmt.Sprintf("A %s of the lattice L ∩ ker φ.", basisKind(l.Costs))),
		Projected:     r.part(l.Projected, len(l.Map), result.Trust, description.Explanation),
		Lifts:         r.part(lifts, n, Proved, "For each PF move g, the moves over g in a basis of (L_g, D_g) (prop:lifting-procedure-GB)."),
		Descriptions:  []Description{description},
		Codimension:   new(len(l.Image.Basis)),
		Preorder:      Matrix(l.Costs),
		ImagePreorder: Matrix(l.ImageCosts),
	}
	if l.Inner != nil {
		c.Projected.Construction = r.liftingResult(l.Inner).Construction
	}
	if *c.Codimension == 1 {
		c.SlowVarying = new(lift.IsSlowVarying(moves, l.Map))
	}
	for _, step := range l.Steps {
		shown := LiftStep{Move: step.Move, Form: step.Form, Lifts: []*Result{r.listingAtMost(len(lifts)).liftsPart(step, n)}}
		if len(l.Steps)*len(step.Lattice) <= maxShownEntries/n {
			shown.Lattice = step.Lattice
		}
		c.Steps = append(c.Steps, shown)
	}
	result.Construction = c
	return result
}

func (r *Request) liftsPart(step lift.Step, n int) *Result {
	return r.part(step.Lifts, n, Proved, "The moves over g in a basis of (L_g, D_g) (lem:lift-to-ineq).")
}

// addMinimized adds a minimal Markov basis to the result of a construction that gave these moves.
func (r *Request) addMinimized(ctx context.Context, result *Result, s lift.System, moves Matrix, o work.Options) error {
	basis, err := s.Minimal(ctx, moves, o.Within("minimizing"))
	if err != nil {
		return err
	}
	reason := "The moves of the construction, without those that the others can replace."
	if result.Trust == Conditional {
		reason += suppliedCondition
	}
	result.Minimized = r.newMoveSet(basis, s.Lattice.N, "lift", true).result(result.Trust, reason)
	if len(basis) == len(moves) {
		result.Minimal = true
		result.Summary = result.result(result.Trust, result.Reason).Summary
	}
	return nil
}

func newDescription(d *lift.Description) Description {
	shown := Description{
		Route: string(d.Route), Explanation: explainRoute(d), Semigroup: d.Semigroup,
		Lattice: d.Lattice.Basis, Inequalities: d.Inequalities, Forms: d.Forms, Holes: d.Holes,
	}
	for _, family := range d.Families {
		shown.HoleFamilies = append(shown.HoleFamilies, CutFamily{family.Hole, fromOne(family.Directions), family.Form})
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
