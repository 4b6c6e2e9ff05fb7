package lift

import (
	"cmp"
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// A rule replaces a point's part from by to. With to nil, it says that a falling move applies at from.
type rule struct{ from, to lattice.Vector }

// rewriting decides where moves lead, also on infinite fibers. It is a Gröbner basis, by degree, of the ideal of the
// binomials of the tied moves and the leading monomials of the falling ones. That ideal is not saturated, so nothing cancels.
type rewriting []rule

// newRewriting is Buchberger's algorithm.
func newRewriting(ctx context.Context, w *walker, o work.Options) (rewriting, error) {
	var rules rewriting
	for _, a := range slices.Concat(w.byCell...) {
		if a.falls {
			rules.add(a.move.Minus(), nil)
		} else {
			rules.add(a.move.Minus(), a.move.Plus())
		}
	}
	for i := 0; i < len(rules); i++ {
		o.Report(work.Progress{Stage: "completing your moves", Done: i, Total: len(rules)})
		for _, earlier := range rules[:i] {
			if err := budget.Spend(ctx, len(rules)); err != nil {
				return nil, err
			}
			later := rules[i]
			if later.from.Dot(earlier.from).IsZero() && later.to != nil && earlier.to != nil {
				continue
			}
			both := later.from.Add(earlier.from.Sub(later.from).Plus())
			rules.add(later.apply(both), earlier.apply(both))
		}
	}
	return rules, nil
}

func (r rule) applies(point lattice.Vector) bool {
	for j, x := range r.from {
		if point[j].Cmp(x) < 0 {
			return false
		}
	}
	return true
}

func (r rule) apply(point lattice.Vector) lattice.Vector {
	if r.to == nil {
		return nil
	}
	return point.Sub(r.from).Add(r.to)
}

// reduce returns the least point that tied moves reach, or nil if they reach one where a falling move applies.
func (rules rewriting) reduce(point lattice.Vector) lattice.Vector {
	for point != nil {
		i := slices.IndexFunc(rules, func(r rule) bool { return r.applies(point) })
		if i < 0 {
			break
		}
		point = rules[i].apply(point)
	}
	return point
}

// add makes two points, either of which may be nil, reduce alike.
func (rules *rewriting) add(u, v lattice.Vector) {
	u, v = rules.reduce(u), rules.reduce(v)
	if u == nil || v != nil && cmp.Or(u.Degree().Cmp(v.Degree()), u.Cmp(v)) < 0 {
		u, v = v, u
	}
	if u != nil && (v == nil || !u.Equal(v)) {
		*rules = append(*rules, rule{u, v})
	}
}

// descends reports whether a path that never rises leads from a point to the goal or to a lower point.
func (rules rewriting) descends(from, goal lattice.Vector) bool {
	end := rules.reduce(from)
	return end == nil || end.Equal(rules.reduce(goal))
}
