package cone

import (
	"context"
	"errors"
	"iter"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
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
	values, support := make(lattice.Vector, d), make([]int, 0, d)
	for place := 0; len(places) < d; place++ {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		point, k, best := points[order[place]], len(places), -1
		support = appendSupport(support[:0], point)
		for i, normal := range s.normals {
			values[i] = dotOn(support, normal, point)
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
		support = appendSupport(support[:0], s.normals[k])
		for i, value := range values {
			if i != k && !value.IsZero() {
				s.normals[i] = cancelOn(support, s.normals[k], values[k], s.normals[i], value)
			}
		}
		s.corners, places = append(s.corners, point), append(places, place)
	}
	return s, places, budget.Spend(ctx, d*d*(10+d/2))
}

// heights returns the value of each normal on its corner, and their least common multiple.
func (s *simplex) heights() (heights lattice.Vector, multiple lattice.Int) {
	heights, multiple = make(lattice.Vector, len(s.corners)), one
	for i, corner := range s.corners {
		heights[i] = dot(s.normals[i], corner)
		multiple = multiple.Mul(heights[i].Div(lattice.GCD(multiple, heights[i])))
	}
	return heights, multiple
}

// classes returns the diagonal of the Hermite form of the corners, or nil if they are a basis of the lattice, and the
// volume. The points x with 0 ≤ x[k] < orders[k] stand for the classes modulo the corners.
func (s *simplex) classes(ctx context.Context) (orders lattice.Vector, volume lattice.Int, err error) {
	d := len(s.corners)
	heights, multiple := s.heights()
	switch {
	case multiple.Equal(one):
		return nil, one, nil
	case multiple.Equal(two) && d <= 64:
		orders = s.ordersOfTwo(heights)
	default:
		form, err := lattice.Hermite(ctx, s.corners, d)
		if err != nil {
			return nil, one, err
		}
		for k, row := range form {
			orders = append(orders, row[k])
		}
	}
	volume = one
	for _, order := range orders {
		volume = volume.Mul(order)
	}
	return orders, volume, budget.Spend(ctx, d*d*(10+d/2))
}

// ordersOfTwo needs no Hermite form, for the most common simplices: those of heights 1 and 2. A class is then the set of
// normals of height 2 that are odd on it, and a unit vector has order 2 unless it is a sum of later ones.
func (s *simplex) ordersOfTwo(heights lattice.Vector) lattice.Vector {
	orders := slices.Repeat(lattice.Vector{one}, len(heights))
	var independent []uint64
	for k := range slices.Backward(orders) {
		var odd uint64
		for i, height := range heights {
			if height.Equal(two) && !s.normals[i][k].Mod(two).IsZero() {
				odd |= 1 << i
			}
		}
		for _, earlier := range independent {
			odd = min(odd, odd^earlier)
		}
		if odd != 0 {
			independent, orders[k] = append(independent, odd), two
		}
	}
	return orders
}

// maxBox is the largest number of points of a box that is listed.
const maxBox = 1 << 20

// A box lists the lattice points of the box of a simplex, other than 0, by their coefficients λ·denominator.
type box struct {
	corners      lattice.Matrix
	denominator  int32
	coefficients [][]int32
}

// box lists the box of s from its classes, or fails with a limit error if it has more than maxBox points.
func (s *simplex) box(ctx context.Context, orders lattice.Vector, size lattice.Int) (box, error) {
	if orders == nil {
		return box{}, nil
	}
	if size.Cmp(lattice.NewInt(maxBox)) > 0 {
		return box{}, fault.Limit("a simplex of the cone has volume %.30v; the limit for listing its points is %d", size, maxBox)
	}
	d := len(s.corners)
	if err := budget.Spend(ctx, d*int(narrow(size))); err != nil {
		return box{}, err
	}
	heights, denominator := s.heights()
	// The denominator divides the size, so it is small too.
	modulus := narrow(denominator)
	all := make([]int32, d, d*int(narrow(size)))
	for k, order := range orders {
		if order.Equal(one) {
			continue
		}
		unit := make([]int32, d)
		for i, height := range heights {
			unit[i] = narrow(s.normals[i][k].Mod(height).Mul(denominator.Div(height)))
		}
		for from := range len(all) * int(narrow(order)-1) {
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
	kept, half, compared := [][]int32{}, 0, 0
	var sums []int
	for i, x := range all {
		if i%256 == 0 {
			if err := budget.Spend(ctx, compared/2); err != nil {
				return box{}, err
			}
			compared = 0
		}
		// A sum has a summand of at most half its weight.
		for half < len(kept) && 2*sums[half] <= x.sum {
			half++
		}
		below := slices.IndexFunc(kept[:half], func(y []int32) bool { return atMost(y, x.coefficients) })
		if below < 0 {
			kept, sums, below = append(kept, x.coefficients), append(sums, x.sum), half
		}
		compared += 30 + below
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

// A lister visits some of the lattice points of a simplex, until visit fails.
type lister func(ctx context.Context, s *simplex, o work.Options, visit func(lattice.Vector) error) error

func visitAll(points iter.Seq[lattice.Vector], visit func(lattice.Vector) error) error {
	for point := range points {
		if err := visit(point); err != nil {
			return err
		}
	}
	return nil
}

// boxPoints lists the whole box.
func boxPoints(ctx context.Context, s *simplex, _ work.Options, visit func(lattice.Vector) error) error {
	orders, volume, err := s.classes(ctx)
	if err != nil {
		return err
	}
	b, err := s.box(ctx, orders, volume)
	if err != nil {
		return err
	}
	return visitAll(b.points, visit)
}

// generatingPoints lists points that, with the corners, generate all others.
func generatingPoints(ctx context.Context, whole *simplex, o work.Options, visit func(lattice.Vector) error) error {
	for pending := []*simplex{whole}; len(pending) > 0; {
		s := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		orders, volume, err := s.classes(ctx)
		var low lattice.Vector
		if err == nil && volume.Cmp(lattice.NewInt(smallVolume)) > 0 {
			low, err = s.lowPoint(ctx, volume)
		}
		switch {
		case err != nil:
		case low != nil:
			pending, err = append(pending, s.around(low)...), visit(low)
		default:
			err = s.irreduciblePoints(ctx, orders, volume, o, visit)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// irreduciblePoints lists the Hilbert basis of s, perhaps without the corners.
func (s *simplex) irreduciblePoints(ctx context.Context, orders lattice.Vector, volume lattice.Int, o work.Options, visit func(lattice.Vector) error) error {
	b, err := s.box(ctx, orders, volume)
	if _, tooLarge := errors.AsType[*fault.LimitError](err); tooLarge {
		// The work of project-and-lift depends on the size of the answer more than on the volume.
		solution, err := graver.Solve(ctx, graver.ConeOf(s.normals), o.Within("a large simplex"))
		if err != nil {
			return err
		}
		return visitAll(slices.Values(solution.Moves), visit)
	}
	if err == nil {
		b, err = b.irreducible(ctx)
	}
	if err != nil {
		return err
	}
	return visitAll(b.points, visit)
}
