package lift

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/completion"
	"github.com/fiberlift/fiberlift/compute/internal/graver"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/order"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// Step is the lifting of one move g.
type Step struct {
	Move lattice.Vector
	// Lattice is a basis of L_g, and Form is d_g (Lemma 20).
	Lattice lattice.Matrix
	Form    lattice.Vector
	Lifts   lattice.Matrix
	// Symmetry, if set, says that Lifts are those of another move, and that their images are meant.
	Symmetry *Symmetry
}

// stepsJob is the work of [Projection.Steps] in a form that can be sent to another machine.
type stepsJob struct {
	System     System
	Map, Moves lattice.Matrix
	Costs      order.Preorder

	lifter *lifter // nil there
}

var steps = work.NewPieces("lifts", func(ctx context.Context, job stepsJob, i int, o work.Options) (Step, error) {
	o.Report(work.Progress{Stage: "lifting", Done: i, Total: len(job.Moves)})
	if job.lifter == nil {
		p, err := New(ctx, job.System, job.Map)
		if err != nil {
			return Step{}, err
		}
		if job.lifter, err = p.newLifter(ctx, job.Costs, len(job.Moves), o); err != nil {
			return Step{}, err
		}
	}
	return job.lifter.step(ctx, job.Moves[i], o.Within(fmt.Sprintf("lifting move %d of %d", i+1, len(job.Moves))))
})

// Steps lifts each of the moves, side by side. No step has a Symmetry.
func (p *Projection) Steps(ctx context.Context, moves lattice.Matrix, costs order.Preorder, o work.Options) ([]Step, error) {
	all, err := p.StepsByOrbits(ctx, moves, costs, o)
	if err != nil {
		return nil, err
	}
	return all, work.Each(ctx, o, len(all), func(ctx context.Context, i int, _ work.Options) error {
		all[i].Lifts, all[i].Symmetry = all[i].WrittenLifts(), nil
		return budget.Spend(ctx, len(all[i].Lifts)*all[i].Lifts.Width())
	})
}

// StepsByOrbits is Steps, but lifts only one move of each orbit that it finds.
func (p *Projection) StepsByOrbits(ctx context.Context, moves lattice.Matrix, costs order.Preorder, o work.Options) ([]Step, error) {
	if len(moves) == 0 {
		return nil, nil
	}
	firsts, places, err := p.orbits(ctx, moves, costs)
	if err != nil {
		return nil, err
	}
	l, err := p.newLifter(ctx, costs, len(firsts), o.Within("preparing the lifts"))
	if err != nil {
		return nil, err
	}
	found, err := steps.Each(ctx, o, stepsJob{p.System, p.Map, firsts, costs, l}, len(firsts))
	if err != nil {
		return nil, err
	}
	all := make([]Step, len(moves))
	for i, place := range places {
		all[i] = found[place.orbit]
		if place.symmetry != nil {
			all[i] = p.stepOver(moves[i], p.Preimage(moves[i]))
			all[i].Lifts, all[i].Symmetry = found[place.orbit].Lifts, place.symmetry
		}
	}
	return all, nil
}

// Lifts returns a lift of g, a non-zero vector of Image (Proposition 21). Each move has φ(m) = +g.
// For the zero preorder and finite fibers, none can be dropped.
func (p *Projection) Lifts(ctx context.Context, g lattice.Vector, costs order.Preorder, o work.Options) (lattice.Matrix, error) {
	all, err := p.Steps(ctx, lattice.Matrix{g}, costs, o)
	if err != nil {
		return nil, err
	}
	return all[0].Lifts, nil
}

// A lifter holds what the lifts of all moves share.
type lifter struct {
	*Projection
	costs order.Preorder
	// cosets has the completions of the kernel, in the slacks of embedding. It is nil where each move goes alone.
	cosets    *completion.Cosets
	embedding *embedding
}

func (p *Projection) newLifter(ctx context.Context, costs order.Preorder, moves int, o work.Options) (l *lifter, err error) {
	l = &lifter{Projection: p, costs: costs}
	if len(p.Kernel.Basis) == 0 || !p.System.NonNegative {
		return l, nil
	}
	if l.embedding, err = p.System.embed(ctx, nil); err != nil || graver.IsLawrence(l.embedding.image, nil) {
		return l, err
	}
	var slackCosts lattice.Matrix
	if !Tied(costs, p.System.Lattice.Basis) {
		if slackCosts, err = l.embedding.pushForward(ctx, costs); err != nil {
			return nil, err
		}
	}
	kernel := lattice.Lattice{N: l.embedding.image.N, Basis: lattice.Map(p.Kernel.Basis, l.embedding.slack)}
	if l.cosets, err = completion.NewCosets(ctx, kernel, slackCosts, moves, o); errors.Is(err, completion.ErrInfiniteFibers) {
		return l, nil
	}
	return l, err
}

// stepOver returns the step of g without its lifts, given one move over it.
// L_g is φ⁻¹(ℤg) ∩ L itself, not its saturation: 2g has other lifts than g.
func (p *Projection) stepOver(g, one lattice.Vector) Step {
	return Step{Move: g, Lattice: slices.Concat(p.Kernel.Basis, lattice.Matrix{one}), Form: lattice.Combine(g, p.Map, len(one))}
}

func (l *lifter) step(ctx context.Context, g lattice.Vector, o work.Options) (step Step, err error) {
	one := l.Preimage(g)
	if one == nil || g.IsZero() {
		return Step{}, fmt.Errorf("lift: %v is not the image of a move", g)
	}
	step = l.stepOver(g, one)
	switch {
	case len(l.Kernel.Basis) == 0:
		step.Lifts = lattice.Matrix{one}
	case l.cosets != nil && (l.cosets.IsMarkov() || !Tied(l.costs, step.Lattice)):
		step.Lifts, err = l.cosets.Moves(ctx, l.embedding.slack(one), o)
		if len(l.embedding.D) > 0 {
			step.Lifts = lattice.Map(step.Lifts, l.embedding.preimage)
			lattice.Sort(step.Lifts)
		}
	default:
		step.Lifts, err = l.liftAlone(ctx, step, o)
	}
	return step, err
}

// liftAlone finds the lifts in a basis of (L_g, D_g).
func (l *lifter) liftAlone(ctx context.Context, step Step, o work.Options) (lattice.Matrix, error) {
	s := l.System
	s.Lattice.Basis = step.Lattice
	e, err := s.embed(ctx, lattice.Matrix{step.Form, step.Form.Neg()})
	if err != nil {
		return nil, err
	}
	// Only the fibers with two layers matter, and in those the slacks of ±d_g add up to 1.
	width := lattice.Unit(e.image.N, e.image.N-1).Add(lattice.Unit(e.image.N, e.image.N-2))
	basis, err := e.basis(ctx, l.costs, completion.Truncation{Weights: lattice.Matrix{width}, MaxWeights: lattice.NewVector(1)}, o)
	return Over(basis, l.Map, step.Move), err
}

// Over returns the moves with φ(m) = ±g, turned so that φ(m) = +g, and sorted.
func Over(moves, phi lattice.Matrix, g lattice.Vector) lattice.Matrix {
	var over lattice.Matrix
	for _, m := range moves {
		if image := phi.Apply(m); image.Equal(g) {
			over = append(over, m)
		} else if image.Add(g).IsZero() {
			over = append(over, m.Neg())
		}
	}
	lattice.Sort(over)
	return over
}
