package walk

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/fiberlift/fiberlift/compute/internal/completion"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/model"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// source is where the moves of a chain come from.
type source int

const (
	fromQuads source = iota
	fromCycles
	fromList
	fromModel
	fromOrbits
	fromBasicMoves
)

// Basis says which moves a chain takes.
type Basis struct {
	Source source
	// Lists has the moves of each degree, if they are listed.
	Lists [][]move
	// Missing says why the moves may not connect the fiber. It is empty if they do.
	Missing string

	// orbits are those of the model's basis. Another machine finds the same ones again.
	orbits []*model.Orbit
}

// Description names the moves for a reader.
func (b Basis) Description() string {
	return [...]string{
		fromQuads:      "the moves of degree 2, which are a Markov basis of a decomposable model",
		fromCycles:     "the chordless cycles of the allowed cells, which are a Markov basis of a model with two margins",
		fromList:       "a Markov basis computed for the cells that can be positive",
		fromModel:      "a Markov basis of the model",
		fromOrbits:     "a Markov basis of the model, drawn from its orbits",
		fromBasicMoves: "the basic moves of the model and sums of up to four of them",
	}[b.Source]
}

const (
	// listedCells is the number of live cells up to which their own basis is quicker to find than that of a larger model.
	listedCells = 64
	// listedMoves is the number of moves up to which a list of them is quicker to draw from than their orbits.
	listedMoves = 10_000
)

// FindBasis returns moves that connect the fiber, or if none are found within the time limit, some that may not.
func (f *Fit) FindBasis(ctx context.Context, limit time.Duration, o work.Options) (Basis, error) {
	switch {
	case f.decomposable():
		return Basis{Source: fromQuads}, nil
	case len(f.Model.Facets) == 2:
		return Basis{Source: fromCycles}, nil
	}
	// The model's basis connects every fiber, but may do so through a structural zero. One for the live cells alone
	// is right in any case, and wastes no steps on the others.
	find := f.modelBasis
	if f.Constrained || len(f.Live) < len(f.Counts) && len(f.Live) <= listedCells {
		find = f.liveBasis
	}
	limited, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	basis, err := find(limited, o.Within("finding a Markov basis"))
	if tooLarge, ok := errors.AsType[*fault.LimitError](err); ok {
		return Basis{Source: fromBasicMoves, Missing: fmt.Sprintf("No full Markov basis could be had: %v.", tooLarge)}, nil
	}
	if err != nil && ctx.Err() == nil && limited.Err() != nil {
		return Basis{Source: fromBasicMoves, Missing: fmt.Sprintf(
			"No full Markov basis was found in %g seconds; with more time, or on a faster machine, one may be.", limit.Seconds())}, nil
	}
	return basis, err
}

func (f *Fit) modelBasis(ctx context.Context, o work.Options) (Basis, error) {
	basis, err := model.Markov(ctx, f.Model, model.Auto, o)
	if err != nil {
		return Basis{}, err
	}
	// A move takes away as many observations as its degree.
	orbits := slices.DeleteFunc(basis.Orbits, func(orbit *model.Orbit) bool { return int64(orbit.Degree()) > f.total })
	size := 0.0
	for _, orbit := range orbits {
		size += orbit.Size().Float64()
	}
	if size > listedMoves {
		return Basis{Source: fromOrbits, orbits: orbits}, nil
	}
	var moves []move
	for _, orbit := range orbits {
		for plus, minus := range orbit.Moves() {
			moves = append(moves, move{}.difference(plus, minus))
		}
	}
	return Basis{Source: fromModel, Lists: runs(moves, move.degree)}, nil
}

func (f *Fit) liveBasis(ctx context.Context, o work.Options) (Basis, error) {
	design := f.design(f.Live)
	kernel, err := lattice.Kernel(ctx, design, len(f.Live))
	if err != nil {
		return Basis{}, err
	}
	// A move whose margins exceed those of the table applies nowhere in the fiber.
	fiber := completion.Truncation{Weights: design, MaxWeights: design.Apply(f.point()), Point: f.point()}
	basis, err := completion.Markov(ctx, completion.Problem{Lattice: kernel, Truncation: fiber}, o)
	if err != nil {
		return Basis{}, err
	}
	moves := make([]move, len(basis))
	for i, v := range basis {
		for k, x := range v {
			if delta, _ := x.Int64(); delta != 0 {
				moves[i] = append(moves[i], entry{f.Live[k], delta})
			}
		}
	}
	return Basis{Source: fromList, Lists: runs(moves, move.degree)}, nil
}

func (b Basis) proposal(ctx context.Context, f *Fit, o work.Options) (proposal, error) {
	switch b.Source {
	case fromQuads:
		return f.quads(), nil
	case fromCycles:
		return f.cycles(), nil
	case fromList, fromModel:
		return listed(b.Lists), nil
	case fromBasicMoves:
		return f.basicMoves(), nil
	}
	var err error
	if b.orbits == nil {
		b, err = f.modelBasis(ctx, o)
	}
	return unlisted(b.orbits), err
}
