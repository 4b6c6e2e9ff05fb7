package model

import (
	"math/bits"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/symmetry"
)

type tableau = symmetry.Tableau

// set is a set of variables.
type set uint64

func setOf(variables []int) set {
	var s set
	for _, v := range variables {
		s |= 1 << v
	}
	return s
}

func (s set) has(v int) bool    { return s>>v&1 == 1 }
func (s set) within(t set) bool { return s&^t == 0 }
func (s set) size() int         { return bits.OnesCount64(uint64(s)) }

func (s set) members() []int {
	members := make([]int, 0, s.size())
	for ; s != 0; s &= s - 1 {
		members = append(members, bits.TrailingZeros64(uint64(s)))
	}
	return members
}

// piece is a model as the planner sees it: no facet lies in another, and a variable with one level lies in none.
// Neither changes the fibers.
type piece struct {
	Model
	faces  []set // the facets
	origin []int // the place of each variable in the user's model
	group  *symmetry.Group
	// columns is the order in which a search fills in the variables.
	columns []column
}

func newPiece(names []string, levels, origin []int, faces []set) *piece {
	p := &piece{Model: Model{Names: names, Levels: levels}, origin: origin}
	var varying set
	for v, d := range levels {
		if d > 1 {
			varying |= 1 << v
		}
	}
	faces = slices.Clone(faces)
	for i := range faces {
		faces[i] &= varying
	}
	slices.Sort(faces)
	for i, face := range faces {
		if face != 0 && !slices.ContainsFunc(faces[i+1:], face.within) {
			p.faces = append(p.faces, face)
			p.Facets = append(p.Facets, face.members())
		}
	}
	p.group = &symmetry.Group{Levels: levels, Facets: p.Facets}
	p.columns = p.searchOrder()
	return p
}

func (m *Model) piece() *piece {
	faces := make([]set, len(m.Facets))
	for i, facet := range m.Facets {
		faces[i] = setOf(facet)
	}
	return newPiece(m.Names, m.Levels, (set(1)<<len(m.Levels) - 1).members(), faces)
}

func (p *piece) all() set { return 1<<len(p.Levels) - 1 }

// restrict returns the model on these variables, in this order.
func (p *piece) restrict(variables []int) *piece {
	faces := make([]set, len(p.faces))
	for i, face := range p.faces {
		for k, v := range variables {
			if face.has(v) {
				faces[i] |= 1 << k
			}
		}
	}
	return newPiece(pick(p.Names, variables), pick(p.Levels, variables), pick(p.origin, variables), faces)
}

// fill returns the model with s as a further face.
func (p *piece) fill(s set) *piece {
	return newPiece(p.Names, p.Levels, p.origin, append(slices.Clone(p.faces), s))
}

// shown returns the model with its variables in the user's order, and the places that those of s have there.
func (p *piece) shown(s set) (*Model, []int) {
	order := p.all().members()
	slices.SortFunc(order, func(v, w int) int { return p.origin[v] - p.origin[w] })
	places := func(s set) []int {
		return slices.DeleteFunc(p.all().members(), func(place int) bool { return !s.has(order[place]) })
	}
	m := &Model{Names: pick(p.Names, order), Levels: pick(p.Levels, order)}
	for _, face := range p.faces {
		m.Facets = append(m.Facets, places(face))
	}
	slices.SortFunc(m.Facets, slices.Compare)
	if len(m.Facets) == 0 {
		m.Facets = [][]int{{}}
	}
	return m, places(s)
}

func (p *piece) String() string {
	m, _ := p.shown(0)
	return m.String()
}

// name writes a set of variables as {2, 3}.
func (p *piece) name(s set) string {
	m, places := p.shown(s)
	return "{" + list(pick(m.Names, places)) + "}"
}

// fixing returns the subgroup that leaves the first k variables in place, and if pinned their levels too.
func (p *piece) fixing(k int, pinned bool) *symmetry.Group {
	return &symmetry.Group{Levels: p.Levels, Facets: p.Facets, Fixed: k, Pinned: pinned}
}

func (p *piece) isFace(s set) bool { return s == 0 || slices.ContainsFunc(p.faces, s.within) }

// kernelRank returns the rank of the kernel of the model on s, to which each set that is no face adds ∏(dᵥ − 1).
// It takes time in proportion to the cells of s, unless s is a face.
func (p *piece) kernelRank(s set) int {
	if p.isFace(s) {
		return 0
	}
	rank := 0
	for subset := s; subset != 0; subset = (subset - 1) & s {
		if !p.isFace(subset) {
			parameters := 1
			for _, v := range subset.members() {
				parameters *= p.Levels[v] - 1
			}
			rank += parameters
		}
	}
	return rank
}

// selectColumns returns t with these columns, in this order.
func selectColumns(t tableau, columns []int) tableau {
	selected := make(tableau, len(t))
	for i, row := range t {
		selected[i] = pick(row, columns)
	}
	return selected
}

// blank returns a table with all its counts in the first cell.
func blank(rows, variables int) tableau {
	t, store := make(tableau, rows), make([]int, rows*variables)
	for i := range t {
		t[i] = store[i*variables : (i+1)*variables]
	}
	return t
}

// setColumns copies the columns of from to these columns of t.
func setColumns(t tableau, columns []int, from tableau) {
	for i, row := range from {
		for k, v := range columns {
			t[i][v] = row[k]
		}
	}
}

// tidy returns a table of the same orbit whose levels are numbered as they appear.
func tidy(t tableau) tableau {
	t = slices.SortedFunc(slices.Values(t), slices.Compare)
	renamed := blank(len(t), len(t[0]))
	var seen []int
	for v := range t[0] {
		seen = seen[:0]
		for i, row := range t {
			if !slices.Contains(seen, row[v]) {
				seen = append(seen, row[v])
			}
			renamed[i][v] = slices.Index(seen, row[v])
		}
	}
	return renamed
}
