package fiber

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// The points of a fiber are u + t₁h₁ + … + t_d·h_d for an echelon basis h of the lattice, and the search fixes t₁, t₂, …
// in turn. A form w ≥ 0 that is orthogonal to all later h bounds the current t, since w·v ≥ 0 at every point v.

const stepsPerNode = 20

// level is one basis vector with the forms that bound its coefficient.
type level struct {
	step   sparse
	bounds []bound
}

// bound says that form·v ≥ 0. Each step of its level changes form·v by slope, which is not 0.
type bound struct {
	form  sparse
	slope lattice.Int
}

// newFiber starts each level with the cells that it fixes for good, and with what each grading leaves for later cells.
func newFiber(echelon lattice.Matrix, origin lattice.Vector, gradings lattice.Matrix) *Fiber {
	f := &Fiber{origin: origin, levels: make([]level, len(echelon))}
	fixedAt := slices.Repeat([]int{-1}, len(origin))
	for k, row := range echelon {
		f.levels[k].step = sparseOf(row)
		for _, t := range f.levels[k].step {
			fixedAt[t.index] = k
		}
	}
	add := func(k int, form sparse) {
		if slope := form.dot(echelon[k]); !slope.IsZero() {
			f.levels[k].bounds = append(f.levels[k].bounds, bound{form, slope})
		}
	}
	for j, k := range fixedAt {
		if k >= 0 {
			add(k, sparse{{j, one}})
		} else if origin[j].Sign() < 0 {
			return &Fiber{}
		}
	}
	for _, grading := range gradings {
		form := sparseOf(grading)
		slices.SortFunc(form, func(a, b term) int { return cmp.Compare(fixedAt[a.index], fixedAt[b.index]) })
		for i := 1; i < len(form); i++ {
			if k := fixedAt[form[i-1].index]; k >= 0 && k < fixedAt[form[i].index] {
				add(k, form[i:])
			}
		}
	}
	return f
}

// All yields the points in rising lexicographic order. A vector is valid only until the next one, and is not to be changed.
func (f *Fiber) All(ctx context.Context) iter.Seq2[lattice.Vector, error] {
	return func(yield func(lattice.Vector, error) bool) {
		if f.origin == nil {
			return
		}
		s := newSearch(slices.Clone(f.levels), f.origin)
		if err := s.run(ctx, yield); err != nil {
			yield(nil, err)
		}
	}
}

type search struct {
	levels []level
	// at is never stepped back: no bound of a level depends on the steps of later levels.
	at lattice.Vector
	// left counts the steps that each fixed level has yet to take.
	left lattice.Vector
	// Once the dead ends outnumber the points by patience, the search learns a new bound.
	deadEnds, patience int
}

func newSearch(levels []level, origin lattice.Vector) *search {
	d := len(levels)
	s := &search{levels: levels, at: slices.Clone(origin), left: make(lattice.Vector, d)}
	s.patience = 64 + d*d*len(origin)/16 // dead ends that take about as long as one linear program
	return s
}

func (s *search) run(ctx context.Context, yield func(lattice.Vector, error) bool) error {
	// k levels are fixed. If onward, level k has been searched up to its current step.
	for k, onward, nodes := 0, false, 0; ; nodes++ {
		if nodes%1024 == 0 {
			if err := budget.Spend(ctx, min(nodes, 1024)*stepsPerNode); err != nil {
				return err
			}
		}
		switch {
		case k == len(s.levels):
			if !yield(s.at, nil) {
				return nil
			}
			s.deadEnds = max(0, s.deadEnds-1)
		case s.enter(k, onward):
			k, onward = k+1, false
			continue
		case s.deadEnds < s.patience:
			s.deadEnds++
		default:
			fixed, err := s.learn(ctx, k)
			if err != nil || fixed == 0 {
				return err
			}
			if fixed > 0 {
				k, onward = fixed-1, true
				continue
			}
		}
		k--
		for k >= 0 && s.left[k].IsZero() {
			k--
		}
		if k < 0 {
			return nil
		}
		s.levels[k].step.addTo(s.at, one)
		s.left[k] = s.left[k].Sub(one)
		k, onward = k+1, false
	}
}

// enter moves to the first step of level k that its bounds allow, past the current one if onward.
func (s *search) enter(k int, onward bool) bool {
	low, hasLow := one, onward
	high, hasHigh := one, false
	for _, b := range s.levels[k].bounds {
		steps := b.form.dot(s.at)
		if size := b.slope.Abs(); !size.Equal(one) {
			steps = steps.Div(size)
		}
		if b.slope.Sign() < 0 {
			if !hasHigh || steps.Cmp(high) < 0 {
				high, hasHigh = steps, true
			}
		} else if least := steps.Neg(); !hasLow || least.Cmp(low) > 0 {
			low, hasLow = least, true
		}
	}
	s.left[k] = high.Sub(low)
	if s.left[k].Sign() < 0 {
		return false
	}
	s.levels[k].step.addTo(s.at, low)
	return true
}

// learn finds the fewest of the k fixed levels that already rule out every real point, and keeps the proof as a bound of
// the last of them. It returns their number, or −1 if real points remain. This is Fourier–Motzkin elimination, done only
// where the search needs it.
func (s *search) learn(ctx context.Context, k int) (int, error) {
	s.deadEnds = 0
	proof, err := s.refute(ctx, k)
	if err != nil || proof == nil {
		s.patience *= 2
		return -1, err
	}
	for feasible := -1; feasible+1 < k; {
		middle := (feasible + k) / 2
		earlier, err := s.refute(ctx, middle)
		switch {
		case err != nil:
			return -1, err
		case earlier == nil:
			feasible = middle
		default:
			k, proof = middle, earlier
		}
	}
	if k > 0 {
		last := &s.levels[k-1]
		last.bounds = append(slices.Clip(last.bounds), bound{sparseOf(proof), last.step.dot(proof)})
	}
	return k, nil
}

// refute returns a form w ≥ 0 with w·at < 0 that the levels from k on cannot change, or nil. By Farkas' lemma there is one
// exactly if no real point has the first k steps of at.
func (s *search) refute(ctx context.Context, k int) (lattice.Vector, error) {
	n := len(s.at)
	rows := lattice.Matrix{slices.Repeat(lattice.Vector{one}, n)}
	for _, l := range s.levels[k:] {
		row := make(lattice.Vector, n)
		l.step.addTo(row, one)
		rows = append(rows, row)
	}
	best, err := lattice.Program{A: rows, B: lattice.Unit(len(rows), 0), C: s.at}.Minimize(ctx)
	if err != nil || best.X == nil || best.X.Dot(s.at).Sign() >= 0 {
		return nil, err
	}
	return lattice.Primitive(best.X), nil
}
