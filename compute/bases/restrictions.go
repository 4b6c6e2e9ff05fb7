package bases

import (
	"cmp"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/input"
)

// Restrictions free some columns, and cut a Markov or Gröbner basis short, as 4ti2's files do.
type Restrictions struct {
	// Signs has [core.SignPlus], the default, or [core.SignFree] for each column.
	Signs []int `json:"signs"`
	// Weights and MaxWeights keep only the moves m with Weights·m⁺ ≤ MaxWeights.
	Weights    integer.Matrix `json:"weights"`
	MaxWeights integer.Vector `json:"max_weights"`
	// TruncateTo is a point. Moves that its fiber does not need may be left out.
	TruncateTo integer.Vector `json:"truncate_to"`
	// MaxDegree, unless it is 0, keeps only the moves of at most this degree.
	MaxDegree int `json:"max_degree"`
	// Generators is a known Markov basis, which saves computing one. It is taken on trust.
	Generators integer.Matrix `json:"generators"`
}

func (r Restrictions) any() bool {
	return len(r.Signs)+len(r.Weights)+len(r.MaxWeights)+len(r.TruncateTo)+len(r.Generators) > 0 || r.MaxDegree != 0
}

// check refuses restrictions that do not fit n columns. Its messages name the operation.
func (r Restrictions) check(op string, n int) error {
	var weights error
	if len(r.MaxWeights) != len(r.Weights) {
		weights = fault.Input("max_weights", "there are %d entries, but %d are needed, one for each row of weights", len(r.MaxWeights), len(r.Weights))
	}
	return cmp.Or(
		input.CheckLength("signs", r.Signs, n),
		input.CheckLength("truncate_to", r.TruncateTo, n),
		input.CheckWidth("weights", r.Weights, n),
		input.CheckWidth("generators", r.Generators, n),
		input.CheckSigns(op, r.Signs, core.SignFree, core.SignPlus),
		checkMaxDegree(r.MaxDegree),
		weights,
	)
}

func checkMaxDegree(degree int) error {
	if degree < 0 {
		return fault.Input("max_degree", "%d is negative", degree)
	}
	return nil
}

// negativeEntry returns the first column that is not free and in which a point is negative, or −1.
func negativeEntry(point integer.Vector, signs []int) int {
	for j, x := range point {
		if x.Sign() < 0 && (len(signs) == 0 || signs[j] != core.SignFree) {
			return j
		}
	}
	return -1
}
