package exacttest

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/formula"
	"github.com/fiberlift/fiberlift/compute/internal/input"
	"github.com/fiberlift/fiberlift/compute/internal/model"
	"github.com/fiberlift/fiberlift/compute/internal/walk"
)

// Input is a table with the model to test on it.
type Input struct {
	// Model is in bracket notation, an R formula or a preset.
	Model string `json:"model"`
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
	// BasisSeconds is the time given to finding a Markov basis before the chain makes do with part of one; 0 means 20.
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
	return time.Duration(cmp.Or(in.BasisSeconds, 20) * float64(time.Second))
}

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
	switch cells := len(table.Counts); {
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

// namedTable is the table that the input asks to test.
type namedTable struct {
	walk.Table
	variables []Variable
	notices   []string
}

// testTable checks the table of the input and sums it over the variables that its model leaves out.
func (in Input) testTable() (*namedTable, error) {
	whole, err := in.testModel()
	if err != nil {
		return nil, err
	}
	if len(in.Counts) != whole.Cells() {
		return nil, fault.Input("counts", "%d counts are given, but the table has %d cells", len(in.Counts), whole.Cells())
	}
	m, kept := formula.UsedPart(whole)
	if err := m.CheckSize(MaxTestCells, core.MaxEntries); err != nil {
		return nil, err
	}
	structural, err := in.structuralZeros(whole)
	if err != nil {
		return nil, err
	}

	t := &namedTable{Table: walk.Table{Model: m, Counts: make([]int64, m.Cells())}, notices: slices.Clone(in.Notes)}
	possible, total := make([]bool, m.Cells()), integer.New(0)
	for i, cell := range whole.Projection(kept) {
		switch total = total.Add(in.Counts[i]); {
		case in.Counts[i].Sign() < 0:
			return nil, fault.Input("counts", "entry %d is %v, but a count cannot be negative", i+1, in.Counts[i])
		case total.Cmp(integer.New(MaxTotal)) > 0:
			return nil, fault.Limit("the counts add up to more than %d, which is the limit", MaxTotal)
		case structural[i] && !in.Counts[i].IsZero():
			return nil, fault.Input("zeros", "the cell %s is to be a structural zero, but its count is %v", in.cellName(whole, i), in.Counts[i])
		}
		count, _ := in.Counts[i].Int64()
		t.Counts[cell], possible[cell] = t.Counts[cell]+count, possible[cell] || !structural[i]
	}
	if total.IsZero() {
		return nil, fault.Input("counts", "all counts are 0, so there is nothing to test")
	}
	for cell := range possible {
		if !possible[cell] {
			t.Zeros = append(t.Zeros, cell)
		}
	}

	var summed []string
	for v, name := range whole.Names {
		if slices.Contains(kept, v) {
			t.variables = append(t.variables, Variable{Name: name, Labels: in.labels(whole, v)})
		} else {
			summed = append(summed, name)
		}
	}
	if len(summed) > 0 {
		t.notices = append(t.notices, fmt.Sprintf("The model leaves out %.300s, so the table is summed over %s.",
			strings.Join(summed, ", "), []string{"it", "them"}[min(1, len(summed)-1)]))
	}
	if len(summed) > 0 && len(in.Zeros) > 0 {
		t.notices = append(t.notices, "A cell of the summed table is a structural zero only if all the cells that it sums are.")
	}
	return t, nil
}

func (in Input) labels(m *model.Model, v int) []string {
	if len(in.Variables) > 0 {
		return in.Variables[v].Labels
	}
	return formula.Numerals(m.Levels[v])
}

func (in Input) cellName(m *model.Model, index int) string {
	var words []string
	for v, level := range m.Cell(index) {
		words = append(words, in.labels(m, v)[level])
	}
	return fmt.Sprintf("(%.200s)", strings.Join(words, ", "))
}

// structuralZeros marks the cells that the input lists.
func (in Input) structuralZeros(m *model.Model) ([]bool, error) {
	structural := make([]bool, m.Cells())
	for i, cell := range in.Zeros {
		sizes := m.Levels
		if len(cell) == 1 {
			sizes = []int{m.Cells()}
		} else if len(cell) != len(sizes) {
			return nil, fault.Input("zeros", "entry %d has %d levels, but the table has %d variables", i+1, len(cell), len(sizes))
		}
		index := 0
		for v, level := range cell {
			if level < 1 || level > sizes[v] {
				return nil, fault.Input("zeros", "entry %d holds %d, which is not between 1 and %d; "+
					"list cells by their position in the counts, or by their levels", i+1, level, sizes[v])
			}
			index = index*sizes[v] + level - 1
		}
		structural[index] = true
	}
	return structural, nil
}
