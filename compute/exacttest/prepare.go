package exacttest

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/formula"
	"github.com/fiberlift/fiberlift/compute/internal/loglinear"
	"github.com/fiberlift/fiberlift/compute/internal/model"
)

// namedTable is the table that the input asks to test, with its models.
type namedTable struct {
	*loglinear.Table
	// model is nil for a design matrix, and larger for the saturated model.
	model, larger *formula.Spec
	notices       []string
}

// testTable checks the table of the input, sums it over the variables that its models leave out, and gives it the
// shape that they need.
func (in Input) testTable() (*namedTable, error) {
	whole, err := in.wholeTable()
	if err != nil {
		return nil, err
	}
	if len(in.Counts) != whole.Cells() {
		return nil, fault.Input("counts", "%d counts are given, but the table has %d cells", len(in.Counts), whole.Cells())
	}
	t := &namedTable{notices: slices.Clone(in.Notes)}
	kept, err := t.readModels(in, whole.Names)
	if err != nil {
		return nil, err
	}
	if t.Table, err = in.summedTable(whole, kept); err != nil {
		return nil, err
	}
	t.noteSummed(whole.Names, kept, len(in.Zeros) > 0)
	for _, m := range []struct {
		field string
		spec  *formula.Spec
	}{{"model", t.model}, {"against", t.larger}} {
		if err := t.shape(m.spec, in.Design != nil); err != nil {
			return nil, inField(m.field, err)
		}
	}
	t.notices = slices.Compact(t.notices)
	return t, t.checkSize()
}

func (in Input) summedTable(whole *model.Model, kept []int) (*loglinear.Table, error) {
	cells := whole.MarginCells(kept)
	if cells > MaxTestCells {
		return nil, tooManyCells(cells)
	}
	structural, err := in.structuralZeros(whole)
	if err != nil {
		return nil, err
	}
	t := &loglinear.Table{Counts: make([]int64, cells), Structural: slices.Repeat([]bool{true}, cells)}
	for _, v := range kept {
		t.Variables = append(t.Variables, loglinear.Variable{Name: whole.Names[v], Labels: in.labels(whole, v)})
	}
	total := integer.New(0)
	for i, cell := range whole.Projection(kept) {
		total = total.Add(in.Counts[i])
		switch {
		case in.Counts[i].Sign() < 0:
			return nil, fault.Input("counts", "entry %d is %v, but a count cannot be negative", i+1, in.Counts[i])
		case total.Cmp(integer.New(MaxTotal)) > 0:
			return nil, fault.Limit("the counts add up to more than %d, which is the limit", MaxTotal)
		case structural[i] && !in.Counts[i].IsZero():
			return nil, fault.Input("zeros", "the cell %s is to be a structural zero, but its count is %v", in.cellName(whole, i), in.Counts[i])
		}
		count, _ := in.Counts[i].Int64()
		t.Counts[cell] += count
		t.Structural[cell] = t.Structural[cell] && structural[i]
	}
	if total.IsZero() {
		return nil, fault.Input("counts", "all counts are 0, so there is nothing to test")
	}
	return t, nil
}

func tooManyCells(cells int) error {
	return fault.Limit("the tested table has %d cells; the limit is %d", cells, MaxTestCells)
}

func (t *namedTable) noteSummed(names []string, kept []int, zeros bool) {
	var summed []string
	for v, name := range names {
		if !slices.Contains(kept, v) {
			summed = append(summed, name)
		}
	}
	if len(summed) > 0 {
		t.notices = append(t.notices, fmt.Sprintf("The model leaves out %.300s, so the table is summed over %s.",
			strings.Join(summed, ", "), []string{"it", "them"}[min(1, len(summed)-1)]))
	}
	if len(summed) > 0 && zeros {
		t.notices = append(t.notices, "A cell of the summed table is a structural zero only if all the cells that it sums are.")
	}
}

// checkSize refuses a table that has grown too large, and a hierarchical model with too large a design matrix.
func (t *namedTable) checkSize() error {
	if len(t.Counts) > MaxTestCells {
		return tooManyCells(len(t.Counts))
	}
	for _, s := range []*formula.Spec{t.model, t.larger} {
		if s == nil || s.Kind != formula.Hierarchical {
			continue
		}
		if err := t.Model(s.Facets).CheckSize(MaxTestCells, core.MaxEntries); err != nil {
			return err
		}
	}
	return nil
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
