package convex

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// HalfSpace is the set of v with Normal·v ≤ Height.
type HalfSpace struct {
	Normal r3.Vec
	Height float64
}

// Corners returns those of the polytope that lies in all the half-spaces.
func Corners(all []HalfSpace) (corners []r3.Vec) {
	sides := tightest(all)
	for i, a := range sides {
		for j, b := range sides[:i] {
			for _, c := range sides[:j] {
				v, meet := meeting(a, b, c)
				excludes := func(s HalfSpace) bool { return r3.Dot(s.Normal, v) > s.Height+1e-7 }
				known := func(w r3.Vec) bool { return r3.Norm(r3.Sub(v, w)) < 1e-7 }
				if meet && !slices.ContainsFunc(sides, excludes) && !slices.ContainsFunc(corners, known) {
					corners = append(corners, v)
				}
			}
		}
	}
	return corners
}

// tightest keeps the smallest half-space of each normal.
func tightest(all []HalfSpace) (sides []HalfSpace) {
	for _, h := range all {
		k := slices.IndexFunc(sides, func(s HalfSpace) bool { return r3.Norm(r3.Sub(s.Normal, h.Normal)) < 1e-9 })
		if k >= 0 {
			sides[k].Height = min(sides[k].Height, h.Height)
		} else if r3.Norm(h.Normal) > 1e-9 {
			sides = append(sides, h)
		}
	}
	return sides
}

// meeting returns the one point on three planes, by Cramer's rule.
func meeting(a, b, c HalfSpace) (r3.Vec, bool) {
	determinant := r3.Dot(a.Normal, r3.Cross(b.Normal, c.Normal))
	sum := r3.Scale(a.Height, r3.Cross(b.Normal, c.Normal))
	sum = r3.Add(sum, r3.Scale(b.Height, r3.Cross(c.Normal, a.Normal)))
	sum = r3.Add(sum, r3.Scale(c.Height, r3.Cross(a.Normal, b.Normal)))
	return r3.Scale(1/determinant, sum), math.Abs(determinant) > 1e-9
}
