package figure

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/fiberlift/fiberlift/compute"
)

// The layout of a fiber graph depends on all its edges, on or off, so switching a move never shifts a point.
// It is in units of about one edge.

const (
	// maxRelaxed bounds the graphs that are laid out by their distances, which takes quadratic time.
	maxRelaxed = 260
	// maxFrame bounds the dimensions of a fiber that the layout looks at.
	maxFrame = 16
)

// layOut places the points of a graph in the plane. It reports whether the places are a faithful image of the lattice.
func layOut(points compute.Matrix, links [][]link) (places []r2.Vec, faithful bool) {
	coordinates := frame(points)
	switch dimension := len(coordinates[0]); {
	case dimension <= 1:
		return winding(len(points)), true
	case dimension == 2:
		return flatten(evened(coordinates, links)), true
	}
	places = flatten(evened(coordinates, links))
	if len(points) <= maxRelaxed {
		places = untangled(places, links)
	}
	return places, false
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
		if longest = max(longest, lengths[far]); lengths[far] <= 1e-9*longest {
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
func winding(n int) []r2.Vec {
	columns := n
	if n > 5 {
		columns = int(math.Ceil(math.Sqrt(2 * float64(n))))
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
func evened(coordinates [][]float64, links [][]link) [][]float64 {
	d := len(coordinates[0])
	var steps [][]float64
	add := func(i, j int) {
		steps = append(steps, floats.SubTo(make([]float64, d), coordinates[i], coordinates[j]))
	}
	for i := 0; i < len(links); i += 1 + len(links)/maxRelaxed {
		for _, l := range links[i] {
			add(i, l.to)
		}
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
	even := make([][]float64, len(coordinates))
	for k, value := range values {
		axis, scale := mat.Col(nil, k, axes), math.Sqrt(float64(d)*max(value, 1e-18*values[d-1]))
		for i, v := range coordinates {
			even[i] = append(even[i], floats.Dot(v, axis)/scale)
		}
	}
	return even
}

// flatten projects on the two directions of the widest spread. The others enter at a slant, so that few points coincide.
func flatten(coordinates [][]float64) []r2.Vec {
	d := len(coordinates[0])
	mean := make([]float64, d)
	for _, v := range coordinates {
		floats.AddScaled(mean, 1/float64(len(coordinates)), v)
	}
	for _, v := range coordinates {
		floats.Sub(v, mean)
	}
	_, axes := principal(coordinates)
	places := make([]r2.Vec, len(coordinates))
	for k := range d {
		image := r2.Vec{X: float64(1 - k), Y: float64(k)}
		if k >= 2 {
			sin, cos := math.Sincos(0.6 + 2.4*float64(k-2))
			image = r2.Scale(0.35, r2.Vec{X: cos, Y: sin})
		}
		axis := mat.Col(nil, d-1-k, axes)
		for i, v := range coordinates {
			places[i] = r2.Add(places[i], r2.Scale(floats.Dot(v, axis), image))
		}
	}
	return places
}

// untangled moves points until their distances are close to those in the graph. A small graph gets several tries.
func untangled(start []r2.Vec, links [][]link) []r2.Vec {
	n := len(start)
	distances := graphDistances(links)
	random := rand.New(rand.NewPCG(1, 1))
	best, least := start, math.Inf(1)
	for try := range min(8, 1+6000/(n*n)) {
		places := slices.Clone(start)
		for i := range places {
			places[i] = r2.Add(places[i], r2.Scale(0.01+float64(try), r2.Vec{X: random.NormFloat64(), Y: random.NormFloat64()}))
		}
		if stress := relax(places, distances, min(120, 15+600_000/(n*n))); stress < least*0.99 {
			best, least = places, stress
		}
	}
	return best
}

// graphDistances counts the edges between points. Components are a little further apart than the widest is wide.
func graphDistances(links [][]link) [][]float64 {
	distances, widest := make([][]float64, len(links)), 1.0
	for i := range distances {
		row := slices.Repeat([]float64{-1}, len(links))
		row[i] = 0
		spread(links, i, make([]bool, len(links)), func(from int, by link) { row[by.to] = row[from] + 1 })
		distances[i], widest = row, max(widest, floats.Max(row))
	}
	for _, row := range distances {
		for j, d := range row {
			if d < 0 {
				row[j] = 0.75*widest + 0.75
			}
		}
	}
	return distances
}

// relax is stress majorization (Gansner, Koren and North), one point at a time. It returns the stress that is left.
func relax(places []r2.Vec, distances [][]float64, rounds int) (stress float64) {
	for range rounds {
		stress = 0
		for i, p := range places {
			var sum r2.Vec
			weights := 0.0
			for j, q := range places {
				if d := distances[i][j]; d > 0 {
					apart := r2.Sub(p, q)
					weight, length := 1/(d*d), math.Sqrt(r2.Norm2(apart))+1e-9
					sum = r2.Add(sum, r2.Scale(weight, r2.Add(q, r2.Scale(d/length, apart))))
					weights, stress = weights+weight, stress+weight*(length-d)*(length-d)
				}
			}
			places[i] = r2.Scale(1/weights, sum)
		}
	}
	return stress
}
