package compute

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/lift"
	"github.com/fiberlift/fiberlift/compute/internal/order"
	"github.com/fiberlift/fiberlift/compute/internal/product"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

func init() {
	register(Operation{
		Name:    "product",
		Title:   "Toric fiber product",
		Summary: "A Markov or Gröbner basis of a toric fiber product, glued from lifts in its factors.",
		Fields:  []string{"factors", "power", "base", "costs", "image_costs", "factor_costs", "projected_basis", "all_glues", "method"},
		Example: Request{Op: "product", Factors: simpleFactors()},
		check:   checkProductBasis,
		run:     runProduct,
	})
}

// simpleFactors are those of §4.4.
func simpleFactors() []Factor {
	b := NewMatrix([][]int64{{1, 1, 1, 1}, {0, 0, 1, 2}})
	return []Factor{{b, []int{1, 2, 2, 3}}, {b, []int{2, 1, 1, 3}}}
}

func checkProductBasis(r *Request) error {
	n, t, err := r.checkProduct()
	switch {
	case err != nil:
	case len(r.Costs) > 0 && len(r.FactorCosts) > 0:
		err = fault.Input("factor_costs", "give either costs on the product or factor_costs, not both")
	case len(r.FactorCosts) > 0:
		err = checkPerFactor("factor_costs", r.FactorCosts, r.Factors)
	}
	return cmp.Or(err, checkWidth("costs", r.Costs, n), r.checkImage(t))
}

// productOrder returns the costs as they are given, or the compatible preorder that is built from the given parts.
func (r *Request) productOrder(ctx context.Context, w *product.Whole) (order.Preorder, error) {
	if len(r.ImageCosts) == 0 && len(r.FactorCosts) == 0 {
		return r.preorder(), nil
	}
	within := r.preorder()
	for i, costs := range slices.Repeat(r.FactorCosts, max(r.Power, 1)) {
		within = append(within, lattice.Columns(costs.integral(), w.Psi(i))...)
	}
	return lift.Compatible(ctx, w.Along.Map, w.Along.Image, order.Preorder(r.ImageCosts.integral()), within)
}

func runProduct(ctx context.Context, r *Request, o work.Options) (*Result, error) {
	w, c, err := r.product(ctx)
	if err != nil {
		return nil, err
	}
	plan := product.Plan{AllGlues: r.AllGlues}
	if plan.Plan, err = r.liftPlan(ctx, w.Along.Image); err != nil {
		return nil, err
	}
	if plan.Costs, err = r.productOrder(ctx, w); err != nil {
		return nil, err
	}
	b, err := w.Basis(ctx, plan, o)
	if err != nil {
		return nil, explainCosts(err)
	}
	glues := slices.Concat(b.Glues...)
	lattice.Sort(glues)
	moves := lift.Oriented(slices.Concat(b.Kernel, glues), plan.Costs)
	kernelReason := "Quads, and Lifts of a basis of each B^φ: a basis of the associated codimension zero product (thm:codimzero)."
	gluesReason := "The glues of the factors' lifts of each PFI move (lem:gluing-lifts)."
	if b.Unglued {
		kernelReason = "Computed in the product itself, because the costs are no sum of costs on the factors."
		gluesReason = "Lifts along ξ (prop:lifting-procedure-GB). " + kernelReason
	}
	result := r.constructed(moves, w.N, plan.Route,
		fmt.Sprintf("A kernel basis and the ξ-lifts of a PFI basis make a %s (thm:GB-lifting).", basisKind(plan.Costs)))
	r.addPieces(c, w.Graded, &b.Pieces, result.Trust)
	c.Kernel, c.Glues = r.part(b.Kernel, w.N, Proved, kernelReason), r.part(glues, w.N, Proved, gluesReason)
	c.RedundantGlues, c.Preorder, c.ImagePreorder = b.Redundant, Matrix(plan.Costs), Matrix(b.ImageCosts)
	for k, over := range b.Glues {
		c.Steps[k].Glues = r.listingAtMost(len(glues)).part(over, w.N, Proved, gluesReason)
	}
	if *c.Codimension == 1 {
		c.SlowVarying = new(lift.IsSlowVarying(moves, w.Along.Map))
	}
	result.Construction = c
	return result, r.addMinimized(ctx, result, w.Along.System, moves, o)
}

// addPieces adds what was computed in the factors alone.
func (r *Request) addPieces(c *Construction, graded *product.Graded, pieces *product.Pieces, trust Trust) {
	reason := "A basis of the inequalities of all factors together, which describe the intersections (lem:proj-vertices), " +
		"with what the projected fibers with holes need."
	for _, d := range pieces.Descriptions {
		shown := newDescription(d)
		if c.Descriptions = append(c.Descriptions, shown); d.Route == lift.Direct || d.Route == lift.Supplied {
			reason = shown.Explanation
		}
	}
	c.Projected = r.part(pieces.Projected, len(graded.Projections[0].Map), trust, reason)
	for _, g := range pieces.Projected {
		c.Steps = append(c.Steps, LiftStep{Move: g, Lifts: []*Result{}})
	}
	for i, steps := range pieces.Steps {
		n, total := len(graded.Factors[i].Grading), 0
		c.FactorKernels = append(c.FactorKernels, r.part(pieces.Kernels[i], n, Proved, "A basis of the kernel of B^φ."))
		for _, step := range steps {
			total += len(step.Lifts)
		}
		for k, step := range steps {
			c.Steps[k].Lifts = append(c.Steps[k].Lifts, r.listingAtMost(total).liftsPart(step, n))
		}
	}
}
