package orbits

import (
	"cmp"
	"context"
	"iter"
	"math"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/bitset"
)

// maxStalled is after how many columns that enlarge no support the search makes sure of its end.
const maxStalled = 2

// branch adds a column to one part of a pair. imagesBefore counts the images of the branches before it.
type branch struct {
	place
	imagesBefore int
}

// signs describes a linear form that is larger on the first part of a pair. It has, for each part, the columns that would
// lessen the gap: those on which the form is negative, and positive.
type signs [2]bitset.Set

// rowSigns yields those of the rows on which the parts differ.
func (e *expander) rowSigns(p *pair) iter.Seq[signs] {
	return func(yield func(signs) bool) {
		for i, x := range p.difference {
			f := signs{e.rows[i].negative, e.rows[i].positive}
			if x < 0 {
				f = signs{f[1], f[0]}
			}
			if x != 0 && !yield(f) {
				return
			}
		}
	}
}

// signsOf returns those of a combination of the rows.
func (c *Configuration) signsOf(form []int) signs {
	f := signs{bitset.New(c.N), bitset.New(c.N)}
	for j, value := range c.valuesOf(form) {
		if value < 0 {
			f[0].Add(j)
		} else if value > 0 {
			f[1].Add(j)
		}
	}
	return f
}

// places returns the branches of a form.
func (p *pair) places(f signs) (places []place) {
	for side, columns := range f {
		for j := range columns.Members() {
			if p.parts[side].open.Has(j) {
				places = append(places, place{side, j})
			}
		}
	}
	return places
}

func (p *pair) countBranches(f signs) int {
	return p.parts[0].open.Shared(f[0]) + p.parts[1].open.Shared(f[1])
}

// mayStall reports whether the column of a branch lies in the support already.
func (p *pair) mayStall(f signs) bool {
	for side, columns := range f {
		for w, word := range columns {
			if word&p.parts[side].open[w]&p.parts[side].support[w] != 0 {
				return true
			}
		}
	}
	return false
}

// branch chooses a form, and returns its branches with the cheapest first. Any form is correct, but the size of the
// search depends on the choice by orders of magnitude. So unless a row leaves no choice, all columns are tried.
func (e *expander) branch(ctx context.Context, p *pair) ([]place, error) {
	f, isForced, err := e.forcingRow(ctx, p)
	if !isForced && err == nil {
		err = e.tryAll(ctx, p, signs{e.tables.all, e.tables.all})
	}
	if !isForced && err == nil {
		f, isForced, err = e.forcingRow(ctx, p)
	}
	if isForced || err != nil {
		return p.places(f), err
	}
	e.estimateCosts(p, 0)
	e.estimateCosts(p, 1)
	places := p.places(e.cheapestForm(p))
	slices.SortStableFunc(places, func(a, b place) int { return cmp.Compare(e.costs.of(a), e.costs.of(b)) })
	return places, nil
}

// forcingRow tries the branches of the row with the fewest, for as long as that closes some. It reports whether at most
// one is left.
func (e *expander) forcingRow(ctx context.Context, p *pair) (best signs, isForced bool, err error) {
	for {
		fewest := math.MaxInt
		for f := range e.rowSigns(p) {
			if count := p.countBranches(f); count < fewest && (p.stalled == 0 || !p.mayStall(f)) {
				best, fewest = f, count
			}
		}
		e.tables.owed += len(e.rows) * (2 + len(e.others)) / 4
		if fewest == math.MaxInt {
			return best, false, nil
		}
		err = e.tryAll(ctx, p, best)
		if left := p.countBranches(best); left <= 1 || left == fewest || err != nil {
			return best, left <= 1, err
		}
	}
}

// cheapestForm chooses among the difference itself, the rows and the solution of a linear program.
//
// The search ends: supports can grow only so often, and a stalled pair takes a form that enlarges one, or else the
// difference. If that went on for ever, the difference would grow more slowly than the parts, and they would come to
// hold the two sides of a move (as in Contejean and Devie's algorithm), where their fibers meet.
func (e *expander) cheapestForm(p *pair) signs {
	best := e.signsOf(p.difference)
	least := e.costs.ofForm(p, best)
	consider := func(f signs) {
		if cost := e.costs.ofForm(p, f); cost < least && (p.stalled < maxStalled || !p.mayStall(f)) {
			best, least = f, cost
		}
	}
	for f := range e.rowSigns(p) {
		consider(f)
	}
	if f, found := e.separatingForm(p); found {
		consider(f)
	}
	e.tables.owed += len(e.rows)*(2+len(e.others)) + e.N*len(e.columns[0])/4
	return best
}

// tryAll tries the open columns of a form.
func (e *expander) tryAll(ctx context.Context, p *pair, f signs) error {
	for side := range p.parts {
		part := &p.parts[side]
		for j := range part.open.Members() {
			if !f[side].Has(j) || part.tried.Has(j) {
				continue
			}
			if err := e.try(ctx, p, place{side, j}); err != nil {
				return err
			}
		}
	}
	return nil
}
