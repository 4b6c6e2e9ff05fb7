package lift

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/automorphism"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/order"
)

const (
	// Symmetries are sought for at least so many moves and so large a kernel, and among at most so many coordinates.
	minSymmetricMoves = 6
	minSymmetricRank  = 5
	maxSymmetricWidth = 400
	// maxOrbit bounds the images of one move that are looked at, for each of the moves.
	maxOrbit = 8
)

// A Symmetry permutes the columns, and perhaps turns the sign. It maps the lifts of one move to those of another.
type Symmetry struct {
	// Columns has the source of each entry.
	Columns []int
	Negated bool
}

// All yields the lifts in no order. A vector is valid only until the next one.
func (s Step) All(yield func(lattice.Vector) bool) {
	image := make(lattice.Vector, s.Lifts.Width())
	for _, m := range s.Lifts {
		if s.Symmetry != nil {
			for j, source := range s.Symmetry.Columns {
				image[j] = m[source]
				if s.Symmetry.Negated {
					image[j] = m[source].Neg()
				}
			}
			m = image
		}
		if !yield(m) {
			return
		}
	}
}

// WrittenLifts returns the lifts, sorted.
func (s Step) WrittenLifts() lattice.Matrix {
	if s.Symmetry == nil {
		return s.Lifts
	}
	lifts := make(lattice.Matrix, 0, len(s.Lifts))
	for m := range s.All {
		lifts = append(lifts, slices.Clone(m))
	}
	lattice.Sort(lifts)
	return lifts
}

// A place says that a move is the image of the first of an orbit. The symmetry is nil for that first one.
type place struct {
	orbit    int
	symmetry *Symmetry
}

// orbits returns the first move of each orbit that it finds, and the place of each move.
func (p *Projection) orbits(ctx context.Context, moves lattice.Matrix, costs order.Preorder) (firsts lattice.Matrix, places []place, err error) {
	generators, err := p.symmetries(ctx, len(moves), costs)
	if err != nil {
		return nil, nil, err
	}
	n, known := p.System.Lattice.N, map[string]place{}
	for _, g := range moves {
		if at, ok := known[g.String()]; ok {
			places = append(places, at)
			continue
		}
		places = append(places, place{orbit: len(firsts)})
		for _, image := range orbitOf(g, n, generators, maxOrbit*len(moves)) {
			known[image.move.String()] = place{len(firsts), &Symmetry{Columns: image.columns}}
			known[image.move.Neg().String()] = place{len(firsts), &Symmetry{image.columns, true}}
		}
		firsts = append(firsts, g)
	}
	return firsts, places, ctx.Err()
}

// symmetries returns permutations of the columns and of the rows of φ that keep the lattice of the pairs (m, φ(m)).
func (p *Projection) symmetries(ctx context.Context, moves int, costs order.Preorder) ([]automorphism.Permutation, error) {
	s := p.System
	width := s.Lattice.N + len(p.Map)
	worthIt := moves >= minSymmetricMoves && len(p.Kernel.Basis) >= minSymmetricRank && width <= maxSymmetricWidth
	if !worthIt || !s.NonNegative || len(s.D) > 0 || !Tied(costs, s.Lattice.Basis) {
		return nil, nil
	}
	pairs := lattice.Map(s.Lattice.Basis, func(m lattice.Vector) lattice.Vector { return slices.Concat(m, p.Map.Apply(m)) })
	finder, err := automorphism.NewFinder(ctx, lattice.Lattice{N: width, Basis: pairs})
	if err != nil {
		return nil, err
	}
	return finder.Generators(slices.Concat(make([]int, s.Lattice.N), slices.Repeat([]int{1}, len(p.Map)))), nil
}

// An image is a move of an orbit, with the permutation of the columns that leads to it.
type image struct {
	move    lattice.Vector
	columns []int
}

// orbitOf returns about limit images of g at most, or none if there are no generators.
func orbitOf(g lattice.Vector, n int, generators []automorphism.Permutation, limit int) []image {
	if len(generators) == 0 {
		return nil
	}
	images, seen := []image{{g, rangeTo(n)}}, map[string]bool{lattice.Upright(g).String(): true}
	for at := 0; at < len(images) && len(images) < limit; at++ {
		for _, generator := range generators {
			next := image{lattice.Pick(slices.Concat(make(lattice.Vector, n), images[at].move), generator[n:]), make([]int, n)}
			key := lattice.Upright(next.move).String()
			if seen[key] {
				continue
			}
			for j, source := range generator[:n] {
				next.columns[j] = images[at].columns[source]
			}
			seen[key], images = true, append(images, next)
		}
	}
	return images
}

func rangeTo(n int) []int {
	numbers := make([]int, n)
	for j := range numbers {
		numbers[j] = j
	}
	return numbers
}
