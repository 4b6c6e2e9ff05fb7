package cone

import (
	"context"
	"errors"
	"iter"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/graver"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// A simplex is the cone over a basis of the space. Each of its lattice points is a sum of corners and of one point
// of its box {Σ λ·corner : 0 ≤ λ < 1}.
type simplex struct {
	// normals[i] is primitive, positive on corners[i] and 0 on the others.
	corners, normals lattice.Matrix
}

// firstSimplex returns the simplex of the first d independent points in the order, and their places there.
func firstSimplex(ctx context.Context, points lattice.Matrix, order []int, d int) (s *simplex, places []int, err error) {
	// The normals past the corners found so far vanish on all of these.
	s = &simplex{normals: lattice.Identity(d)}
	values := make(lattice.Vector, d)
	for place := 0; len(places) < d; place++ {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		point, k, best := points[order[place]], len(places), -1
		for i, normal := range s.normals {
			values[i] = dot(normal, point)
			if i >= k && !values[i].IsZero() && (best < 0 || values[i].Abs().Cmp(values[best].Abs()) < 0) {
				best = i
			}
		}
		if best < 0 {
			continue
		}
		s.normals[k], s.normals[best], values[k], values[best] = s.normals[best], s.normals[k], values[best], values[k]
		if values[k].Sign() < 0 {
			s.normals[k], values[k] = s.normals[k].Neg(), values[k].Neg()
		}
		for i, value := range values {
			if i != k && !value.IsZero() {
				s.normals[i] = cancel(s.normals[k], values[k], s.normals[i], value)
			}
		}
		s.corners, places = append(s.corners, point), append(places, place)
	}
	return s, places, nil
}

// maxBox is the largest number of points of a box that is listed.
const maxBox = 1 << 20

// A box lists the lattice points of the box of a simplex, other than 0, by their coefficients λ·denominator.
type box struct {
	corners      lattice.Matrix
	denominator  int32
	coefficients [][]int32
}

// box lists the box of s, or fails with a limit error if it has more than maxBox points.
func (s *simplex) box(ctx context.Context) (box, error) {
	d := len(s.corners)
	heights, denominator := make(lattice.Vector, d), one
	for i, corner := range s.corners {
		heights[i] = dot(s.normals[i], corner)
		denominator = denominator.Mul(heights[i].Div(lattice.GCD(denominator, heights[i])))
	}
	if denominator.Equal(one) {
		return box{}, nil
	}
	// The points x with 0 ≤ x[k] < basis[k][k] stand for the classes modulo the corners.
	basis, err := lattice.Hermite(ctx, s.corners, d)
	if err != nil {
		return box{}, err
	}
	size := one
	for k, row := range basis {
		size = size.Mul(row[k])
	}
	if size.Cmp(lattice.NewInt(maxBox)) > 0 {
		return box{}, fault.Limit("a simplex of the cone has volume %.30v; the limit for listing its points is %d", size, maxBox)
	}
	// The denominator divides the size, so it is small too.
	modulus := narrow(denominator)
	all := make([]int32, d, d*int(narrow(size)))
	for k, row := range basis {
		if row[k].Equal(one) {
			continue
		}
		unit := make([]int32, d)
		for i, height := range heights {
			unit[i] = narrow(s.normals[i][k].Mod(height).Mul(denominator.Div(height)))
		}
		for from := range len(all) * int(narrow(row[k])-1) {
			all = append(all, (all[from]+unit[from%d])%modulus)
		}
	}
	return box{s.corners, modulus, slices.Collect(slices.Chunk(all[d:], d))}, nil
}

func narrow(x lattice.Int) int32 {
	word, _ := x.Int64()
	return int32(word)
}

func (b box) points(yield func(lattice.Vector) bool) {
	columns, denominator := lattice.Transpose(b.corners, len(b.corners)), lattice.NewInt(b.denominator)
	for _, coefficients := range b.coefficients {
		weights, point := lattice.NewVector(coefficients...), make(lattice.Vector, len(columns))
		for k, column := range columns {
			point[k] = dot(weights, column).Div(denominator)
		}
		if !yield(point) {
			return
		}
	}
}

// irreducible drops the points of b that are the sum of two others.
func (b box) irreducible(ctx context.Context) (box, error) {
	type weighed struct {
		sum          int
		coefficients []int32
	}
	all := make([]weighed, len(b.coefficients))
	for i, coefficients := range b.coefficients {
		all[i].coefficients = coefficients
		for _, x := range coefficients {
			all[i].sum += int(x)
		}
	}
	slices.SortFunc(all, func(x, y weighed) int { return x.sum - y.sum })
	kept, half := [][]int32{}, 0
	var sums []int
	for i, x := range all {
		if i%64 == 0 && ctx.Err() != nil {
			return box{}, ctx.Err()
		}
		// A sum has a summand of at most half its weight.
		for half < len(kept) && 2*sums[half] <= x.sum {
			half++
		}
		if !slices.ContainsFunc(kept[:half], func(y []int32) bool { return atMost(y, x.coefficients) }) {
			kept, sums = append(kept, x.coefficients), append(sums, x.sum)
		}
	}
	b.coefficients = kept
	return b, nil
}

func atMost[T int32 | int64 | float64](x, y []T) bool {
	y = y[:len(x)]
	for i := range x {
		if x[i] > y[i] {
			return false
		}
	}
	return true
}

// A lister yields some of the lattice points of a simplex.
type lister func(ctx context.Context, s *simplex, o work.Options) (iter.Seq[lattice.Vector], error)

// boxPoints lists the whole box.
func boxPoints(ctx context.Context, s *simplex, _ work.Options) (iter.Seq[lattice.Vector], error) {
	b, err := s.box(ctx)
	return b.points, err
}

// generatingPoints lists points that, with the corners, generate all others.
func generatingPoints(ctx context.Context, s *simplex, o work.Options) (iter.Seq[lattice.Vector], error) {
	b, err := s.box(ctx)
	if _, tooLarge := errors.AsType[*fault.LimitError](err); tooLarge {
		// The work of project-and-lift depends on the size of the answer more than on the volume.
		solution, err := graver.Solve(ctx, graver.ConeOf(s.normals), o.Within("a large simplex"))
		return slices.Values(solution.Moves), err
	}
	if err == nil {
		b, err = b.irreducible(ctx)
	}
	return b.points, err
}
