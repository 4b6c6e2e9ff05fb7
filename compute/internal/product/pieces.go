package product

import (
	"context"
	"fmt"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/lift"
	"github.com/fiberlift/fiberlift/compute/internal/order"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// Pieces are what is computed in the factors alone. Each slice but Projected has an entry for each factor.
type Pieces struct {
	Descriptions []*lift.Description
	// Projected is the PFI basis.
	Projected lattice.Matrix
	// Kernels has the basis of each B^φ, and Steps the lifts of each move of Projected.
	Kernels []lattice.Matrix
	Steps   [][]lift.Step
}

// Pieces computes the pieces of the Markov basis of every product of these factors, however often each is repeated.
// Their steps are by orbits.
// It gives [lift.ErrUndescribed], with the descriptions, if the intersections could not be described.
func (g *Graded) Pieces(ctx context.Context, o work.Options) (pieces *Pieces, err error) {
	if pieces, err = g.PFIBasis(ctx, o); err != nil {
		return pieces, err
	}
	return pieces, g.lift(ctx, pieces, make([]order.Preorder, len(g.Factors)), (*lift.Projection).StepsByOrbits, o)
}

// PFIBasis is [Graded.Pieces] as far as the descriptions and the PFI basis.
func (g *Graded) PFIBasis(ctx context.Context, o work.Options) (pieces *Pieces, err error) {
	pieces = &Pieces{}
	if pieces.Descriptions, err = g.describe(ctx, "", o); err != nil {
		return nil, err
	}
	pieces.Projected, err = lift.IntersectionBasis(ctx, pieces.Descriptions, nil, o.Within("PFI basis"))
	return pieces, err
}

// describe describes the projected fibers of each factor, unless a route is given that needs no description.
func (g *Graded) describe(ctx context.Context, route lift.Route, o work.Options) ([]*lift.Description, error) {
	images := make([]lattice.Lattice, len(g.Projections))
	for i, p := range g.Projections {
		images[i] = p.Image
	}
	common, err := lift.Common(ctx, images)
	if err != nil {
		return nil, err
	}
	if route == "" && len(common.Basis) == 0 {
		route = lift.Points
	}
	descriptions := make([]*lift.Description, len(g.Projections))
	for i, p := range g.Projections {
		if route != "" {
			descriptions[i] = &lift.Description{Route: route, Lattice: common}
		} else if same := slices.Index(g.Projections, p); same < i {
			descriptions[i] = descriptions[same]
		} else if descriptions[i], err = describeFactor(ctx, p, o.Within(fmt.Sprintf("projected fibers of factor %d", i+1))); err != nil {
			return nil, err
		}
	}
	return descriptions, nil
}

// describeFactor tries the shortcut of Lemma 37, which needs no cone, before the general routes.
func describeFactor(ctx context.Context, p *lift.Projection, o work.Options) (*lift.Description, error) {
	if len(p.Image.Basis) == 1 {
		basis, err := p.System.Basis(ctx, nil, o)
		if err != nil {
			return nil, err
		}
		if d, slow := lift.DescribeBySlowBasis(basis, p.Map); slow {
			return d, nil
		}
	}
	return p.Describe(ctx, o)
}

// kernel is the problem of one factor's kernel basis.
type kernel struct {
	Factor int
	System lift.System
	Costs  order.Preorder
}

var kernelBases = work.NewPieces("factors", func(ctx context.Context, kernels []kernel, i int, o work.Options) (lattice.Matrix, error) {
	k := kernels[i]
	return k.System.Basis(ctx, k.Costs, o.Within(fmt.Sprintf("factor %d: kernel basis", k.Factor+1)))
})

// A stepper is [lift.Projection.Steps] or [lift.Projection.StepsByOrbits].
type stepper func(*lift.Projection, context.Context, lattice.Matrix, order.Preorder, work.Options) ([]lift.Step, error)

// lift finds the kernel basis of each factor and its lifts of the PFI basis, once for equal factors with equal costs.
func (g *Graded) lift(ctx context.Context, pieces *Pieces, costs []order.Preorder, stepsOf stepper, o work.Options) error {
	var kernels []kernel
	own := make([]int, len(costs))
	for i, p := range g.Projections {
		own[i] = slices.IndexFunc(kernels, func(k kernel) bool {
			return g.Projections[k.Factor] == p && slices.EqualFunc(k.Costs, costs[i], lattice.Vector.Equal)
		})
		if own[i] < 0 {
			own[i], kernels = len(kernels), append(kernels, kernel{i, p.KernelSystem(), costs[i]})
		}
	}
	bases, err := kernelBases.Each(ctx, o, kernels, len(kernels))
	if err != nil {
		return err
	}
	steps := make([][]lift.Step, len(kernels))
	for j, k := range kernels {
		if steps[j], err = stepsOf(g.Projections[k.Factor], ctx, pieces.Projected, k.Costs, o.Within(fmt.Sprintf("factor %d", k.Factor+1))); err != nil {
			return err
		}
	}
	pieces.Kernels, pieces.Steps = make([]lattice.Matrix, len(costs)), make([][]lift.Step, len(costs))
	for i, j := range own {
		pieces.Kernels[i], pieces.Steps[i] = bases[j], steps[j]
	}
	return nil
}
