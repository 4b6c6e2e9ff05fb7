package orbits

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/automorphism"
	"github.com/fiberlift/fiberlift/compute/internal/bitset"
)

// part is u′ or v′.
type part struct {
	table Table
	// support has the columns that the tables with these margins use, and sample is some of those tables.
	support bitset.Set
	sample  sample
	// barred has the columns that the other component cannot have, and open those that the rest of this table can have.
	barred, open bitset.Set
	// grown has, by open column, a part of the support with that column, or nil. It is all of it for the columns in tried.
	// For those in triedBefore, it holds the support of this table with the column in place of its last one.
	grown              []bitset.Set
	tried, triedBefore bitset.Set
}

// pair is a node of the search. It stays as it is once it has its branches.
type pair struct {
	parts [2]part
	last  *link
	// origin is the branch that led here.
	origin waiting
	// difference is the margins of the first part less those of the second.
	difference []int
	// stalled counts the last columns that have enlarged no support.
	stalled int

	branches []branch
	// images has the places of the branches, in their order, with their images under the stabilizer of the pair.
	images []place
	// completed has the tables that are a part with one more column, and have a table over the other part in their fiber.
	completed []Table
}

// expander is one thread's means to find the branches of a pair.
type expander struct {
	*search
	tables  *tableSearch
	program simplex
	images  imageSearch
	costs   costs
	others  bitset.Set
}

func (s *search) newExpander(tables *tableSearch) *expander {
	return &expander{search: s, tables: tables, images: newImageSearch(s.N), costs: newCosts(s.N), others: bitset.New(s.N)}
}

// signOf is that with which a part counts in the difference.
func signOf(side int) int { return 1 - 2*side }

// start returns the pair of two columns.
func (e *expander) start(ctx context.Context, columns [2]int) (*pair, error) {
	p, group := &pair{difference: make([]int, len(e.rows))}, e.Group.Sample()
	for side, j := range columns {
		support := bitset.New(e.N)
		err := e.tables.each(ctx, Table{j}, nil, func(t Table) bool {
			support.Add(t[0])
			return true
		})
		if err != nil {
			return nil, err
		}
		p.parts[side] = part{
			table: Table{j}, support: support, sample: sample(nil).with(Table{j}, 0, e.N), barred: e.barredBy(support),
			open: slices.Clone(e.tables.all), grown: make([]bitset.Set, e.N), tried: bitset.New(e.N), triedBefore: bitset.New(e.N),
		}
		e.addColumn(p.difference, j, signOf(side))
		p.last = newLink(p.last, place{side, j}, group)
		group = p.last.stabilizer
	}
	return p, e.expand(ctx, p)
}

func (s *search) barredBy(support bitset.Set) bitset.Set {
	barred := slices.Clone(support)
	for j := range support.Members() {
		barred.Unite(s.finished[j])
	}
	return barred
}

// follow returns the pair at the end of a branch.
func (e *expander) follow(ctx context.Context, from *pair, number int) (*pair, error) {
	b := from.branches[number]
	p := &pair{parts: from.parts, origin: waiting{from, number}, difference: slices.Clone(from.difference)}
	p.last = newLink(from.last, b.place, from.last.stabilizer)
	p.last.finished = from.images[:b.imagesBefore]
	for side := range p.parts {
		part := &p.parts[side]
		part.open, part.grown, part.tried = slices.Clone(part.open), slices.Clone(part.grown), slices.Clone(part.tried)
	}
	longer, other := &p.parts[b.side], &p.parts[1-b.side]
	if longer.grown[b.column].Within(longer.support) {
		p.stalled = from.stalled + 1
	}
	longer.table = append(slices.Clip(longer.table), b.column)
	longer.support = longer.grown[b.column]
	longer.barred = e.barredBy(longer.support)
	longer.tried, longer.triedBefore = bitset.New(e.N), longer.tried
	e.addColumn(p.difference, b.column, signOf(b.side))
	// What is known of the other part stays true, but more of its columns now make the fibers meet.
	for j := range other.open.Members() {
		if other.grown[j] != nil && other.grown[j].FirstIn(longer.barred) >= 0 {
			other.open.Remove(j)
		}
	}
	e.tables.owed += e.N
	if err := e.resample(ctx, longer); err != nil {
		return nil, err
	}
	return p, e.expand(ctx, p)
}

// expand gives a pair its branches.
func (e *expander) expand(ctx context.Context, p *pair) error {
	for side := range p.parts {
		p.parts[side].open.Subtract(p.parts[1-side].barred)
	}
	isNew := e.images.close(p)
	e.tables.owed += e.images.steps
	if isNew {
		places, err := e.branch(ctx, p)
		if err != nil {
			return err
		}
		p.setBranches(places, p.last.stabilizer)
	}
	return e.tables.spend(ctx)
}

// setBranches takes one of the places from each orbit.
func (p *pair) setBranches(places []place, stabilizer automorphism.Subgroup) {
	for _, at := range places {
		if slices.Contains(p.images, at) {
			continue
		}
		p.branches = append(p.branches, branch{at, len(p.images)})
		for _, column := range stabilizer.Orbit(at.column) {
			p.images = append(p.images, place{at.side, column})
		}
	}
}

// waiting appends the branches, the first one last. A pair of too high a degree has none to offer.
func (p *pair) waiting(list []waiting) []waiting {
	for k := len(p.branches) - 1; k >= 0 && !p.isTooLong(); k-- {
		list = append(list, waiting{p, k})
	}
	return list
}

func (p *pair) isTooLong() bool {
	return len(p.branches) > 0 && max(len(p.parts[0].table), len(p.parts[1].table))+1 >= MaxDegree
}

// try finds the support of a part with a further column, or closes the column if that can be no proper part.
func (e *expander) try(ctx context.Context, p *pair, at place) error {
	own := &p.parts[at.side]
	if len(own.table)+1 < e.maxDegree {
		support, err := e.supportWith(ctx, own, at.column, p.parts[1-at.side].barred)
		if support != nil || err != nil {
			own.grown[at.column] = support
			own.tried.Add(at.column)
			return err
		}
	}
	own.open.Remove(at.column)
	return e.noteIfWhole(ctx, p, at)
}

// supportWith returns that of a part with a further column, or nil if it has a barred column.
func (e *expander) supportWith(ctx context.Context, own *part, column int, barred bitset.Set) (bitset.Set, error) {
	support := slices.Clone(own.support)
	support.Add(column)
	if known := own.grown[column]; known != nil {
		support.Unite(known)
	}
	// The tables with this column, or with the last one, are those of smaller fibers whose supports are known.
	copy(e.others, e.tables.all)
	e.others.Remove(column)
	if own.triedBefore.Has(column) {
		e.others.Remove(own.table[len(own.table)-1])
	}
	e.setMargins(e.tables.missing, own.table)
	e.addColumn(e.tables.missing, column, 1)
	meets := false
	err := e.tables.run(ctx, len(own.table)+1, e.others, support, func(t Table) bool {
		for _, j := range t {
			support.Add(j)
		}
		meets = slices.ContainsFunc(t, barred.Has)
		return !meets
	})
	if meets {
		return nil, err
	}
	return support, err
}

// noteIfWhole keeps a part with a further column if the other part can be completed to its margins.
func (e *expander) noteIfWhole(ctx context.Context, p *pair, at place) error {
	own, other := &p.parts[at.side], &p.parts[1-at.side]
	rest := len(own.table) + 1 - len(other.table)
	if rest <= 0 {
		return nil
	}
	for i, x := range p.difference {
		e.tables.missing[i] = signOf(at.side) * x
	}
	e.addColumn(e.tables.missing, at.column, 1)
	return e.tables.run(ctx, rest, other.open, nil, func(Table) bool {
		p.completed = append(p.completed, append(slices.Clip(own.table), at.column))
		return false
	})
}
