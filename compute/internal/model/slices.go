package model

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/graver"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// slicing returns the two models on the variables other than x that constrain a move, seen as a stack of slices along
// x: each slice is a move of the link, and their sum is a move of the deletion.
func (p *piece) slicing(x int) (link, deletion *piece) {
	others := (p.all() &^ (1 << x)).members()
	star := slices.DeleteFunc(slices.Clone(p.faces), func(face set) bool { return !face.has(x) })
	return newPiece(p.Names, p.Levels, p.origin, star).restrict(others), p.restrict(others)
}

// addSlices adds the fibers of a Graver basis, in time that does not depend on the levels of x.
//
// A Graver move is a stack of Graver moves of the link, some of them merged into one slice, whose multiplicities are
// a Graver move of their images under the deletion (Hoşten and Sullivant, "A Finiteness Theorem for Markov Bases of
// Hierarchical Models"). Merging levels keeps tables with a common cell so. Hence a fiber that falls apart comes by
// single merges from an unmerged one, through fibers that all fall apart, and only those are merged further.
func (c *census) addSlices(ctx context.Context, x int) error {
	stacks, err := c.stacks(ctx, x, c.options)
	if err != nil {
		return err
	}
	levels := slices.Clone(c.Levels)
	for _, t := range stacks {
		levels[x] = max(levels[x], t[len(t)-1][x]+1)
	}
	// The levels of x alone must tell it from the other variables, so that no symmetry moves it.
	levels[x] = max(levels[x], slices.Max(c.Levels)+1)
	free := newCensus(newPiece(c.Names, levels, c.origin, c.faces), c.options)
	for done := 0; len(stacks) > 0; {
		for _, t := range stacks {
			if err := free.add(ctx, t); err != nil {
				return err
			}
		}
		if err := free.flush(ctx); err != nil {
			return err
		}
		for stacks = nil; done < len(free.orbits); done++ {
			t := tidy(free.orbits[done].tables[0])
			used := slices.MaxFunc(t, func(a, b []int) int { return a[x] - b[x] })[x] + 1
			stacks = append(stacks, merges(t, x, used)...)
			if used <= c.Levels[x] {
				c.pending = append(c.pending, t)
			}
		}
	}
	return nil
}

// stacks returns m⁺ for the Graver moves in which every slice is a single Graver move of the link.
func (p *piece) stacks(ctx context.Context, x int, o work.Options) ([]tableau, error) {
	link, deletion := p.slicing(x)
	layers, err := graverBasis(ctx, link.design(), link.Cells(), o)
	if err != nil {
		return nil, err
	}
	images := lattice.Map(layers, deletion.design().Apply)
	relations, err := graverBasis(ctx, lattice.Transpose(images, images.Width()), len(layers), o.Within("stacks of slices"))
	stack := func(layers ...lattice.Vector) (t tableau) {
		for level, layer := range layers {
			for _, row := range link.Tableau(layer.Plus()) {
				t = append(t, slices.Insert(row, x, level))
			}
		}
		return t
	}
	var stacks []tableau
	// A relation has one signed entry for ±layer, so it cannot say that a layer cancels its own negative.
	for _, layer := range layers {
		stacks = append(stacks, stack(layer, layer.Neg()))
	}
	for _, relation := range relations {
		var used lattice.Matrix
		for j, k := range relation {
			for copies, _ := k.Abs().Int64(); copies > 0; copies-- {
				used = append(used, layers[j].Scale(lattice.NewInt(k.Sign())))
			}
		}
		stacks = append(stacks, stack(used...))
	}
	return stacks, err
}

func graverBasis(ctx context.Context, a lattice.Matrix, n int, o work.Options) (lattice.Matrix, error) {
	kernel, err := lattice.Kernel(ctx, a, n)
	if err != nil {
		return nil, err
	}
	return graver.Basis(ctx, kernel, o)
}

// merges returns t with two of the levels of x made one, in every way.
func merges(t tableau, x, levels int) (merged []tableau) {
	for high := range levels {
		for low := range high {
			image := cloneTable(t)
			for _, row := range image {
				if row[x] == high {
					row[x] = low
				}
			}
			merged = append(merged, image)
		}
	}
	return merged
}
