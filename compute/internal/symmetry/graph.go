package symmetry

import (
	"cmp"
	"encoding/binary"
	"slices"
)

// graph encodes margins as a hypergraph whose isomorphisms are the elements of the group. Its vertices are the
// variables and then the levels in use, by variable. Its edges are the cells of the margins that are not zero.
type graph struct {
	variables int
	vertex    [][]int  // by variable and level; 0 for a level not in use
	owner     []int    // the variable of each vertex
	kind      []uint64 // what an isomorphism must keep of each vertex
	edges     []edge
}

type edge struct {
	levels []int
	weight uint64 // the count, and the table that it belongs to
}

func (g *Group) graph(tables []Tableau) *graph {
	n := len(g.Levels)
	h := &graph{variables: n, vertex: make([][]int, n), owner: make([]int, n, 4*n), kind: make([]uint64, n, 4*n)}
	for v, d := range g.Levels {
		h.owner[v], h.kind[v] = v, uint64(d)<<8|uint64(max(0, g.Fixed-v))
	}
	for _, facet := range g.Facets {
		for _, v := range facet {
			if h.vertex[v] == nil {
				h.vertex[v] = usedLevels(tables, v)
			}
		}
	}
	for v, used := range h.vertex {
		for level := range used {
			if used[level] == 0 {
				continue
			}
			kind := 0
			if g.Pinned && v < g.Fixed {
				kind = level + 1
			}
			used[level] = len(h.owner)
			h.owner = append(h.owner, v)
			h.kind = append(h.kind, uint64(kind))
		}
	}
	for k, t := range tables {
		h.addMargins(g.Facets, t, uint64(k))
	}
	return h
}

// usedLevels has a 1 for each level of v that the tables use.
func usedLevels(tables []Tableau, v int) []int {
	used := make([]int, 0, 4)
	for _, t := range tables {
		for _, row := range t {
			for len(used) <= row[v] {
				used = append(used, 0)
			}
			used[row[v]] = 1
		}
	}
	return used
}

// addMargins adds the edges of the first or second table.
func (h *graph) addMargins(facets [][]int, t Tableau, k uint64) {
	size := 0
	for _, facet := range facets {
		size += len(facet) * len(t)
	}
	store := make([]int, 0, size)
	h.edges = slices.Grow(h.edges, len(facets)*len(t))
	for _, facet := range facets {
		first := len(h.edges)
		for _, row := range t {
			start := len(store)
			for _, v := range facet {
				store = append(store, h.vertex[v][row[v]])
			}
			cell := store[start:]
			if i := slices.IndexFunc(h.edges[first:], func(e edge) bool { return slices.Equal(e.levels, cell) }); i >= 0 {
				h.edges[first+i].weight += 2
			} else {
				h.edges = append(h.edges, edge{cell, 2 + k})
			}
		}
	}
}

// mix is the finalizer of SplitMix64.
func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// recolour returns a new colour for vertex x. The top bit keeps the levels after the variables.
func (h *graph) recolour(x int, from uint64) uint64 {
	if x < h.variables {
		return mix(from) >> 1
	}
	return mix(from) | 1<<63
}

// refine splits colours by those of their neighbours until nothing changes, and returns the least colour that two
// vertices still share. Colours are hashes, but invariant ones: a collision would lengthen the search, no more.
func (h *graph) refine(colour, scratch []uint64) (shared uint64, found bool) {
	for before := 0; ; {
		for x, c := range colour {
			scratch[x] = 3 * c
		}
		for x := h.variables; x < len(colour); x++ {
			scratch[x] += mix(colour[h.owner[x]] + 1)
			scratch[h.owner[x]] += mix(colour[x] + 2)
		}
		for _, e := range h.edges {
			sum := e.weight
			for _, x := range e.levels {
				sum += colour[x]
			}
			sum = mix(sum)
			for _, x := range e.levels {
				scratch[x] += sum
			}
		}
		for x := range colour {
			colour[x] = h.recolour(x, scratch[x])
		}
		copy(scratch, colour)
		slices.Sort(scratch)
		distinct := len(colour)
		for i := len(scratch) - 1; i > 0; i-- {
			if scratch[i] == scratch[i-1] {
				shared, distinct = scratch[i], distinct-1
			}
		}
		if distinct == len(colour) || distinct <= before {
			return shared, distinct < len(colour)
		}
		before = distinct
	}
}

// leaf is a numbering of the vertices, with the graph written out in it.
type leaf struct {
	path  []int // the vertices that were singled out to reach it
	label []int // the number of each vertex
	order []int // the inverse of label
	form  []byte
}

// number orders the variables by their colours, which must be distinct, and the levels by variable and colour.
func (h *graph) number(colour []uint64, path []int) *leaf {
	size := len(colour)
	store := make([]int, 3*size+len(path))
	l := &leaf{label: store[:size], order: store[size : 2*size], path: store[3*size:]}
	copy(l.path, path)
	for x := range l.order {
		l.order[x] = x
	}
	slices.SortFunc(l.order, func(x, y int) int {
		if x < h.variables || y < h.variables || h.owner[x] == h.owner[y] {
			return cmp.Compare(colour[x], colour[y])
		}
		return cmp.Compare(colour[h.owner[x]], colour[h.owner[y]])
	})
	l.form = binary.AppendUvarint(make([]byte, 0, 3*size+4*len(h.edges)), uint64(size))
	// A margin cell is a number with a digit for each variable: 0 outside the facet, and else the rank of its level.
	// It is below the product of the numbers of levels plus one, which the limit on cells keeps under 2⁴⁸.
	value, unit, digit := store[2*size:3*size], 1, 0
	for i, x := range l.order {
		l.label[x] = i
		l.form = append(binary.AppendUvarint(l.form, h.kind[x]), byte(l.label[h.owner[x]]))
		if i >= h.variables {
			if h.owner[x] != h.owner[l.order[i-1]] {
				unit, digit = unit*(digit+1), 0
			}
			digit++
			value[x] = unit * digit
		}
	}
	cells := make([]uint64, len(h.edges))
	for i, e := range h.edges {
		for _, x := range e.levels {
			cells[i] += uint64(value[x])
		}
		cells[i] = cells[i]*(MaxRows+1)*2 + e.weight
	}
	slices.Sort(cells)
	previous := uint64(0)
	for _, c := range cells {
		l.form = binary.AppendUvarint(l.form, c-previous)
		previous = c
	}
	return l
}
