package lift

import (
	"container/heap"
	"context"
	"errors"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/order"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// maxVisited bounds the entries of the points that one search visits.
const maxVisited = 1_000_000

// errUndecided says that a search for a path ran out of room.
var errUndecided = errors.New("the search for a path visited too many points")

// Missing returns the moves m of a known Gröbner basis of a lattice in ℤⁿ whose work the given moves do not do: no path
// that never rises leads from m⁺ to m⁻ or to a point below m⁺. The given moves are a Gröbner basis exactly if there is
// none (Lemma 2), and every fiber on which they fail contains a translate of the fiber of one.
// A search decides most moves at once, and a completion the rest.
func Missing(ctx context.Context, moves, known lattice.Matrix, n int, costs order.Preorder, o work.Options) (lattice.Matrix, error) {
	w := newWalker(moves, n, costs)
	isOutside, err := outsideOf(ctx, moves, n)
	if err != nil {
		return nil, err
	}
	found, undecided := make([]bool, len(known)), make([]bool, len(known))
	err = work.Each(ctx, o, len(known), func(ctx context.Context, i int, _ work.Options) (err error) {
		o.Report(work.Progress{Stage: "looking for paths", Done: i, Total: len(known)})
		m := known[i]
		if len(costs) == 0 && isOutside(m) {
			return nil
		}
		found[i], err = w.descends(ctx, m.Plus(), m.Minus())
		if errors.Is(err, errUndecided) && len(costs) == 0 { // the other end may lie in a small component
			found[i], err = w.descends(ctx, m.Minus(), m.Plus())
		}
		undecided[i] = errors.Is(err, errUndecided)
		if undecided[i] {
			return nil
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	var rules rewriting
	if slices.Contains(undecided, true) {
		if rules, err = newRewriting(ctx, w, o); err != nil {
			return nil, err
		}
	}
	var missing lattice.Matrix
	for i, m := range known {
		if !found[i] && (!undecided[i] || !rules.descends(m.Plus(), m.Minus())) {
			missing = append(missing, m)
		}
	}
	return missing, nil
}

// arrow is a move that does not rise, with the cells that it takes from.
type arrow struct {
	move  lattice.Vector
	takes []int
	falls bool
}

type walker struct {
	have map[string]bool
	// byCell files each arrow under the first cell that it takes from, or under n if there is none.
	byCell [][]arrow
}

func newWalker(moves lattice.Matrix, n int, costs order.Preorder) *walker {
	w := &walker{have: map[string]bool{}, byCell: make([][]arrow, n+1)}
	for _, move := range lattice.Unsigned(moves) {
		for _, m := range []lattice.Vector{move, move.Neg()} {
			sign := costs.Sign(m)
			if sign > 0 {
				continue
			}
			a, cell := arrow{move: m, falls: sign < 0}, n
			for j, x := range m {
				if x.Sign() < 0 {
					a.takes, cell = append(a.takes, j), min(cell, j)
				}
			}
			w.have[m.String()], w.byCell[cell] = true, append(w.byCell[cell], a)
		}
	}
	return w
}

// descends searches from a point, nearest to the goal first, until it finds the goal or a way down.
func (w *walker) descends(ctx context.Context, from, goal lattice.Vector) (bool, error) {
	queue, seen := &frontier{{point: from}}, map[string]bool{from.String(): true}
	for queue.Len() > 0 {
		u := heap.Pop(queue).(visit).point
		if w.have[goal.Sub(u).String()] {
			return true, nil
		}
		for cell, arrows := range w.byCell {
			if cell < len(u) && u[cell].IsZero() {
				continue
			}
			for _, a := range arrows {
				if slices.ContainsFunc(a.takes, func(j int) bool { return u[j].Add(a.move[j]).Sign() < 0 }) {
					continue
				}
				if a.falls {
					return true, nil
				}
				v := u.Add(a.move)
				if key := v.String(); !seen[key] {
					seen[key] = true
					heap.Push(queue, visit{v, v.Sub(goal).Degree()})
				}
			}
		}
		if len(seen) > maxVisited/(len(u)+16) {
			return false, errUndecided
		}
		if err := ctx.Err(); err != nil {
			return false, err
		}
	}
	return false, nil
}

type visit struct {
	point    lattice.Vector
	distance lattice.Int
}

// frontier is a [heap.Interface].
type frontier []visit

func (f *frontier) Len() int           { return len(*f) }
func (f *frontier) Less(i, j int) bool { return (*f)[i].distance.Cmp((*f)[j].distance) < 0 }
func (f *frontier) Swap(i, j int)      { (*f)[i], (*f)[j] = (*f)[j], (*f)[i] }
func (f *frontier) Push(x any)         { *f = append(*f, x.(visit)) }

func (f *frontier) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}
