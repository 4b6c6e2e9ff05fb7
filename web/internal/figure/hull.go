package figure

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

// hair is the distance, in pixels, within which a corner counts as lying on a line or a plane.
const hair = 1e-4

// maxSolidCorners bounds the corners of a solid, whose faces are found by trying all triples.
const maxSolidCorners = 160

// convexPolygon returns the positions of the corners of the hull, counterclockwise (Andrew's monotone chain).
func convexPolygon(points []r2.Vec) []int {
	order := make([]int, len(points))
	for i := range order {
		order[i] = i
	}
	coarse := func(x float64) float64 { return math.Round(x / hair) }
	compare := func(i, j int) int {
		return cmp.Or(cmp.Compare(coarse(points[i].X), coarse(points[j].X)), cmp.Compare(coarse(points[i].Y), coarse(points[j].Y)))
	}
	slices.SortFunc(order, compare)
	if order = slices.CompactFunc(order, func(i, j int) bool { return compare(i, j) == 0 }); len(order) < 3 {
		return order
	}
	var hull []int
	for range 2 {
		floor := len(hull)
		for _, i := range order {
			for len(hull) >= floor+2 {
				a, b := points[hull[len(hull)-2]], points[hull[len(hull)-1]]
				if r2.Cross(r2.Unit(r2.Sub(b, a)), r2.Sub(points[i], a)) > hair {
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

// hullOutlines returns the hull of some points, placed around at: the faces of a solid, one polygon, or a line.
func hullOutlines(points []r3.Vec, at r2.Vec) (outlines []Outline) {
	add := func(kind Kind, among []r3.Vec, normal r3.Vec) {
		u := r3.Cross(normal, r3.Vec{X: 1})
		if r3.Norm(u) < 0.5 {
			u = r3.Cross(normal, r3.Vec{Y: 1})
		}
		u = r3.Unit(u)
		flat := make([]r2.Vec, len(among))
		for i, p := range among {
			flat[i] = r2.Vec{X: r3.Dot(p, u), Y: r3.Dot(p, r3.Cross(normal, u))}
		}
		outline := Outline{Kind: kind}
		for _, i := range convexPolygon(flat) {
			outline.Places = append(outline.Places, Place{at, among[i]})
		}
		if len(outline.Places) == 2 {
			outline.Kind = Segment
		}
		if len(outline.Places) > 1 {
			outlines = append(outlines, outline)
		}
	}
	if normal, flat := planeOf(points); flat {
		add(Polygon, points, normal)
		return outlines
	}
	var normals []r3.Vec
	for i, a := range points {
		for j, b := range points[:i] {
			for _, c := range points[:j] {
				normal, on := support(points, a, r3.Cross(r3.Sub(b, a), r3.Sub(c, a)))
				if on != nil && !slices.ContainsFunc(normals, func(n r3.Vec) bool { return r3.Norm(r3.Sub(n, normal)) < 1e-7 }) {
					normals = append(normals, normal)
					add(Face, on, normal)
				}
			}
		}
	}
	return outlines
}

// support returns the outer normal and the points of the face in the plane through a, or nil if the plane cuts the hull.
func support(points []r3.Vec, a, normal r3.Vec) (r3.Vec, []r3.Vec) {
	if r3.Norm(normal) < hair {
		return normal, nil
	}
	normal = r3.Unit(normal)
	above, below := false, false
	for _, p := range points {
		height := r3.Dot(r3.Sub(p, a), normal)
		if above, below = above || height > hair, below || height < -hair; above && below {
			return normal, nil
		}
	}
	if above {
		normal = r3.Scale(-1, normal)
	}
	return normal, slices.DeleteFunc(slices.Clone(points), func(p r3.Vec) bool { return r3.Dot(r3.Sub(p, a), normal) < -hair })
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
		if r3.Norm(p) > hair {
			if axes = append(axes, r3.Unit(p)); len(axes) == 3 {
				return normal, false
			}
		}
	}
	return r3.Cross(axes[0], axes[1]), true
}
