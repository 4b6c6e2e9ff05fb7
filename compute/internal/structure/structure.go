// Package structure plans the Markov basis of a bare matrix. It looks for a hierarchical model, a toric fiber product
// and symmetries of the columns, with rows and columns in any order, and lets what it finds race the direct engine.
package structure

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
	"sync/atomic"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/model"
	"github.com/fiberlift/fiberlift/compute/internal/orbits"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// The routes of a plan, beside the methods of package orbits.
const (
	Model           orbits.Method = "model"
	CodimensionZero orbits.Method = orbits.Method(model.CodimensionZero)
	Glued           orbits.Method = orbits.Method(model.Glued)
)

// Problem asks for a minimal Markov basis of a matrix.
type Problem struct {
	Matrix lattice.Matrix
	Kernel lattice.Lattice
	// MaxDegree, unless it is 0, leaves out the moves of higher degree.
	MaxDegree int
	// Decompose insists on a model that decomposes or on a product. If there is none, the error is [ErrNoProduct].
	Decompose bool
}

// ErrNoProduct says that a matrix was to be decomposed, but that no decomposition was found.
var ErrNoProduct = errors.New("no toric fiber product was found")

// Plan records how the basis of a matrix was found.
type Plan struct {
	Route                orbits.Method
	Theorem, Explanation string
	// Rows are those of the parent that a factor has. It has one of each set of columns that are equal on them.
	Rows    []int
	Columns int
	// Classes and Codimension describe the grading of a product.
	Classes, Codimension int
	// Symmetries is the order of the group that was used, or 1.
	Symmetries lattice.Int
	// Candidates counts the orbits of fibers that were examined, Orbits those that hold moves, and Moves the moves.
	Candidates, Orbits int
	Moves              lattice.Int
	Factors            []*Plan
	// Model is the plan of the route Model, and Cells has the cell of its table that each column is.
	Model *model.Plan
	Cells []int
}

// Basis is a minimal Markov basis: a List in the order of [lattice.Sort] if there is one, and else Orbits by rising degree.
type Basis struct {
	Plan   *Plan
	List   *lattice.List
	Orbits []*orbits.Orbit
	// Generators generate the group, unless that is a model's. Each has the image of every column.
	Generators [][]int

	// moves yields those of an orbit.
	moves func(orbit int) iter.Seq2[orbits.Table, orbits.Table]
}

// Moves yields m⁺ and m⁻ for every move of the Orbits, with the columns in any order. They are valid only until the next.
func (b *Basis) Moves(yield func(plus, minus orbits.Table) bool) {
	for i := range b.Orbits {
		for plus, minus := range b.moves(i) {
			if !yield(plus, minus) {
				return
			}
		}
	}
}

const (
	// minRank is that of the smallest kernel for which structure is worth a look.
	minRank = 8
	// minDistinctShare is the least part of the columns that must differ.
	minDistinctShare = 0.75
	// searchShare is the most that the look should cost, as a part of the direct engine's estimate.
	searchShare = 1.0 / 20
	// searchCostPerEntry, in microseconds, is for each entry of each term of the projection onto the rows.
	searchCostPerEntry = 0.005
	// leastGrouping is what sorting the direct engine's basis into orbits may cost, or else a part in groupingShare of finding it.
	leastGrouping = 15 * budget.Millisecond
	groupingShare = 20
)

// IsWorthSearching reports whether looking for structure costs little beside the direct engine.
func IsWorthSearching(kernel lattice.Lattice) bool {
	n, rank := kernel.N, len(kernel.Basis)
	search := searchCostPerEntry * float64(n-rank) * math.Pow(float64(n), 2)
	return rank >= minRank && search <= searchShare*model.CompletionCost(n, rank)
}

// repeatsColumns reports whether many columns are equal. Their group is huge, and the direct engine needs none of it.
func (p Problem) repeatsColumns() bool {
	distinct := map[string]bool{}
	for _, column := range lattice.Transpose(p.Matrix, p.Kernel.N) {
		distinct[column.String()] = true
	}
	return float64(len(distinct)) < minDistinctShare*float64(p.Kernel.N)
}

// Markov finds a minimal Markov basis.
func Markov(ctx context.Context, p Problem, o work.Options) (*Basis, error) {
	direct := orbits.DirectRival(p.Kernel, p.MaxDegree, o)
	if !p.Decompose && (!IsWorthSearching(p.Kernel) || p.repeatsColumns()) {
		return p.race(ctx, nil, o, direct)
	}
	if basis, err := p.asModel(ctx, o); basis != nil || err != nil {
		return basis, err
	}
	c, err := orbits.New(ctx, p.Matrix, p.Kernel.N)
	if err != nil {
		return nil, err
	}
	var split *split
	if c != nil {
		split, err = p.findSplit(ctx)
	}
	switch {
	case err != nil:
		return nil, err
	case split != nil:
		return p.asProduct(ctx, c, split, o)
	case p.Decompose:
		return nil, ErrNoProduct
	case c == nil:
		return p.race(ctx, nil, o, direct)
	}
	return p.race(ctx, c, o, append(c.Rivals(p.MaxDegree, o), direct)...)
}

// race returns the basis of the first rival to finish. c is nil if the matrix has no configuration.
func (p Problem) race(ctx context.Context, c *orbits.Configuration, o work.Options, rivals ...orbits.Rival) (*Basis, error) {
	var spent atomic.Int64
	outcome, err := budget.Race(budget.Count(ctx, &spent), rivals...)
	if err != nil {
		return nil, err
	}
	if outcome.List != nil && c != nil && c.IsSymmetric() {
		outcome, err = groupIntoOrbits(ctx, c, outcome, max(leastGrouping, budget.Steps(spent.Load()/groupingShare)), o)
		if err != nil {
			return nil, err
		}
	}
	plan := &Plan{Route: outcome.Method, Columns: p.Kernel.N, Symmetries: lattice.NewInt(1), Explanation: p.explanation(outcome.Method)}
	if outcome.List != nil {
		plan.Moves = lattice.NewInt(outcome.List.Len())
		return &Basis{Plan: plan, List: outcome.List}, nil
	}
	plan.Symmetries, plan.Candidates = c.Group.Order(), outcome.Examined
	basis := byOrbits(c, outcome.Orbits)
	basis.setPlan(plan)
	return basis, nil
}

func (p Problem) explanation(method orbits.Method) string {
	switch method {
	case orbits.BySearch:
		return orbits.SearchExplanation
	case orbits.ByDegrees:
		return fmt.Sprintf("One fiber of each orbit is listed, up to degree %d.", p.MaxDegree)
	}
	return "Project-and-lift (Hemmecke and Malkin) in exact arithmetic gives a Markov basis."
}

// groupIntoOrbits returns a list as orbits, or as it is if that takes more than the limit.
func groupIntoOrbits(ctx context.Context, c *orbits.Configuration, listed *orbits.Outcome, limit budget.Steps, o work.Options) (*orbits.Outcome, error) {
	grouping := c.Rival(listed.Method, o, func(ctx context.Context, census *orbits.Census) error { return census.AddBasis(ctx, listed.List) })
	grouped, err := budget.Within(ctx, limit, grouping.Run)
	if errors.Is(err, budget.ErrSpent) || errors.Is(err, budget.ErrWithdrawn) {
		return listed, ctx.Err()
	}
	return grouped, err
}

func byOrbits(c *orbits.Configuration, found []*orbits.Orbit) *Basis {
	b := &Basis{Orbits: found}
	b.moves = func(i int) iter.Seq2[orbits.Table, orbits.Table] { return c.Moves(found[i]) }
	for _, p := range c.Group.Generators {
		b.Generators = append(b.Generators, slices.Clone(p))
	}
	return b
}

// setPlan also counts the orbits and their moves in the plan.
func (b *Basis) setPlan(plan *Plan) {
	b.Plan = plan
	plan.Orbits = len(b.Orbits)
	for _, o := range b.Orbits {
		plan.Moves = plan.Moves.Add(o.Size())
	}
}
