package graver

import (
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// A pairer is one thread's means of finding the partners v for which u + v is minimal.
//
// It keeps the partners that are still open as masks. When it finds g ⊑ u + v, it closes at one stroke every partner
// that covers the part of g which sticks out of u. So the searches number about as many as the reducers that matter
// to u, and not as many as the pairs.
type pairer struct {
	*step
	open   []openBlock
	levels []level
	rows   []int32
	sum    lattice.Vector
	spent  int
}

func newPairer(s *step) *pairer {
	n := s.lifted + 1
	p := &work.Unshared[pairer](1)[0]
	p.step, p.levels, p.rows, p.sum = s, work.Unshared[level](n), work.Unshared[int32](2*n), work.Unshared[lattice.Int](s.lifted)
	return p
}

func (p *pairer) pair(t *task) {
	partners := p.partners.of(-t.sign)
	p.open = p.open[:0]
	unfit := p.unfitRows(t.u)
	p.spent = p.lifted + (1+t.partners/blockSize)*(2+len(unfit)/8)
	// The lightest partners come last, and are taken first: their reducers close the most.
	for b := (t.partners - 1) / blockSize; b >= 0; b-- {
		block := partners.block(b, p.layout, p.vectors)
		open := openBlock{block.members, block.rows, b * blockSize}
		open.mask.truncate(t.partners - open.first)
		if removeUnion(&open.mask, open.rows, unfit) {
			p.open = append(p.open, open)
		}
	}
	for len(p.open) > 0 {
		block := &p.open[len(p.open)-1]
		i := block.mask.pop()
		if i < 0 {
			p.open = p.open[:len(p.open)-1]
			continue
		}
		v := int(partners.ids[block.first+i])
		p.spent += 4
		if p.isFound(t.u, v) {
			continue
		}
		if g, ok := p.reducer(t.u, v); ok {
			p.closeAbove(g, t)
		} else if p.inRange(t.u, v) {
			t.kept = append(t.kept, v)
		}
	}
	t.spent = p.spent
}

// unfitRows returns the rows of the partners that, on an old coordinate, oppose u in sign or take it out of range.
func (p *pairer) unfitRows(u int) []int32 {
	p.vectors.levels(p.levels, u)
	rows := p.rows[:0]
	for i, at := range p.levels[:p.lifted] {
		if at == 0 {
			continue
		}
		sign, bound := 1, p.columns[i].Upper
		if at < 0 {
			sign, bound = -1, p.columns[i].Lower
		}
		rows = append(rows, p.layout[i].row(level(-sign)))
		if bound != nil {
			rows = append(rows, p.layout[i].row(levelPast(bound.Sub(p.vectors.entry(u, i)).Abs(), sign)))
		}
	}
	return rows
}

// reducer returns a vector g ⊑ u + v, if u + v is not minimal.
func (p *pairer) reducer(u, v int) (g int, ok bool) {
	p.vectors.sumLevels(p.levels, u, v)
	rows := p.rows[:len(p.levels)]
	p.layout.rows(rows, p.levels)
	signs := []int{0, signOf(p.levels[p.lifted])}
	if signs[1] == 0 {
		signs = signs[:1]
	}
	norm := p.norms[u].Add(p.norms[v])
	for b, more := 0, true; more; b++ {
		more = false
		for _, sign := range signs {
			reducers := p.reducers.of(sign)
			if b >= len(reducers.blocks) {
				continue
			}
			if lightest := p.norms[reducers.ids[b*blockSize]]; b > 0 && lightest.Add(lightest).Cmp(norm) > 0 {
				continue
			}
			more = true
			p.spent += 2 + len(rows)/4
			for i := range reducers.block(b, p.layout, p.vectors).outside(rows) {
				p.spent++
				if g := int(reducers.ids[b*blockSize+i]); p.exact || p.vectors.isBelowSum(g, u, v, len(rows)) {
					return g, true
				}
			}
		}
	}
	return 0, false
}

// closeAbove closes the partners v that have g ⊑ u + v. Where levels are rounded, it may leave some of them open.
func (p *pairer) closeAbove(g int, t *task) {
	p.vectors.gaps(p.levels, g, t.u)
	rows := p.rows[:0]
	for i, gap := range p.levels {
		if gap != 0 {
			rows = append(rows, p.layout[i].row(gap))
		}
	}
	// On the new coordinate v takes away from u. If g is on the side of u there, v must leave enough.
	spared := p.layout[p.lifted].row(0)
	if x := p.vectors.entry(g, p.lifted); x.Sign() == t.sign {
		spare := p.vectors.entry(t.u, p.lifted).Sub(x).Abs().Add(lattice.NewInt(1))
		spared = p.layout[p.lifted].row(levelOfInt(spare) * level(-t.sign))
	}
	p.spent += p.lifted/2 + len(p.open)
	p.open = p.open[:removeIntersection(p.open, rows, spared)]
}

// inRange reports whether u + v keeps to the bounds and the maximal degree on the old coordinates.
func (p *pairer) inRange(u, v int) bool {
	if !p.truncated {
		return true
	}
	for i := range p.sum {
		p.sum[i] = p.vectors.entry(u, i).Add(p.vectors.entry(v, i))
	}
	return p.admits(p.sum)
}
