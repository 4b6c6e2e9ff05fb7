package compute

import (
	"context"
	"iter"

	"github.com/fiberlift/fiberlift/compute/bases"
	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/compute/permutahedra"
	"github.com/fiberlift/fiberlift/compute/products"
)

// Result is the answer to a request, or a named part of one, such as the kernel basis of a lifting.
// Only the groups of fields that belong to its operation are set, and the others are nil.
// In JSON they lie side by side.
type Result struct {
	// Reading is [Request.Reading]. Whoever shows the result should show this first.
	Reading string `json:"reading,omitempty"`
	// Summary says in one sentence what was found.
	Summary string `json:"summary"`
	// Trust says how far the result can be relied on, and Reason says why.
	Trust  Trust  `json:"trust"`
	Reason string `json:"reason"`

	*MoveSet
	*Construction
	*ModelReport
	*FiberReport
	*Primitives
	*Semigroup
	*Permutahedron
	*Optimum
	*BasisCheck
	*DegreeBound
	*ExactTest
	*Reduction
	*SolutionSet

	// Gluing shows how the moves of glue came about.
	Gluing *products.Gluing `json:"gluing,omitempty"`

	// Structure is set for a Markov basis that comes from the structure of its matrix, or by its orbits.
	Structure *Structure `json:"structure,omitempty"`

	// Request and Engine say what was asked and which [EngineVersion] answered. Parts have neither.
	Request *Request `json:"request,omitempty"`
	Engine  string   `json:"engine,omitempty"`
}

// TableModel returns the model that the request names or that its matrix was found to be, or nil if there is none.
func (r *Result) TableModel() *Model {
	if r.ModelReport != nil {
		return r.Design
	} else if r.Request == nil {
		return nil
	}
	m, _ := ParseModel(r.Request.Model, r.Request.Levels)
	return m
}

// AllMoves yields every move by rising degree, however many there are. A vector is valid only until the next one.
func (r *Result) AllMoves(ctx context.Context) iter.Seq2[Vector, error] {
	switch {
	case r.MoveSet == nil:
		return work.Failing[Vector](ErrNotListed)
	case r.Complete():
		return r.All(ctx)
	case r.Permutahedron != nil:
		return permutahedra.OrbitMoves(ctx, r.Orbits)
	case r.Structure != nil:
		return r.Structure.OrbitMoves(ctx, r.Orbits)
	case r.ModelReport != nil:
		return bases.OrbitMoves(ctx, r.Design, r.Orbits)
	}
	return work.Failing[Vector](ErrNotListed)
}

// claiming returns a result with these groups of fields.
func claiming(claim core.Claim, groups Result) *Result {
	groups.Summary, groups.Trust, groups.Reason = claim.Summary, claim.Trust, claim.Reason
	return &groups
}

func basisResult(b *core.Basis) *Result { return claiming(b.Claim, Result{MoveSet: &b.MoveSet}) }

func basisResults(sets []core.Basis) []*Result {
	results := make([]*Result, len(sets))
	for i := range sets {
		results[i] = basisResult(&sets[i])
	}
	return results
}
