package orbits

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/completion"
	"github.com/fiberlift/fiberlift/compute/internal/graver"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// Method names a way to find a basis.
type Method string

// Direct is the direct engine, ByDegrees is [Census.AddDegrees] and BySearch is [Census.AddAll].
const (
	Direct    Method = "direct"
	ByDegrees Method = "degrees"
	BySearch  Method = "symmetry"
)

// SearchExplanation says what the method BySearch does.
const SearchExplanation = "A search through pairs of fibers with no common column finds, up to symmetry, every fiber that needs a move."

// Outcome is a minimal Markov basis as one method leaves it: as a List, or else by Orbits.
type Outcome struct {
	Method Method
	List   *lattice.List
	Orbits []*Orbit
	// Examined counts the orbits of fibers that were examined.
	Examined int
}

// Rival is a method in a race. No estimate tells beforehand which one is the quickest.
type Rival = budget.Rival[*Outcome]

const (
	// MinOrder is that of the smallest group that is worth using.
	MinOrder = 16
	// The search keeps pace with the direct engine for leastPace, or for pacePerOrder times the square of the group's order.
	leastPace    = 4 * budget.Millisecond
	pacePerOrder = 2
	// Once it foresees its end, it is favoured by one for each orderPerFavour symmetries.
	orderPerFavour = 64
	maxFavour      = 16
	// maxDegreesCost is the most that going through all fibers may be expected to cost.
	maxDegreesCost = 600 * budget.Second
)

// DirectRival is the direct engine. A maxDegree other than 0 truncates the basis.
func DirectRival(kernel lattice.Lattice, maxDegree int, o work.Options) Rival {
	return Rival{Run: func(ctx context.Context) (*Outcome, error) {
		if !graver.IsLawrence(kernel, nil) {
			list, err := completion.MarkovList(ctx, completion.Problem{Lattice: kernel, Truncation: completion.Truncation{MaxDegree: maxDegree}}, o)
			return &Outcome{Method: Direct, List: list}, err
		}
		basis, err := graver.Solve(ctx, graver.Problem{Lattice: kernel, MaxDegree: maxDegree}, o)
		if err != nil {
			return nil, err
		}
		return &Outcome{Method: Direct, List: lattice.NewList(basis.Moves, kernel.N)}, nil
	}}
}

// IsSymmetric reports whether the group is large enough to be of use.
func (c *Configuration) IsSymmetric() bool { return c.Group.Order().Cmp(lattice.NewInt(MinOrder)) >= 0 }

// Rivals returns the methods that gain from the group.
func (c *Configuration) Rivals(maxDegree int, o work.Options) []Rival {
	if !c.IsSymmetric() {
		return nil
	}
	search := c.Rival(BySearch, o, func(ctx context.Context, census *Census) error { return census.AddAll(ctx, maxDegree) })
	order := min(c.Group.Order().Float64(), 1e6)
	search.Even = max(leastPace, budget.Steps(pacePerOrder*order*order))
	search.Favour = min(max(int(order/orderPerFavour), 1), maxFavour)
	if maxDegree == 0 || c.DegreesCost(maxDegree) > float64(maxDegreesCost) {
		return []Rival{search}
	}
	degrees := c.Rival(ByDegrees, o, func(ctx context.Context, census *Census) error { return census.AddDegrees(ctx, maxDegree) })
	return []Rival{search, degrees}
}

// DegreesCost estimates the steps of [Census.AddDegrees], as if no two tables lay in one fiber.
func (c *Configuration) DegreesCost(degree int) float64 {
	tables := 1.0
	for k := 1; k < min(degree, MaxDegree); k++ {
		tables *= float64(c.N+k-1) / float64(k)
	}
	return (1 + tables/c.Group.Order().Float64()) * float64(c.N) * float64(c.N) * float64(degree)
}

// Rival returns the method that shows these candidates to a new census.
func (c *Configuration) Rival(method Method, o work.Options, add func(context.Context, *Census) error) Rival {
	return Rival{Run: func(ctx context.Context) (*Outcome, error) {
		census := c.NewCensus(o)
		if err := add(ctx, census); err != nil {
			return nil, err
		}
		orbits, err := census.Orbits(ctx)
		return &Outcome{Method: method, Orbits: orbits, Examined: census.Examined()}, err
	}}
}

// AddBasis examines the fibers of a minimal basis. Once the orbits found account for all its moves, the rest can bring
// no new one; taking the moves in a scattered order gets there early.
func (c *Census) AddBasis(ctx context.Context, basis *lattice.List) error {
	var tables []Table
	for move := range basis.All {
		if move.Degree().Cmp(lattice.NewInt(MaxDegree)) > 0 {
			return errTooLarge
		}
		tables = append(tables, TableOf(move))
	}
	rand.New(rand.NewPCG(0, 0)).Shuffle(len(tables), func(i, j int) { tables[i], tables[j] = tables[j], tables[i] })
	count := lattice.NewInt(len(tables))
	for batch := range slices.Chunk(tables, 64) {
		c.pending = append(c.pending, batch...)
		err := c.flush(ctx)
		if err != nil || c.moves.Equal(count) {
			return err
		}
	}
	if !c.moves.Equal(count) {
		return fmt.Errorf("orbits: a minimal basis has %s moves, but its fibers need %s", count, c.moves)
	}
	return nil
}
