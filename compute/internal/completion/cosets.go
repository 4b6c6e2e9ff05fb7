package completion

import (
	"context"
	"errors"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// Cosets finds, for many vectors v, the moves in v + K that a basis needs for fibers with two layers, of which each
// is a fiber of the kernel K. The completions of K are done once. It is safe for concurrent use.
//
// A move in v + K gets two more coordinates in front, 1 and −1, which say in which layer its ends lie.
type Cosets struct {
	tower *tower
	// steps has the Gröbner basis of K after each step of the lifting, and final the basis that was asked for.
	steps []*settled
	final *settled
	// generators is the last of steps again, to be indexed on all coordinates.
	generators *settled
	// order is nil for a Markov basis.
	order *termOrder
}

const (
	layers = 2
	// Each coset repeats the work on the kernel a few times over, so a further order is tried for each cosetsPerOrder.
	cosetsPerOrder = 20
	maxTriedOrders = 6
)

// ErrInfiniteFibers says that [NewCosets] was given a lattice with infinite fibers.
var ErrInfiniteFibers = errors.New("the fibers of the kernel are infinite")

// NewCosets prepares for minimal Markov bases or, with costs, reduced Gröbner bases, in about so many cosets.
// The kernel must not be 0.
func NewCosets(ctx context.Context, kernel lattice.Lattice, costs lattice.Matrix, cosets int, o work.Options) (*Cosets, error) {
	grading, err := kernel.Grading(ctx, nil)
	if err != nil {
		return nil, err
	}
	if len(lattice.Support(grading)) < kernel.N {
		return nil, ErrInfiniteFibers
	}
	first, err := firstTower(ctx, &Problem{Lattice: kernel})
	if err != nil {
		return nil, err
	}
	o.Checkpoints = nil // a checkpoint holds only one step
	t, err := first.liftInBestOrder(ctx, o, true)
	if err == nil {
		t, err = t.inLeanerOrder(ctx, min(cosets/cosetsPerOrder, maxTriedOrders), o)
	}
	if err != nil {
		return nil, err
	}
	c := &Cosets{tower: t.tower, generators: settle(t.generators)}
	for _, basis := range t.bases {
		c.steps = append(c.steps, settle(basis))
	}
	final := t.minimalTask(t.generators)
	if costs != nil {
		if c.order, err = t.termOrder(ctx, costs); err != nil {
			return nil, err
		}
		final = t.groebnerTask(t.generators, c.order)
	}
	basis, err := final.run(ctx, o)
	c.final = settle(basis)
	return c, err
}

// IsMarkov reports whether the cosets were prepared without costs.
func (c *Cosets) IsMarkov() bool { return c.order == nil }

// Moves returns the moves in v + K, sorted.
func (c *Cosets) Moves(ctx context.Context, v lattice.Vector, o work.Options) (lattice.Matrix, error) {
	v = c.tower.arrange(v)
	t := c.tower.withLayers(v)
	first := t.steps[0].from
	current := listOf(lattice.Matrix{t.form[0][:first]}, first)
	twoLayers := func(width int) bounds {
		return bounds{{slices.Concat(lattice.NewVector(1, 1), make(lattice.Vector, width-layers)), lattice.NewInt(1)}}
	}
	for i, s := range t.steps {
		kernel, err := t.kernel(ctx, s.from, s.to)
		if err != nil {
			return nil, err
		}
		lift := t.liftTask(i, t.extend(current, s.to, kernel))
		lift.bounds, lift.settled = twoLayers(s.to-1), c.steps[i]
		if current, err = lift.run(ctx, o); err != nil {
			return nil, err
		}
	}
	final := t.minimalTask(current)
	final.settled, final.connecting = c.generators, c.final
	if c.order != nil {
		final = t.groebnerTask(current, c.order)
		final.sign = func(m lattice.Vector) int { return c.order.sign(m[layers:]) }
		final.settled = c.final
	}
	final.bounds = twoLayers(t.bounded)
	found, err := final.run(ctx, o)
	if err != nil {
		return nil, err
	}
	return c.restoreAll(found), nil
}

// restoreAll returns the moves without the layers, in the problem's coordinates and each in v + K.
func (c *Cosets) restoreAll(found moves) lattice.Matrix {
	n := len(c.tower.columns)
	entries, moves := make(lattice.Vector, found.count*n), make(lattice.Matrix, found.count)
	for i, m := range found.all {
		moves[i] = entries[i*n:][:n:n]
		for k, j := range c.tower.columns {
			moves[i][j] = m[layers+k].Mul(m[0])
		}
	}
	lattice.Sort(moves)
	return moves
}

// withLayers returns the tower of K + ℤ·(1, −1, v), with the steps of K.
func (t *tower) withLayers(v lattice.Vector) *tower {
	n, one := len(t.columns)+layers, lattice.NewInt(1)
	graded := func(weights lattice.Vector) lattice.Vector {
		gain, least := weights.Dot(v), leastWeight(weights)
		first := lattice.Max(gain.Neg(), lattice.Int{}).Add(least)
		return slices.Concat(lattice.Vector{first, first.Add(gain)}, weights)
	}
	u := &tower{Problem: &Problem{}, columns: make([]int, n), bounded: n, active: n, grading: graded(t.grading)}
	u.form, u.pivots = lattice.Matrix{slices.Concat(lattice.Vector{one, one.Neg()}, v)}, []int{0}
	for i, row := range t.form {
		u.form = append(u.form, slices.Concat(make(lattice.Vector, layers), row))
		u.pivots = append(u.pivots, t.pivots[i]+layers)
	}
	for _, s := range t.steps {
		u.steps = append(u.steps, step{from: s.from + layers, to: s.to + layers, grading: graded(s.grading)})
	}
	return u
}
