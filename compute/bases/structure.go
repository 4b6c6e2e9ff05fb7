package bases

import (
	"context"
	"iter"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/orbits"
	"github.com/fiberlift/fiberlift/compute/internal/ordinal"
	"github.com/fiberlift/fiberlift/compute/internal/structure"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// Structure says how the basis of a bare matrix was found, and what its symmetry shows.
type Structure struct {
	Plan *MatrixPlan `json:"plan"`
	// Matrix is set where the basis is given by orbits, so that they can be listed in full. Generators generate their
	// group, each as the image of every column; those of a model are not written out.
	Matrix     integer.Matrix `json:"matrix,omitempty"`
	Generators [][]int        `json:"generators,omitempty"`
	// Indispensable counts the moves that lie in every Markov basis, and MinimalBases the minimal Markov bases.
	// They are set only for a whole basis whose fibers were examined.
	Indispensable *integer.Int `json:"indispensable,omitempty"`
	MinimalBases  *BasisCount  `json:"minimal_bases,omitempty"`
}

// MatrixPlan is a node of the tree of matrices by which a basis was built.
type MatrixPlan struct {
	// Route is "direct", "symmetry", "degrees" or "model" at a leaf, and else "codimension-zero" or "glued".
	Route string `json:"route"`
	// Theorem names the results that make the route valid, by their labels in the source of the paper.
	// Explanation says what was done.
	Theorem     string `json:"theorem,omitempty"`
	Explanation string `json:"explanation"`
	// Rows are those of its parent that a factor has; a row for each of the parent's classes follows them.
	// Columns counts the columns at this node: a factor has one of each set that agree on its rows.
	Rows    []int `json:"rows,omitempty"`
	Columns int   `json:"columns"`
	// Classes and Codimension describe the grading of a product.
	Classes     int `json:"classes,omitempty"`
	Codimension int `json:"codimension"`
	// Symmetries is the order of the group that was used.
	Symmetries integer.Int `json:"symmetries"`
	// Count is the size of the basis at this node. Candidates counts the orbits of fibers that were examined, and Orbits
	// those among them that hold moves.
	Count      integer.Int   `json:"count"`
	Candidates int           `json:"candidates"`
	Orbits     int           `json:"orbits"`
	Factors    []*MatrixPlan `json:"factors,omitempty"`
	// Model is the plan of the route "model", and Cells has the cell of its table that each column is.
	Model *Plan `json:"model,omitempty"`
	Cells []int `json:"cells,omitempty"`
}

func describeMatrixPlan(p *structure.Plan) *MatrixPlan {
	plan := &MatrixPlan{
		Route: string(p.Route), Theorem: p.Theorem, Explanation: p.Explanation, Rows: ordinal.FromOne(p.Rows), Columns: p.Columns,
		Classes: p.Classes, Codimension: p.Codimension, Symmetries: p.Symmetries,
		Count: p.Moves, Candidates: p.Candidates, Orbits: p.Orbits, Cells: ordinal.FromOne(p.Cells),
	}
	if p.Model != nil {
		plan.Model = describePlan(p.Model)
	}
	for _, factor := range p.Factors {
		plan.Factors = append(plan.Factors, describeMatrixPlan(factor))
	}
	return plan
}

func (s *Structure) countBases(found []*orbits.Orbit) {
	var counts []orbits.Counts
	for _, o := range found {
		counts = append(counts, o.Counts)
	}
	s.Indispensable, s.MinimalBases = countIndispensable(counts), countMinimalBases(counts)
}

// OrbitMoves yields the moves that the orbits of the basis stand for. A vector is valid only until the next.
func (s *Structure) OrbitMoves(ctx context.Context, listed []core.Orbit) iter.Seq2[integer.Vector, error] {
	if len(listed) == 0 || len(s.Matrix) == 0 || s.Plan == nil {
		return work.Failing[integer.Vector](core.ErrNotListed)
	}
	var moves integer.Matrix
	for _, o := range listed {
		moves = append(moves, o.Move)
	}
	basis, err := structure.Restore(ctx, s.Matrix, orbits.Method(s.Plan.Route), moves)
	if err != nil {
		return work.Failing[integer.Vector](err)
	}
	return vectors(ctx, s.Matrix.Width(), basis.Moves)
}
