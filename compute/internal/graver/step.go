package graver

import (
	"context"
	"math"
	"slices"
	"sort"
	"sync"
	"sync/atomic"

	"github.com/fiberlift/fiberlift/compute/internal/automorphism"
	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// A step takes in one more coordinate. Each vector that becomes minimal is a sum u + v of minimal vectors that agree
// in sign on the old coordinates and differ in sign on the new one. The vectors are taken by rising norm on the old
// coordinates, and each u is paired with those before it. If u + v is not minimal, then one of its summands has at
// most half its norm, so at most the norm of u, and is known by then. Hence nothing found is ever dropped again.
type step struct {
	*tower
	norms []lattice.Int
	// waiting holds the vectors not yet paired, by falling norm.
	waiting []tier
	found   sumSet
	// group permutes the vectors, and follows marks those that are not the first of their orbit.
	group   []automorphism.Permutation
	follows []bool

	// layout is that of all indexes. If it is exact, what they find needs no second look.
	layout layout
	exact  bool
	// The vectors paired so far, by the sign of the new coordinate.
	reducers bySign[index]
	partners bySign[index]
}

// A tier is the vectors of one norm.
type tier struct {
	norm lattice.Int
	ids  []int
}

type bySign[T any] [3]T

func (b *bySign[T]) of(sign int) *T { return &b[sign+1] }

// A task pairs the vector u with the first partners of the opposite sign, and keeps those whose sum with u is new.
type task struct {
	u, sign, partners int
	kept              []int
	// spent is the work of pairing, in steps of the budget.
	spent int
}

// batchSize is the number of tasks between two merges. Within a batch, a sum may be tested more than once.
const batchSize = 256

// newStep queues the vectors so far, and sorts them into the orbits of a group.
func newStep(ctx context.Context, t *tower, group []automorphism.Permutation) (*step, error) {
	s := &step{tower: t, group: group, layout: newLayout(t.lifted + 1)}
	for sign := range s.reducers {
		s.reducers[sign].span, s.partners[sign].span = unfitting, reaching
	}
	levels := make([]level, t.lifted+1)
	for id := range t.vectors.count() {
		t.vectors.levels(levels, id)
		s.layout.hold(levels)
		s.enqueue(id, t.vectors.norm(id, t.lifted), t.vectors.hash(id, t.lifted+1))
	}
	s.exact = s.layout.exact()
	for id := range t.vectors.count() {
		if !s.follows[id] && (!t.symmetric || id%2 == 0) {
			if err := s.closeOrbit(ctx, id); err != nil {
				return nil, err
			}
		}
	}
	return s, nil
}

// complete adds the vectors that are minimal once the coordinate after the lifted ones counts. The group must
// permute them. It leaves out the first tasks, which a run before has done.
func (t *tower) complete(ctx context.Context, group []automorphism.Permutation, skipped int) error {
	s, err := newStep(ctx, t, group)
	if err != nil {
		return err
	}
	pairers := make([]*pairer, t.options.Workers())
	for i := range pairers {
		pairers[i] = newPairer(s)
	}
	for done := 0; len(s.waiting) > 0; {
		next := s.waiting[len(s.waiting)-1]
		s.waiting = s.waiting[:len(s.waiting)-1]
		tasks, err := s.admit(ctx, next)
		if err != nil {
			return err
		}
		known := min(len(tasks), max(skipped-done, 0))
		done += known
		if known > 0 && done == skipped {
			// The steps are spent again, so that a race ends as it would have without the break.
			if err := budget.Spend(ctx, max(t.savedSteps-t.steps.Load(), 0)); err != nil {
				return err
			}
		}
		for batch := range slices.Chunk(tasks[known:], batchSize) {
			if err := s.run(ctx, batch, pairers); err != nil {
				return err
			}
			done += len(batch)
			if err := t.saver.Offer(func() any { return s.checkpoint(done) }); err != nil {
				return err
			}
			t.report()
		}
	}
	return nil
}

func (s *step) enqueue(id int, norm lattice.Int, hash uint64) {
	s.norms, s.found.hashes = append(s.norms, norm), append(s.found.hashes, hash)
	s.follows = append(s.follows, false)
	s.found.insert(id)
	at, ok := slices.BinarySearchFunc(s.waiting, norm, func(t tier, norm lattice.Int) int { return norm.Cmp(t.norm) })
	if !ok {
		s.waiting = slices.Insert(s.waiting, at, tier{norm: norm})
	}
	s.waiting[at].ids = append(s.waiting[at].ids, id)
}

// admit enters the vectors of a tier in the indexes, and returns their tasks.
func (s *step) admit(ctx context.Context, next tier) (tasks []task, err error) {
	levels := make([]level, s.lifted+1)
	for i, id := range next.ids {
		if i%blockSize == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		s.vectors.levels(levels, id)
		if s.layout.hold(levels) {
			for sign := range s.reducers {
				s.reducers[sign].forget()
				s.partners[sign].forget()
			}
			s.exact = s.layout.exact()
		}
		sign := signOf(levels[s.lifted])
		s.reducers.of(sign).add(id)
		// Among vectors that come in pairs ±u, the sums with −u are the negatives of the sums with u.
		if sign < 0 || sign > 0 && !s.symmetric {
			s.partners.of(sign).add(id)
		}
		if (sign > 0 || sign < 0 && !s.symmetric) && !s.follows[id] {
			tasks = append(tasks, task{u: id, sign: sign, partners: len(s.partners.of(-sign).ids)})
		}
	}
	for i, t := range tasks {
		// The group does not keep the order within a tier, so then u meets all of its own tier.
		partners := s.partners.of(-t.sign).ids
		if len(s.group) == 0 {
			partners = partners[:t.partners]
		}
		tasks[i].partners = s.lightEnough(partners, next.norm)
	}
	tasks = slices.DeleteFunc(tasks, func(t task) bool { return t.partners == 0 })
	return tasks, budget.Spend(ctx, len(next.ids)*(20+int(s.layout.size())/8+s.lifted))
}

// lightEnough counts the partners whose sum with a vector of this norm can be within the maximal degree.
func (s *step) lightEnough(ids []int32, norm lattice.Int) int {
	if s.problem.MaxDegree == 0 || len(s.problem.Inequalities) > 0 {
		return len(ids)
	}
	degree := lattice.NewInt(s.problem.MaxDegree)
	room := degree.Add(degree).Sub(norm)
	return sort.Search(len(ids), func(i int) bool { return s.norms[ids[i]].Cmp(room) > 0 })
}

// run does the tasks and adds their sums. The pairers only read the step, so they need no locks.
func (s *step) run(ctx context.Context, batch []task, pairers []*pairer) error {
	// Waking a thread takes longer than pairing a few vectors with one block.
	// The choice is the same for any number of threads, and so are the steps that are spent.
	if len(batch)*batch[0].partners >= 16*blockSize {
		var (
			next  atomic.Int64
			group sync.WaitGroup
		)
		drain := func(p *pairer) {
			for i := next.Add(1) - 1; i < int64(len(batch)) && ctx.Err() == nil; i = next.Add(1) - 1 {
				p.pair(&batch[i])
			}
		}
		for _, p := range pairers[1:] {
			group.Go(func() { drain(p) })
		}
		drain(pairers[0])
		group.Wait()
		return s.merge(ctx, batch)
	}
	for i := range batch {
		pairers[0].pair(&batch[i])
		if err := s.merge(ctx, batch[i:i+1]); err != nil {
			return err
		}
	}
	return nil
}

func (s *step) merge(ctx context.Context, batch []task) error {
	spent := 0
	for i, t := range batch {
		spent += t.spent
		if s.vectors.count() > math.MaxInt32/2 {
			return fault.Limit("the basis has more than %d vectors", math.MaxInt32/2)
		}
		for _, v := range t.kept {
			if s.isFound(t.u, v) {
				continue
			}
			sum := s.vectors.count()
			s.addSum(t.u, v)
			if s.symmetric {
				s.addSum(t.u^1, v^1)
			}
			if err := s.closeOrbit(ctx, sum); err != nil {
				return err
			}
		}
		batch[i].kept = nil
	}
	return budget.Spend(ctx, spent)
}

func (s *step) addSum(u, v int) {
	id := s.vectors.count()
	s.vectors.addSum(u, v)
	s.vectors = s.vectors.roomy(lattice.Int{})
	s.enqueue(id, s.norms[u].Add(s.norms[v]), s.found.hashes[u]+s.found.hashes[v])
}

// isFound reports whether u + v is among the vectors.
func (s *step) isFound(u, v int) bool {
	for id := range s.found.withHash(s.found.hashes[u] + s.found.hashes[v]) {
		if s.vectors.isSum(id, u, v, s.lifted+1) {
			return true
		}
	}
	return false
}
