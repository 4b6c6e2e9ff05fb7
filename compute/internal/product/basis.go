package product

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/graver"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/lift"
	"github.com/fiberlift/fiberlift/compute/internal/order"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// Plan says how to build a basis: as a lifting along ξ, with a PFI basis for its PF basis.
type Plan struct {
	lift.Plan
	// AllGlues keeps every glue of the paper's definition.
	AllGlues bool
}

// Basis is a basis of a toric fiber product, with all that went into it.
type Basis struct {
	Pieces
	ImageCosts order.Preorder
	// Kernel is the basis of the associated codimension zero product. Glues has the ξ-lifts of each move of Projected.
	Kernel lattice.Matrix
	Glues  []lattice.Matrix
	// Redundant counts the glues that were left out. All glues of a choice of lifts count as one if none was formed.
	Redundant int
	// Unglued, unless it is empty, says why Kernel and Glues were computed in the product itself. If that is for the
	// costs, Kernels and Steps are empty.
	Unglued lift.Obstacle
}

// Basis follows the paper's summary: describe the projected fibers, find their basis, lift it, glue.
// It gives the errors of [lift.Projection.Lift] for costs that cannot be used.
func (w *Whole) Basis(ctx context.Context, plan Plan, o work.Options) (b *Basis, err error) {
	b = &Basis{}
	if b.ImageCosts, err = w.Along.ImageOrder(ctx, plan.Costs); err != nil {
		return nil, err
	}
	if err := w.Along.System.CheckBounded(ctx, plan.Costs); err != nil {
		return nil, err
	}
	if err := w.project(ctx, b, plan, o); err != nil {
		return nil, err
	}
	costs, ok := w.factorOrders(plan.Costs, b.ImageCosts)
	if !ok {
		return w.liftAlongXi(ctx, *b, plan.Costs, costsOfNoFactor, o)
	}
	if err := w.lift(ctx, &b.Pieces, costs, (*lift.Projection).Steps, o); err != nil {
		return nil, err
	}
	if plan.AllGlues || w.N > maxRacedColumns {
		return w.fromFactors(ctx, *b, plan, o)
	}
	return w.gluedOrLifted(ctx, *b, plan, o)
}

// fromFactors completes a basis that has its pieces, by gluing.
func (w *Whole) fromFactors(ctx context.Context, b Basis, plan Plan, o work.Options) (*Basis, error) {
	o.Report(work.Progress{Stage: "Lifts and Quads"})
	g := &gluer{Product: w.Product, allMatchings: plan.AllGlues}
	if err := g.codimensionZero(ctx, b.Kernels); err != nil {
		return nil, err
	}
	b.Kernel = lift.Oriented(g.take(), plan.Costs)
	return &b, w.glue(ctx, g, &b, plan, o)
}

// project finds the PFI basis by the first route that works.
func (w *Whole) project(ctx context.Context, b *Basis, plan Plan, o work.Options) (err error) {
	if plan.Route == lift.Supplied {
		b.Projected = lift.Oriented(plan.Basis, b.ImageCosts)
		b.Descriptions, err = w.describe(ctx, plan.Route, o)
		return err
	}
	describe := func(ctx context.Context, o work.Options) (found lift.Projected, err error) {
		if found.Descriptions, err = w.describe(ctx, plan.Route, o); err != nil {
			return found, err
		}
		for _, d := range found.Descriptions {
			if !plan.Insist {
				d.PreferDirect(w.N)
			}
		}
		found.Basis, err = lift.IntersectionBasis(ctx, found.Descriptions, b.ImageCosts, o.Within("PFI basis"))
		return found, err
	}
	found, err := w.Along.Project(ctx, plan.Plan, b.ImageCosts, describe, o)
	b.Descriptions, b.Projected = found.Descriptions, found.Basis
	if b.Descriptions == nil {
		b.Descriptions = slices.Repeat([]*lift.Description{lift.Overtaken(w.Along.Image)}, len(w.Factors))
	}
	return err
}

// glue lifts each move of the PFI basis along ξ (Lemma 35), and leaves out glues that are redundant.
func (w *Whole) glue(ctx context.Context, g *gluer, b *Basis, plan Plan, o work.Options) error {
	ray, _, err := w.Along.System.Lattice.Recession(ctx)
	if err != nil {
		return err
	}
	// A detour may rise, and rests on an induction that needs finite fibers.
	byDetours := !plan.AllGlues && ray.IsZero() && lift.Tied(plan.Costs, w.Along.System.Lattice.Basis)
	for k := range b.Projected {
		o.Report(work.Progress{Stage: "gluing", Done: k, Total: len(b.Projected), Moves: g.count})
		lifts := make([]lattice.Matrix, len(b.Steps))
		for i, steps := range b.Steps {
			lifts[i] = steps[k].Lifts
		}
		if byDetours {
			g.detours = w.newDetours()
		}
		if err := g.glueLifts(ctx, lifts); err != nil {
			return err
		}
		b.Glues = append(b.Glues, g.take())
	}
	b.Redundant = g.redundant
	if plan.AllGlues || byDetours {
		return nil
	}
	o.Report(work.Progress{Stage: "dropping redundant glues", Moves: g.count})
	return b.dropConformalSums(ctx)
}

// dropConformalSums removes glues such as that of Example 46 (Lemma 11).
func (b *Basis) dropConformalSums(ctx context.Context) error {
	kept, err := graver.Irredundant(ctx, slices.Concat(b.Glues...))
	if err != nil {
		return err
	}
	for k, glues := range b.Glues {
		b.Glues[k] = nil
		for _, m := range glues {
			if len(kept) > 0 && kept[0].Equal(m) {
				b.Glues[k], kept = append(b.Glues[k], m), kept[1:]
			} else {
				b.Redundant++
			}
		}
	}
	return nil
}
