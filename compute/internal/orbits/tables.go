package orbits

import (
	"context"
	"errors"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/bitset"
	"github.com/fiberlift/fiberlift/compute/internal/budget"
)

// tableSearch lists the tables of a fiber. It takes the margin that the fewest columns can still help to meet, and tries
// each of them in turn; a column that was tried is closed to the later branches, so that each table comes once.
type tableSearch struct {
	*Configuration
	ctx context.Context
	// owed counts the steps that have not been charged to the budget yet.
	owed  int
	small smallSearch

	missing []int // the margins still to be met
	table   Table
	degree  int
	open    []bitset.Set // by depth: the columns that may still be added
	all     bitset.Set
	// skip, if set, holds columns whose tables among themselves are of no interest.
	skip  bitset.Set
	visit func(Table) (more bool)
}

// maxOwed is how many steps a search does between two looks at the budget.
const maxOwed = 20_000

// errEnough ends a search whose visitor wants no more.
var errEnough = errors.New("enough tables")

func (c *Configuration) newTableSearch() *tableSearch {
	s := &tableSearch{Configuration: c, missing: make([]int, len(c.rows)), all: bitset.New(c.N)}
	for j := range c.N {
		s.all.Add(j)
	}
	s.small.positive = make([]uint64, len(c.rows))
	return s
}

// each visits the tables of the fiber of t, with their columns in any order. A table is valid only during its visit.
func (s *tableSearch) each(ctx context.Context, t Table, skip bitset.Set, visit func(Table) bool) error {
	s.setMargins(s.missing, t)
	return s.run(ctx, len(t), s.all, skip, visit)
}

// run visits the tables of a degree on the open columns that have the missing margins, which it spoils.
func (s *tableSearch) run(ctx context.Context, degree int, open, skip bitset.Set, visit func(Table) bool) error {
	s.ctx, s.degree, s.skip, s.visit = ctx, degree, skip, visit
	for len(s.open) <= degree {
		s.open = append(s.open, bitset.New(s.N))
	}
	copy(s.open[0], open)
	s.table = s.table[:0]
	err := s.extend(degree)
	if err != nil && !errors.Is(err, errEnough) {
		return err
	}
	return nil
}

// spend must end each piece of work, or the steps would depend on the threads.
func (s *tableSearch) spend(ctx context.Context) error {
	steps := s.owed
	s.owed = 0
	return budget.Spend(ctx, steps)
}

// extend adds so many more columns in every way.
func (s *tableSearch) extend(left int) error {
	s.owed += (len(s.rows) + len(s.rows)*len(s.all)/4) / rowsPerStep
	if s.owed > maxOwed {
		if err := s.spend(s.ctx); err != nil {
			return err
		}
	}
	if !s.isWithinReach(left) {
		return nil
	}
	if left == 0 {
		more := s.visit(s.table)
		if !more {
			return errEnough
		}
		return nil
	}
	depth := len(s.table)
	open := s.open[depth]
	branch := s.narrow(open)
	if branch == nil {
		return nil
	}
	if s.isNonNegative && open.Size() <= 64 {
		return s.extendSmall(open)
	}
	for j := open.FirstIn(branch); j >= 0 && !s.skips(open); j = open.FirstIn(branch) {
		copy(s.open[depth+1], open)
		s.table = append(s.table, j)
		s.addColumn(s.missing, j, -1)
		if err := s.extend(left - 1); err != nil {
			return err
		}
		s.addColumn(s.missing, j, 1)
		s.table = s.table[:depth]
		open.Remove(j)
	}
	return nil
}

// isWithinReach reports whether so many columns could make up each missing margin.
func (s *tableSearch) isWithinReach(left int) bool {
	s.owed += 4 + len(s.missing)/8
	for i, missing := range s.missing {
		if r := &s.rows[i]; missing < left*r.least || missing > left*r.most {
			return false
		}
	}
	return true
}

func (s *tableSearch) skips(open bitset.Set) bool {
	return s.skip != nil && open.Within(s.skip) && s.isSkipped(s.table)
}

func (s *tableSearch) isSkipped(t Table) bool {
	return s.skip != nil && !slices.ContainsFunc(t, func(j int) bool { return !s.skip.Has(j) })
}

// narrow closes the columns that would spoil a margin for good. It returns a set in which each completion of the table
// has an open column, or nil if there is no completion.
func (s *tableSearch) narrow(open bitset.Set) bitset.Set {
	for changed := true; changed; {
		changed = false
		for i, missing := range s.missing {
			if missing != 0 {
				continue
			}
			r := &s.rows[i]
			if r.least >= 0 {
				open.Subtract(r.positive)
				continue
			}
			canRise, canFall := open.FirstIn(r.positive) >= 0, open.FirstIn(r.negative) >= 0
			if canRise != canFall {
				open.Subtract(r.positive)
				open.Subtract(r.negative)
				changed = true
			}
		}
	}
	branch, fewest := s.all, s.N+1
	for i, missing := range s.missing {
		if missing == 0 {
			continue
		}
		helpful := s.rows[i].positive
		if missing < 0 {
			helpful = s.rows[i].negative
		}
		count := open.Shared(helpful)
		if count == 0 {
			return nil
		}
		if count < fewest {
			branch, fewest = helpful, count
		}
	}
	return branch
}
