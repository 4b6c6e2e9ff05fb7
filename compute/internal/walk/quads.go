package walk

import (
	"math/rand/v2"
	"slices"
)

// split is a separation of the variables. Two cells that agree on the separator may exchange their levels on the side,
// which keeps every margin: these are the Quads of the toric fiber product (§4).
type split struct {
	// side has, for each cell, the part of its index that comes from the variables of the side.
	side []int
	// stratum has, for each cell, its cell in the margin on the separator; strata lists the live cells of each.
	stratum []int
	strata  [][]int
	// alleles is set for genotypes, which are unordered: their side is either allele.
	alleles int
}

func (f *Fit) splits() []split {
	if f.Design.Alleles > 0 {
		return []split{{alleles: f.Design.Alleles, stratum: make([]int, len(f.Counts)), strata: [][]int{f.Live}}}
	} else if f.Model == nil {
		return nil
	}
	sides, separators := f.Model.Separations()
	splits := make([]split, len(sides))
	for k := range splits {
		s := split{
			side:    make([]int, len(f.Counts)),
			stratum: f.Model.Projection(separators[k]),
			strata:  make([][]int, f.Model.MarginCells(separators[k])),
		}
		for _, cell := range f.Live {
			levels := f.Model.Cell(cell)
			for v := range levels {
				if !slices.Contains(sides[k], v) {
					levels[v] = 0
				}
			}
			s.side[cell] = f.Model.Index(levels)
			s.strata[s.stratum[cell]] = append(s.strata[s.stratum[cell]], cell)
		}
		splits[k] = s
	}
	return splits
}

// exchange returns the cells that a and b turn into. It reports false if that changes nothing.
func (s *split) exchange(a, b int) (c, d int, ok bool) {
	shift := s.side[b] - s.side[a]
	return a + shift, b - shift, shift != 0 && a+shift != b
}

// randomExchange is exchange for any split. Of two genotypes it exchanges a random allele of each.
func (s *split) randomExchange(random *rand.Rand, a, b int) (c, d int, ok bool) {
	n := s.alleles
	if n == 0 {
		return s.exchange(a, b)
	}
	first, second := [2]int{a / n, a % n}, [2]int{b / n, b % n}
	i, j := random.IntN(2), random.IntN(2)
	first[i], second[j] = second[j], first[i]
	genotype := func(pair [2]int) int { return max(pair[0], pair[1])*n + min(pair[0], pair[1]) }
	c, d = genotype(first), genotype(second)
	return c, d, c != a && c != b
}

// exchanged overwrites m with the move from the cells a and b to c and d.
func (m move) exchanged(a, b, c, d int) move {
	if a == b || c == d {
		return m[:0].plus(a, -1).plus(b, -1).plus(c, 1).plus(d, 1)
	}
	return append(m[:0], entry{a, -1}, entry{b, -1}, entry{c, 1}, entry{d, 1})
}

// listedPairs is the number of pairs of cells up to which a list of their exchanges is quicker to draw from.
const listedPairs = 2500

// listQuads returns the exchanges of live cells into live cells, or nil if there may be too many. Of a move and its
// negative, each split gives the one that takes from the first of the four cells.
func (f *Fit) listQuads(splits []split) (moves []move) {
	if len(splits)*len(f.Live)*len(f.Live) > listedPairs || f.Design.Alleles > 0 {
		return nil
	}
	for _, s := range splits {
		for _, a := range f.Live {
			for _, b := range s.strata[s.stratum[a]] {
				if c, d, ok := s.exchange(a, b); ok && a < min(b, c, d) && f.Expected[c] > 0 && f.Expected[d] > 0 {
					moves = append(moves, move{{a, -1}, {b, -1}, {c, 1}, {d, 1}})
				}
			}
		}
	}
	return moves
}

// quads draws the moves of degree 2, and lists them only in a small table.
func (f *Fit) quads() proposal {
	splits := f.splits()
	if moves := f.listQuads(splits); moves != nil {
		return listed([][]move{moves})
	}
	return f.unlistedQuads(splits)
}

func (f *Fit) unlistedQuads(splits []split) proposal {
	return func(random *rand.Rand) func() move {
		m := make(move, 4)
		return func() move {
			// Two cells often share their side or their rest; a few more tries cost less than a wasted step.
			for range 8 {
				s, a := &splits[random.IntN(len(splits))], f.Live[random.IntN(len(f.Live))]
				stratum := s.strata[s.stratum[a]]
				b := stratum[random.IntN(len(stratum))]
				if c, d, ok := s.randomExchange(random, a, b); ok {
					return m.exchanged(a, b, c, d)
				}
			}
			return nil
		}
	}
}

// shuffle takes steps that pick two observations, rather than two cells, and exchange them. In a sparse table nearly
// every move meets an empty cell, but these always apply. The hypergeometric law is the uniform law on lists of
// observations, and on those the proposal is symmetric, so every exchange into live cells is accepted. For genotypes
// the same holds of lists of alleles.
func (c *chain) shuffle(s *split, steps int) {
	c.observations, c.ends = c.observations[:0], append(c.ends[:0], 0)
	for _, stratum := range s.strata {
		for _, cell := range stratum {
			for range c.table[cell] {
				c.observations = append(c.observations, cell)
			}
		}
		c.ends = append(c.ends, len(c.observations))
	}
	for range steps {
		i := c.random.IntN(len(c.observations))
		a := c.observations[i]
		first, end := c.ends[s.stratum[a]], c.ends[s.stratum[a]+1]
		j := first + c.random.IntN(end-first)
		b := c.observations[j]
		p, q, ok := s.randomExchange(c.random, a, b)
		if ok && i != j && c.Expected[p] > 0 && c.Expected[q] > 0 {
			c.scratch = c.scratch.exchanged(a, b, p, q)
			if c.try(c.scratch, 1, 0) {
				c.observations[i], c.observations[j] = p, q
			}
		}
		c.bias.visit(1)
	}
}
