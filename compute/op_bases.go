package compute

import "github.com/fiberlift/fiberlift/compute/bases"

func init() {
	register(Operation{
		Name:    "markov",
		Title:   "Markov basis",
		Summary: "A smallest set of moves that connects every fiber.",
		Gives:   []string{"moves"},
		Example: Request{Op: "markov", Model: "[12][13][24][34]", Levels: []int{3, 2, 3, 3}},
	}, bases.Markov, markovResult)

	register(Operation{
		Name:    "groebner",
		Title:   "Gröbner basis",
		Summary: "The moves that lead from any point of a fiber to its cheapest, never raising the cost.",
		Gives:   []string{"moves"},
		Example: Request{
			Op:     "groebner",
			Matrix: NewMatrix([][]int64{{1, 1, 1, 1}, {1, 5, 10, 25}}),
			Costs:  NewCosts(NewMatrix([][]int64{{0, 1, 0, 1}})),
		},
	}, bases.Groebner, basisResult)

	register(Operation{
		Name:    "graver",
		Title:   "Graver basis",
		Summary: "The moves that are no conformal sum of two others, which form a Gröbner basis for every preorder.",
		Gives:   []string{"moves"},
		Example: Request{Op: "graver", Matrix: NewMatrix([][]int64{{1, 1, 1, 1}, {0, 1, 2, 3}})},
	}, bases.Graver, primitivesResult)

	register(Operation{
		Name:    "hilbert",
		Title:   "Hilbert basis",
		Summary: "The fewest non-negative solutions of a homogeneous system from which all others are sums.",
		Gives:   []string{"moves"},
		Example: Request{Op: "hilbert", Matrix: NewMatrix([][]int64{{1, 2, -3, -1}})},
	}, bases.Hilbert, primitivesResult)

	register(Operation{
		Name:    "zbasis",
		Title:   "Lattice basis",
		Summary: "Short moves of which every move is an integer combination; they need not connect the fibers.",
		Gives:   []string{"moves"},
		Example: Request{Op: "zbasis", Matrix: NewMatrix([][]int64{{1, 1, 1, 1}, {0, 1, 2, 3}})},
	}, bases.ZBasis, basisResult)

	register(Operation{
		Name:    "normalform",
		Title:   "Normal forms",
		Summary: "The points at which reduction by a given Gröbner basis ends: the cheapest of their fibers.",
		Example: Request{
			Op:     "normalform",
			Matrix: NewMatrix([][]int64{{1, 1, 1, 1}, {1, 5, 10, 25}}),
			Costs:  NewCosts(NewMatrix([][]int64{{0, 1, 0, 1}})),
			Basis:  NewMatrix([][]int64{{-5, 3, 4, -2}, {-5, 6, 0, -1}, {0, 3, -4, 1}, {5, 0, -8, 3}}),
			Points: NewMatrix([][]int64{{4, 4, 0, 3}, {0, 9, 0, 1}}),
		},
	}, bases.NormalForm, reductionResult)

	register(Operation{
		Name:    "minimize",
		Title:   "Minimum of a fiber",
		Summary: "The cheapest point of the fiber of an integer vector, which may have negative entries and free columns.",
		Example: Request{
			Op:     "minimize",
			Matrix: NewMatrix([][]int64{{1, 1, 1, 1}, {1, 5, 10, 25}}),
			Costs:  NewCosts(NewMatrix([][]int64{{0, 1, 0, 1}})),
			Point:  NewVector(4, 4, 0, 3),
		},
	}, bases.Minimize, reductionResult)

	register(Operation{
		Name:    "sweep",
		Title:   "Sweep over levels",
		Summary: "Count a model's minimal Markov basis as some of its levels grow, and see where its orbits stop changing.",
		Example: Request{Op: "sweep", Model: "[12][13][24][34]", Levels: []int{2, 2, 3, 2}, Vary: []int{1, 4}},
	}, bases.SweepLevels, sweepResult)
}

// These types are documented in package bases.
type (
	// ModelReport says how the basis of a hierarchical model was found, and what its symmetry shows.
	ModelReport = bases.ModelReport
	// Plan is a node of the tree of complexes by which a basis was built.
	Plan = bases.Plan
	// Structure says how the basis of a bare matrix was found, and what its symmetry shows.
	Structure = bases.Structure
	// MatrixPlan is a node of the tree of matrices by which a basis was built.
	MatrixPlan = bases.MatrixPlan
	// BasisCount is a number that may be far too large to write out.
	BasisCount = bases.BasisCount
	// Power is Base raised to Exponent.
	Power = bases.Power
	// Sweep tabulates the minimal bases of a model as some of its levels grow.
	Sweep = bases.Sweep
	// SweepRow describes a minimal basis with Level levels for each of the growing variables.
	SweepRow = bases.SweepRow
	// Primitives holds what a Graver or Hilbert basis has beside its moves.
	Primitives = bases.Primitives
	// Reduction holds the points at which a reduction by a Gröbner basis ends.
	Reduction = bases.Reduction
)

func markovResult(b *bases.MarkovBasis) *Result {
	result := basisResult(&b.Basis)
	if b.Report.Design != nil {
		result.ModelReport = &b.Report
	}
	result.Structure = b.Structure
	return result
}

func primitivesResult(b *bases.PrimitiveBasis) *Result {
	result := basisResult(&b.Basis)
	if len(b.FreePart) > 0 {
		result.Primitives = &b.Primitives
	}
	return result
}

func reductionResult(r *bases.Reduced) *Result {
	return claiming(r.Claim, Result{Reduction: &r.Reduction})
}

func sweepResult(s *bases.SweepTable) *Result {
	return claiming(s.Claim, Result{ModelReport: &ModelReport{Design: &s.Design, Sweep: &s.Sweep}})
}
