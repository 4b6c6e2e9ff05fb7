package exacttest

import (
	"cmp"
	"encoding/json"
	"strings"
	"time"

	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/input"
	"github.com/fiberlift/fiberlift/compute/internal/walk"
)

// Input is a table with the model to test on it.
type Input struct {
	// Model is in bracket notation, an R formula, or a name such as independence, quasi-symmetry or logistic(Y ~ X).
	Model string `json:"model"`
	// Design stands in place of Model: its rows are the sufficient statistics, with a column for each count.
	Design integer.Matrix `json:"design"`
	// Against is a larger model inside which the first is tested. Without it, that is the saturated model.
	Against string `json:"against"`
	// Alternative is "two-sided" (the default), or "less" or "greater" where one parameter is tested.
	Alternative string `json:"alternative"`
	// Confidence is the level of the interval for that parameter; 0 means 0.95.
	Confidence float64 `json:"confidence"`
	// Levels has the number of levels of each variable, or one number for all.
	Levels []int `json:"levels"`
	// Variables names the variables of the table and their levels. Without it the model and Levels do.
	Variables []Variable `json:"variables"`
	// Counts is the table, with the last variable fastest.
	Counts integer.Vector `json:"counts"`
	// Zeros are the structural zeros: cells that cannot occur.
	Zeros []Cell `json:"zeros"`
	// Statistic is "g2" (the default), "x2" or "probability".
	Statistic string `json:"statistic"`
	// Steps is the least number of steps of all chains together. With 0 they run until the error is small.
	Steps int `json:"steps"`
	// Chains is the number of chains; 0 means 4.
	Chains int `json:"chains"`
	// Seed fixes everything that is drawn at random.
	Seed int64 `json:"seed"`
	// ForceChain runs the chain even on a fiber that is small enough to enumerate.
	ForceChain bool `json:"force_chain"`
	// BasisSeconds is the time given to finding a Markov basis before the chain makes do without one. With 0 the search
	// has a fixed budget of work instead, which ends alike on every machine.
	BasisSeconds float64 `json:"basis_seconds"`
	// CellBounds asks for the smallest and largest count of each cell in the fiber.
	CellBounds bool `json:"cell_bounds"`
	// Samples is the number of random tables to return; nil means 100, or fewer of a large table.
	Samples *int `json:"samples"`
	// Notes say how the table was read from its file. They are repeated among the notices of the result.
	Notes []string `json:"notes"`
}

// Variable is a variable of a table.
type Variable struct {
	Name string `json:"name"`
	// Labels has a name for each level.
	Labels []string `json:"labels"`
}

// Cell is a cell of a table: the level of each variable, or else its position in the counts alone, all from 1.
// In JSON it is a list of levels or a number.
type Cell []int

// MarshalJSON writes a position as a number.
func (c Cell) MarshalJSON() ([]byte, error) {
	if len(c) == 1 {
		return json.Marshal(c[0])
	}
	return json.Marshal([]int(c))
}

// UnmarshalJSON reads a number or a list.
func (c *Cell) UnmarshalJSON(data []byte) error {
	if len(data) > 0 && data[0] == '[' {
		return json.Unmarshal(data, (*[]int)(c))
	}
	*c = Cell{0}
	return json.Unmarshal(data, &(*c)[0])
}

// The limits of an exact test.
const (
	// MaxTotal, which is 10¹², bounds the sum of the counts.
	MaxTotal = walk.MaxTotal
	// MaxTestCells bounds the cells of the table, once it is summed over the variables that the model leaves out.
	MaxTestCells = 10_000

	maxSteps         = 1_000_000_000_000
	maxChains        = 256
	maxBasisSeconds  = 1_000_000
	maxSampledCounts = 2_000_000
)

func (in Input) statistic() walk.Statistic {
	return walk.Statistic(cmp.Or(strings.ToLower(in.Statistic), "g2"))
}

func (in Input) basisTime() time.Duration {
	return time.Duration(in.BasisSeconds * float64(time.Second))
}

// sides has the value of [walk.Test.Side] for each alternative.
var sides = map[string]int{"": 0, "two-sided": 0, "two.sided": 0, "less": -1, "greater": 1}

func (in Input) side() int { return sides[strings.ToLower(in.Alternative)] }

func (in Input) confidence() float64 { return cmp.Or(in.Confidence, 0.95) }

func (in Input) chains() int { return cmp.Or(in.Chains, 4) }

func (in Input) samples(cells int) int {
	if in.Samples == nil {
		return min(100, 20_000/cells)
	}
	return *in.Samples
}

// Check refuses a bad input quickly.
func (in Input) Check() error {
	if err := input.CheckShapes(in); err != nil {
		return err
	}
	table, err := in.testTable()
	if err != nil {
		return err
	}
	_, knownSide := sides[strings.ToLower(in.Alternative)]
	switch cells := len(table.Counts); {
	case !knownSide:
		return fault.Input("alternative", "%.40q is not an alternative; choose two-sided, less or greater", in.Alternative)
	case !(in.confidence() >= 0.5 && in.confidence() < 1):
		return fault.Input("confidence", "%g is not a level such as 0.95, from 0.5 to below 1", in.Confidence)
	case !in.statistic().Valid():
		return fault.Input("statistic", "%.40q is not a statistic; choose g2, x2 or probability", in.Statistic)
	case in.Steps < 0:
		return fault.Input("steps", "%d is negative", in.Steps)
	case in.Steps > maxSteps:
		return fault.Limit("%d steps are asked for; the limit is %d", in.Steps, maxSteps)
	case in.chains() < 2 || in.chains() > maxChains:
		return fault.Input("chains", "%d is not between 2 and %d", in.Chains, maxChains)
	case !(in.BasisSeconds >= 0 && in.BasisSeconds <= maxBasisSeconds):
		return fault.Input("basis_seconds", "%g is not between 0 and %d", in.BasisSeconds, maxBasisSeconds)
	case in.samples(cells) < 0:
		return fault.Input("samples", "%d is negative", *in.Samples)
	case in.samples(cells) > maxSampledCounts/cells:
		return fault.Limit("%d sampled tables are asked for; with %d cells the limit is %d", *in.Samples, cells, maxSampledCounts/cells)
	}
	return nil
}
