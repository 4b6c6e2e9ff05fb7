package compute

import "github.com/fiberlift/fiberlift/compute/checks"

func init() {
	register(Operation{
		Name:    "check-basis",
		Title:   "Check my moves",
		Summary: "Whether your own moves are a Markov, Gröbner or PF basis, or a lift, and if not, a smallest fiber on which they fail.",
		Example: Request{
			Op:     "check-basis",
			Matrix: NewMatrix([][]int64{{1, 1, 1, 1}, {0, 1, 2, 3}}),
			Moves:  NewMatrix([][]int64{{1, -2, 1, 0}, {0, 1, -2, 1}}),
		},
	}, checks.Basis, verdictResult)

	ordinary := NewMatrix([][]int64{{1, -1, 0, 0}, {1, 0, -2, 1}})
	register(Operation{
		Name:    "compatible-projection",
		Title:   "Compatible projections",
		Summary: "Whether given Markov bases of the factors can be glued to one of their toric fiber product, with a witness if not.",
		Example: Request{Op: "compatible-projection", Factors: simpleFactors(), FactorMoves: []Matrix{ordinary, ordinary}},
	}, checks.CompatibleProjections, compatibilityResult)
}

// BasisCheck is the verdict on a user's own moves.
type BasisCheck struct {
	// Holds says whether the moves have the property that was asked about.
	Holds bool `json:"holds"`
	// Witness, if they do not, is a request that draws a smallest fiber on which they fail. It is nil if that
	// fiber is infinite.
	Witness *Request `json:"witness,omitempty"`
	// Separated has two points of that fiber: no path leads from the first to the second.
	Separated Matrix `json:"separated,omitempty"`
	// Missing has moves that would make the set a basis, the one for Separated first.
	Missing Matrix `json:"missing,omitempty"`
}

func verdictResult(v *checks.Verdict) *Result {
	check := &BasisCheck{Holds: v.Holds, Separated: v.Separated, Missing: v.Missing}
	if v.Witness != nil {
		check.Witness = requestFor(v.Witness)
	} else if v.ProjectedWitness != nil {
		check.Witness = requestFor(v.ProjectedWitness)
	}
	return claiming(v.Claim, Result{BasisCheck: check})
}

func compatibilityResult(c *checks.Compatibility) *Result {
	result := verdictResult(&c.Verdict)
	if c.Matrix != nil {
		result.Construction = &Construction{Matrix: c.Matrix, Base: c.Base, Codimension: &c.Codimension, ModelFactors: c.Factors}
	}
	if c.Factors != nil {
		result.FactorMoves = c.FactorMoves
	}
	if c.SlowVarying {
		result.SlowVarying = &c.SlowVarying
	}
	return result
}
