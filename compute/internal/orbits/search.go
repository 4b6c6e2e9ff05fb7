package orbits

import (
	"context"
	"math"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/automorphism"
	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// maxRememberedColumns bounds the pairs whose canonical forms are kept.
const maxRememberedColumns = 60

// search finds every fiber with several components, up to symmetry, with no bound on the degree.
//
// Take tables u and v in different components of such a fiber, and proper parts u′ < u and v′ < v. Any table with the
// margins of u′ can replace it in u, so its columns belong to the component of u; and likewise for v′. So the fibers of
// u′ and v′ have no column in common. The search starts from a column of each, and goes through such pairs. If a linear
// form is larger on u′ than on v′, then the rest of u has a column on which it is negative or the rest of v one on which
// it is positive: these are the branches. A branch ends when the fibers meet, and then its last column may have completed u
// or v.
//
// Once a pair is finished, all fibers that it leads to are known up to symmetry. So it is not taken again in any image,
// and the later branches beside it do without its column.
type search struct {
	*Census
	ctx       context.Context
	maxDegree int
	tables    *tableSearch
	canonizer *automorphism.Canonizer
	program   separation
	// finished has, for each column, those with which it forms a finished pair, and seen the larger pairs by their keys.
	finished []columnSet
	seen     map[string]bool
	pairs    int
}

// part is u′ or v′.
type part struct {
	table Table
	// support has columns that the tables with these margins use.
	support columnSet
	// barred has the columns that the other component cannot have, and open those that the rest of this table can have.
	barred, open columnSet
}

// pair is a node of the search.
type pair struct {
	parts [2]part
	// difference is the margins of the first part less those of the second.
	difference []int
	// stalled counts the last columns that have enlarged no support.
	stalled int
	// grown has, by part and open column, the support with that column, or nil if it has not been tried.
	grown [2][]columnSet
}

// AddAll examines all fibers that can have several components. A maxDegree other than 0 leaves out those above it.
func (c *Census) AddAll(ctx context.Context, maxDegree int) error {
	s := &search{Census: c, ctx: ctx, maxDegree: maxDegree, seen: map[string]bool{}}
	s.tables, s.canonizer = c.newTableSearch(), c.Group.Canonizer()
	if maxDegree == 0 {
		s.maxDegree = math.MaxInt32
	}
	for j := range c.N {
		s.finished = append(s.finished, newColumnSet(c.N))
		if err := c.Add(ctx, Table{j}); err != nil {
			return err
		}
	}
	if maxDegree == 1 {
		return nil
	}
	for _, start := range c.columnPairs() {
		if s.finished[start[0]].has(start[1]) {
			continue
		}
		if err := s.expand(s.start(start)); err != nil {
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

func (s *search) start(columns [2]int) *pair {
	p := &pair{difference: make([]int, len(s.rows))}
	for side, j := range columns {
		support := newColumnSet(s.N)
		support.add(j)
		p.parts[side] = part{Table{j}, support, s.barredBy(support), s.tables.all}
		s.addColumn(p.difference, j, signOf(side))
	}
	return p
}

// signOf is that with which a part counts in the difference.
func signOf(side int) int { return 1 - 2*side }

// finish marks the orbit of a pair of columns.
func (s *search) finish(columns [2]int) {
	for pending := [][2]int{columns}; len(pending) > 0; pending = pending[1:] {
		i, j := pending[0][0], pending[0][1]
		if s.finished[i].has(j) {
			continue
		}
		s.finished[i].add(j)
		s.finished[j].add(i)
		for _, p := range s.Group.Generators {
			pending = append(pending, [2]int{p[i], p[j]})
		}
	}
}

func (s *search) barredBy(support columnSet) columnSet {
	barred := slices.Clone(support)
	for j := range support.members {
		barred.unite(s.finished[j])
	}
	return barred
}

// expand finishes a pair.
func (s *search) expand(p *pair) error {
	if len(p.parts[0].table) >= MaxDegree || len(p.parts[1].table) >= MaxDegree {
		return errTooLarge
	}
	s.canonizer.Work = 0
	isNew := s.remember(p)
	if err := budget.Spend(s.ctx, s.canonizer.Work/entriesPerStep); err != nil || !isNew {
		return err
	}
	if err := s.countPair(); err != nil {
		return err
	}
	for side := range p.parts {
		p.parts[side].open = slices.Clone(p.parts[side].open)
		p.parts[side].open.subtract(p.parts[1-side].barred)
		if p.grown[side] == nil {
			p.grown[side] = make([]columnSet, s.N)
		}
	}
	branches, err := s.branches(p)
	if err != nil {
		return err
	}
	for _, b := range branches {
		if err := s.expand(s.follow(p, b)); err != nil {
			return err
		}
		p.parts[b.side].open.remove(b.column)
	}
	return nil
}

// countPair now and then examines the fibers found so far, and reports.
func (s *search) countPair() error {
	s.pairs++
	if s.pairs%batchSize != 0 {
		return nil
	}
	if len(s.pending) > 0 {
		return s.flush(s.ctx)
	}
	moves, _ := s.moves.Int64()
	s.options.Report(work.Progress{Stage: "searching for fibers that fall apart", Done: s.pairs, Moves: int(moves)})
	return nil
}

// remember reports whether no image of a pair has been seen. One that has is of the same degree, so it is finished.
func (s *search) remember(p *pair) bool {
	long, short := p.parts[0].table, p.parts[1].table
	if len(long) < len(short) {
		long, short = short, long
	}
	if len(long)+len(short) > maxRememberedColumns || len(long)*s.largest > automorphism.MaxPairMargin {
		return true
	}
	key, _ := s.canonizer.PairKey(long, short)
	if s.seen[string(key)] {
		return false
	}
	if len(s.seen)*(len(key)+keyOverhead) > maxKeyBytes {
		return true
	}
	s.seen[string(key)] = true
	if len(long) == len(short) {
		key, _ = s.canonizer.PairKey(short, long)
		s.seen[string(key)] = true
	}
	return true
}

// follow returns the pair at the end of a branch.
func (s *search) follow(p *pair, b branch) *pair {
	next := &pair{parts: p.parts, difference: slices.Clone(p.difference)}
	if b.growth == 0 {
		next.stalled = p.stalled + 1
	}
	longer := &next.parts[b.side]
	longer.table = append(slices.Clip(longer.table), b.column)
	longer.support = p.grown[b.side][b.column]
	longer.barred = s.barredBy(longer.support)
	s.addColumn(next.difference, b.column, signOf(b.side))
	// What is known of the other part stays true, but more of its columns now make the fibers meet.
	other := &next.parts[1-b.side]
	other.open = slices.Clone(other.open)
	next.grown[1-b.side] = slices.Clone(p.grown[1-b.side])
	for j := range other.open.members {
		if support := p.grown[1-b.side][j]; support != nil && support.firstIn(longer.barred) >= 0 {
			other.open.remove(j)
		}
	}
	return next
}

// try returns the support of a part with a further column, or nil if that can be no proper part.
func (s *search) try(p *pair, side, column int) (columnSet, error) {
	table, other := append(slices.Clip(p.parts[side].table), column), &p.parts[1-side]
	if len(table) < s.maxDegree {
		support, meets := slices.Clone(p.parts[side].support), false
		support.add(column)
		err := s.tables.each(s.ctx, table, support, func(t Table) bool {
			for _, j := range t {
				support.add(j)
			}
			meets = slices.ContainsFunc(t, other.barred.has)
			return !meets
		})
		if !meets || err != nil {
			return support, err
		}
	}
	// The table is whole only if the other part can be completed to its margins.
	rest, isWhole := len(table)-len(other.table), false
	if rest <= 0 {
		return nil, nil
	}
	for i, x := range p.difference {
		s.tables.missing[i] = signOf(side) * x
	}
	s.addColumn(s.tables.missing, column, 1)
	err := s.tables.run(s.ctx, rest, other.open, nil, func(Table) bool {
		isWhole = true
		return false
	})
	if !isWhole || err != nil {
		return nil, err
	}
	return nil, s.Add(s.ctx, table)
}
