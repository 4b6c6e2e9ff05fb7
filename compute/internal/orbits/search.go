package orbits

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/bitset"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// roundSize is how many pairs the threads share at a time. It is the same for any number of them.
const roundSize = 48

// search finds every fiber with several components, up to symmetry, with no bound on the degree.
//
// Take tables u and v in different components of such a fiber, and proper parts u′ < u and v′ < v. Any table with the
// margins of u′ can replace it in u, so its columns belong to the component of u; and likewise for v′. So the fibers of
// u′ and v′ have no column in common. The search starts from a column of each, and goes through such pairs. If a linear
// form is larger on u′ than on v′, then the rest of u has a column on which it is negative or the rest of v one on which
// it is positive: these are the branches. A branch ends when the fibers meet, and then its last column may have completed u
// or v.
//
// A pair leaves to the branches before it all tables that contain an image of one of those (images.go). That needs
// nothing of what they find, so the pairs can be taken in any order.
type search struct {
	*Census
	maxDegree int
	// finished has, for each column, those with which it forms the image of an earlier start.
	finished  []bitset.Set
	expanders []*expander
	// waiting holds the branches that are still to be followed, the next one last.
	waiting []waiting
	// starts counts those that are finished, and pairs those that were expanded, of which pairsBefore for earlier starts.
	starts, pairs, pairsBefore int
	// bias numbers that of the current start. expected is how many pairs there will be at its end, or 0 if not known.
	bias, expected int
	journal        journal

	logarithms []float64
	// independent numbers rows that span the others, and shortColumns has only their entries.
	independent  []int
	shortColumns [][]entry
}

// waiting is a branch of a pair, by its number.
type waiting struct {
	from   *pair
	branch int
}

func (c *Census) newSearch(ctx context.Context, maxDegree int) (*search, error) {
	s := &search{Census: c, maxDegree: cmp.Or(maxDegree, math.MaxInt32), logarithms: logarithms(max(c.N+1, MaxDegree))}
	for range c.N {
		s.finished = append(s.finished, bitset.New(c.N))
	}
	for _, w := range c.workers {
		s.expanders = append(s.expanders, s.newExpander(w.search))
	}
	return s, s.findIndependentRows(ctx)
}

// AddAll examines all fibers that can have several components. A maxDegree other than 0 leaves out those above it.
// The census must be new.
func (c *Census) AddAll(ctx context.Context, maxDegree int) error {
	s, err := c.newSearch(ctx, maxDegree)
	if err != nil {
		return err
	}
	starts := c.columnPairs()
	ctx, saved, err := s.openJournal(ctx, starts)
	for j := 0; j < c.N && saved == nil && err == nil; j++ {
		err = c.Add(ctx, Table{j})
	}
	if maxDegree == 1 || err != nil {
		return err
	}
	for _, start := range starts {
		if s.finished[start[0]].Has(start[1]) {
			continue
		}
		switch {
		case saved == nil || s.starts > saved.Starts:
			s.expected, s.pairsBefore = 0, s.pairs
			err = s.begin(ctx, start)
		case s.starts == saved.Starts:
			err = s.resume(ctx, start, saved)
		}
		for err == nil && len(s.waiting) > 0 {
			if s.expected == 0 && s.pairs-s.pairsBefore > unestimatedPairs {
				err = s.chooseBias(ctx, start)
			} else {
				err = s.round(ctx)
			}
		}
		if err != nil {
			return err
		}
		s.finish(start)
	}
	return nil
}

// columnPairs returns pairs of columns among which is one of each orbit. The nearest come first: most fibers with
// several components have such a pair, so that little is left for the others.
func (c *Configuration) columnPairs() (pairs [][2]int) {
	orbits, distance := c.Group.Orbits(), map[[2]int]float64{}
	difference := make([]int, len(c.rows))
	for orbit := range orbits.Count {
		i := slices.Index(orbits.Of, orbit)
		for j := range c.N {
			if j == i {
				continue
			}
			c.setMargins(difference, Table{i})
			c.addColumn(difference, j, -1)
			for _, x := range difference {
				distance[[2]int{i, j}] += math.Abs(float64(x))
			}
			pairs = append(pairs, [2]int{i, j})
		}
	}
	slices.SortStableFunc(pairs, func(p, q [2]int) int { return int(distance[p] - distance[q]) })
	return pairs
}

func (s *search) begin(ctx context.Context, columns [2]int) error {
	p, err := s.expanders[0].start(ctx, columns)
	if err != nil {
		return err
	}
	return s.take(ctx, []*pair{p})
}

// finish marks the orbit of a start.
func (s *search) finish(columns [2]int) {
	s.starts++
	for pending := [][2]int{columns}; len(pending) > 0; pending = pending[1:] {
		i, j := pending[0][0], pending[0][1]
		if s.finished[i].Has(j) {
			continue
		}
		s.finished[i].Add(j)
		s.finished[j].Add(i)
		for _, p := range s.Group.Generators {
			pending = append(pending, [2]int{p[i], p[j]})
		}
	}
}

// round follows the next branches.
func (s *search) round(ctx context.Context) error {
	rest := max(0, len(s.waiting)-roundSize)
	pairs, err := s.followAll(ctx, s.waiting[rest:])
	if err != nil {
		return err
	}
	s.waiting = slices.Delete(s.waiting, rest, len(s.waiting))
	if err := s.take(ctx, pairs); err != nil {
		return err
	}
	return s.journal.saver.Offer(func() any { return s.state() })
}

func (s *search) followAll(ctx context.Context, branches []waiting) ([]*pair, error) {
	pairs := make([]*pair, len(branches))
	return pairs, s.share(ctx, len(branches), func(ctx context.Context, thread, i int) (err error) {
		pairs[i], err = s.expanders[thread].follow(ctx, branches[i].from, branches[i].branch)
		return err
	})
}

// take passes on the tables that these pairs have completed, and lets their branches wait.
func (s *search) take(ctx context.Context, pairs []*pair) error {
	for _, p := range pairs {
		if p.isTooLong() {
			return errTooLarge
		}
		s.pending, p.completed = append(s.pending, p.completed...), nil
		s.waiting = p.waiting(s.waiting)
		s.pairs++
		if s.pairs%batchSize == 0 {
			if err := s.examine(ctx); err != nil {
				return err
			}
		}
	}
	progress := work.Progress{Stage: "searching pairs of fibers", Done: s.pairs}
	if total := rounded(s.expected); total > s.pairs {
		progress.Stage, progress.Total = "searching pairs of fibers (progress is estimated)", total
	}
	s.report(progress)
	return nil
}

// rounded keeps the first digit of an estimate.
func rounded(n int) int {
	unit := 1
	for n/unit >= 10 {
		unit *= 10
	}
	return (n + unit/2) / unit * unit
}
