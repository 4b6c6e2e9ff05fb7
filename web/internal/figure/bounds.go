package figure

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/fiberlift/fiberlift/compute"
)

// halfSpace is the set of v with normal·v ≤ height.
type halfSpace struct {
	normal r3.Vec
	height float64
}

// cornersWithin returns the corners of the real polytope of the bounds, in the slice through origin and measured from it.
func cornersWithin(bounds []compute.SubsetBound, origin compute.Vector) (corners []r3.Vec) {
	entries := min(len(origin), solidEntries)
	var sides []halfSpace
	add := func(normal r3.Vec, height float64) {
		if k := slices.IndexFunc(sides, func(s halfSpace) bool { return r3.Norm(r3.Sub(s.normal, normal)) < 1e-9 }); k >= 0 {
			sides[k].height = min(sides[k].height, height)
		} else if r3.Norm(normal) > 1e-9 {
			sides = append(sides, halfSpace{normal, height})
		}
	}
	for _, b := range bounds {
		indicator, sum := make([]float64, entries), compute.Int{}
		for _, i := range b.Subset {
			if sum = sum.Add(origin[i-1]); i <= entries {
				indicator[i-1] = 1
			}
		}
		add(symmetric(indicator), b.Upper.Sub(sum).Float64())
		add(r3.Scale(-1, symmetric(indicator)), sum.Sub(*b.Lower).Float64())
	}
	for _, unused := range []r3.Vec{{Y: 1}, {Z: 1}}[entries-2:] {
		add(unused, 0)
		add(r3.Scale(-1, unused), 0)
	}
	for i, a := range sides {
		for j, b := range sides[:i] {
			for _, c := range sides[:j] {
				v, meet := meeting(a, b, c)
				if meet && !slices.ContainsFunc(sides, func(s halfSpace) bool { return r3.Dot(s.normal, v) > s.height+1e-7 }) &&
					!slices.ContainsFunc(corners, func(w r3.Vec) bool { return r3.Norm(r3.Sub(v, w)) < 1e-7 }) {
					corners = append(corners, v)
				}
			}
		}
	}
	return corners
}

// meeting returns the one point on three planes, by Cramer's rule.
func meeting(a, b, c halfSpace) (r3.Vec, bool) {
	determinant := r3.Dot(a.normal, r3.Cross(b.normal, c.normal))
	sum := r3.Add(r3.Scale(a.height, r3.Cross(b.normal, c.normal)),
		r3.Add(r3.Scale(b.height, r3.Cross(c.normal, a.normal)), r3.Scale(c.height, r3.Cross(a.normal, b.normal))))
	return r3.Scale(1/determinant, sum), math.Abs(determinant) > 1e-9
}
