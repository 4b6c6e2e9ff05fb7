package fibers

import (
	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
)

// FiberReport describes a fiber and its graph. For a product it describes the intersection of the factors' projected
// fibers, whose graph has the edges that they share.
type FiberReport struct {
	// Size counts the points, and Components the connected components of their graph.
	Size       int `json:"size"`
	Components int `json:"components"`
	// Points lists the fiber in rising lexicographic order. It is nil if they are more than 10,000.
	Points integer.Matrix `json:"points,omitzero"`
	// Fiber has all that the figures show.
	Fiber *FiberDetail `json:"fiber"`
}

// FiberDetail says why a fiber is connected, or why not. Its indices count from 1.
type FiberDetail struct {
	// Table is a point of the fiber, if it has any. A lattice has no Margins.
	Table   integer.Vector `json:"table,omitempty"`
	Margins integer.Vector `json:"margins,omitempty"`
	// FreeMargins is true if the margins obey no linear relation, so that each can change alone.
	FreeMargins bool `json:"free_margins,omitempty"`

	// System is set for a fiber of inequalities.
	System *FiberSystem `json:"system,omitempty"`

	// Moves lists the moves. Unless AllMoves is true, it lacks some that have no edge in this fiber.
	Moves    []FiberMove `json:"moves,omitempty"`
	AllMoves bool        `json:"all_moves"`
	// Graph is the fiber graph. A product has none, nor has a projected fiber whose fiber was not listed.
	Graph *FiberGraph `json:"graph,omitempty"`
	// Order is set if there are costs.
	Order *FiberOrder `json:"order,omitempty"`

	// PFMoves are the images ±φ(m) of the moves, other than 0.
	PFMoves integer.Matrix `json:"pf_moves,omitempty"`
	// Projection is the image of the graph under the map, or for a product the intersection of Factors.
	Projection *ProjectedFiber   `json:"projection,omitempty"`
	Factors    []*ProjectedFiber `json:"factors,omitempty"`
	// FactorMoves has the moves of each factor.
	FactorMoves []integer.Matrix `json:"factor_moves,omitempty"`
}

// FiberSystem has the inequalities Du ≥ c of a fiber, as they were read.
type FiberSystem struct {
	core.InequalitySystem
	RightSides integer.Vector `json:"right_sides"`
	// Polytope has the real solutions. It is nil if the fiber is empty, or if it is too large to describe.
	Polytope *FiberPolytope `json:"polytope,omitempty"`
}

// FiberMove is a move with what it does in one fiber.
type FiberMove struct {
	// Index is its position among the given moves, or in the computed basis.
	Index int            `json:"index"`
	Move  integer.Vector `json:"move"`
	// Edges counts its edges in the fiber graph, if there is one.
	Edges int `json:"edges"`
	// Orbit numbers its orbit under the symmetries of a model, and is 0 without a model.
	Orbit int `json:"orbit,omitempty"`
	// Lifts is the PF move that it projects to, and 0 for a kernel move.
	Lifts int `json:"lifts,omitempty"`
}

// FiberGraph has the counts of a whole graph, and as much of it as can be drawn.
type FiberGraph struct {
	// Size and EdgeCount count all points and edges, also the edges of moves that are switched off.
	Size      int `json:"size"`
	EdgeCount int `json:"edge_count"`
	// Components are numbered from the largest down. ComponentSizes stops after the first hundred.
	Components     int   `json:"components"`
	ComponentSizes []int `json:"component_sizes"`

	// Vertices are all the points or, of a large graph, those nearest to the table and some of other components.
	Vertices integer.Matrix `json:"vertices"`
	// Component has the component of each vertex in the whole graph.
	Component []int `json:"component"`
	// Edges has the edges between vertices as (from, to, move). In a projected fiber the move is a PF move.
	Edges [][3]int `json:"edges"`
}

// FiberOrder describes the fiber graph directed by a preorder.
type FiberOrder struct {
	// StrongComponents counts the strongly connected components, and Sinks those that no arrow leaves.
	StrongComponents int `json:"strong_components"`
	Sinks            int `json:"sinks"`
	// Minimum is a least point of the fiber.
	Minimum integer.Vector `json:"minimum,omitempty"`
	// Violations has a witness for each condition of Definition 1 that fails.
	Violations []OrderViolation `json:"violations,omitempty"`
	// Rank orders the vertices of the graph: tied ones have the same rank. InSink marks those that lie in a sink.
	Rank   []int  `json:"rank"`
	InSink []bool `json:"in_sink"`
}

// OrderViolation shows that moves are no Gröbner basis.
type OrderViolation struct {
	// Condition is 1 if no path joins Point and Other, 2 if they lie in two sinks, and 3 if Point lies in a sink although
	// Other is smaller.
	Condition int            `json:"condition"`
	Point     integer.Vector `json:"point"`
	Other     integer.Vector `json:"other"`
}

// ProjectedFiber is the image of a fiber graph under a linear map.
type ProjectedFiber struct {
	FiberGraph
	// Preimages counts the points over each vertex. An intersection has no counts.
	Preimages []int `json:"preimages,omitempty"`
	// Under has the vertex below each vertex of the fiber graph, if both graphs are whole.
	Under []int `json:"under,omitempty"`
	// Polytope is nil if the fiber is empty, or if the polytope is too large to describe; Note then says so.
	Polytope *FiberPolytope `json:"polytope,omitempty"`
	Note     string         `json:"note,omitempty"`
}

// FiberPolytope is the image of the real points of a fiber: the slice of the cone of B^φ at the margins.
type FiberPolytope struct {
	Dimension int               `json:"dimension"`
	Corners   [][]core.Rational `json:"corners"`
	// A row (c, d) of Facets says c + d·u ≥ 0, and one of Equations says c + d·u = 0.
	Facets    integer.Matrix `json:"facets"`
	Equations integer.Matrix `json:"equations"`
	// Holes are the points of the polytope in the coset of φ(L) that have no preimage (§3.1).
	// The list stops after 2,500, and HoleCount counts them all.
	Holes     integer.Matrix `json:"holes"`
	HoleCount int            `json:"hole_count"`
}

// MoveRows returns the vectors of Moves.
func (d *FiberDetail) MoveRows() integer.Matrix {
	rows := make(integer.Matrix, len(d.Moves))
	for k, m := range d.Moves {
		rows[k] = m.Move
	}
	return rows
}
