package lift

import (
	"context"
	"errors"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/order"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// maxPairs bounds the pairs of points in all projected fibers with holes together.
const maxPairs = 200_000

// bridgeHoles extends an inequality basis of the system to the projected fibers with holes, and if asked to all
// intersections with them. It goes through the differences of their points from the shortest up, and keeps one if
// some pair of points is not yet joined without it. This is the proof of Lemma 48, for any finite set of holes.
func bridgeHoles(ctx context.Context, descriptions []*Description, s System, basis lattice.Matrix, costs order.Preorder, intersections bool, o work.Options) (lattice.Matrix, error) {
	patches, err := newPatches(ctx, descriptions, s, basis, intersections)
	if err != nil {
		for _, d := range descriptions {
			if errors.Is(err, ErrUndescribed) && len(d.holed) > 0 {
				d.Route, d.Obstacle = Direct, largeHoled
			}
		}
		return nil, err
	}
	differences, pairs := allPairs(patches, costs)
	join := func(g lattice.Vector) {
		for _, p := range pairs[g.String()] {
			p.patch.next[p.from] = append(p.patch.next[p.from], p.to)
			if costs.Sign(g) == 0 {
				p.patch.next[p.to] = append(p.patch.next[p.to], p.from)
			}
		}
		delete(pairs, g.String())
	}
	for _, g := range basis {
		join(g)
	}
	for i, g := range differences {
		o.Report(work.Progress{Stage: "joining the points around holes", Done: i, Total: len(differences), Moves: len(basis)})
		steps := 0
		for _, p := range pairs[g.String()] {
			steps += 100 + 5*len(p.patch.points)
		}
		if slices.ContainsFunc(pairs[g.String()], func(p pair) bool { return !p.joined(costs) }) {
			basis = append(basis, g)
			join(g)
		}
		if err := budget.Spend(ctx, steps); err != nil {
			return nil, err
		}
	}
	lattice.Sort(basis)
	return basis, nil
}

// patch is the part of a projected fiber with holes that lies in one coset, as a directed graph.
type patch struct {
	points lattice.Matrix // without the holes
	next   [][]int
	// For intersections only: D at each point, and the other projected fibers that have a hole at it.
	levels  lattice.Matrix
	missing [][]*holedFiber
}

func newPatches(ctx context.Context, descriptions []*Description, s System, basis lattice.Matrix, intersections bool) ([]*patch, error) {
	var fibers []*holedFiber
	holeOf := map[string][]*holedFiber{}
	for _, d := range descriptions {
		fibers = append(fibers, d.holed...)
	}
	for _, f := range fibers {
		for _, hole := range f.holes {
			holeOf[hole.String()] = append(holeOf[hole.String()], f)
		}
	}
	var patches []*patch
	pairs := 0
	for _, f := range fibers {
		covered := map[string]bool{}
		for _, hole := range f.holes {
			if covered[hole.String()] {
				continue
			}
			points, err := f.around(ctx, hole, basis)
			if err != nil {
				return nil, err
			}
			p := &patch{}
			for _, u := range points {
				key := u.String()
				covered[key] = true
				if slices.Contains(holeOf[key], f) {
					continue
				}
				p.points, p.next = append(p.points, u), append(p.next, nil)
				if intersections {
					p.levels, p.missing = append(p.levels, s.D.Apply(u)), append(p.missing, holeOf[key])
				}
			}
			pairs += len(points) * len(points) / 2
			if pairs > maxPairs {
				return nil, ErrUndescribed
			}
			patches = append(patches, p)
		}
	}
	return patches, nil
}

// pair is two points of a patch, the first not below the second.
type pair struct {
	patch    *patch
	from, to int
}

// allPairs returns the oriented differences, sorted, and the pairs with each.
func allPairs(patches []*patch, costs order.Preorder) (lattice.Matrix, map[string][]pair) {
	var differences lattice.Matrix
	pairs := map[string][]pair{}
	for _, p := range patches {
		for i, u := range p.points {
			for j, v := range p.points[:i] {
				g, both := u.Sub(v), pair{p, i, j}
				if sign := costs.Sign(g); sign < 0 || sign == 0 && u.Cmp(v) < 0 {
					g, both = g.Neg(), pair{p, j, i}
				}
				key := g.String()
				if pairs[key] == nil {
					differences = append(differences, g)
				}
				pairs[key] = append(pairs[key], both)
			}
		}
	}
	lattice.Sort(differences)
	return differences, pairs
}

// joined is Lemma 2 for one pair: a path that never rises leads from the first point to the second, or to
// a point below the first. In a tie the same must hold from the second.
func (p pair) joined(costs order.Preorder) bool {
	back := pair{p.patch, p.to, p.from}
	return p.descends(costs) &&
		(len(costs) == 0 || costs.Compare(p.patch.points[p.from], p.patch.points[p.to]) != 0 || back.descends(costs))
}

func (p pair) descends(costs order.Preorder) bool {
	points := p.patch.points
	seen, queue := make([]bool, len(points)), []int{p.from}
	seen[p.from] = true
	for ; len(queue) > 0; queue = queue[1:] {
		for _, w := range p.patch.next[queue[0]] {
			if seen[w] {
				continue
			}
			seen[w] = true
			if !p.encloses(w) {
				continue
			}
			if w == p.to || costs.Compare(points[w], points[p.from]) < 0 {
				return true
			}
			queue = append(queue, w)
		}
	}
	return false
}

// encloses reports whether every intersection that holds the pair also holds point w.
func (p pair) encloses(w int) bool {
	q := p.patch
	if q.levels == nil {
		return true
	}
	for k, level := range q.levels[w] {
		if level.Cmp(lattice.Min(q.levels[p.from][k], q.levels[p.to][k])) < 0 {
			return false
		}
	}
	holds := func(f *holedFiber, at int) bool { return !slices.Contains(q.missing[at], f) && f.spans(q.points[at]) }
	return !slices.ContainsFunc(q.missing[w], func(f *holedFiber) bool { return holds(f, p.from) && holds(f, p.to) })
}
