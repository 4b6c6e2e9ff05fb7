package graver

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/fiberlift/fiberlift/compute/internal/automorphism"
	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// A tower holds the minimal vectors of ever larger projections of a lattice.
type tower struct {
	problem Problem
	options work.Options
	saver   *work.Saver
	// steps counts those of the climb, and savedSteps those of the checkpoint that it is catching up with.
	steps      atomic.Int64
	savedSteps int64

	// columns are the coordinates in the order of the store: the lifted ones, the others that ⊑ looks at, the free ones.
	columns            []column
	lifted, restricted int
	// basis is in Hermite form. Its first rank rows have their pivots on the diagonal, and the others are the free part.
	basis lattice.Matrix
	rank  int
	// span is the lattice with its columns by index, and finder looks for its symmetries once a step is worth it.
	span   lattice.Lattice
	finder *automorphism.Finder

	// vectors are in range and minimal on the lifted coordinates. They carry the other coordinates along.
	vectors store
	// symmetric says that the vectors 2i and 2i + 1 are the negatives of each other.
	symmetric bool
	// truncated says that a conformal sum of vectors in range can be out of range.
	truncated bool
}

// A column is a coordinate of the problem or, from index N on, the value of an inequality.
type column struct {
	Range
	index int
	// line is the same for columns that are multiples of each other on the lattice.
	line int
}

func newTower(ctx context.Context, p Problem, o work.Options) (*tower, error) {
	t := &tower{problem: p, options: o, symmetric: true, truncated: p.MaxDegree > 0}
	basis := lattice.Map(p.Basis, func(v lattice.Vector) lattice.Vector { return slices.Concat(v, p.Inequalities.Apply(v)) })
	ranges := slices.Concat(make([]Range, p.N), NonNegative(len(p.Inequalities)))
	copy(ranges, p.Ranges)
	basis, err := spanOfCone(ctx, basis, ranges)
	if err != nil {
		return nil, err
	}
	t.span = lattice.Lattice{N: len(ranges), Basis: basis}
	var bounded, unbounded, free []column
	lines := map[string]int{}
	for i, entries := range lattice.Transpose(basis, len(ranges)) {
		direction := lattice.Upright(lattice.Primitive(entries)).String()
		if _, known := lines[direction]; !known {
			lines[direction] = i
		}
		c := column{ranges[i], i, lines[direction]}
		switch {
		case c.Free:
			free = append(free, column{Range: Range{Free: true}, index: i})
		case c.bounded():
			bounded = append(bounded, c)
			t.truncated = t.truncated || c.Lower != nil && !c.Lower.IsZero() || c.Upper != nil && !c.Upper.IsZero()
		default:
			unbounded = append(unbounded, c)
		}
	}
	// Bounds shrink the tower from the moment that they are lifted, so they get the first chance to be pivots.
	t.columns, t.restricted = slices.Concat(bounded, unbounded, free), len(bounded)+len(unbounded)
	pivots, err := choosePivots(ctx, lattice.Columns(basis, t.indices()[:t.restricted]))
	if err != nil {
		return nil, err
	}
	slices.Sort(pivots)
	for to, from := range pivots {
		t.columns[to], t.columns[from] = t.columns[from], t.columns[to]
	}
	t.rank, t.vectors = len(pivots), newStore(nil, len(t.columns))
	t.basis, err = lattice.Hermite(ctx, lattice.Columns(basis, t.indices()), len(t.columns))
	return t, err
}

// spanOfCone cuts a lattice down to where the signs leave room. If they force some coordinates to be 0, a projection
// that does not see this yet can have far more minimal vectors than the lattice.
func spanOfCone(ctx context.Context, basis lattice.Matrix, ranges []Range) (lattice.Matrix, error) {
	n := len(ranges)
	unsigned, turned := make([]bool, n), basis.Clone()
	for i, r := range ranges {
		unsigned[i] = r.Free || r.hasBothSigns()
		for k := 0; k < len(turned) && !r.holds(lattice.NewInt(1)); k++ {
			turned[k][i] = turned[k][i].Neg()
		}
	}
	if !slices.Contains(unsigned, false) {
		return basis, nil
	}
	_, grading, err := lattice.Lattice{N: n, Basis: turned}.RecessionWith(ctx, unsigned)
	if err != nil || grading.IsZero() {
		return basis, err
	}
	var vanishing lattice.Matrix
	for i, weight := range grading {
		if !weight.IsZero() {
			vanishing = append(vanishing, lattice.Unit(n, i))
		}
	}
	span, err := lattice.Lattice{N: n, Basis: basis}.Meet(ctx, vanishing)
	return span.Basis, err
}

func (t *tower) indices() []int {
	indices := make([]int, len(t.columns))
	for i, c := range t.columns {
		indices[i] = c.index
	}
	return indices
}

// places is the inverse of indices.
func (t *tower) places() []int {
	places := make([]int, len(t.columns))
	for place, c := range t.columns {
		places[c.index] = place
	}
	return places
}

// climb lifts every coordinate that ⊑ looks at.
func (t *tower) climb(ctx context.Context) error {
	ctx = budget.Count(ctx, &t.steps)
	if err := t.resume(ctx); err != nil {
		return err
	}
	for t.rank > 0 && t.lifted < t.restricted {
		if err := budget.Spend(ctx, t.vectors.count()*len(t.columns)/2); err != nil {
			return err
		}
		if err := t.lift(ctx, t.prepare()); err != nil {
			return err
		}
		t.restrict()
	}
	return nil
}

// lift takes the step for the next column, in which about this many pairs of vectors differ in sign.
func (t *tower) lift(ctx context.Context, pairs int) (err error) {
	if pairs == 0 {
		return nil
	}
	var group []automorphism.Permutation
	if pairs >= symmetryThreshold {
		if group, err = t.stabilizer(ctx); err != nil {
			return err
		}
	}
	return t.complete(ctx, group, 0)
}

// prepare puts the column to lift after the lifted ones. It returns about how many pairs differ in sign there, or 0
// if no new vector can become minimal.
func (t *tower) prepare() (pairs int) {
	if t.lifted < t.rank {
		// Above a pivot of 1, the Hermite form has only zeros.
		if t.basis[t.lifted][t.lifted].Equal(lattice.NewInt(1)) {
			return 0
		}
		t.takeResidues()
		return t.vectors.count() * t.vectors.count() / 4
	}
	// Vectors that agree in sign on a column do so on its multiples, so those bring nothing new.
	lines := make([]bool, len(t.columns))
	for _, c := range t.columns[:t.lifted] {
		lines[c.line] = true
	}
	rest := t.columns[t.lifted:t.restricted]
	next := slices.IndexFunc(rest, func(c column) bool { return lines[c.line] })
	if next < 0 {
		next, pairs = t.cheapest()
	}
	if next > 0 {
		rest[0], rest[next] = rest[next], rest[0]
		t.vectors.swapColumns(t.lifted, t.lifted+next)
	}
	return pairs
}

// cheapest returns the place, among the columns still to be lifted, of the one with the fewest pairs of opposite sign.
func (t *tower) cheapest() (next, pairs int) {
	positive, negative := make([]int, t.restricted), make([]int, t.restricted)
	t.vectors.tally(t.lifted, positive, negative)
	for i := t.lifted; i < t.restricted; i++ {
		if count := positive[i] * negative[i]; i == t.lifted || count < pairs {
			next, pairs = i-t.lifted, count
		}
	}
	return next, pairs
}

// restrict counts the next coordinate as lifted, and drops the vectors that it puts out of range.
func (t *tower) restrict() {
	c := t.columns[t.lifted]
	if t.lifted < t.rank {
		t.vectors = extend(extend(t.vectors, t.basis[t.lifted]), t.basis[t.lifted].Neg())
	}
	t.lifted++
	if !c.bounded() && t.problem.MaxDegree == 0 {
		return
	}
	var kept []int
	v := make(lattice.Vector, t.lifted)
	for id := range t.vectors.count() {
		x := t.vectors.entry(id, t.lifted-1)
		admitted := c.holds(x)
		if admitted && t.problem.MaxDegree > 0 && !x.IsZero() {
			t.vectors.read(v, id)
			admitted = t.admits(v)
		}
		if admitted {
			kept = append(kept, id)
		}
	}
	t.vectors.keep(kept)
	t.symmetric = t.symmetric && c.symmetric()
}

// admits reports whether the leading coordinates of a vector keep to the bounds and the maximal degree.
func (t *tower) admits(leading lattice.Vector) bool {
	var parts bySign[lattice.Int]
	for i, x := range leading {
		if !t.columns[i].holds(x) {
			return false
		}
		if part := parts.of(x.Sign()); t.columns[i].index < t.problem.N {
			*part = part.Add(x.Abs())
		}
	}
	return t.allowsDegree(lattice.Max(*parts.of(-1), *parts.of(1)))
}

func (t *tower) allowsDegree(degree lattice.Int) bool {
	return t.problem.MaxDegree == 0 || degree.Cmp(lattice.NewInt(t.problem.MaxDegree)) <= 0
}

func (t *tower) report() {
	moves := t.vectors.count()
	if t.symmetric {
		moves /= 2
	}
	t.options.Report(work.Progress{Stage: "lifting coordinates", Done: t.lifted, Total: t.restricted, Moves: moves})
}
