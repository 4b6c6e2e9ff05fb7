package model

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/lift"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// centre returns the kind of factor that can do without a description of its projected fibers: the one with the
// largest kernel, if it occurs once. Otherwise it returns unset.
func (p *product) centre() int {
	rank := func(s side) int { return p.kinds[s.kind].plain.kernelRank(p.kinds[s.kind].plain.all()) }
	largest := slices.MaxFunc(p.sides, func(a, b side) int { return rank(a) - rank(b) })
	copies := slices.DeleteFunc(slices.Clone(p.sides), func(s side) bool { return s.kind != largest.kind })
	if len(copies) > 1 || p.kinds[largest.kind].isStar() {
		return unset
	}
	return largest.kind
}

// stepsFromCentre is Theorem 16 along the margin on the centre. A fiber of the product projects to a fiber of the
// centre, cut by the inequalities of the other factors. So the moves of an inequality basis are the only lifts that the
// centre needs, and their images are a PFI basis.
func (p *product) stepsFromCentre(ctx context.Context, centre int, others []*lift.Description, o work.Options) ([]step, error) {
	f := p.kinds[centre]
	system, err := f.projection.CutBy(ctx, others)
	if err != nil {
		return nil, err
	}
	basis, err := system.Basis(ctx, nil, o.Within("inequality basis of "+f.plain.String()))
	if err != nil {
		return nil, err
	}
	basis = slices.DeleteFunc(basis, func(m lattice.Vector) bool { return f.projection.Map.Apply(m).IsZero() })
	basis, err = f.oneOfEachOrbit(ctx, basis, o)
	if err != nil {
		return nil, err
	}
	var steps []step
	for _, g := range lattice.Unsigned(lattice.Map(basis, f.projection.Map.Apply)) {
		s := step{move: g, lifts: make([][]tableau, len(p.kinds))}
		for _, m := range lift.Over(basis, f.projection.Map, g) {
			s.lifts[centre] = append(s.lifts[centre], f.plain.Tableau(m.Plus()))
		}
		steps = append(steps, s)
	}
	return steps, p.addLifts(ctx, steps, centre, o)
}

// oneOfEachOrbit keeps one of the moves whose ends have the same fibers in the filled factor, up to its own symmetries
// and the levels of S. These act on the product.
func (f *factor) oneOfEachOrbit(ctx context.Context, moves lattice.Matrix, o work.Options) (lattice.Matrix, error) {
	group, keys := f.filled.fixing(f.shared, false), make([]string, len(moves))
	err := inChunks(ctx, o, len(moves), func(ctx context.Context, i int) error {
		plus, minus := f.plain.Tableau(moves[i].Plus()), f.plain.Tableau(moves[i].Minus())
		keys[i] = min(group.Key(plus, minus), group.Key(minus, plus))
		return budget.Spend(ctx, 2*keyCost)
	})
	var kept lattice.Matrix
	seen := map[string]bool{}
	for i, key := range keys {
		if !seen[key] {
			seen[key] = true
			kept = append(kept, moves[i])
		}
	}
	return kept, err
}
