package completion

import (
	"context"
	"fmt"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// UnboundedError says that the costs have no minimum on any fiber.
type UnboundedError struct {
	// Ray is a move that can always be added, and lowers the cost.
	Ray lattice.Vector
}

func (e *UnboundedError) Error() string { return e.Unwrap().Error() }

// Unwrap presents the error as one in the user's costs.
func (e *UnboundedError) Unwrap() error {
	return &fault.InputError{
		Field:   "costs",
		Message: fmt.Sprintf("the cost is unbounded below: adding %v stays in the fiber and lowers it", e.Ray),
		Witness: e.Ray,
	}
}

// termOrder refines cost rows to a term order, with the ties broken as 4ti2 breaks them. Its vectors are in the order of a tower.
type termOrder struct {
	// forms are compared first: the costs, then the sum of the coordinates that can grow at no cost.
	forms lattice.Matrix
	// ties are the coordinates in the order in which the first that differs decides; more is better.
	ties []int
	// sugar is positive on the unbounded coordinates and follows the first cost where it can. It is nil if there are none.
	sugar lattice.Vector
}

func (t *tower) termOrder(ctx context.Context, costs lattice.Matrix) (*termOrder, error) {
	n := len(t.columns)
	o := &termOrder{forms: lattice.Map(costs, t.arrange)}
	for k := range t.active {
		o.ties = append(o.ties, k)
	}
	slices.SortFunc(o.ties[:t.bounded], func(a, b int) int { return t.columns[a] - t.columns[b] })
	if t.rank(t.bounded) == len(t.form) {
		return o, nil
	}
	// Each cost in turn must be non-negative on the cone of rays, and cuts it down to the face where it is 0.
	face, ray, sugar := lattice.Lattice{N: n, Basis: t.form[t.rank(t.bounded):]}, t.ray, make(lattice.Vector, n+1)
	free := make([]bool, n+1)
	for k := t.active; k < n; k++ {
		free[k] = true
	}
	for i, cost := range o.forms {
		withGain := lattice.Map(face.Basis, func(b lattice.Vector) lattice.Vector { return append(slices.Clip(b), cost.Dot(b).Neg()) })
		descent, weights, err := lattice.Lattice{N: n + 1, Basis: withGain}.RecessionWith(ctx, free)
		if err != nil {
			return nil, err
		}
		ray = descent[:n]
		if !descent[n].IsZero() {
			return nil, &UnboundedError{t.restore(ray)}
		}
		if i == 0 {
			sugar = weights
		}
		if face, err = face.Meet(ctx, lattice.Matrix{cost}); err != nil {
			return nil, err
		}
	}
	costless := make(lattice.Vector, n)
	o.sugar = sugar[:t.active]
	for k := t.bounded; k < t.active; k++ {
		costless[k], o.sugar[k] = lattice.NewInt(ray[k].Sign()), lattice.Max(o.sugar[k], lattice.NewInt(1))
	}
	o.forms = append(o.forms, costless)
	return o, nil
}

// isLastLift reports whether the last step of the lifting used this very order.
func (o *termOrder) isLastLift(t *tower) bool {
	for i, k := range o.ties {
		if k != t.bounded-1-i {
			return false
		}
	}
	return len(t.steps) > 0 && t.bounded == t.active && !slices.ContainsFunc(o.forms, func(form lattice.Vector) bool {
		return !t.form.Apply(form).IsZero()
	})
}

// sign is positive if m⁺ leads.
func (o *termOrder) sign(m lattice.Vector) int {
	for _, form := range o.forms {
		if s := m.Dot(form).Sign(); s != 0 {
			return s
		}
	}
	for _, k := range o.ties {
		if s := m[k].Sign(); s != 0 {
			return -s
		}
	}
	return 0
}

// Orient turns each move so that its positive part leads in the order of [Groebner].
func Orient(ctx context.Context, p Problem, costs, moves lattice.Matrix) (lattice.Matrix, error) {
	t, err := newTower(ctx, &p, nil)
	if err != nil {
		return nil, err
	}
	order, err := t.termOrder(ctx, costs)
	if err != nil {
		return nil, err
	}
	return lattice.Map(moves, func(m lattice.Vector) lattice.Vector {
		if order.sign(t.arrange(m)) < 0 {
			return m.Neg()
		}
		return m
	}), nil
}
