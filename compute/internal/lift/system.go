package lift

import (
	"context"
	"errors"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/completion"
	"github.com/fiberlift/fiberlift/compute/internal/graver"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/order"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// System stands for the inequality fibers {u ∈ L + v : Du ≥ c}, for all v and c (§2.2).
type System struct {
	Lattice lattice.Lattice
	// NonNegative puts the unit rows before those of D. With no D, these are the fibers of the lattice.
	NonNegative bool
	D           lattice.Matrix
}

// Basis returns an (L, D, ⪰)-Gröbner basis, sorted (Lemma 6, Lemma 9). For costs that tie all
// of L it is a minimal Markov basis. It gives a [*completion.UnboundedError] if the fibers have no minimum.
func (s System) Basis(ctx context.Context, costs order.Preorder, o work.Options) (lattice.Matrix, error) {
	e, err := s.embed(ctx, nil)
	if err != nil {
		return nil, err
	}
	return e.basis(ctx, costs, completion.Truncation{}, o)
}

// Minimal reduces a Markov basis of the fibers to a minimal one.
func (s System) Minimal(ctx context.Context, moves lattice.Matrix, o work.Options) (lattice.Matrix, error) {
	e, err := s.embed(ctx, nil)
	if err != nil {
		return nil, err
	}
	generators := moves
	if len(e.D) > 0 || !e.NonNegative {
		generators = lattice.Unsigned(lattice.Map(moves, e.slack))
	}
	basis, err := completion.Minimal(ctx, completion.Problem{Lattice: e.image, Generators: generators}, o)
	return e.pullBack(basis, nil), err
}

// CheckBounded gives a [*completion.UnboundedError] if the fibers have no minimum.
func (s System) CheckBounded(ctx context.Context, costs order.Preorder) error {
	if Tied(costs, s.Lattice.Basis) {
		return nil
	}
	e, err := s.embed(ctx, nil)
	if err != nil {
		return err
	}
	slackCosts, err := e.pushForward(ctx, costs)
	if err != nil {
		return err
	}
	_, err = completion.Orient(ctx, completion.Problem{Lattice: e.image}, slackCosts, nil)
	return e.withRayPulledBack(err)
}

// embedding is the map u ↦ Du of Lemma 6. It turns inequality fibers into the fibers of a lattice.
type embedding struct {
	System
	// divisors has the gcd of each row of D on L. Dividing by it changes no fiber.
	divisors lattice.Vector
	// image is D(L), and lines is a basis of L ∩ ker D, along which no fiber ends.
	image  lattice.Lattice
	lines  lattice.Matrix
	solver *lattice.Solver
}

// embed drops the rows of D that add nothing on L, and then appends the rows of last, none of which may vanish on L.
func (s System) embed(ctx context.Context, last lattice.Matrix) (e *embedding, err error) {
	s.D = slices.Concat(distinctOn(s.Lattice, s.D), last)
	e = &embedding{System: s, image: s.Lattice}
	if s.NonNegative && len(s.D) == 0 {
		return e, nil
	}
	for _, row := range s.D {
		e.divisors = append(e.divisors, content(s.Lattice.Basis.Apply(row)))
	}
	images := lattice.Map(s.Lattice.Basis, e.slack)
	if s.NonNegative {
		e.image = lattice.Lattice{N: s.Lattice.N + len(s.D), Basis: images}
		return e, nil
	}
	if e.image, err = lattice.Span(ctx, images, len(s.D)); err != nil {
		return nil, err
	}
	if e.solver, err = lattice.NewSolver(ctx, images, len(s.D)); err != nil {
		return nil, err
	}
	lines, err := s.Lattice.Meet(ctx, s.D)
	e.lines = lines.Basis
	return e, err
}

// slack maps a vector of L to the image.
func (e *embedding) slack(m lattice.Vector) lattice.Vector {
	slack := e.D.Apply(m)
	for i, divisor := range e.divisors {
		slack[i] = slack[i].Div(divisor)
	}
	if e.NonNegative {
		return slices.Concat(m, slack)
	}
	return slack
}

// preimage is a right inverse of slack.
func (e *embedding) preimage(slack lattice.Vector) lattice.Vector {
	if n := e.Lattice.N; e.NonNegative {
		return slack[:n:n]
	}
	coefficients, _ := e.solver.Solve(slack)
	m := lattice.Combine(coefficients, e.Lattice.Basis, e.Lattice.N)
	lattice.ShortenBy(m, e.lines)
	return m
}

// pullBack turns a basis of the image into one of the inequality fibers.
func (e *embedding) pullBack(moves lattice.Matrix, costs order.Preorder) lattice.Matrix {
	return Oriented(append(lattice.Map(moves, e.preimage), e.lines...), costs)
}

// pushForward returns the same preorder on the image.
func (e *embedding) pushForward(ctx context.Context, costs order.Preorder) (lattice.Matrix, error) {
	if e.NonNegative {
		return lattice.Map(lattice.Matrix(costs), func(c lattice.Vector) lattice.Vector {
			return slices.Concat(c, make(lattice.Vector, len(e.D)))
		}), nil
	}
	for _, line := range e.lines {
		if sign := costs.Sign(line); sign != 0 {
			return nil, &completion.UnboundedError{Ray: line.Scale(lattice.NewInt(-sign))}
		}
	}
	forms, err := newForms(ctx, e.image)
	if err != nil {
		return nil, err
	}
	preimages := lattice.Map(e.image.Basis, e.preimage)
	return lattice.Map(lattice.Matrix(costs), func(c lattice.Vector) lattice.Vector { return forms.with(preimages.Apply(c)) }), nil
}

func (e *embedding) withRayPulledBack(err error) error {
	if unbounded, ok := errors.AsType[*completion.UnboundedError](err); ok {
		return &completion.UnboundedError{Ray: e.preimage(unbounded.Ray)}
	}
	return err
}

func (e *embedding) basis(ctx context.Context, costs order.Preorder, cut completion.Truncation, o work.Options) (lattice.Matrix, error) {
	slackCosts, err := e.pushForward(ctx, costs)
	if err != nil {
		return nil, err
	}
	var basis lattice.Matrix
	switch problem := (completion.Problem{Lattice: e.image, Truncation: cut}); {
	case len(e.image.Basis) == 0:
	case graver.IsLawrence(e.image, nil): // Lemma 12
		basis, err = e.graverBasis(ctx, cut.Weights != nil, o)
	case Tied(costs, e.Lattice.Basis):
		basis, err = completion.Markov(ctx, problem, o)
	default:
		// The reduced basis for a term order that refines the preorder leads every point to one of its minima.
		basis, err = completion.Groebner(ctx, problem, slackCosts, o)
	}
	if err != nil {
		return nil, e.withRayPulledBack(err)
	}
	return e.pullBack(basis, costs), nil
}

// graverBasis keeps, for two layers, only the moves whose last slack is at most 1.
func (e *embedding) graverBasis(ctx context.Context, twoLayers bool, o work.Options) (lattice.Matrix, error) {
	p := graver.Problem{Lattice: e.image, Ranges: make([]graver.Range, e.image.N)}
	if twoLayers {
		layer := graver.Range{Lower: new(lattice.NewInt(-1)), Upper: new(lattice.NewInt(1))}
		p.Ranges[e.image.N-2], p.Ranges[e.image.N-1] = layer, layer
	}
	solution, err := graver.Solve(ctx, p, o)
	return solution.Moves, err
}
