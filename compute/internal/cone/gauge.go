package cone

import (
	"cmp"
	"math"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// A gauge compares points in the order of the cone: x is above y if no facet is lower on x than on y.
// It keeps heights as floats, which hold integers up to 2⁵³ exactly. Larger ones are rounded, which keeps their
// order, and a comparison that succeeds on rounded heights is repeated in integers.
type gauge struct {
	cone *Cone
	// columns[k] has the k-th entry of each normal, and largest bounds them all.
	columns [][]float64
	largest float64
	// grading is the sum of the normals, so it is positive on all points of the cone but the invertible ones.
	grading lattice.Vector
	// generators are those that are no units.
	generators []gauged
}

// gauged is a point with its heights over the facets.
type gauged struct {
	point   lattice.Vector
	heights []float64
	exact   bool
}

func (c *Cone) newGauge() *gauge {
	g := &gauge{cone: c, columns: make([][]float64, c.dimension()), grading: make(lattice.Vector, c.dimension())}
	for _, normal := range c.normals {
		lattice.AddMultiple(g.grading, one, normal)
		for k, x := range normal {
			g.columns[k], g.largest = append(g.columns[k], x.Float64()), max(g.largest, math.Abs(x.Float64()))
		}
	}
	for _, point := range c.points {
		if !g.degree(point).IsZero() {
			g.generators = append(g.generators, g.measure(point, nil))
		}
	}
	return g
}

func (g *gauge) degree(point lattice.Vector) lattice.Int { return dot(g.grading, point) }

// byDegree returns the points by rising degree, and otherwise in their order.
func (g *gauge) byDegree(points lattice.Matrix) lattice.Matrix {
	degrees, order := make(lattice.Vector, len(points)), make([]int, len(points))
	for i, point := range points {
		degrees[i], order[i] = g.degree(point), i
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Or(degrees[i].Cmp(degrees[j]), i-j) })
	sorted := make(lattice.Matrix, len(points))
	for k, i := range order {
		sorted[k] = points[i]
	}
	return sorted
}

// measure finds the heights of a point. It reuses the space of spare, which may be nil.
func (g *gauge) measure(point lattice.Vector, spare []float64) gauged {
	heights := append(spare[:0], make([]float64, len(g.cone.normals))...)
	norm := 0.0
	for _, x := range point {
		norm += math.Abs(x.Float64())
	}
	if exact := norm*g.largest < 1<<52; !exact {
		for i, normal := range g.cone.normals {
			heights[i] = normal.Dot(point).Float64()
		}
		return gauged{point, heights, false}
	}
	for k, x := range point {
		if factor := x.Float64(); factor != 0 {
			for i, entry := range g.columns[k][:len(heights)] {
				heights[i] += factor * entry
			}
		}
	}
	return gauged{point, heights, true}
}

// isAboveAny reports whether x − y lies in the cone for one of the others.
func (g *gauge) isAboveAny(x gauged, others []gauged) bool {
	return slices.ContainsFunc(others, func(y gauged) bool {
		return atMost(y.heights, x.heights) && (x.exact && y.exact || g.cone.holds(x.point.Sub(y.point)))
	})
}
