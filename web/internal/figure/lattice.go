package figure

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/fibergraph"
)

// A fiber of at most two dimensions is drawn as the lattice that it is. Its layout depends on all its edges, on or off, so
// switching a move shifts no point. It is in units of about one edge.

const (
	// maxFrame is one more than the dimensions that any figure shows faithfully.
	maxFrame = 4
	// sampledSteps is about how many edges it takes to tell the shape of a lattice.
	sampledSteps = 1000
)

// planeLattice places the points of a graph as they lie in their lattice, or returns nil if that is no line or plane.
func planeLattice(points compute.Matrix, g fibergraph.Graph, card r2.Vec) []r2.Vec {
	coordinates := frame(points)
	switch dimension := len(coordinates[0]); {
	case dimension <= 1:
		return winding(len(points), card)
	case dimension == 2:
		return evened(coordinates, g)
	}
	return nil
}

// frame returns the points in orthonormal coordinates of their affine hull, up to maxFrame of them.
func frame(points compute.Matrix) [][]float64 {
	rest, coordinates := make([][]float64, len(points)), make([][]float64, len(points))
	for i, v := range points {
		rest[i] = approximate(v.Sub(points[0]))
	}
	length := func(v []float64) float64 { return math.Sqrt(floats.Dot(v, v)) }
	lengths, longest := make([]float64, len(points)), 0.0
	for range maxFrame {
		for i, v := range rest {
			lengths[i] = length(v)
		}
		far := floats.MaxIdx(lengths)
		longest = max(longest, lengths[far])
		if lengths[far] <= 1e-9*longest {
			break
		}
		axis := floats.ScaleTo(make([]float64, len(rest[far])), 1/lengths[far], rest[far])
		for i, v := range rest {
			x := floats.Dot(v, axis)
			floats.AddScaled(v, -x, axis)
			coordinates[i] = append(coordinates[i], x/longest)
		}
	}
	return coordinates
}

// approximate returns the entries as floats, held within a range whose squares can be summed.
func approximate(v compute.Vector) []float64 {
	row := make([]float64, len(v))
	for j, x := range v {
		row[j] = clamp(x.Float64(), -1e100, 1e100)
	}
	return row
}

func clamp(x, low, high float64) float64 { return max(low, min(x, high)) }

// winding lays a line of points out in rows that turn at their ends.
func winding(n int, card r2.Vec) []r2.Vec {
	columns := n
	if n > 5 {
		columns = int(math.Ceil(math.Sqrt(2 * float64(n))))
	}
	if card.X > 0 {
		columns = min(columns, gridColumns(card))
	}
	places := make([]r2.Vec, n)
	for i := range places {
		row, column := i/columns, i%columns
		if row%2 == 1 {
			column = columns - 1 - column
		}
		places[i] = r2.Vec{X: float64(column), Y: float64(row)}
	}
	return places
}

// principal returns the eigenvalues of the second moments of some vectors, rising, and the eigenvectors as columns.
func principal(vectors [][]float64) ([]float64, *mat.Dense) {
	var moments mat.SymDense
	moments.SymOuterK(1/float64(len(vectors)), mat.NewDense(len(vectors), len(vectors[0]), slices.Concat(vectors...)).T())
	var eigen mat.EigenSym
	var axes mat.Dense
	eigen.Factorize(&moments, true) // It converges on every symmetric matrix of finite entries.
	eigen.VectorsTo(&axes)
	return eigen.Values(nil), &axes
}

// evened stretches the coordinates so that the edges are about equally long in all directions.
func evened(coordinates [][]float64, g fibergraph.Graph) []r2.Vec {
	d := len(coordinates[0])
	var steps [][]float64
	add := func(i, j int) {
		steps = append(steps, floats.SubTo(make([]float64, d), coordinates[i], coordinates[j]))
	}
	for k := 0; k < len(g.Edges); k += 1 + len(g.Edges)/sampledSteps {
		add(g.Edges[k][0], g.Edges[k][1])
	}
	var values []float64
	var axes *mat.Dense
	if len(steps) > 0 {
		values, axes = principal(steps)
	}
	// Moves that do not span the fiber say nothing of the other directions.
	if len(steps) == 0 || values[0] <= 1e-12*values[d-1] {
		for i := 1; i < len(coordinates); i++ {
			add(i, i-1)
		}
		values, axes = principal(steps)
	}
	along := func(k int, v []float64) float64 {
		return floats.Dot(v, mat.Col(nil, k, axes)) / math.Sqrt(float64(d)*max(values[k], 1e-18*values[d-1]))
	}
	places := make([]r2.Vec, len(coordinates))
	for i, v := range coordinates {
		places[i] = r2.Vec{X: along(1, v), Y: along(0, v)}
	}
	return places
}
