package figure

import (
	"cmp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/convex"
)

// maxSliderEntries keeps the sliders, two for each subset, to what fits in a link.
const maxSliderEntries = 8

// cornersWithin returns the corners of the real polytope of the bounds, in the slice through origin and measured from it.
func cornersWithin(bounds []compute.SubsetBound, origin compute.Vector) []r3.Vec {
	entries := min(len(origin), solidEntries)
	var sides []convex.HalfSpace
	between := func(normal r3.Vec, lower, upper float64) {
		sides = append(sides, convex.HalfSpace{Normal: normal, Height: upper}, convex.HalfSpace{Normal: r3.Scale(-1, normal), Height: -lower})
	}
	for _, b := range bounds {
		indicator, sum := make([]float64, entries), compute.Int{}
		for _, i := range b.Subset {
			sum = sum.Add(origin[i-1])
			if i <= entries {
				indicator[i-1] = 1
			}
		}
		between(symmetric(indicator), b.Lower.Sub(sum).Float64(), b.Upper.Sub(sum).Float64())
	}
	for _, unused := range []r3.Vec{{Y: 1}, {Z: 1}}[entries-2:] {
		between(unused, 0, 0)
	}
	return convex.Corners(sides)
}

// subsets lists the non-empty subsets of 1..r−1 in the order of the sliders: by size, then lexicographically.
func subsets(r int) (all [][]int) {
	for mask := 1; mask < 1<<(r-1); mask++ {
		var subset []int
		for i := range r - 1 {
			if mask>>i&1 == 1 {
				subset = append(subset, i+1)
			}
		}
		all = append(all, subset)
	}
	slices.SortFunc(all, compareSubsets)
	return all
}

func compareSubsets(a, b []int) int { return cmp.Or(len(a)-len(b), slices.Compare(a, b)) }

func boundValues(bounds []compute.SubsetBound) (values compute.Vector) {
	for _, b := range slices.SortedFunc(slices.Values(bounds), func(a, b compute.SubsetBound) int { return compareSubsets(a.Subset, b.Subset) }) {
		values = append(values, *b.Lower, *b.Upper)
	}
	return values
}

func (f *Figure) slide(r *compute.Result) {
	values := f.State.Bounds
	if values == nil {
		values = boundValues(r.Polytope.Bounds)
	}
	all := subsets(r.Request.R)
	if len(values) != 2*len(all) || r.Request.R > maxSliderEntries {
		return
	}
	four := compute.NewInt(4)
	for k, subset := range all {
		var terms []string
		for _, i := range subset {
			terms = append(terms, subscripted("x", i))
		}
		lower, upper := values[2*k], values[2*k+1]
		low, high := slices.MinFunc(values[2*k:2*k+2], compute.Int.Cmp), slices.MaxFunc(values[2*k:2*k+2], compute.Int.Cmp)
		// The ends of a slider jump in fours, so that they seldom move with it.
		f.Sliders = append(f.Sliders, Slider{
			Subset: "{" + joined(subset) + "}", Sum: strings.Join(terms, " + "), Lower: lower, Upper: upper,
			Min: low.Sub(compute.NewInt(2)).Div(four).Mul(four), Max: high.Add(compute.NewInt(5)).Div(four).Mul(four),
		})
	}
}
