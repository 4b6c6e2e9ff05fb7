// Package fiber lists the points of fibers, and finds the components, sinks and projections of their graphs (§2).
package fiber

import (
	"context"
	"fmt"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// Fiber is a finite set {v ∈ ℕⁿ : v ∈ L + u}, ready to be listed. It may be empty.
type Fiber struct {
	// origin is u, or nil where the fiber is known to be empty.
	origin lattice.Vector
	levels []level
}

// InfiniteError says that a fiber holds v + k·Ray for each of its points v and each k ≥ 0.
type InfiniteError struct{ Ray lattice.Vector }

func (e *InfiniteError) Error() string {
	return fmt.Sprintf("the fiber is infinite: %v is a move with no negative entry, so it can be added again and again", e.Ray)
}

// Unwrap makes an infinite fiber the user's to act on.
func (e *InfiniteError) Unwrap() error { return &fault.InputError{Message: e.Error(), Witness: e.Ray} }

// OfPoint returns the fiber of b that has the margins of a point.
func OfPoint(ctx context.Context, b lattice.Matrix, point lattice.Vector) (*Fiber, error) {
	return OfMargins(ctx, b, len(point), b.Apply(point))
}

// OfMargins returns {v ∈ ℕⁿ : b·v = margins}, or an [*InfiniteError].
func OfMargins(ctx context.Context, b lattice.Matrix, n int, margins lattice.Vector) (*Fiber, error) {
	gradings, open := oneSignedRows(b, n, margins)

	// In the echelon form of (bᵀ | I), the rows that start within bᵀ solve for the margins, and the rest span the kernel.
	h, columns := len(b), lattice.Transpose(b, n)
	rows := make(lattice.Matrix, len(open))
	for k, j := range open {
		rows[k] = slices.Concat(columns[j], lattice.Unit(len(open), k))
	}
	echelon, err := lattice.Hermite(ctx, rows, h+len(open))
	if err != nil {
		return nil, err
	}
	widen := func(row lattice.Vector) lattice.Vector {
		v := make(lattice.Vector, n)
		for k, j := range open {
			v[j] = row[h+k]
		}
		return v
	}
	rest := slices.Concat(margins.Neg(), make(lattice.Vector, len(open)))
	var kernel lattice.Matrix
	for _, row := range echelon {
		if pivot := lattice.Lead(row); pivot < h {
			lattice.AddMultiple(rest, rest[pivot].Div(row[pivot]).Neg(), row)
		} else {
			kernel = append(kernel, widen(row))
		}
	}
	if !rest[:h].IsZero() {
		return &Fiber{}, nil
	}
	return finite(ctx, kernel, widen(rest), gradings)
}

// oneSignedRows returns the rows of b that have one sign, made non-negative, and the cells that their margins leave room
// in. Dropping the other cells is what makes a small fiber of a large model cheap.
func oneSignedRows(b lattice.Matrix, n int, margins lattice.Vector) (gradings lattice.Matrix, open []int) {
	closed := make([]bool, n)
	for i, row := range b {
		room := margins[i]
		if lead := lattice.Lead(row); lead >= 0 && row[lead].Sign() < 0 {
			row, room = row.Neg(), room.Neg()
		}
		if !lattice.NonNegative(row) {
			continue
		}
		gradings = append(gradings, row)
		for j, x := range row {
			closed[j] = closed[j] || x.Cmp(room) > 0
		}
	}
	for j := range n {
		if !closed[j] {
			open = append(open, j)
		}
	}
	return gradings, open
}

// OfLattice returns the points of l + point that have no negative entry, or an [*InfiniteError].
func OfLattice(ctx context.Context, l lattice.Lattice, point lattice.Vector) (*Fiber, error) {
	echelon, err := lattice.Hermite(ctx, l.Basis, l.N)
	if err != nil {
		return nil, err
	}
	return finite(ctx, echelon, point, nil)
}

// finite prepares the fiber of origin under a lattice in echelon form. Each grading is ≥ 0 and orthogonal to the lattice.
func finite(ctx context.Context, echelon lattice.Matrix, origin lattice.Vector, gradings lattice.Matrix) (*Fiber, error) {
	if !boundedBy(gradings, echelon, len(origin)) {
		ray, grading, err := lattice.Lattice{N: len(origin), Basis: echelon}.Recession(ctx)
		if err != nil {
			return nil, err
		}
		if !ray.IsZero() {
			return emptyOrInfinite(ctx, echelon, origin, ray)
		}
		gradings = append(gradings, grading)
	}
	return newFiber(echelon, origin, gradings), nil
}

// boundedBy reports whether each cell that a move can change has positive weight in some grading.
func boundedBy(gradings, moves lattice.Matrix, n int) bool {
	for j := range n {
		touches := func(row lattice.Vector) bool { return !row[j].IsZero() }
		if !slices.ContainsFunc(gradings, touches) && slices.ContainsFunc(moves, touches) {
			return false
		}
	}
	return true
}

// emptyOrInfinite decides a fiber that has a ray of largest support. The ray makes its own cells as large as needed, so
// only the others, whose fiber is finite, can leave it empty.
func emptyOrInfinite(ctx context.Context, moves lattice.Matrix, origin, ray lattice.Vector) (*Fiber, error) {
	var others []int
	for j, x := range ray {
		if x.IsZero() {
			others = append(others, j)
		}
	}
	infinite := &InfiniteError{Ray: ray}
	origin = lattice.Pick(origin, others)
	if lattice.NonNegative(origin) {
		return nil, infinite
	}
	shadow, err := OfLattice(ctx, lattice.Lattice{N: len(others), Basis: lattice.Columns(moves, others)}, origin)
	if err != nil {
		return nil, err
	}
	for _, err := range shadow.All(ctx) {
		if err != nil {
			return nil, err
		}
		return nil, infinite
	}
	return &Fiber{}, nil
}

// Points lists the fiber in rising lexicographic order. With more than limit points it gives a [*fault.LimitError].
func (f *Fiber) Points(ctx context.Context, limit int) (lattice.Matrix, error) {
	points := lattice.Matrix{}
	for v, err := range f.All(ctx) {
		if err != nil {
			return nil, err
		}
		if len(points) == limit {
			return nil, fault.Limit("the fiber has more than %d points, which is the limit for listing it", limit)
		}
		points = append(points, slices.Clone(v))
	}
	return points, nil
}
