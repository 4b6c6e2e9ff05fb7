package cone

import (
	"context"
	"math"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// A simplex of large volume has a lattice point Σ λ·corner with Σ λ far below 1. Put in the place of one corner after
// another, it gives simplices whose volumes add up to only Σ λ times as much (Bruns, Sieg and Söger, "The subdivision
// of large simplicial cones in Normaliz"). Floats only guide the search for the point; it is checked in integers.

const (
	// smallVolume is the volume up to which listing a box costs less than the search for a point.
	smallVolume = 1000
	// searchNodes bounds the search for a point below one height.
	searchNodes = 2000
)

// around returns the simplices into which a point of s cuts it.
func (s *simplex) around(point lattice.Vector) (parts []*simplex) {
	values := s.normals.Apply(point)
	for i, value := range values {
		if value.IsZero() {
			continue
		}
		part := &simplex{slices.Clone(s.corners), slices.Clone(s.normals)}
		part.corners[i] = point
		for j, other := range values {
			if j != i && !other.IsZero() {
				part.normals[j] = cancel(s.normals[i], value, s.normals[j], other)
			}
		}
		parts = append(parts, part)
	}
	return parts
}

// lowPoint returns a lattice point of s, other than 0, with a small Σ λ < 1, or nil if it finds none.
func (s *simplex) lowPoint(ctx context.Context, volume lattice.Int) (lattice.Vector, error) {
	d := len(s.corners)
	// Below this height the simplex has room for about one lattice point.
	logFactorial, _ := math.Lgamma(float64(d + 1))
	height := math.Exp((logFactorial - math.Log(volume.Float64())) / float64(d))
	if height > 1 && volume.Cmp(lattice.NewInt(maxBox)) <= 0 {
		return nil, nil
	}
	// With −Σ λ as one more coordinate, the part of the simplex below a height is regular.
	heights, denominator := s.heights()
	rows := lattice.Map(lattice.Transpose(s.normals, d), func(row lattice.Vector) lattice.Vector {
		var sum lattice.Int
		for i, h := range heights {
			row[i] = row[i].Mul(denominator.Div(h))
			sum = sum.Add(row[i])
		}
		return append(row, sum.Neg())
	})
	reduced, err := lattice.Span(ctx, rows, d+1)
	if err != nil {
		return nil, err
	}
	search := newPointSearch(reduced.Basis, denominator)
	// Powers of two keep the search the same on machines whose logarithms differ in the last digit.
	for t := min(1, math.Exp2(math.Floor(math.Log2(height)+0.25))); search.best == nil; t *= 1.25 {
		search.below(min(t, 1))
		if err := budget.Spend(ctx, (searchNodes-search.nodes+40*d*d)*d); err != nil || t >= 1 && search.best == nil {
			return nil, err
		}
	}
	return lattice.Primitive(lattice.Combine(search.best[:d], s.corners, d)), nil
}

// pointSearch goes through the points of a lattice in the ball around a regular simplex, from the centre outwards.
type pointSearch struct {
	basis       lattice.Matrix
	denominator lattice.Int
	// rows is the basis over the denominator, and orthogonal its Gram–Schmidt vectors.
	rows, orthogonal [][]float64

	height       float64
	centre       []float64
	coefficients []float64
	// sums[k] is the combination of the rows from k on.
	sums  [][]float64
	nodes int
	best  lattice.Vector
}

func newPointSearch(basis lattice.Matrix, denominator lattice.Int) *pointSearch {
	d := len(basis)
	p := &pointSearch{basis: basis, denominator: denominator, centre: make([]float64, d+1), coefficients: make([]float64, d)}
	for _, b := range basis {
		row := make([]float64, d+1)
		for i, x := range b {
			row[i] = x.Float64() / denominator.Float64()
		}
		rest := slices.Clone(row)
		for _, earlier := range p.orthogonal {
			addScaled(rest, rest, -inner(rest, earlier)/inner(earlier, earlier), earlier)
		}
		p.rows, p.orthogonal = append(p.rows, row), append(p.orthogonal, rest)
	}
	for range d + 1 {
		p.sums = append(p.sums, make([]float64, d+1))
	}
	return p
}

// The conversions forbid fused operations, so that every machine takes the same steps.
func inner(v, w []float64) (sum float64) {
	for i, x := range v {
		sum += float64(x * w[i])
	}
	return sum
}

func addScaled(dst, v []float64, k float64, w []float64) {
	for i, x := range v {
		dst[i] = x + float64(k*w[i])
	}
}

// below looks among the points with Σ λ up to a height.
func (p *pointSearch) below(height float64) {
	d := len(p.rows)
	for i := range p.centre {
		p.centre[i] = height / float64(d+1)
	}
	p.centre[d] -= height
	p.height, p.nodes = height, searchNodes
	p.choose(d-1, height*height*float64(d)/float64(d+1))
}

// choose tries the coefficients of row k that stay within a squared distance of the centre.
func (p *pointSearch) choose(k int, room float64) {
	if k == 0 {
		p.chooseLast()
		return
	}
	norm := inner(p.orthogonal[k], p.orthogonal[k])
	middle := (inner(p.centre, p.orthogonal[k]) - inner(p.sums[k+1], p.orthogonal[k])) / norm
	c, step := math.Round(middle), math.Copysign(1, middle-math.Round(middle))
	for ; p.nodes > 0; c, step = c+step, -step-math.Copysign(1, step) {
		left := room - float64((c-middle)*(c-middle)*norm)
		if left < 0 || math.IsNaN(left) {
			return
		}
		p.nodes--
		p.coefficients[k] = c
		addScaled(p.sums[k], p.sums[k+1], c, p.rows[k])
		p.choose(k-1, left)
	}
}

// chooseLast cuts the line along the first row with the simplex, and tries the points at both ends.
func (p *pointSearch) chooseLast() {
	const slack = 1e-9
	low, high := math.Inf(-1), math.Inf(1)
	for i, slope := range p.rows[0] {
		value := p.sums[1][i] + float64(slack*p.height)
		if i == len(p.rows) {
			value += p.height
		}
		switch {
		case slope > 0:
			low = max(low, math.Ceil(-value/slope))
		case slope < 0:
			high = min(high, math.Floor(-value/slope))
		case value < 0:
			return
		}
	}
	// The end itself may be the origin.
	for _, c := range []float64{low, high, low + 1, high - 1} {
		if low <= c && c <= high {
			p.coefficients[0] = c
			p.try()
		}
	}
}

// try keeps the point of the coefficients if it lies in the simplex and is the lowest so far.
func (p *pointSearch) try() {
	d := len(p.rows)
	p.nodes -= d
	point := make(lattice.Vector, d+1)
	for k, c := range p.coefficients {
		if math.Abs(c) > 1<<53 {
			return
		}
		lattice.AddMultiple(point, lattice.NewInt(int64(c)), p.basis[k])
	}
	lowest := p.denominator
	if p.best != nil {
		lowest = p.best[d].Neg()
	}
	if !point.IsZero() && lattice.NonNegative(point[:d]) && point[d].Neg().Cmp(lowest) < 0 {
		p.best = point
	}
}
