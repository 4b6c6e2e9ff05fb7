package figure

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/fiberlift/fiberlift/compute"
)

// Flat lays out a table as R's flat tables do: the last variables across, and a row for each cell of the others.
type Flat struct {
	Down   []compute.Variable
	Across []FlatHeading
	Width  int
	Rows   []FlatRow
}

// FlatHeading is a variable that goes across, with its labels repeated under each level of those before it.
type FlatHeading struct {
	compute.Variable
	// Span is the number of columns under each label.
	Span int
}

// FlatRow is a row of a flat table.
type FlatRow struct {
	// Labels has the level of each variable in Down. The first Repeated of them are those of the row above.
	Labels   []string
	Repeated int
	// First is the index of the row's first cell.
	First int
}

// flatWidth is the number of columns up to which a tall table puts one more variable across.
const flatWidth = 8

// NewFlat lays out a table.
func NewFlat(t *compute.TestedTable) Flat {
	down, flat := len(t.Variables), Flat{Width: 1}
	for flat.Across == nil || down > 1 && len(t.Counts) > flatWidth*flat.Width && flat.Width*len(t.Variables[down-1].Labels) <= flatWidth {
		down--
		flat.Across = slices.Insert(flat.Across, 0, FlatHeading{t.Variables[down], flat.Width})
		flat.Width *= len(t.Variables[down].Labels)
	}
	for k, heading := range flat.Across {
		flat.Across[k].Labels = slices.Repeat(heading.Labels, flat.Width/heading.Span/len(heading.Labels))
	}
	flat.Down = t.Variables[:down]
	for first := 0; first < len(t.Counts); first += flat.Width {
		row := FlatRow{Labels: t.Labels(first)[:down], First: first}
		for first > 0 && row.Repeated < down-1 && row.Labels[row.Repeated] == flat.Rows[len(flat.Rows)-1].Labels[row.Repeated] {
			row.Repeated++
		}
		flat.Rows = append(flat.Rows, row)
	}
	return flat
}

// Shade names the colour of a Pearson residual: by its sign, and by whether it passes 1, 2 or 4.
func Shade(residual float64) string {
	steps, _ := slices.BinarySearch([]float64{1, 2, 4}, math.Abs(residual))
	if residual < 0 {
		return "under-" + strconv.Itoa(steps)
	}
	return "over-" + strconv.Itoa(steps)
}

// LargestResiduals returns the indices of the n cells that fit worst.
func LargestResiduals(t *compute.TestedTable, n int) []int {
	cells := make([]int, len(t.Counts))
	for i := range cells {
		cells[i] = i
	}
	slices.SortStableFunc(cells, func(a, b int) int { return cmp.Compare(math.Abs(t.Residuals[b]), math.Abs(t.Residuals[a])) })
	return cells[:min(n, len(cells))]
}
