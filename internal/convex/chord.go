package convex

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// Chord returns the ends of the part of the line normal·v = height that lies in a box, if it has such a part.
func Chord(box r2.Box, normal r2.Vec, height float64) (from, to r2.Vec, meets bool) {
	if r2.Norm(normal) < 1e-9 {
		return from, to, false
	}
	foot, along := r2.Scale(height/r2.Norm2(normal), normal), r2.Unit(r2.Vec{X: -normal.Y, Y: normal.X})
	first, last := math.Inf(-1), math.Inf(1)
	clip := func(start, step, low, high float64) {
		switch {
		case math.Abs(step) > 1e-9:
			first = max(first, min((low-start)/step, (high-start)/step))
			last = min(last, max((low-start)/step, (high-start)/step))
		case start < low || start > high:
			last = math.Inf(-1)
		}
	}
	clip(foot.X, along.X, box.Min.X, box.Max.X)
	clip(foot.Y, along.Y, box.Min.Y, box.Max.Y)
	return r2.Add(foot, r2.Scale(first, along)), r2.Add(foot, r2.Scale(last, along)), first < last
}
