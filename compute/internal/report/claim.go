// Package report turns what the algorithms find into the results that several families of operations share.
package report

import (
	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/model"
	"github.com/fiberlift/fiberlift/compute/internal/order"
	"github.com/fiberlift/fiberlift/compute/internal/ordinal"
	"github.com/fiberlift/fiberlift/internal/paper"
)

// ClaimOf returns a claim whose reason cites the paper by its printed numbers.
func ClaimOf(summary string, trust core.Trust, reason string) core.Claim {
	return core.Claim{Summary: summary, Trust: trust, Reason: paper.Cite(reason)}
}

// BasisKind names the basis that a preorder asks for.
func BasisKind(costs order.Preorder) string {
	if len(costs) == 0 {
		return "Markov basis"
	}
	return "Gröbner basis"
}

// Listed returns rows in a form that JSON writes as a list, even if there are none.
func Listed(rows integer.Matrix) integer.Matrix { return append(integer.Matrix{}, rows...) }

// ModelOf describes a model.
func ModelOf(m *model.Model) *core.Model {
	return &core.Model{Variables: m.Names, Levels: m.Levels, Facets: ordinal.Shifted(m.Facets, 1)}
}
