package model

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/lift"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// intersections is a PFI basis up to symmetry, with its lifts and with what shows it to be one.
type intersections struct {
	steps                []step
	theorem, explanation string
}

// intersectionBasis finds a PFI basis (§4.2), and lifts it to the factors.
func (p *product) intersectionBasis(ctx context.Context, choice choice, o work.Options) (pfi intersections, err error) {
	if choice.route == Permutahedra {
		pfi.theorem = "prop:3cycleineq, prop:lifting-3string"
		pfi.explanation = "Their projected fibers are generalized permutahedra, and their lifts are acyclic multigraphs."
		moves, err := p.classes.permutahedronBasis(ctx, o)
		if err == nil {
			pfi.steps, err = p.liftAll(ctx, moves, o)
		}
		return pfi, err
	}
	for _, f := range p.kinds {
		if !f.isStar() {
			phi := f.plain.MarginMap(f.sharedSet().members())
			f.projection, err = lift.OfMatrix(ctx, f.plain.design(), phi, f.plain.Cells())
			if err != nil {
				return pfi, err
			}
		}
	}
	if choice.directImage {
		pfi.theorem = "thm:GB-lifting"
		pfi.explanation = "No inequalities were found for their projected fibers, so the PFI basis is the image of a directly computed basis."
		basis, err := p.directBasis(ctx, o)
		if err == nil {
			pfi.steps, err = p.liftAll(ctx, lattice.Unsigned(lattice.Map(basis, p.MarginMap(p.separator).Apply)), o)
		}
		return pfi, err
	}
	return p.byInequalities(ctx, choice, o)
}

// byInequalities describes the projected fibers of the factors. The centre comes last: unless it is normal, its holes
// would cost more than to do without its description.
func (p *product) byInequalities(ctx context.Context, choice choice, o work.Options) (pfi intersections, err error) {
	describing := o.Within("projected fibers")
	var descriptions []*lift.Description
	centre := p.centre()
	for kind, f := range p.kinds {
		if kind == centre {
			continue
		}
		d, err := p.usable(f.describe(ctx, p.classes, describing))
		if err != nil {
			return pfi, err
		}
		descriptions = append(descriptions, d)
	}
	if centre != unset {
		describe, mayOmit := p.kinds[centre].projection.Describe, !slices.ContainsFunc(descriptions, hasFiniteHoles)
		if mayOmit {
			describe = p.kinds[centre].projection.DescribeIfNormal
		}
		d, err := p.usable(describe(ctx, describing))
		if _, undescribed := errors.AsType[obstacle](err); mayOmit && (undescribed || choice.fromCentre) {
			pfi.theorem = "thm:GB-lifting, lem:ineq-Markov"
			pfi.explanation = fmt.Sprintf("Inequalities describe the projected fibers of all but %s, whose basis under them gives the PFI basis and its lifts.", p.kinds[centre].plain)
			pfi.steps, err = p.stepsFromCentre(ctx, centre, descriptions, o)
			return pfi, err
		} else if err != nil {
			return pfi, err
		}
		descriptions = slices.Insert(descriptions, centre, d)
	}
	pfi.theorem, pfi.explanation = "lem:normal-noholes", "The filled factors are normal, so inequalities describe their projected fibers."
	if takes(descriptions, lift.CutOff) {
		pfi.theorem, pfi.explanation = "lem:proj-vertices", "A filled factor has infinitely many holes, which further linear forms cut off."
	} else if takes(descriptions, lift.FiniteHoles) {
		pfi.theorem, pfi.explanation = "lem:proj-vertices", "A filled factor has finitely many holes, which further PFI moves bridge."
	}
	moves, err := lift.IntersectionBasis(ctx, descriptions, nil, o.Within("PFI basis"))
	if errors.Is(err, lift.ErrUndescribed) {
		return pfi, obstacle(err.Error())
	} else if err != nil {
		return pfi, err
	}
	pfi.steps, err = p.liftAll(ctx, moves, o)
	return pfi, err
}

// usable turns a description that says nothing, or would cost too much, into an obstacle.
func (p *product) usable(d *lift.Description, err error) (*lift.Description, error) {
	if err != nil {
		return nil, err
	}
	d.PreferDirect(p.Cells())
	if d.Route == lift.Direct {
		return nil, obstacle(d.Obstacle)
	}
	return d, nil
}

func hasFiniteHoles(d *lift.Description) bool { return len(d.Holes) > 0 }

func takes(descriptions []*lift.Description, route lift.Route) bool {
	return slices.ContainsFunc(descriptions, func(d *lift.Description) bool { return d.Route == route })
}

func (f *factor) describe(ctx context.Context, classes *piece, o work.Options) (*lift.Description, error) {
	if f.isStar() {
		return classes.describePermutahedra(ctx)
	}
	return f.projection.Describe(ctx, o)
}

// liftAll lifts one move of each orbit under the symmetries that keep S. Their images lift the others.
func (p *product) liftAll(ctx context.Context, moves lattice.Matrix, o work.Options) (steps []step, err error) {
	key, seen := p.moveKey(p.separator), map[string]bool{}
	for _, g := range moves {
		if err := budget.Spend(ctx, keyCost); err != nil {
			return nil, err
		}
		if k := key(g); !seen[k] {
			seen[k] = true
			steps = append(steps, step{move: g, lifts: make([][]tableau, len(p.kinds))})
		}
	}
	return steps, p.addLifts(ctx, steps, unset, o)
}

// addLifts gives the steps their lifts in every kind of factor, but for one that has them.
func (p *product) addLifts(ctx context.Context, steps []step, lifted int, o work.Options) error {
	moves := make(lattice.Matrix, len(steps))
	for i, s := range steps {
		moves[i] = s.move
	}
	for kind, f := range p.kinds {
		if kind == lifted {
			continue
		}
		lifts, err := f.lifts(ctx, p.classes, moves, o)
		if err != nil {
			return err
		}
		for i := range steps {
			steps[i].lifts[kind] = lifts[i]
		}
	}
	return nil
}

// lifts returns, for each of the moves, m⁺ for its lifts m up to the factor's own symmetries.
func (f *factor) lifts(ctx context.Context, classes *piece, moves lattice.Matrix, o work.Options) ([][]tableau, error) {
	lifts := make([][]tableau, len(moves))
	if f.isStar() {
		return lifts, work.Each(ctx, o, len(moves), func(ctx context.Context, i int, _ work.Options) (err error) {
			lifts[i], err = f.multigraphLifts(ctx, classes, moves[i])
			return err
		})
	}
	steps, err := f.projection.Steps(ctx, moves, nil, o)
	if err != nil {
		return nil, err
	}
	return lifts, work.Each(ctx, o, len(moves), func(ctx context.Context, i int, _ work.Options) (err error) {
		orbits := distinct{group: f.own}
		for k := 0; k < len(steps[i].Lifts) && err == nil; k++ {
			err = orbits.add(ctx, f.plain.Tableau(steps[i].Lifts[k].Plus()))
		}
		lifts[i] = orbits.tables
		return err
	})
}

// orbitsOf counts those of the moves of the steps.
func (p *product) orbitsOf(steps []step) int {
	key, seen := p.moveKey(p.separator), map[string]bool{}
	for _, s := range steps {
		seen[key(s.move)] = true
	}
	return len(seen)
}
