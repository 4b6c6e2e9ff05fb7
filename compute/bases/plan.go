package bases

import (
	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/model"
	"github.com/fiberlift/fiberlift/compute/internal/ordinal"
	"github.com/fiberlift/fiberlift/compute/internal/report"
)

// ModelReport says how the basis of a hierarchical model was found, and what its symmetry shows.
type ModelReport struct {
	// Design is the model as it was read.
	Design *core.Model `json:"design"`
	Plan   *Plan       `json:"plan,omitempty"`
	// Indispensable counts the moves that lie in every Markov basis, and MinimalBases the minimal Markov bases.
	// The method direct gives neither.
	Indispensable *integer.Int `json:"indispensable,omitempty"`
	MinimalBases  *BasisCount  `json:"minimal_bases,omitempty"`
	// Drawn has the random moves that were asked for.
	Drawn []core.Tableau `json:"drawn,omitempty"`
	Sweep *Sweep         `json:"sweep,omitempty"`
}

// Plan is a node of the tree of complexes by which a basis was built.
type Plan struct {
	// Model is the complex at this node. Its variables have the names, and the order, that they have at the root.
	core.Model
	// Route is "direct", "symmetry", "trivial", "cycles" or "slices" at a leaf, and else "cone", "codimension-zero",
	// "slow-varying", "permutahedra" or "glued". With a max_degree, it is that of a [MatrixPlan].
	Route string `json:"route"`
	// Theorem names the results that make the route valid, by their labels in the source of the paper.
	// Explanation says what was done.
	Theorem     string `json:"theorem,omitempty"`
	Explanation string `json:"explanation"`
	// Separator has the variables, by position in this node, along which the factors are glued; or the cone
	// vertices; or the variable that is sliced.
	Separator   []int `json:"separator,omitempty"`
	Codimension int   `json:"codimension"`
	// Cost is the estimate by which the route was chosen, in about microseconds and without the factors.
	Cost float64 `json:"cost"`
	// Count is the size of a minimal basis at this node. Candidates counts the orbits of fibers that were examined,
	// and Orbits those among them that hold moves.
	Count      integer.Int `json:"count"`
	Candidates int         `json:"candidates"`
	Orbits     int         `json:"orbits"`
	// Filled says that the parent's separator was added as a face, as in the associated codimension zero product.
	Filled bool `json:"filled,omitempty"`
	// Reused says that the same model, but for the names, was solved earlier in the tree, where its factors are.
	Reused  bool    `json:"reused,omitempty"`
	Factors []*Plan `json:"factors,omitempty"`
}

func describePlan(p *model.Plan) *Plan {
	plan := &Plan{
		Model: *report.ModelOf(p.Model), Route: string(p.Route), Theorem: p.Theorem, Explanation: p.Explanation,
		Separator: ordinal.FromOne(p.Separator), Codimension: p.Codimension, Cost: p.Cost,
		Count: p.Moves, Candidates: p.Candidates, Orbits: p.Orbits, Filled: p.Filled, Reused: p.Reused,
	}
	for _, factor := range p.Factors {
		plan.Factors = append(plan.Factors, describePlan(factor))
	}
	return plan
}
