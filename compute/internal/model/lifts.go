package model

import (
	"context"
	"errors"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/lift"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// intersections is a PFI basis, at least up to symmetry, with what shows it to be one.
type intersections struct {
	moves                lattice.Matrix
	theorem, explanation string
}

// intersectionBasis finds a PFI basis (§4.2), and prepares the factors for lifting it.
func (p *product) intersectionBasis(ctx context.Context, choice choice, o work.Options) (pfi intersections, err error) {
	if choice.route == Permutahedra {
		pfi.theorem = "prop:3cycleineq, prop:lifting-3string"
		pfi.explanation = "Their projected fibers are generalized permutahedra, and their lifts are acyclic multigraphs."
		pfi.moves, err = p.classes.permutahedronBasis(ctx, o)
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
		basis, err := p.directBasis(ctx, o)
		pfi.moves = lattice.Unsigned(lattice.Map(basis, p.MarginMap(p.separator).Apply))
		pfi.theorem = "thm:GB-lifting"
		pfi.explanation = "No inequalities were found for their projected fibers, so the PFI basis is the image of a directly computed basis."
		return pfi, err
	}
	pfi.theorem, pfi.explanation = "lem:normal-noholes", "The filled factors are normal, so inequalities describe their projected fibers."
	descriptions := make([]*lift.Description, len(p.kinds))
	for kind, f := range p.kinds {
		descriptions[kind], err = f.describe(ctx, p.classes, o)
		if err != nil {
			return pfi, err
		}
		descriptions[kind].PreferDirect(p.Cells())
		if descriptions[kind].Route == lift.Direct {
			return pfi, obstacle(descriptions[kind].Obstacle)
		}
	}
	if takes(descriptions, lift.CutOff) {
		pfi.theorem, pfi.explanation = "lem:proj-vertices", "A filled factor has infinitely many holes, which further linear forms cut off."
	} else if takes(descriptions, lift.FiniteHoles) {
		pfi.theorem, pfi.explanation = "lem:proj-vertices", "A filled factor has finitely many holes, which further PFI moves bridge."
	}
	pfi.moves, err = lift.IntersectionBasis(ctx, descriptions, nil, o.Within("PFI basis"))
	if errors.Is(err, lift.ErrUndescribed) {
		err = obstacle(err.Error())
	}
	return pfi, err
}

func takes(descriptions []*lift.Description, route lift.Route) bool {
	return slices.ContainsFunc(descriptions, func(d *lift.Description) bool { return d.Route == route })
}

func (f *factor) describe(ctx context.Context, classes *piece, o work.Options) (*lift.Description, error) {
	if f.isStar() {
		return classes.describePermutahedra(ctx)
	}
	return f.projection.Describe(ctx, o.Within("projected fibers"))
}

// liftAll lifts one move of each orbit under the symmetries that keep S. Their images lift the others.
func (p *product) liftAll(ctx context.Context, moves lattice.Matrix, o work.Options) ([]step, error) {
	var (
		representatives lattice.Matrix
		steps           []step
	)
	key, seen := p.moveKey(p.separator), map[string]bool{}
	for _, g := range moves {
		if err := budget.Spend(ctx, keyCost); err != nil {
			return nil, err
		}
		if k := key(g); !seen[k] {
			seen[k] = true
			representatives = append(representatives, g)
			steps = append(steps, step{move: g})
		}
	}
	for _, f := range p.kinds {
		lifts, err := f.lifts(ctx, p.classes, representatives, o)
		if err != nil {
			return nil, err
		}
		for i := range steps {
			steps[i].lifts = append(steps[i].lifts, lifts[i])
		}
	}
	return steps, nil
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
