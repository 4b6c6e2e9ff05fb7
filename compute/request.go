package compute

// Request names an operation and its input. One shape serves the command line, the API and the notebook.
// Each operation reads only its [Operation.Fields], and any other that is set is an error. Indices count from 1, as in
// the paper.
type Request struct {
	// Op is the name of one of the [Operations].
	Op string `json:"op"`

	// Matrix is B; the moves are its integer kernel.
	Matrix Matrix `json:"matrix,omitempty"`
	// Lattice has rows that generate the moves. They may be dependent, and need not be saturated.
	Lattice Matrix `json:"lattice,omitempty"`
	// Model is a model in brackets, such as [12][13][23], as an R formula, or by its name.
	Model string `json:"model,omitempty"`
	// Levels has the number of levels of each variable of the model, or one number for all.
	Levels []int `json:"levels,omitempty"`
	// Method is "auto" (the default), "direct" or "lift".
	Method string `json:"method,omitempty"`

	// Costs are the rows of the preorder.
	Costs Costs `json:"costs,omitempty"`
	// Map is the linear map φ, with a column for each column of B.
	Map Matrix `json:"map,omitempty"`
	// Point is a table, and Margins its image under B. Either names a fiber.
	Point   Vector `json:"point,omitempty"`
	Margins Vector `json:"margins,omitempty"`
	// Moves are the user's own moves. An empty list, unlike a missing one, means none.
	Moves Matrix `json:"moves,omitzero"`
	// Factors are the factors of a toric fiber product.
	Factors []Factor `json:"factors,omitempty"`

	// MaxMoves is the largest set of moves that a result lists; nil means [DefaultMaxMoves].
	MaxMoves *int `json:"max_moves,omitempty"`

	// Signs, bounds and truncation, as in the files of 4ti2.

	// Signs has one of the Sign constants for each column. The default is SignBoth for graver and circuits, SignFree for
	// zsolve, and SignPlus otherwise.
	Signs []int `json:"signs,omitempty"`
	// Relations has "<", ">" or "=" for each row of the matrix, meaning row·x ≤ 0, ≥ 0 or = 0. For zsolve,
	// RightSides takes the place of 0.
	Relations []string `json:"relations,omitempty"`
	// LowerBounds and UpperBounds bound each entry of a Graver or Hilbert basis, or of a solution. A nil entry is no bound.
	LowerBounds []*Int `json:"lower_bounds,omitempty"`
	UpperBounds []*Int `json:"upper_bounds,omitempty"`

	// Weights and MaxWeights keep only the moves m with Weights·m⁺ ≤ MaxWeights.
	Weights    Matrix `json:"weights,omitempty"`
	MaxWeights Vector `json:"max_weights,omitempty"`
	// TruncateTo is a point. Moves that its fiber does not need may be left out.
	TruncateTo Vector `json:"truncate_to,omitempty"`
	// MaxDegree, unless it is 0, keeps only the moves of at most this degree.
	MaxDegree int `json:"max_degree,omitempty"`

	// Generators is a known Markov basis, which saves computing one. It is taken on trust.
	Generators Matrix `json:"generators,omitempty"`
	// Basis is a Gröbner basis, and Points are the points to reduce by it.
	Basis  Matrix `json:"basis,omitzero"`
	Points Matrix `json:"points,omitzero"`

	// Liftings and products.

	// Inequalities is D: the fibers are the sets {u ∈ L + v : Du ≥ c}.
	Inequalities Matrix `json:"inequalities,omitempty"`
	// System gives inequalities and equations as text, one to a line, such as y1 + y2 <= c.
	System string `json:"system,omitempty"`
	// RightSides is c, for Du ≥ c, or the right sides of the rows of a matrix.
	RightSides Vector `json:"right_sides,omitempty"`

	// Maps is a chain of maps, each defined on the image of the one before.
	Maps []Matrix `json:"maps,omitempty"`
	// Separator lists variables of a model, counted from 1. It stands for the map to their margin.
	Separator []int `json:"separator,omitempty"`
	// ProjectedBasis is the user's own PF or PFI basis. It is taken on trust.
	ProjectedBasis Matrix `json:"projected_basis,omitzero"`
	// ImageCosts is a preorder on the image, from which a compatible one is built. Costs or FactorCosts then compare
	// points with the same image.
	ImageCosts Costs `json:"image_costs,omitempty"`

	// Power is the number of times that the list of factors is repeated; 0 means once.
	Power int `json:"power,omitempty"`
	// Base is the matrix A that grades the factors. Without it, the finest one is found.
	Base Matrix `json:"base,omitempty"`
	// FactorCosts has a preorder for each factor, compared in turn.
	FactorCosts []Costs `json:"factor_costs,omitempty"`
	// FactorMoves has a set of moves for each factor.
	FactorMoves []Matrix `json:"factor_moves,omitempty"`
	// AllGlues asks for every glue of the paper's definition, redundant or not.
	AllGlues bool `json:"all_glues,omitempty"`

	// Hierarchical models.

	// Draws is the number of moves to draw at random from the basis.
	Draws int `json:"draws,omitempty"`
	// Vary lists the variables, by position, whose levels a sweep raises together. The default is all of them.
	Vary []int `json:"vary,omitempty"`
	// From and To are the first and the last number of levels of a sweep. The defaults are 2 and 8.
	From int `json:"from,omitempty"`
	To   int `json:"to,omitempty"`

	// Fibers.

	// WithoutMoves switches moves off, by their [FiberMove.Index]. For a product it switches PF moves off.
	WithoutMoves []int `json:"without_moves,omitempty"`
	// MaxSize is the largest fiber that is examined; 0 means a million points, or fewer for long tables.
	MaxSize int `json:"max_size,omitempty"`

	// Permutahedra (Problem 43, with t = r − 1).

	// R is the number of entries of a point. They add up to zero.
	R int `json:"r,omitempty"`
	// Bounds cut out the polytope whose lattice points the result lists. Without any, a standard one is taken.
	Bounds []SubsetBound `json:"bounds,omitempty"`
	// WithoutOrbits are the orbits, from 1, that may not be used to connect the points.
	WithoutOrbits []int `json:"without_orbits,omitempty"`
	// Disconnect names an orbit, from 1. It is left out, and bounds are chosen whose points then fall apart.
	Disconnect int `json:"disconnect,omitempty"`

	// Exact tests.

	// Variables names the variables of the table and their levels. Without it the model and Levels do.
	Variables []Variable `json:"variables,omitempty"`
	// Counts is the table, with the last variable fastest.
	Counts Vector `json:"counts,omitempty"`
	// Zeros are the structural zeros: cells that cannot occur.
	Zeros []Cell `json:"zeros,omitempty"`
	// Statistic is "g2" (the default), "x2" or "probability".
	Statistic string `json:"statistic,omitempty"`
	// Steps is the least number of steps of all chains together. With 0 they run until the error is small.
	Steps int `json:"steps,omitempty"`
	// Chains is the number of chains; 0 means 4.
	Chains int `json:"chains,omitempty"`
	// Seed fixes everything that is drawn at random, here and for Draws.
	Seed int64 `json:"seed,omitempty"`
	// ForceChain runs the chain even on a fiber that is small enough to enumerate.
	ForceChain bool `json:"force_chain,omitempty"`
	// BasisSeconds is the time given to finding a Markov basis before the chain makes do with part of one; 0 means 20.
	BasisSeconds float64 `json:"basis_seconds,omitempty"`
	// CellBounds asks for the smallest and largest count of each cell in the fiber.
	CellBounds bool `json:"cell_bounds,omitempty"`
	// Samples is the number of random tables to return; nil means 100, or fewer of a large table.
	Samples *int `json:"samples,omitempty"`
	// Notes say how the table was read from its file. They are repeated among the notices of the result.
	Notes []string `json:"notes,omitempty"`
	// Design, in place of a model, is a matrix of sufficient statistics with a column for each count.
	Design Matrix `json:"design,omitempty"`
	// Against is a larger model, inside which the model is tested.
	Against string `json:"against,omitempty"`
	// Alternative is "less" or "greater" for a one-sided test of one parameter.
	Alternative string `json:"alternative,omitempty"`
	// Confidence is the level of the interval for that parameter; 0 means 0.95.
	Confidence float64 `json:"confidence,omitempty"`
}
