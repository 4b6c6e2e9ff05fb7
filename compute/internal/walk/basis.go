package walk

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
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
	fromCircuits
	fromAlleles
	fromList
	fromModel
	fromOrbits
	fromBasicMoves
	fromLattice
)

// Basis says which moves a chain takes.
type Basis struct {
	Source source
	// Lists has the moves of each degree, if they are listed.
	Lists [][]move
	// Missing says why the moves may not connect the fiber. It is empty if they do.
	Missing string
	// Short has families of short moves that span the lattice, and Jumper proposes whole tables. Either may be nil.
	Short  [][]move
	Jumper *Jumper

	// orbits are those of the model's basis. Another machine finds the same ones again.
	orbits []*model.Orbit
}

// Description names the moves for a reader.
func (b Basis) Description() string {
	return [...]string{
		fromQuads:      "the moves of degree 2, which are a Markov basis of a decomposable model",
		fromCycles:     "the chordless cycles of the allowed cells, which are a Markov basis of a model with two margins",
		fromCircuits:   "the cycles of a graph on the levels, which are a Markov basis of the model",
		fromAlleles:    "the exchanges of two alleles, which are a Markov basis of the model",
		fromLattice:    "short moves that span the lattice of the fiber",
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

const (
	// The work that a basis may take: about two seconds, or a quarter of one if jumps can do without it.
	basisBudget      = 2 * budget.Second
	spareBasisBudget = basisBudget / 8
	// directDF is the dimension past which the direct engine is not even started, and spareDirectDF the same beside jumps.
	directDF      = 150
	spareDirectDF = 36
	// The shares of accepted jumps from which they are worth trying, and from which they can do without a basis.
	usefulJumps     = 0.002
	sufficientJumps = 0.1
)

// FindBasis returns moves that connect the fiber or, if none are found, some that may not. The search for a Markov
// basis has a fixed budget of work, unless a time limit is given in its place.
func (f *Fit) FindBasis(ctx context.Context, limit time.Duration, o work.Options) (Basis, error) {
	if f.decomposable() {
		return Basis{Source: fromQuads}, nil
	}
	o.Report(work.Progress{Stage: "reducing the lattice"})
	short, jumper, err := f.latticeMoves(ctx)
	if err != nil {
		return Basis{}, err
	}
	if jumper != nil {
		jumper.Acceptance = f.acceptance(ctx, jumper)
	}
	basis, err := f.markovBasis(ctx, limit, jumper.frequent(), o.Within("finding a Markov basis"))
	if err != nil {
		return Basis{}, err
	}
	basis.Short = short
	if jumper != nil && jumper.Acceptance >= usefulJumps {
		basis.Jumper = jumper
	}
	if basis.Source == fromLattice && short == nil {
		if f.Model == nil {
			return Basis{}, fault.Limit("no moves could be had for this model: it has more than %d cells that can be positive, "+
				"or sufficient statistics with too many digits", MaxLatticeCells)
		}
		basis.Source = fromBasicMoves
	}
	return basis, ctx.Err()
}

// latticeMoves returns what can be had from a basis of the lattice alone.
func (f *Fit) latticeMoves(ctx context.Context) (short [][]move, jumper *Jumper, err error) {
	if len(f.Live) > MaxLatticeCells || f.DF == 0 {
		return nil, nil, nil
	}
	cells := f.byExpected()
	basis, err := f.triangularBasis(ctx, cells)
	if err != nil {
		return nil, nil, err
	}
	short, err = f.shortMoves(ctx, basis, cells)
	return short, f.newJumper(basis, cells), err
}

// markovBasis returns a Markov basis, or else says why it is missing. It spends less on one that can be spared.
func (f *Fit) markovBasis(ctx context.Context, limit time.Duration, spare bool, o work.Options) (basis Basis, err error) {
	switch {
	case f.Model != nil && len(f.Model.Facets) == 2:
		return Basis{Source: fromCycles}, nil
	case f.Design.Edges != nil:
		return Basis{Source: fromCircuits}, nil
	case f.Design.Alleles > 0 && !f.Constrained:
		return Basis{Source: fromAlleles}, nil
	}
	steps, largest := basisBudget, directDF
	if spare {
		steps, largest = spareBasisBudget, spareDirectDF
	}
	// The model's basis connects every fiber, but may do so through a structural zero. One for the live cells alone
	// is right in any case, and wastes no steps on the others.
	search, direct := f.liveBasis, true
	if f.Model != nil && !f.Constrained && (len(f.Live) == len(f.Counts) || len(f.Live) > listedCells) {
		direct = !f.Model.HasShortcut()
		if !direct || limit > 0 && len(f.Live) == len(f.Counts) {
			search = f.modelBasis
		}
	}
	missing := "No full Markov basis was found within the budget of work."
	switch {
	case limit > 0:
		basis, err = withinTime(ctx, limit, func(ctx context.Context) (Basis, error) { return search(ctx, o) })
		missing = fmt.Sprintf("No full Markov basis was found in %g seconds; with more time, or on a faster machine, one may be.", limit.Seconds())
	case direct && f.DF > largest:
		err = budget.ErrSpent
	default:
		// A checkpoint or a cluster would do work that is not counted here.
		o.Checkpoints, o.Cluster = nil, nil
		basis, err = budget.Within(ctx, steps, func(ctx context.Context) (Basis, error) { return search(ctx, o) })
	}
	if tooLarge, ok := errors.AsType[*fault.LimitError](err); ok {
		return Basis{Source: fromLattice, Missing: fmt.Sprintf("No full Markov basis could be had: %v.", tooLarge)}, nil
	} else if errors.Is(err, budget.ErrSpent) {
		return Basis{Source: fromLattice, Missing: missing}, nil
	}
	return basis, err
}

// withinTime gives up a search after some time, as if its budget were spent.
func withinTime(ctx context.Context, limit time.Duration, search func(context.Context) (Basis, error)) (Basis, error) {
	limited, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	basis, err := search(limited)
	if err != nil && ctx.Err() == nil && limited.Err() != nil {
		return Basis{}, budget.ErrSpent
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
	moves, ok := sparseMoves(basis, f.Live, maxDelta)
	if !ok {
		return Basis{}, fault.Limit("its moves have entries above %d", maxDelta)
	}
	return Basis{Source: fromList, Lists: runs(moves, move.degree)}, nil
}

// proposal draws from the moves of the source and from the short ones, half and half.
func (b Basis) proposal(ctx context.Context, f *Fit, o work.Options) (proposal, error) {
	if b.Source == fromLattice {
		return fromFamilies(b.Short), nil
	}
	own, err := b.sourceProposal(ctx, f, o)
	if err != nil || b.Short == nil {
		return own, err
	}
	return either(own, fromFamilies(b.Short)), nil
}

func (b Basis) sourceProposal(ctx context.Context, f *Fit, o work.Options) (proposal, error) {
	switch b.Source {
	case fromQuads, fromAlleles:
		return f.quads(), nil
	case fromCircuits:
		return f.circuits(), nil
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
