package symmetry

import (
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// Orbit is the orbit of a fiber under the whole group of a model.
//
// Elements that take the fiber to the same place form a coset of its stabilizer. Exactly one in each coset sends every
// base of the stabilizer chain below the rest of that base's orbit. These stand for the fibers, so listing an orbit
// needs no memory of what has been listed.
type Orbit struct {
	group   *Group
	strides []int
	*stabilizer
}

// Element is an element of the group, as far as it matters to one fiber. The zero value is ready for [Orbit.Random].
type Element struct {
	image, spare []int // by vertex: the variable that a variable goes to, or the level that a level goes to
}

// Orbit returns the orbit of the fiber of t. The group must not be pinned.
func (g *Group) Orbit(t Tableau) *Orbit {
	strides, stride := make([]int, len(g.Levels)), 1
	for v, d := range slices.Backward(g.Levels) {
		strides[v], stride = stride, stride*d
	}
	return &Orbit{group: g, strides: strides, stabilizer: newStabilizer(g.graph([]Tableau{t}))}
}

// Size returns the number of fibers in the orbit.
func (o *Orbit) Size() lattice.Int {
	size, free := o.group.automorphisms().order(), slices.Clone(o.group.Levels)
	for _, v := range o.owner[o.variables:] {
		size = size.Mul(lattice.NewInt(free[v]))
		free[v]--
	}
	return size.Div(o.order())
}

// AppendCells appends the index of the image of each row of t, which must be a table of the fiber.
func (o *Orbit) AppendCells(cells []int, e *Element, t Tableau) []int {
	for _, row := range t {
		index := 0
		for v, level := range row {
			if o.vertex[v] != nil {
				level = e.image[o.vertex[v][level]]
			}
			index += level * o.strides[e.image[v]]
		}
		cells = append(cells, index)
	}
	return cells
}

// All yields one element for each fiber of the orbit. An element is valid only until the next.
func (o *Orbit) All() iter.Seq[*Element] {
	return func(yield func(*Element) bool) {
		e := &Element{image: make([]int, len(o.owner))}
		levels := o.newPlacement(e, yield)
		for variables := range o.variableMaps() {
			copy(e.image, variables)
			if !levels.place(0) {
				return
			}
		}
	}
}

// variableMaps yields the automorphisms of the complex that keep the order which the stabilizer demands.
func (o *Orbit) variableMaps() iter.Seq[[]int] {
	chain := o.group.automorphisms().chain
	settled := make([]int, o.variables) // the depth from which a variable's image no longer changes
	for depth, l := range chain {
		for v := range settled {
			if slices.ContainsFunc(l.transversal, func(t []int) bool { return t[v] != v }) {
				settled[v] = depth + 1
			}
		}
	}
	ordered := func(p []int, depth int) bool {
		for _, l := range o.chain {
			for _, t := range l.transversal {
				if x := t[l.base]; x < o.variables && max(settled[l.base], settled[x]) <= depth && p[x] < p[l.base] {
					return false
				}
			}
		}
		return true
	}
	return func(yield func([]int) bool) {
		var extend func(p []int, depth int) bool
		extend = func(p []int, depth int) bool {
			if depth == len(chain) {
				return yield(p)
			}
			next := make([]int, o.variables)
			for _, t := range chain[depth].transversal {
				compose(next, p, t)
				if ordered(next, depth+1) && !extend(next, depth+1) {
					return false
				}
			}
			return true
		}
		extend(identity(o.variables), 0)
	}
}

// placement sends the levels in use to distinct levels of their variables.
type placement struct {
	*Orbit
	element  *Element
	yield    func(*Element) bool
	sequence []int    // the level vertices, bases first
	after    [][]int  // by vertex: the bases whose images must be lower
	room     []int    // by vertex: how many images must be higher
	taken    [][]bool // by variable and level
}

func (o *Orbit) newPlacement(e *Element, yield func(*Element) bool) *placement {
	p := &placement{Orbit: o, element: e, yield: yield, after: make([][]int, len(o.owner)), room: make([]int, len(o.owner))}
	for _, l := range o.chain {
		if l.base < o.variables {
			continue
		}
		p.sequence = append(p.sequence, l.base)
		p.room[l.base] = len(l.transversal) - 1
		for _, t := range l.transversal[1:] {
			p.after[t[l.base]] = append(p.after[t[l.base]], l.base)
		}
	}
	for x := o.variables; x < len(o.owner); x++ {
		if !slices.Contains(p.sequence, x) {
			p.sequence = append(p.sequence, x)
		}
	}
	for _, d := range o.group.Levels {
		p.taken = append(p.taken, make([]bool, d))
	}
	return p
}

func (p *placement) place(i int) bool {
	if i == len(p.sequence) {
		return p.yield(p.element)
	}
	x, image, lowest := p.sequence[i], p.element.image, 0
	for _, base := range p.after[x] {
		lowest = max(lowest, image[base]+1)
	}
	taken := p.taken[p.owner[x]]
	for level := lowest; level < len(taken)-p.room[x]; level++ {
		if taken[level] {
			continue
		}
		image[x], taken[level] = level, true
		if !p.place(i + 1) {
			return false
		}
		taken[level] = false
	}
	return true
}

// Random sets e to one of the elements that [Orbit.All] yields, each with the same probability.
func (o *Orbit) Random(r *rand.Rand, e *Element) {
	size := len(o.owner)
	image, spare := slices.Grow(e.image[:0], size)[:size], slices.Grow(e.spare[:0], size)[:size]
	for v := range o.variables {
		image[v] = v
	}
	for _, l := range o.group.automorphisms().chain {
		compose(spare[:o.variables], image, l.transversal[r.IntN(len(l.transversal))])
		image, spare = spare, image
	}
	for x, first := o.variables, o.variables; x < size; {
		if o.owner[x] != o.owner[first] {
			first = x
		}
		image[x] = r.IntN(o.group.Levels[o.owner[x]])
		if !slices.Contains(image[first:x], image[x]) {
			x++
		}
	}
	for _, l := range o.chain {
		lowest := slices.MinFunc(l.transversal, func(s, t []int) int { return image[s[l.base]] - image[t[l.base]] })
		image, spare = compose(spare, image, lowest), image
	}
	e.image, e.spare = image, spare
}
