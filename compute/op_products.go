package compute

import (
	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/products"
)

func init() {
	register(Operation{
		Name:    "product",
		Title:   "Toric fiber product",
		Summary: "A Markov or Gröbner basis of a toric fiber product, glued from lifts in its factors.",
		Gives:   []string{"moves", "matrix"},
		Example: Request{Op: "product", Factors: simpleFactors()},
	}, products.Product, productResult)

	register(Operation{
		Name:    "degree-bound",
		Title:   "Degree bound",
		Summary: "A bound on the Markov degree of every toric fiber power, with its derivation.",
		Example: Request{Op: "degree-bound", Model: "[13][23]", Levels: []int{2, 3, 3}, Separator: []int{1, 2}},
	}, products.Bound, boundResult)

	register(Operation{
		Name:    "glue",
		Title:   "Glue two moves",
		Summary: "A move of each factor, padded and joined to moves of their toric fiber product.",
		Gives:   []string{"moves"},
		Example: Request{
			Op: "glue", Model: "[12][13][24][34]", Levels: []int{2, 2, 3, 2}, Separator: []int{2, 3},
			FactorMoves: []Matrix{{NewVector(1, 0, -1, -1, 0, 1, 0, -1, 1, 0, 1, -1)}, {NewVector(1, 0, -1, 0, 0, 0, -1, 0, 1, 0, 0, 0)}},
		},
	}, products.GlueMoves, gluedResult)
}

// These types are documented in package products.
type (
	// DegreeBound bounds the Markov degree of every toric fiber power.
	DegreeBound = products.DegreeBound
	// DegreeTerm is Lemma 51 for one move g of the PFI basis.
	DegreeTerm = products.DegreeTerm
)

// simpleFactors are those of §4.4.
func simpleFactors() []Factor {
	b := NewMatrix([][]int64{{1, 1, 1, 1}, {0, 0, 1, 2}})
	return []Factor{{Matrix: b, Grading: []int{1, 2, 2, 3}}, {Matrix: b, Grading: []int{2, 1, 1, 3}}}
}

func productResult(p *products.Result) *Result {
	c := productConstruction(p.Grading, p.Pieces)
	c.Matrix, c.RedundantGlues = p.Matrix, p.RedundantGlues
	c.Kernel, c.Glues, c.Minimized = basisResult(&p.Kernel), basisResult(&p.Glues), basisResult(&p.Minimized)
	c.Preorder, c.ImagePreorder = p.Preorder, p.ImagePreorder
	for k := range p.GluesOver {
		c.Steps[k].Glues = basisResult(&p.GluesOver[k])
	}
	if p.Codimension == 1 {
		c.SlowVarying = &p.SlowVarying
	}
	return claiming(p.Claim, Result{MoveSet: &p.MoveSet, Construction: c})
}

func gluedResult(g *products.Glued) *Result {
	return claiming(g.Claim, Result{MoveSet: &g.MoveSet, Gluing: &g.Gluing})
}

func boundResult(b *products.BoundResult) *Result {
	return claiming(b.Claim, Result{DegreeBound: &b.DegreeBound, Construction: productConstruction(b.Grading, b.Pieces)})
}

func productConstruction(grading core.Grading, p products.Pieces) *Construction {
	c := &Construction{
		Base: grading.Base, Codimension: &grading.Codimension, ModelFactors: grading.Factors,
		Descriptions: p.Descriptions, Projected: basisResult(&p.Projected), FactorKernels: basisResults(p.FactorKernels),
	}
	for _, step := range p.Steps {
		c.Steps = append(c.Steps, LiftStep{Move: step.Move, Lifts: basisResults(step.Lifts)})
	}
	return c
}
