package lift

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/completion"
	"github.com/fiberlift/fiberlift/compute/internal/cone"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

const (
	// maxForms bounds the new inequalities, since each one can multiply the size of the inequality basis.
	maxForms = 16
	// maxGuesses bounds the forms that are tried on one family.
	maxGuesses = 12
)

// Family is an infinite family of holes.
type Family struct {
	cone.Family
	// Form is smaller at each of these holes than anywhere on the hole's projected fiber.
	Form lattice.Vector
}

// cutOff adds a family of holes to the description with a form that cuts it off, or else makes the route Direct.
func (s *semigroup) cutOff(ctx context.Context, d *Description, family cone.Family, o work.Options) error {
	form, err := s.separatingForm(ctx, family, o)
	if err != nil {
		return err
	}
	if form != nil {
		d.Families = append(d.Families, Family{family, form})
		d.Forms = distinctOn(s.Image, slices.Concat(d.Inequalities, d.Forms, lattice.Matrix{form}))[len(d.Inequalities):]
	}
	d.Route = CutOff
	if form == nil || len(d.Forms) > maxForms {
		d.Route, d.Obstacle = Direct, notCutOff
	}
	return nil
}

// separatingForm returns a proved form for the family, or nil. The first guess is the sum of the facets through the
// family, which works if the holes are vertices. Each later one is positive on all counterexamples so far.
func (s *semigroup) separatingForm(ctx context.Context, family cone.Family, o work.Options) (lattice.Vector, error) {
	members := lattice.Matrix{family.Hole}
	for _, j := range family.Directions {
		members = append(members, s.Generators[j])
	}
	values := make(lattice.Vector, len(s.shifts))
	for _, facet := range s.Facets {
		if members.Apply(facet).IsZero() {
			values = values.Add(lattice.Primitive(s.shifts.Apply(facet)))
		}
	}
	form := s.forms.with(values)
	var steps lattice.Matrix
	for range maxGuesses {
		step, err := s.counterexample(ctx, family, form, o)
		if step == nil {
			return form, err
		}
		steps = append(steps, step)
		form, err = positiveOn(ctx, steps)
		// Large entries make the next counterexample larger still, and the form would be of no use for a basis.
		if form == nil || form.Degree().Cmp(lattice.NewInt(maxHeight)) > 0 {
			return nil, err
		}
	}
	return nil, nil
}

// counterexample returns a step u of the image, with form·u ≤ 0, that leads from some hole of the family into the
// semigroup. If it returns nil there is none, which proves that the form cuts off the whole family.
//
// With the hole written as B^φ·x, the steps from its family are the images of the m in L for which x + m is
// non-negative outside the family's directions. So the question is one integer program.
func (s *semigroup) counterexample(ctx context.Context, family cone.Family, form lattice.Vector, o work.Options) (lattice.Vector, error) {
	var bounded []int
	for j := range s.Generators {
		if !slices.Contains(family.Directions, j) {
			bounded = append(bounded, j)
		}
	}
	columns, err := lattice.NewSolver(ctx, s.Generators, len(family.Hole))
	if err != nil {
		return nil, err
	}
	x, _ := columns.Solve(family.Hole)
	start := append(lattice.Pick(x, bounded), lattice.Int{})
	basis := s.System.Lattice.Basis
	rows := lattice.Map(basis, func(m lattice.Vector) lattice.Vector {
		return append(lattice.Pick(s.embedding.slack(m), bounded), form.Dot(s.Map.Apply(m)).Neg())
	})
	program, err := lattice.Span(ctx, rows, len(start))
	if err != nil {
		return nil, err
	}
	o.Progress = nil
	point, feasible, err := completion.Feasible(ctx, program, start, o)
	if !feasible || err != nil {
		return nil, err
	}
	solver, err := lattice.NewSolver(ctx, rows, len(start))
	if err != nil {
		return nil, err
	}
	coefficients, _ := solver.Solve(point.Sub(start))
	return s.Map.Apply(lattice.Combine(coefficients, basis, s.System.Lattice.N)), nil
}

// positiveOn returns a small form that is positive on all steps, or nil if 0 is in their convex hull.
// It minimizes ‖l⁺‖₁ + ‖l⁻‖₁ subject to (l⁺ − l⁻)·step − surplus = 1.
func positiveOn(ctx context.Context, steps lattice.Matrix) (lattice.Vector, error) {
	t, one := steps.Width(), lattice.NewVector(1)
	program := lattice.Program{
		B: slices.Repeat(one, len(steps)),
		C: slices.Concat(slices.Repeat(one, 2*t), make(lattice.Vector, len(steps))),
	}
	for i, step := range steps {
		program.A = append(program.A, slices.Concat(step, step.Neg(), lattice.Unit(len(steps), i).Neg()))
	}
	solution, err := program.Minimize(ctx)
	if err != nil || solution.Status != lattice.Optimal {
		return nil, err
	}
	return lattice.Primitive(solution.X[:t].Sub(solution.X[t : 2*t])), nil
}
