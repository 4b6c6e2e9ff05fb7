package compute

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/formula"
	"github.com/fiberlift/fiberlift/compute/internal/model"
	"github.com/fiberlift/fiberlift/compute/internal/walk"
)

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

func (r *Request) statistic() walk.Statistic {
	return walk.Statistic(cmp.Or(strings.ToLower(r.Statistic), "g2"))
}

func (r *Request) basisTime() time.Duration {
	return time.Duration(cmp.Or(r.BasisSeconds, 20) * float64(time.Second))
}

func (r *Request) chains() int { return cmp.Or(r.Chains, 4) }

func (r *Request) samples(cells int) int {
	if r.Samples == nil {
		return min(100, 20_000/cells)
	}
	return *r.Samples
}

func (r *Request) checkTest() error {
	table, err := r.testTable()
	if err != nil {
		return err
	}
	switch cells := len(table.Counts); {
	case !r.statistic().Valid():
		return fault.Input("statistic", "%.40q is not a statistic; choose g2, x2 or probability", r.Statistic)
	case r.Steps < 0:
		return fault.Input("steps", "%d is negative", r.Steps)
	case r.Steps > maxSteps:
		return fault.Limit("%d steps are asked for; the limit is %d", r.Steps, maxSteps)
	case r.chains() < 2 || r.chains() > maxChains:
		return fault.Input("chains", "%d is not between 2 and %d", r.Chains, maxChains)
	case !(r.BasisSeconds >= 0 && r.BasisSeconds <= maxBasisSeconds):
		return fault.Input("basis_seconds", "%g is not between 0 and %d", r.BasisSeconds, maxBasisSeconds)
	case r.samples(cells) < 0:
		return fault.Input("samples", "%d is negative", *r.Samples)
	case r.samples(cells) > maxSampledCounts/cells:
		return fault.Limit("%d sampled tables are asked for; with %d cells the limit is %d", *r.Samples, cells, maxSampledCounts/cells)
	}
	return nil
}

// namedTable is the table that a request asks to test.
type namedTable struct {
	walk.Table
	variables []Variable
	notices   []string
}

// testTable checks the table of a request and sums it over the variables that its model leaves out.
func (r *Request) testTable() (*namedTable, error) {
	whole, err := r.testModel()
	if err != nil {
		return nil, err
	}
	if len(r.Counts) != whole.Cells() {
		return nil, fault.Input("counts", "%d counts are given, but the table has %d cells", len(r.Counts), whole.Cells())
	}
	m, kept := formula.UsedPart(whole)
	if err := m.CheckSize(MaxTestCells, MaxEntries); err != nil {
		return nil, err
	}
	structural, err := r.structuralZeros(whole)
	if err != nil {
		return nil, err
	}

	t := &namedTable{Table: walk.Table{Model: m, Counts: make([]int64, m.Cells())}, notices: slices.Clone(r.Notes)}
	possible, total := make([]bool, m.Cells()), NewInt(0)
	for i, cell := range whole.Projection(kept) {
		switch total = total.Add(r.Counts[i]); {
		case r.Counts[i].Sign() < 0:
			return nil, fault.Input("counts", "entry %d is %v, but a count cannot be negative", i+1, r.Counts[i])
		case total.Cmp(NewInt(MaxTotal)) > 0:
			return nil, fault.Limit("the counts add up to more than %d, which is the limit", MaxTotal)
		case structural[i] && !r.Counts[i].IsZero():
			return nil, fault.Input("zeros", "the cell %s is to be a structural zero, but its count is %v", r.cellName(whole, i), r.Counts[i])
		}
		count, _ := r.Counts[i].Int64()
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
			t.variables = append(t.variables, Variable{Name: name, Labels: r.labels(whole, v)})
		} else {
			summed = append(summed, name)
		}
	}
	if len(summed) > 0 {
		t.notices = append(t.notices, fmt.Sprintf("The model leaves out %.300s, so the table is summed over %s.",
			strings.Join(summed, ", "), []string{"it", "them"}[min(1, len(summed)-1)]))
	}
	if len(summed) > 0 && len(r.Zeros) > 0 {
		t.notices = append(t.notices, "A cell of the summed table is a structural zero only if all the cells that it sums are.")
	}
	return t, nil
}

func (r *Request) labels(m *model.Model, v int) []string {
	if len(r.Variables) > 0 {
		return r.Variables[v].Labels
	}
	return formula.Numerals(m.Levels[v])
}

func (r *Request) cellName(m *model.Model, index int) string {
	var words []string
	for v, level := range m.Cell(index) {
		words = append(words, r.labels(m, v)[level])
	}
	return fmt.Sprintf("(%.200s)", strings.Join(words, ", "))
}

// structuralZeros marks the cells that the request lists.
func (r *Request) structuralZeros(m *model.Model) ([]bool, error) {
	structural := make([]bool, m.Cells())
	for i, cell := range r.Zeros {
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
