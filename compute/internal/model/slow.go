package model

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// slowStep returns the one step that a product of codimension one needs if its factors have slow-varying Markov bases
// (Lemma 37). Then S is binary and lacks only its top face, and g is ±1 by the parity of the class.
// fibers has, for each kind, the orbits of the plain factor.
func (p *product) slowStep(ctx context.Context, fibers [][]tableau) (step, error) {
	g := step{move: make(lattice.Vector, p.classes.Cells())}
	for class := range g.move {
		g.move[class] = lattice.NewInt(1 - 2*(set(class).size()%2))
	}
	for kind, f := range p.kinds {
		lifts := distinct{group: f.own}
		placed, err := f.placed(ctx, f.plain, fibers[kind])
		for i := 0; i < len(placed) && err == nil; i++ {
			err = f.addSlowLifts(ctx, &lifts, placed[i])
		}
		if err != nil {
			return g, err
		}
		g.lifts = append(g.lifts, lifts.tables)
	}
	return g, nil
}

// addSlowLifts adds the lifts of g in the fiber of t and in its images under exchanges of the levels of S. The projected
// fiber lies on a line, along which the count of the first class rises by one with each g. It must have no gap.
func (f *factor) addSlowLifts(ctx context.Context, lifts *distinct, t tableau) error {
	over := make([]tableau, len(t)+1)
	err := f.plain.tables(ctx, t, func(other tableau) bool {
		count := 0
		for _, row := range other {
			if !slices.Contains(row[:f.shared], 1) {
				count++
			}
		}
		if over[count] == nil {
			over[count] = cloneTable(other)
		}
		return true
	})
	if err != nil {
		return err
	}
	for count, below := 0, unset; count < len(over); count++ {
		if over[count] == nil {
			continue
		} else if below != unset && below < count-1 {
			return obstacle("a factor has no slow-varying basis")
		}
		for flips := set(0); below != unset && flips < 1<<f.shared; flips++ {
			// An odd number of exchanges turns g into −g.
			if err := lifts.add(ctx, flipped(over[count-flips.size()%2], flips)); err != nil {
				return err
			}
		}
		below = count
	}
	return nil
}

func flipped(t tableau, variables set) tableau {
	image := cloneTable(t)
	for _, row := range image {
		for _, v := range variables.members() {
			row[v] ^= 1
		}
	}
	slices.SortFunc(image, slices.Compare)
	return image
}
