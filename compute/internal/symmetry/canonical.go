package symmetry

import (
	"bytes"
	"slices"
)

// search finds the canonical form of a graph by individualization and refinement (McKay, "Practical Graph
// Isomorphism"). Two leaves with the same form give an automorphism, and automorphisms prune the search.
type search struct {
	*graph
	first, best *leaf
	// generators generate the automorphism group. Those that fix a prefix of first.path generate its stabilizer.
	generators [][]int
	scratch    []uint64
}

func canonize(h *graph) *search {
	s := &search{graph: h, scratch: make([]uint64, len(h.kind))}
	colour := make([]uint64, len(h.kind))
	for x, kind := range h.kind {
		colour[x] = h.recolour(x, kind+1)
	}
	s.descend(colour, make([]int, 0, len(colour)))
	return s
}

// descend explores the node that path leads to, and returns the depth at which the search goes on.
func (s *search) descend(colour []uint64, path []int) int {
	shared, found := s.refine(colour, s.scratch)
	if !found {
		return s.visit(s.number(colour, path))
	}
	var explored []int
	child := make([]uint64, len(colour))
	for x, c := range colour {
		if c != shared || s.reaches(x, explored, path) {
			continue
		}
		copy(child, colour)
		child[x] = s.recolour(x, c+1)
		depth := s.descend(child, append(path, x))
		if depth < len(path) {
			return depth
		}
		explored = append(explored, x)
	}
	return len(path)
}

func (s *search) visit(l *leaf) (depth int) {
	if s.first == nil {
		s.first, s.best = l, l
		return len(l.path)
	}
	for _, known := range []*leaf{s.first, s.best} {
		if !bytes.Equal(l.form, known.form) {
			continue
		}
		automorphism := make([]int, len(l.label))
		for x, i := range known.label {
			automorphism[x] = l.order[i]
		}
		s.generators = append(s.generators, automorphism)
		// The rest of the branch is the image of the known leaf's, which is done.
		for depth = 0; depth < min(len(l.path), len(known.path)); depth++ {
			if automorphism[known.path[depth]] != l.path[depth] {
				break
			} else if known.path[depth] != l.path[depth] {
				return depth
			}
		}
		return len(l.path)
	}
	if bytes.Compare(l.form, s.best.form) < 0 {
		s.best = l
	}
	return len(l.path)
}

// fixing returns the generators that fix every vertex of path.
func (s *search) fixing(path []int) [][]int {
	var kept [][]int
	for _, p := range s.generators {
		if !slices.ContainsFunc(path, func(x int) bool { return p[x] != x }) {
			kept = append(kept, p)
		}
	}
	return kept
}

// reaches reports whether the automorphisms found so far take x to one of the targets while fixing path.
func (s *search) reaches(x int, targets, path []int) bool {
	if len(targets) == 0 {
		return false
	}
	generators, orbit := s.fixing(path), append(make([]int, 0, 16), x)
	for i := 0; i < len(orbit); i++ {
		for _, p := range generators {
			if y := p[orbit[i]]; slices.Contains(targets, y) {
				return true
			} else if !slices.Contains(orbit, y) {
				orbit = append(orbit, y)
			}
		}
	}
	return false
}
