package model

import (
	"context"
	"math"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
)

// column is one step of a search: a variable, and the facets that hold it.
type column struct {
	variable int
	facets   []prefix
}

// prefix is a facet with those of its variables that are filled in before some column.
type prefix struct {
	facet  int
	before []int
}

// searchOrder takes next the variable that the earlier ones constrain most.
func (p *piece) searchOrder() []column {
	var (
		columns []column
		done    set
	)
	before := make([][]int, len(p.faces))
	for done != p.all() {
		next, most := 0, -1
		for _, v := range (p.all() &^ done).members() {
			ties := 0
			for _, face := range p.faces {
				if face.has(v) {
					ties += (face & done).size()
				}
			}
			if ties > most || ties == most && p.Levels[v] > p.Levels[next] {
				next, most = v, ties
			}
		}
		c := column{variable: next}
		for f, face := range p.faces {
			if face.has(next) {
				c.facets = append(c.facets, prefix{f, before[f]})
				before[f] = append(before[f], next)
			}
		}
		columns = append(columns, c)
		done |= 1 << next
	}
	return columns
}

// tableSearch lists a fiber by filling in a tableau column by column. Its cost depends on the degree and on the
// levels in use, not on the number of cells.
//
// The margins are tries, one for each facet, with a layer for each of its variables. A node is a run of slots, one for
// each level. Rows that agree so far lie together and get rising levels, so that each table comes once.
type tableSearch struct {
	*piece
	table tableau
	width []int // by variable: the levels that can occur
	roots []int // by facet
	slots []slot
	nodes [][]int  // by column, then row and facet: the node that the row has reached
	tied  [][]bool // by column and row: whether the row agrees so far with the one above
	ctx   context.Context
	steps int
	visit func(tableau) bool
}

type slot struct{ left, child int }

const unset = -1

// tables visits the tables of the fiber of t, until visit returns false. A table is valid only during its visit, and
// their order depends only on the fiber.
func (p *piece) tables(ctx context.Context, t tableau, visit func(tableau) bool) error {
	n := len(p.Levels)
	s := &tableSearch{piece: p, table: blank(len(t), n), width: make([]int, n), roots: make([]int, len(p.faces)),
		slots: make([]slot, 1), ctx: ctx, visit: visit}
	for _, c := range p.columns {
		v := c.variable
		for i, row := range t {
			s.width[v] = max(s.width[v], row[v]+1)
			s.table[i][v] = unset
		}
		if len(c.facets) == 0 {
			s.width[v] = p.Levels[v]
		}
		for _, f := range c.facets {
			s.addLayer(f, v, t)
		}
		s.nodes = append(s.nodes, make([]int, len(t)*len(c.facets)))
		s.tied = append(s.tied, make([]bool, len(t)))
	}
	s.begin(0)
	return ctx.Err()
}

// addLayer counts the levels of v in t below each node of the facet's trie.
func (s *tableSearch) addLayer(f prefix, v int, t tableau) {
	for _, row := range t {
		link := s.link(f, row)
		node := *link
		if node == 0 {
			node = len(s.slots)
			*link = node
			s.slots = append(s.slots, make([]slot, s.width[v])...)
		}
		s.slots[node+row[v]].left++
	}
}

// link returns the place that holds the node which a row has reached.
func (s *tableSearch) link(f prefix, row []int) *int {
	link := &s.roots[f.facet]
	for _, v := range f.before {
		link = &s.slots[*link+row[v]].child
	}
	return link
}

func (s *tableSearch) begin(depth int) bool {
	if depth == len(s.columns) {
		return s.visit(s.table)
	}
	facets := s.columns[depth].facets
	for i, row := range s.table {
		for k, f := range facets {
			s.nodes[depth][i*len(facets)+k] = *s.link(f, row)
		}
		s.tied[depth][i] = i > 0
		if i > 0 && depth > 0 {
			v := s.columns[depth-1].variable
			s.tied[depth][i] = s.tied[depth-1][i] && row[v] == s.table[i-1][v]
		}
	}
	return s.fill(depth)
}

// fill gives a level to the row that has the fewest to choose from.
func (s *tableSearch) fill(depth int) bool {
	s.steps++
	if s.steps%1024 == 0 {
		if err := budget.Spend(s.ctx, 200*budget.Microsecond); err != nil {
			return false
		}
	}
	v := s.columns[depth].variable
	row, low, high, fewest := unset, 0, 0, math.MaxInt
	for i := 0; i < len(s.table) && fewest > 1; i++ {
		if s.table[i][v] == unset && (!s.tied[depth][i] || s.table[i-1][v] != unset) {
			if from, to, count := s.choices(depth, i); count < fewest {
				row, low, high, fewest = i, from, to, count
			}
		}
	}
	if row == unset {
		return s.begin(depth + 1)
	}
	nodes := s.reached(depth, row)
	for level := low; level <= high; level++ {
		if s.room(nodes, level) == 0 {
			continue
		}
		s.table[row][v] = level
		s.take(nodes, level, 1)
		more := s.fill(depth)
		if !more {
			return false
		}
		s.take(nodes, level, -1)
	}
	s.table[row][v] = unset
	return true
}

// choices returns the range and number of the levels that a row can take while leaving room for the rows tied to it.
func (s *tableSearch) choices(depth, row int) (low, high, count int) {
	v, tied, nodes := s.columns[depth].variable, s.tied[depth], s.reached(depth, row)
	if tied[row] {
		low = s.table[row-1][v]
	}
	waiting := 1
	for row+waiting < len(tied) && tied[row+waiting] {
		waiting++
	}
	high = unset
	for level := s.width[v] - 1; level >= low; level-- {
		room := s.room(nodes, level)
		waiting -= room
		if room > 0 && waiting <= 0 {
			high = max(high, level)
			count++
		}
	}
	return low, high, count
}

func (s *tableSearch) reached(depth, row int) []int {
	k := len(s.columns[depth].facets)
	return s.nodes[depth][row*k : (row+1)*k]
}

// room returns how many more rows at these nodes the margins allow at this level.
func (s *tableSearch) room(nodes []int, level int) int {
	room := len(s.table)
	for _, node := range nodes {
		room = min(room, s.slots[node+level].left)
	}
	return room
}

func (s *tableSearch) take(nodes []int, level, count int) {
	for _, node := range nodes {
		s.slots[node+level].left -= count
	}
}

func cloneTable(t tableau) tableau {
	clone := blank(len(t), len(t[0]))
	for i, row := range t {
		copy(clone[i], row)
	}
	slices.SortFunc(clone, slices.Compare)
	return clone
}
