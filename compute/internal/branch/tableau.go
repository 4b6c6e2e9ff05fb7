package branch

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

var one = lattice.NewInt(1)

// patience is how many pivots may follow the greedy rule before Bland's, which never cycles.
const patience = 30

// A tableau writes affine functions on a fiber in the slacks of some constraints, which are 0 at its vertex.
// A row has the value at the vertex and then a coefficient for each slack, all over one positive denominator.
// Unlike [lattice.Program], it goes on from its vertex when a bound is added.
type tableau struct {
	// entries has the rows of the restricted coordinates, of the coefficients of the basis, and of the cost.
	entries     lattice.Vector
	signs       int
	denominator lattice.Int
	// tight numbers the constraint of each column: a sign, or a bound on a coefficient.
	tight []int
	// lower and upper bound the coefficients; nil is no bound.
	lower, upper []*lattice.Int
}

func (t *tableau) row(i int) lattice.Vector { return t.entries[i*len(t.tight):][:len(t.tight)] }

func (t *tableau) coefficient(k int) lattice.Vector { return t.row(t.signs + k) }

func (t *tableau) objective() lattice.Vector { return t.row(t.signs + len(t.lower)) }

func (t *tableau) ceiling(row lattice.Vector) lattice.Int {
	return row[0].Neg().Div(t.denominator).Neg()
}

func (t *tableau) clone() *tableau {
	return &tableau{slices.Clone(t.entries), t.signs, t.denominator, slices.Clone(t.tight), slices.Clone(t.lower), slices.Clone(t.upper)}
}

// relaxation returns the tableau at an optimum of the linear program, or nil if that has no point.
func (f Fiber) relaxation(ctx context.Context, cost lattice.Vector) (*tableau, error) {
	rank, rows := len(f.Basis), slices.Concat(lattice.Matrix{f.Point}, f.Basis)
	t := &tableau{
		signs: len(f.Restricted), denominator: one, tight: slices.Repeat([]int{-1}, rank+1),
		lower: make([]*lattice.Int, rank), upper: make([]*lattice.Int, rank),
	}
	t.entries = slices.Concat(lattice.Transpose(lattice.Columns(rows, f.Restricted), t.signs)...)
	t.entries = slices.Concat(t.entries, slices.Concat(lattice.Identity(rank + 1)[1:]...), rows.Apply(cost))
	for c := 1; c <= rank; c++ {
		i := 0
		for i < t.signs && t.row(i)[c].IsZero() {
			i++
		}
		if i == t.signs {
			return nil, budget.ErrWithdrawn
		}
		if err := t.pivot(ctx, t.row(i), i, c); err != nil {
			return nil, err
		}
	}
	// Every vertex is optimal for the cost 0, so the dual method finds a feasible one.
	if feasible, err := t.restoreFor(ctx, make(lattice.Vector, rank+1)); !feasible {
		return nil, err
	}
	bounded, err := t.descend(ctx, t.objective(), 1)
	if err == nil && !bounded {
		err = budget.ErrWithdrawn
	}
	if err != nil {
		return nil, err
	}
	return t, nil
}

// pivot makes the slack of a constraint the variable of column c.
func (t *tableau) pivot(ctx context.Context, slack lattice.Vector, constraint, c int) error {
	slack = slices.Clone(slack)
	sign := lattice.NewInt(slack[c].Sign())
	p, divisor := slack[c], t.denominator.Mul(sign)
	wide := 0
	for row := range slices.Chunk(t.entries, len(slack)) {
		factor := row[c]
		for k, x := range row {
			var fits bool
			row[k], fits = crossDivide(x, p, factor, slack[k], divisor)
			if !fits {
				wide++
			}
		}
		row[c] = factor.Mul(sign)
	}
	t.denominator, t.tight[c] = p.Abs(), constraint
	return budget.Spend(ctx, 30+2*len(t.entries)+40*wide)
}

// crossDivide returns (a·b − c·d)/e, which must be an integer, and whether machine words were enough.
func crossDivide(a, b, c, d, e lattice.Int) (lattice.Int, bool) {
	wa, okA := a.Int64()
	wb, okB := b.Int64()
	wc, okC := c.Int64()
	wd, okD := d.Int64()
	we, okE := e.Int64()
	if okA && okB && okC && okD && okE {
		high, low := difference(wa, wb, wc, wd)
		if int64(high) < 0 {
			high, low = difference(wc, wd, wa, wb)
			we = -we
		}
		if size := uint64(max(we, -we)); high < size {
			if quotient, _ := bits.Div64(high, low, size); quotient <= math.MaxInt64 {
				return lattice.NewInt(int64(quotient) * (we>>63 | 1)), true
			}
		}
	}
	return a.Mul(b).Sub(c.Mul(d)).Div(e), false
}

// difference is a·b − c·d in two's complement.
func difference(a, b, c, d int64) (high, low uint64) {
	product := func(x, y int64) (high, low uint64) {
		high, low = bits.Mul64(uint64(x), uint64(y))
		return high - uint64(x>>63&y) - uint64(y>>63&x), low
	}
	highAB, lowAB := product(a, b)
	highCD, lowCD := product(c, d)
	low, borrow := bits.Sub64(lowAB, lowCD, 0)
	return highAB - highCD - borrow, low
}

// compareRatios returns the sign of a/b − c/d, for positive b and d.
func compareRatios(a, b, c, d lattice.Int) int {
	cross, _ := crossDivide(a, d, c, b, one)
	return cross.Sign()
}

// restore is the dual simplex method: it keeps the vertex optimal, and reports whether it could be made feasible.
func (t *tableau) restore(ctx context.Context) (bool, error) { return t.restoreFor(ctx, t.objective()) }

func (t *tableau) restoreFor(ctx context.Context, cost lattice.Vector) (bool, error) {
	for pivots := 0; ; pivots++ {
		constraint, slack := t.violated(pivots < patience)
		if slack == nil {
			return true, nil
		}
		enter := 0
		for c := 1; c < len(slack); c++ {
			if slack[c].Sign() <= 0 {
				continue
			}
			order := -1
			if enter > 0 {
				order = compareRatios(cost[c], slack[c], cost[enter], slack[enter])
			}
			if order < 0 || order == 0 && t.tight[c] < t.tight[enter] {
				enter = c
			}
		}
		if enter == 0 {
			return false, nil
		}
		if err := t.pivot(ctx, slack, constraint, enter); err != nil {
			return false, err
		}
	}
}

// violated returns the worst or the first constraint whose slack is negative, with that slack, or nil.
func (t *tableau) violated(worst bool) (constraint int, slack lattice.Vector) {
	for i := range t.signs {
		if row := t.row(i); row[0].Sign() < 0 && (slack == nil || worst && row[0].Cmp(slack[0]) < 0) {
			constraint, slack = i, row
		}
	}
	for k := 0; k < len(t.lower) && slack == nil; k++ {
		for side, bound := range []*lattice.Int{t.lower[k], t.upper[k]} {
			if bound == nil {
				continue
			}
			sign, distance := 1-2*side, t.coefficient(k)[0].Sub(bound.Mul(t.denominator))
			if distance.Sign() == -sign {
				constraint, slack = t.signs+2*k+side, t.coefficient(k).Scale(lattice.NewInt(sign))
				slack[0] = distance.Abs().Neg()
			}
		}
	}
	return constraint, slack
}

// descend is the primal simplex method, for sign times a row and without bounds. It reports whether there is a minimum.
func (t *tableau) descend(ctx context.Context, cost lattice.Vector, sign int) (bounded bool, err error) {
	for pivots := 0; err == nil; pivots++ {
		enter := 0
		for c := 1; c < len(cost); c++ {
			switch {
			case cost[c].Sign() != -sign:
			case enter == 0, pivots < patience && cost[c].Cmp(cost[enter]) == -sign, pivots >= patience && t.tight[c] < t.tight[enter]:
				enter = c
			}
		}
		if enter == 0 {
			return true, nil
		}
		leave := t.blocking(enter)
		if leave < 0 {
			return false, nil
		}
		err = t.pivot(ctx, t.row(leave), leave, enter)
	}
	return false, err
}

// blocking returns the first coordinate that reaches 0 as the slack of column c grows, or −1.
func (t *tableau) blocking(c int) int {
	leave := -1
	for i := range t.signs {
		row := t.row(i)
		if row[c].Sign() < 0 && (leave < 0 || compareRatios(row[0], row[c].Neg(), t.row(leave)[0], t.row(leave)[c].Neg()) < 0) {
			leave = i
		}
	}
	return leave
}

// width returns about how many values a restricted coordinate takes on the polytope, or 0 if they have no end.
// It moves the vertex.
func (t *tableau) width(ctx context.Context, i int) (lattice.Int, error) {
	if _, err := t.descend(ctx, t.row(i), 1); err != nil {
		return lattice.Int{}, err
	}
	least := t.ceiling(t.row(i))
	if bounded, err := t.descend(ctx, t.row(i), -1); !bounded {
		return lattice.Int{}, err
	}
	return t.ceiling(t.row(i)).Sub(least).Add(one), nil
}
