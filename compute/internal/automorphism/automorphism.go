// Package automorphism finds permutations of the coordinates that map a lattice to itself.
//
// A permutation keeps the span of the lattice exactly if it keeps the matrix of the orthogonal projection onto it.
// That matrix, taken modulo a prime, colours the edges of a complete graph, whose automorphisms are found by refining
// colours and singling out vertices. Each candidate is then checked on the lattice in exact arithmetic, so chance and
// the bound on the search can only make the group smaller.
package automorphism

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// A Permutation p maps v to the vector whose entry i is v[p[i]].
type Permutation []int

// searchWork bounds the edges that one search may look at, to a fraction of a second.
const searchWork = 1 << 26

// maxFailures ends a search whose edges do not tell the coordinates apart, as on a lattice of full rank.
const maxFailures = 64

// A Finder finds the automorphisms of one lattice.
type Finder struct {
	// edges is nil if the projection does not exist modulo the prime.
	edges [][]uint64
	// keeps is the exact check of a candidate, which costs as much as looking at checkWork edges.
	keeps     func(p Permutation) bool
	checkWork int
}

// NewFinder prepares the search, in time that grows as the cube of the number of coordinates.
func NewFinder(ctx context.Context, l lattice.Lattice) (*Finder, error) {
	solver, err := lattice.NewSolver(ctx, l.Basis, l.N)
	if err != nil {
		return nil, err
	}
	// A permutation has finite order, so one that maps the lattice into itself maps it onto itself.
	keeps := func(p Permutation) bool {
		return !slices.ContainsFunc(l.Basis, func(v lattice.Vector) bool {
			_, ok := solver.Solve(lattice.Pick(v, p))
			return !ok
		})
	}
	return &Finder{edges: projection(l), keeps: keeps, checkWork: len(l.Basis) * l.N * l.N / 8}, nil
}

// Generators returns automorphisms that map each coordinate to one of the same class. Unless the search runs into its
// bound, they generate all such. The same input always gives the same list.
func (f *Finder) Generators(classes []int) []Permutation {
	if f.edges == nil {
		return nil
	}
	return f.search(classes, searchWork, nil).found
}

func (f *Finder) search(classes []int, work int, cancelled <-chan struct{}) *search {
	s := &search{Finder: f, classes: classes, work: work, cancelled: cancelled, failureWork: work / maxFailures}
	colours := make(colouring, len(classes))
	for i, class := range classes {
		colours[i] = mix(uint64(class), f.edges[i][i])
	}
	s.stabilize(s.refine(colours))
	return s
}

type search struct {
	*Finder
	classes []int
	// cancelled, once it is closed, takes all the work that is left.
	cancelled <-chan struct{}
	work      int
	// failureWork is charged for a candidate that fails the exact check.
	failureWork int
	found       []Permutation
	// stabilizers are those that were searched to the end, from the smallest up.
	stabilizers []stabilizer
}

// stabilizer is the group that fixes the bases of all larger ones. The first generators of those found generate it.
type stabilizer struct{ base, generators int }

// A colouring has a hash for each coordinate, which depends on nothing that an automorphism changes.
type colouring []uint64

func mix(a, b uint64) uint64 {
	x := (a+1)*0x9e3779b97f4a7c15 ^ b*0xbf58476d1ce4e5b9
	x = (x ^ x>>31) * 0x94d049bb133111eb
	return x ^ x>>29
}

func (c colouring) sorted() []uint64 { return slices.Sorted(slices.Values(c)) }

// shared returns the first coordinate of the commonest colour, which keeps the search shallow, or −1 if all differ.
func (c colouring) shared() int {
	counts := make(map[uint64]int, len(c))
	for _, colour := range c {
		counts[colour]++
	}
	first, most := -1, 1
	for i, colour := range c {
		if counts[colour] > most {
			first, most = i, counts[colour]
		}
	}
	return first
}

// refine splits the colours by the colours and edges around each coordinate, until they split no more.
func (s *search) refine(c colouring) colouring {
	for before := 0; ; {
		count := len(slices.Compact(c.sorted()))
		if count <= before || count == len(c) {
			return c
		}
		next := make(colouring, len(c))
		for i, edges := range s.edges {
			for j, edge := range edges {
				next[i] += mix(edge, c[j])
			}
			next[i] = mix(c[i], next[i])
		}
		c, before = next, count
		s.work -= len(c) * len(c)
	}
}

func (s *search) singleOut(c colouring, i int) colouring {
	select {
	case <-s.cancelled:
		s.work = -1
	default:
	}
	c = slices.Clone(c)
	c[i] = mix(c[i], 1)
	return s.refine(c)
}

// stabilize finds generators for the automorphisms that keep c: those that also fix one coordinate, and then one for
// each place to which that coordinate cannot be moved yet.
func (s *search) stabilize(c colouring) {
	base := c.shared()
	if base < 0 || s.work < 0 {
		return
	}
	fixed := s.singleOut(c, base)
	s.stabilize(fixed)
	for i, colour := range c {
		if colour == c[base] && s.work >= 0 && !s.reaches(base, i) {
			if p := s.match(fixed, s.singleOut(c, i)); p != nil {
				s.found = append(s.found, p)
			}
		}
	}
	if s.work >= 0 {
		s.stabilizers = append(s.stabilizers, stabilizer{base, len(s.found)})
	}
}

// reaches reports whether the automorphisms found so far move one coordinate to another.
func (s *search) reaches(from, to int) bool {
	seen := make([]bool, len(s.classes))
	seen[from] = true
	for pending := []int{from}; len(pending) > 0; pending = pending[1:] {
		for _, p := range s.found {
			if next := p[pending[0]]; !seen[next] {
				seen[next] = true
				pending = append(pending, next)
			}
		}
	}
	return seen[to]
}

// match returns an automorphism p with a[i] = b[p[i]] for all i, or nil.
func (s *search) match(a, b colouring) Permutation {
	if !slices.Equal(a.sorted(), b.sorted()) {
		return nil
	}
	if i := a.shared(); i >= 0 {
		fixed := s.singleOut(a, i)
		for j := 0; j < len(b) && s.work >= 0; j++ {
			if b[j] == a[i] {
				if p := s.match(fixed, s.singleOut(b, j)); p != nil {
					return p
				}
			}
		}
		return nil
	}
	p := make(Permutation, len(a))
	for i, colour := range a {
		p[i] = slices.Index(b, colour)
		if s.classes[p[i]] != s.classes[i] {
			return nil
		}
	}
	s.work -= s.checkWork
	if !s.keeps(p) {
		s.work -= s.failureWork
		return nil
	}
	return p
}
