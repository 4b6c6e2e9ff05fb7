package model

import (
	"context"
	"errors"
	"slices"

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
			if f.projection, err = lift.OfMatrix(ctx, f.plain.design(), phi, f.plain.Cells()); err != nil {
				return pfi, err
			}
		}
	}
	if choice.borrowed {
		basis, err := p.directBasis(ctx, o)
		return intersections{lattice.Unsigned(lattice.Map(basis, p.MarginMap(p.separator).Apply)), "thm:GB-lifting",
			"No inequalities were found for their projected fibers, so the PFI basis is the image of a directly computed basis."}, err
	}
	pfi.theorem, pfi.explanation = "lem:normal-noholes", "The filled factors are normal, so inequalities describe their projected fibers."
	descriptions := make([]*lift.Description, len(p.kinds))
	for kind, f := range p.kinds {
		if descriptions[kind], err = f.describe(ctx, p.classes, o); err != nil {
			return pfi, err
		} else if descriptions[kind].Route == lift.Direct {
			return pfi, obstacle(descriptions[kind].Obstacle)
		}
	}
	if takes(descriptions, lift.CutOff) {
		pfi.theorem, pfi.explanation = "lem:proj-vertices", "A filled factor has infinitely many holes, which further linear forms cut off."
	} else if takes(descriptions, lift.FiniteHoles) {
		pfi.theorem, pfi.explanation = "lem:proj-vertices", "A filled factor has finitely many holes, which further PFI moves bridge."
	}
	if pfi.moves, err = lift.IntersectionBasis(ctx, descriptions, nil, o.Within("PFI basis")); errors.Is(err, lift.ErrUndescribed) {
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
	key := p.moveKey(p.separator)
	var steps []step
	seen := map[string]bool{}
	for _, g := range moves {
		if err := ctx.Err(); err != nil {
			return nil, err
		} else if k := key(g); !seen[k] {
			seen[k], steps = true, append(steps, step{move: g, lifts: make([][]tableau, len(p.kinds))})
		}
	}
	kinds := len(p.kinds)
	return steps, work.Each(ctx, o.Within("lifting"), len(steps)*kinds, func(ctx context.Context, i int, o work.Options) (err error) {
		g := steps[i/kinds]
		g.lifts[i%kinds], err = p.kinds[i%kinds].lifts(ctx, p.classes, g.move, o)
		return err
	})
}

// lifts returns m⁺ for the lifts m of g, up to the factor's own symmetries.
func (f *factor) lifts(ctx context.Context, classes *piece, g lattice.Vector, o work.Options) ([]tableau, error) {
	if f.isStar() {
		return f.multigraphLifts(ctx, classes, g)
	}
	moves, err := f.projection.Lifts(ctx, g, nil, o)
	lifts := distinct{group: f.own}
	for i := 0; i < len(moves) && ctx.Err() == nil; i++ {
		lifts.add(f.plain.Tableau(moves[i].Plus()))
	}
	return lifts.tables, errors.Join(err, ctx.Err())
}
