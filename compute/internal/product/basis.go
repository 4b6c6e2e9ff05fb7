package product

import (
	"context"
	"errors"
	"iter"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/graver"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/lift"
	"github.com/fiberlift/fiberlift/compute/internal/order"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// maxEntries bounds the entries of all moves of a basis that is written out.
const maxEntries = 30_000_000

// Plan says how to build a basis. The zero value gives a Markov basis and chooses the route itself.
type Plan struct {
	// Costs is a preorder on the product. It must be compatible with ξ.
	Costs order.Preorder
	// Route may be lift.Direct or lift.Supplied, which takes Basis for a PFI basis.
	Route lift.Route
	Basis lattice.Matrix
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
	// Redundant counts the glues that were dropped as conformal sums.
	Redundant int
	// Unglued says that the costs are no sum of costs on the factors. Kernel and Glues were then computed in the
	// product itself, and Kernels and Steps are empty.
	Unglued bool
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
		return b, w.liftAlongXi(ctx, b, plan.Costs, o)
	}
	if err := w.lift(ctx, &b.Pieces, costs, o); err != nil {
		return nil, err
	}
	list := &listing{n: w.N}
	if b.Kernel, err = w.codimensionZero(ctx, list, b.Kernels, plan.AllGlues); err != nil {
		return nil, err
	}
	b.Kernel = lift.Oriented(b.Kernel, plan.Costs)
	for k := range b.Projected {
		o.Report(work.Progress{Stage: "gluing", Done: k, Total: len(b.Projected), Moves: list.count})
		glues, err := w.glueStep(ctx, list, w.lifted(b.Steps, k, costs), plan.AllGlues)
		if err != nil {
			return nil, err
		}
		b.Glues = append(b.Glues, glues)
	}
	if plan.AllGlues {
		return b, nil
	}
	o.Report(work.Progress{Stage: "dropping redundant glues", Moves: list.count})
	return b, b.dropConformalSums(ctx)
}

// project finds the PFI basis by the first route that works.
func (w *Whole) project(ctx context.Context, b *Basis, plan Plan, o work.Options) error {
	if plan.Route == "" {
		if err := w.intersect(ctx, &b.Pieces, b.ImageCosts, o); !errors.Is(err, lift.ErrUndescribed) {
			return err
		}
	} else {
		for _, p := range w.Projections {
			b.Descriptions = append(b.Descriptions, &lift.Description{Route: plan.Route, Lattice: p.Image})
		}
	}
	if plan.Route == lift.Supplied {
		b.Projected = lift.Oriented(plan.Basis, b.ImageCosts)
		return nil
	}
	var err error
	b.Projected, err = w.Along.DirectImage(ctx, plan.Costs, b.ImageCosts, o.Within("PFI basis"))
	return err
}

// liftAlongXi treats the product as any other matrix with a map (§3).
func (w *Whole) liftAlongXi(ctx context.Context, b *Basis, costs order.Preorder, o work.Options) error {
	l, err := w.Along.Lift(ctx, lift.Plan{Costs: costs, Route: lift.Supplied, Basis: b.Projected}, o)
	if err != nil {
		return err
	}
	b.Unglued, b.Kernel, b.Projected = true, l.KernelMoves, l.Projected
	for _, step := range l.Steps {
		b.Glues = append(b.Glues, step.Lifts)
	}
	return nil
}

// codimensionZero is thm:codimzero: Quads, and Lifts of the basis of each B^φ.
func (w *Whole) codimensionZero(ctx context.Context, list *listing, kernels []lattice.Matrix, all bool) (lattice.Matrix, error) {
	if err := list.add(ctx, w.Quads()); err != nil {
		return nil, err
	}
	for i, kernel := range kernels {
		if err := CheckDegrees(kernel); err != nil {
			return nil, err
		}
		for _, m := range kernel {
			lifts := w.Lifts(i, m)
			if all {
				withZeros := make(lattice.Matrix, len(kernels))
				withZeros[i] = m
				lifts = w.AllGlues(withZeros)
			}
			if err := list.add(ctx, lifts); err != nil {
				return nil, err
			}
		}
	}
	return list.take(), nil
}

// lifted collects the lifts of move k of the PFI basis.
func (w *Whole) lifted(steps [][]lift.Step, k int, costs []order.Preorder) []Lifted {
	lifted := make([]Lifted, len(steps))
	for i := range lifted {
		if lifted[i].Lifts = steps[i][k].Lifts; lift.Tied(costs[i], w.Projections[i].Kernel.Basis) {
			lifted[i].Matrix = w.Factors[i].Matrix
		}
	}
	return lifted
}

func (w *Whole) glueStep(ctx context.Context, list *listing, lifted []Lifted, all bool) (lattice.Matrix, error) {
	if all {
		err := w.glueAll(ctx, list, lifted, nil)
		return list.take(), err
	}
	for m, err := range w.Glues(ctx, lifted) {
		if err != nil {
			return nil, err
		}
		if err := list.addOne(m); err != nil {
			return nil, err
		}
	}
	return list.take(), nil
}

// glueAll lists the glues of every way to extend chosen by a lift from each further factor.
func (w *Whole) glueAll(ctx context.Context, list *listing, lifted []Lifted, chosen lattice.Matrix) error {
	if len(chosen) == len(lifted) {
		if err := CheckDegrees(chosen); err != nil {
			return err
		}
		return list.add(ctx, w.AllGlues(chosen))
	}
	for _, m := range lifted[len(chosen)].Lifts {
		if err := w.glueAll(ctx, list, lifted, append(chosen, m)); err != nil {
			return err
		}
	}
	return nil
}

// dropConformalSums removes glues such as that of ex:badglue (lem:conformal-redundancy).
func (b *Basis) dropConformalSums(ctx context.Context) error {
	kept, err := graver.Irredundant(ctx, slices.Concat(slices.Concat(b.Glues...), b.Kernel))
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

// listing writes out moves, within a limit on all of them together.
type listing struct {
	n, count int
	moves    lattice.Matrix
}

func (l *listing) addOne(m Move) error {
	if l.count++; l.count > maxEntries/l.n {
		return fault.Limit("the construction has more than %d moves of length %d, which is too many to write out; "+
			"for a hierarchical model, markov gives their orbits instead", maxEntries/l.n, l.n)
	}
	l.moves = append(l.moves, m.Vector(l.n))
	return nil
}

func (l *listing) add(ctx context.Context, moves iter.Seq[Move]) error {
	for m := range moves {
		if err := l.addOne(m); err != nil {
			return err
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

// take returns the moves since the last call, sorted.
func (l *listing) take() lattice.Matrix {
	moves := l.moves
	l.moves = nil
	lattice.Sort(moves)
	return slices.CompactFunc(moves, lattice.Vector.Equal)
}
