// Package products builds the bases of toric fiber products from their factors (§4), and bounds their degree (§6).
package products

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/input"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/lift"
	"github.com/fiberlift/fiberlift/compute/internal/order"
	"github.com/fiberlift/fiberlift/compute/internal/product"
	"github.com/fiberlift/fiberlift/compute/internal/report"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/compute/run"
)

// Input asks for a basis of a toric fiber product.
type Input struct {
	Factors []core.Factor `json:"factors"`
	// Power is the number of times that the list of factors is repeated; 0 means once.
	Power int `json:"power"`
	// Model, Levels and Separator, in place of Factors, stand for the sides into which the separator splits the model.
	Model     string `json:"model"`
	Levels    []int  `json:"levels"`
	Separator []int  `json:"separator"`
	// Base is the matrix A that grades the factors. Without it, the finest one is found.
	Base integer.Matrix `json:"base"`
	// Costs are the rows of a preorder on the product. ImageCosts is one on the image, from which a compatible one is
	// built; Costs or FactorCosts, a preorder for each factor, then compare points with the same image.
	Costs       core.Costs   `json:"costs"`
	ImageCosts  core.Costs   `json:"image_costs"`
	FactorCosts []core.Costs `json:"factor_costs"`
	// ProjectedBasis is the user's own PFI basis. It is taken on trust.
	ProjectedBasis integer.Matrix `json:"projected_basis"`
	// AllGlues asks for every glue of the paper's definition, redundant or not.
	AllGlues bool `json:"all_glues"`
	// Method is "auto" (the default), "direct" or "lift": how the PFI basis is found.
	Method string `json:"method"`
	core.Listing
}

// Result is the basis of a product as the paper constructs it.
type Result struct {
	core.Basis
	// Matrix is the product.
	Matrix integer.Matrix
	core.Grading
	Pieces
	// Kernel connects the points with the same image, and Glues lift the PFI basis.
	Kernel, Glues core.Basis
	// GluesOver has the glues over each of the Steps.
	GluesOver []core.Basis
	// RedundantGlues counts the glues that were left out because smaller moves do their work.
	RedundantGlues int
	// Minimized is a minimal Markov basis chosen from the moves.
	Minimized core.Basis
	// SlowVarying says that the codimension is one, and all moves project to 0 or ±g for a single g.
	SlowVarying bool
	// Preorder and ImagePreorder are the cost rows of the compatible pair that was used, without denominators.
	Preorder, ImagePreorder integer.Matrix
}

func (in Input) given() (input.Product, error) {
	return input.ProductOf(input.Product{Factors: in.Factors, Power: in.Power, Base: in.Base}, in.Model, in.Levels, in.Separator)
}

func (in Input) image() input.Image {
	return input.Image{Costs: in.ImageCosts, Basis: in.ProjectedBasis, Method: in.Method}
}

// Check refuses a bad input quickly.
func (in Input) Check() error {
	if err := input.CheckShapes(in); err != nil {
		return err
	}
	given, err := in.given()
	if err != nil {
		return err
	}
	n, t, err := given.Check()
	switch {
	case err != nil:
	case len(in.Costs) > 0 && len(in.FactorCosts) > 0:
		err = fault.Input("factor_costs", "give either costs on the product or factor_costs, not both")
	case len(in.FactorCosts) > 0:
		err = input.CheckPerFactor("factor_costs", in.FactorCosts, given.Factors)
	}
	return cmp.Or(err, input.CheckWidth("costs", in.Costs, n), in.image().Check(t))
}

// productOrder returns the costs as they are given, or the compatible preorder that is built from the given parts.
func (in Input) productOrder(ctx context.Context, w *product.Whole) (order.Preorder, error) {
	if len(in.ImageCosts) == 0 && len(in.FactorCosts) == 0 {
		return input.Preorder(in.Costs), nil
	}
	within := input.Preorder(in.Costs)
	for i, costs := range slices.Repeat(in.FactorCosts, max(in.Power, 1)) {
		within = append(within, lattice.Columns(costs.Integral(), w.Psi(i))...)
	}
	return lift.Compatible(ctx, w.Along.Map, w.Along.Image, input.Preorder(in.ImageCosts), within)
}

// Product glues a Markov or Gröbner basis of a toric fiber product from lifts in its factors (§4).
func Product(ctx context.Context, in Input, options run.Options) (*Result, error) {
	if err := in.Check(); err != nil {
		return nil, err
	}
	o, limit := work.From(options), report.LimitOf(in.Listing)
	given, err := in.given()
	if err != nil {
		return nil, err
	}
	w, grading, err := given.Multiply(ctx)
	if err != nil {
		return nil, err
	}
	plan := product.Plan{AllGlues: in.AllGlues}
	if plan.Plan, err = in.image().Plan(ctx, in.Costs, w.Along.Image); err != nil {
		return nil, err
	}
	if plan.Costs, err = in.productOrder(ctx, w); err != nil {
		return nil, err
	}
	b, err := w.Basis(ctx, plan, o)
	if err != nil {
		return nil, input.ExplainCosts(err)
	}
	glues := slices.Concat(b.Glues...)
	lattice.Sort(glues)
	moves := lift.Oriented(slices.Concat(b.Kernel, glues), plan.Costs)
	kernelReason := "Quads, and Lifts of a basis of each B^φ: a basis of the associated codimension zero product (thm:codimzero)."
	gluesReason := "The glues of the factors' lifts of each PFI move (lem:gluing-lifts)."
	if b.Unglued != "" {
		kernelReason = fmt.Sprintf("Computed in the product itself, because %s.", b.Unglued)
		gluesReason = "Lifts along ξ (prop:lifting-procedure-GB). " + kernelReason
	}
	result := &Result{Matrix: w.B, Grading: grading, RedundantGlues: b.Redundant}
	result.Basis = limit.Constructed(moves, w.N, plan.Route,
		fmt.Sprintf("A kernel basis and the ξ-lifts of a PFI basis make a %s (thm:GB-lifting).", report.BasisKind(plan.Costs)))
	result.Pieces = describePieces(limit, w.Graded, &b.Pieces, result.Trust)
	result.Kernel = limit.Part(b.Kernel, w.N, core.Proved, kernelReason)
	result.Glues = limit.Part(glues, w.N, core.Proved, gluesReason)
	result.Preorder, result.ImagePreorder = integer.Matrix(plan.Costs), integer.Matrix(b.ImageCosts)
	for _, over := range b.Glues {
		result.GluesOver = append(result.GluesOver, limit.Among(len(glues)).Part(over, w.N, core.Proved, gluesReason))
	}
	result.SlowVarying = grading.Codimension == 1 && lift.IsSlowVarying(moves, w.Along.Map)
	if result.Minimized, err = limit.Minimize(ctx, &result.Basis, w.Along.System, moves, o); err != nil {
		return nil, err
	}
	return result, nil
}
