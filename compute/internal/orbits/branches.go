package orbits

import (
	"math/bits"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
)

const (
	// maxStalled is after how many columns that enlarge no support the search makes sure of its end.
	maxStalled = 2
	// fewBranches is the most that a row may have if no linear program is to look for a better form.
	fewBranches = 2
	// maxPrograms bounds the linear programs for one pair.
	maxPrograms = 8
	// unitCost is that of a branch which has not been tried, and stallCost is added for a form that may stall.
	unitCost  = 100
	stallCost = 5 * unitCost
)

// branch adds a column to one part of a pair, whose support grows by so many columns.
type branch struct{ side, column, growth int }

// signs describes a linear form that is larger on the first part of a pair. It has, for each part, the columns that would
// lessen the gap: those on which the form is negative, and positive.
type signs [2]columnSet

// form is a way to branch.
type form struct {
	signs
	branches, cost int
	// mayStall says that the column of a branch lies in the support already.
	mayStall bool
	// gap is by how much a row differs on the parts.
	gap int
}

func (p *pair) formOf(f signs, gap int) form {
	result := form{signs: f, gap: gap}
	for side := range p.parts {
		part := &p.parts[side]
		for w, word := range f[side] {
			for word &= part.open[w]; word != 0; word &= word - 1 {
				j := 64*w + bits.TrailingZeros64(word)
				result.branches++
				result.cost += p.cost(side, j)
				result.mayStall = result.mayStall || part.support.has(j)
			}
		}
	}
	if result.mayStall {
		result.cost += stallCost
	}
	return result
}

// cost estimates the work of a branch. The more it enlarges a support, the sooner the fibers meet.
func (p *pair) cost(side, column int) int {
	grown := p.grown[side][column]
	if grown == nil {
		return unitCost
	}
	least, size := p.parts[side].support.size()+1, grown.size()
	return max(1, unitCost*least*least/(size*size))
}

func (f form) isBetter(than form) bool {
	return than.signs[0] == nil || f.cost < than.cost || f.cost == than.cost && f.gap > than.gap
}

// branches chooses a form with few branches, and returns them with the greatest growth first. Any form is correct.
// Trying the columns of one closes some, so the choice is made again until it stands. If no row is good, all columns are
// tried, and then linear programs propose forms.
func (s *search) branches(p *pair) ([]branch, error) {
	var separating []signs
	for triedAll, solved := false, false; ; {
		f := s.bestForm(p, separating)
		if err := budget.Spend(s.ctx, len(s.rows)*(4+s.N/32)); err != nil {
			return nil, err
		}
		branches, err := s.tryAll(p, f.signs)
		if err != nil {
			return nil, err
		}
		if len(branches) > 0 && len(branches) < f.branches {
			solved = false
			continue
		}
		isGood := len(branches) == 0 || f.branches <= fewBranches && (!f.mayStall || p.stalled == 0)
		if isGood || solved || len(separating) == maxPrograms {
			slices.SortStableFunc(branches, func(a, b branch) int { return b.growth - a.growth })
			return branches, nil
		}
		if !triedAll {
			triedAll = true
			if _, err := s.tryAll(p, signs{s.tables.all, s.tables.all}); err != nil {
				return nil, err
			}
			continue
		}
		better, err := s.separatingForm(p)
		if err != nil {
			return nil, err
		}
		if better != nil {
			separating = append(separating, *better)
		}
		solved = true
	}
}

// bestForm chooses among the rows, the given forms and the difference itself.
//
// The search ends: supports can grow only so often, and a stalled pair takes a form that enlarges one, or else the
// difference. If that went on for ever, the difference would grow more slowly than the parts, and they would come to
// hold the two sides of a move (as in Contejean and Devie's algorithm), where their fibers meet.
func (s *search) bestForm(p *pair, further []signs) (best form) {
	consider := func(f form) {
		if (!f.mayStall || p.stalled < maxStalled) && f.isBetter(best) {
			best = f
		}
	}
	for i, x := range p.difference {
		if r := &s.rows[i]; x > 0 {
			consider(p.formOf(signs{r.negative, r.positive}, x))
		} else if x < 0 {
			consider(p.formOf(signs{r.positive, r.negative}, -x))
		}
	}
	for _, f := range further {
		consider(p.formOf(f, 0))
	}
	if best.signs[0] != nil && best.branches <= fewBranches {
		return best
	}
	if f := p.formOf(s.signsOf(p.difference), 0); f.isBetter(best) {
		return f
	}
	return best
}

// signsOf returns those of a combination of the rows.
func (c *Configuration) signsOf(form []int) signs {
	f := signs{newColumnSet(c.N), newColumnSet(c.N)}
	for j, value := range c.valuesOf(form) {
		if value < 0 {
			f[0].add(j)
		} else if value > 0 {
			f[1].add(j)
		}
	}
	return f
}

// tryAll returns the branches of a form that lead on, and closes the columns of the others.
func (s *search) tryAll(p *pair, f signs) (branches []branch, err error) {
	for side := range p.parts {
		part := &p.parts[side]
		for j := range f[side].members {
			if !part.open.has(j) {
				continue
			}
			if p.grown[side][j] == nil {
				p.grown[side][j], err = s.try(p, side, j)
				if err != nil {
					return nil, err
				}
			}
			if support := p.grown[side][j]; support != nil {
				branches = append(branches, branch{side, j, support.size() - part.support.size()})
			} else {
				part.open.remove(j)
			}
		}
	}
	return branches, nil
}
