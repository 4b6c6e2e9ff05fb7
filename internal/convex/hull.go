// Package convex finds the corners and faces of polytopes of up to three dimensions. It works in floats and is for drawing:
// no verdict rests on it.
package convex

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

// tolerance is the distance, among points some hundreds apart, within which a corner counts as lying on a line or a plane.
const tolerance = 1e-4

// MaxCorners bounds the corners of a solid, whose faces are found by trying all triples.
const MaxCorners = 160

// Polygon returns the positions of the corners of the hull, counterclockwise (Andrew's monotone chain).
func Polygon(points []r2.Vec) []int {
	order := make([]int, len(points))
	for i := range order {
		order[i] = i
	}
	coarse := func(x float64) float64 { return math.Round(x / tolerance) }
	compare := func(i, j int) int {
		return cmp.Or(cmp.Compare(coarse(points[i].X), coarse(points[j].X)), cmp.Compare(coarse(points[i].Y), coarse(points[j].Y)))
	}
	slices.SortFunc(order, compare)
	order = slices.CompactFunc(order, func(i, j int) bool { return compare(i, j) == 0 })
	if len(order) < 3 {
		return order
	}
	var hull []int
	for range 2 {
		floor := len(hull)
		for _, i := range order {
			for len(hull) >= floor+2 {
				a, b := points[hull[len(hull)-2]], points[hull[len(hull)-1]]
				if r2.Cross(r2.Unit(r2.Sub(b, a)), r2.Sub(points[i], a)) > tolerance {
					break
				}
				hull = hull[:len(hull)-1]
			}
			hull = append(hull, i)
		}
		hull = hull[:len(hull)-1]
		slices.Reverse(order)
	}
	return hull
}

// Face is a polygon or, with two corners, a segment. Normal points out of the solid that it bounds, and is 0 if there is none.
type Face struct {
	Corners []r3.Vec
	Normal  r3.Vec
}

// Holds reports whether a point of a solid lies on this face of it.
func (f Face) Holds(p r3.Vec) bool {
	return math.Abs(r3.Dot(r3.Sub(p, f.Corners[0]), f.Normal)) < 10*tolerance
}

// Hull returns the faces of the hull of some points: those of a solid, one polygon, one segment, or none.
func Hull(points []r3.Vec) (faces []Face) {
	if normal, flat := planeOf(points); flat {
		if corners := polygonIn(points, normal); len(corners) > 1 {
			return []Face{{Corners: corners}}
		}
		return nil
	}
	for i, a := range points {
		for j, b := range points[:i] {
			for _, c := range points[:j] {
				normal, on := support(points, a, r3.Cross(r3.Sub(b, a), r3.Sub(c, a)))
				known := func(f Face) bool { return r3.Norm(r3.Sub(f.Normal, normal)) < 1e-7 }
				if on != nil && !slices.ContainsFunc(faces, known) {
					faces = append(faces, Face{polygonIn(on, normal), normal})
				}
			}
		}
	}
	return faces
}

// polygonIn returns the corners of the hull of points in a plane, counterclockwise around its normal.
func polygonIn(points []r3.Vec, normal r3.Vec) (corners []r3.Vec) {
	u := r3.Cross(normal, r3.Vec{X: 1})
	if r3.Norm(u) < 0.5 {
		u = r3.Cross(normal, r3.Vec{Y: 1})
	}
	u = r3.Unit(u)
	flat := make([]r2.Vec, len(points))
	for i, p := range points {
		flat[i] = r2.Vec{X: r3.Dot(p, u), Y: r3.Dot(p, r3.Cross(normal, u))}
	}
	for _, i := range Polygon(flat) {
		corners = append(corners, points[i])
	}
	return corners
}

// support returns the outer normal and the points of the face in the plane through a, or nil if the plane cuts the hull.
func support(points []r3.Vec, a, normal r3.Vec) (r3.Vec, []r3.Vec) {
	if r3.Norm(normal) < tolerance {
		return normal, nil
	}
	normal = r3.Unit(normal)
	above, below := false, false
	for _, p := range points {
		height := r3.Dot(r3.Sub(p, a), normal)
		above, below = above || height > tolerance, below || height < -tolerance
		if above && below {
			return normal, nil
		}
	}
	if above {
		normal = r3.Scale(-1, normal)
	}
	return normal, slices.DeleteFunc(slices.Clone(points), func(p r3.Vec) bool { return r3.Dot(r3.Sub(p, a), normal) < -tolerance })
}

// planeOf returns the normal of a plane that holds all points, if there is one.
func planeOf(points []r3.Vec) (normal r3.Vec, flat bool) {
	var axes []r3.Vec
	// The unit vectors complete the axes of points that span less than a plane.
	for k, p := range slices.Concat(points, []r3.Vec{{X: 1}, {Y: 1}, {Z: 1}}) {
		if k < len(points) {
			p = r3.Sub(p, points[0])
		} else if len(axes) == 2 {
			break
		}
		for _, axis := range axes {
			p = r3.Sub(p, r3.Scale(r3.Dot(p, axis), axis))
		}
		if r3.Norm(p) > tolerance {
			axes = append(axes, r3.Unit(p))
		}
		if len(axes) == 3 {
			return normal, false
		}
	}
	return r3.Cross(axes[0], axes[1]), true
}
