package structure

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/completion"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/orbits"
	"github.com/fiberlift/fiberlift/compute/internal/product"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

const (
	// A product of codimension zero runs alone for aloneFor, and beside the direct engine only for headStart.
	// The other methods keep pace for as long as that.
	aloneFor  = 20 * budget.Millisecond
	headStart = 200 * budget.Millisecond
	// Gluing keeps pace with the other methods for gluingPace divided by the square of the codimension.
	gluingPace = budget.Second
	// Unasked, gluing is tried only up to this codimension, and if no factor has more than this share of the columns.
	maxCodimension = 4
	maxFactorShare = 2.0 / 3
)

// asProduct lets a product race the methods that do without it.
func (p Problem) asProduct(ctx context.Context, c *orbits.Configuration, s *split, o work.Options) (*Basis, error) {
	node := &productNode{Problem: p, split: s, configuration: c, options: o}
	others := append(c.Rivals(p.MaxDegree, o), orbits.DirectRival(p.Kernel, p.MaxDegree, o))
	rivals := []orbits.Rival{{Run: node.liftsAndQuads}}
	if s.codimension > 0 {
		rivals[0] = orbits.Rival{Run: node.glue, Even: gluingPace / budget.Steps(s.codimension*s.codimension)}
	}
	switch {
	case p.Decompose:
	case s.codimension == 0:
		for _, other := range others {
			rivals = append(rivals, orbits.Rival{Run: other.Run, Delay: headStart, Even: headStart})
		}
		rivals[len(rivals)-1].Delay = aloneFor
	case s.codimension <= maxCodimension && float64(s.largerFactor()) <= maxFactorShare*float64(c.N) && p.MaxDegree == 0:
		rivals = append(rivals, others...)
	default:
		rivals = others
	}
	basis, err := p.race(ctx, c, o, rivals...)
	if errors.Is(err, budget.ErrWithdrawn) {
		return nil, fault.Limit("the matrix is a toric fiber product, but too large to be built from its factors; use the method auto or direct")
	}
	if err == nil && (basis.Plan.Route == CodimensionZero || basis.Plan.Route == Glued) {
		node.describe(basis.Plan)
	}
	return basis, err
}

// productNode is the work on a product.
type productNode struct {
	Problem
	*split
	configuration *orbits.Configuration
	options       work.Options
	factors       []*Plan
}

func (n *productNode) describe(plan *Plan) {
	plan.Classes, plan.Codimension, plan.Factors = n.class.Count, n.codimension, n.factors
	plan.Explanation = fmt.Sprintf("The matrix is a toric fiber product of codimension %d, whose factors have %d and %d columns",
		n.codimension, n.sides[0].columns.Count, n.sides[1].columns.Count)
	if n.codimension == 0 {
		plan.Theorem = "thm:codimzero"
		plan.Explanation += ": Lifts and Quads make a basis."
		return
	}
	plan.Theorem = "thm:GB-lifting, lem:gluing-lifts, thm:codimzero"
	plan.Explanation += ": Lifts, Quads and the Glues over a PFI basis make a basis."
}

// liftsAndQuads solves the factors, with their classes as further rows. The product then needs the fibers of their Lifts
// and of the Quads, which all lie among those up to the highest degree of a factor. With many symmetries those are fewer.
func (n *productNode) liftsAndQuads(ctx context.Context) (*orbits.Outcome, error) {
	var tables [2][]orbits.Table
	degree := 2
	for k := range n.sides {
		basis, err := n.solveFactor(ctx, k)
		if err != nil {
			return nil, err
		}
		tables[k], err = basis.fibers(ctx)
		if err != nil {
			return nil, err
		}
		for _, t := range tables[k] {
			degree = max(degree, len(t))
		}
	}
	if n.MaxDegree != 0 {
		degree = min(degree, n.MaxDegree)
	}
	lifts := newLifts(n.split, n.Matrix)
	return n.configuration.Rival(CodimensionZero, n.options, func(ctx context.Context, census *orbits.Census) error {
		if degree < 2 || n.configuration.DegreesCost(degree) < lifts.count(tables)*float64(n.Kernel.N*degree) {
			return census.AddDegrees(ctx, degree)
		}
		return lifts.addAll(ctx, census, tables)
	}).Run(ctx)
}

func (n *productNode) solveFactor(ctx context.Context, k int) (*Basis, error) {
	f := n.factor(n.Matrix, k)
	a := slices.Concat(f.Matrix, product.GradingMap(f.Grading, n.class.Count))
	kernel, err := lattice.Kernel(ctx, a, len(f.Grading))
	if err != nil {
		return nil, err
	}
	stage := fmt.Sprintf("factor of %d columns", kernel.N)
	basis, err := Markov(ctx, Problem{Matrix: a, Kernel: kernel, MaxDegree: n.MaxDegree}, n.options.Within(stage))
	if err != nil {
		return nil, err
	}
	basis.Plan.Rows = n.sides[k].rows
	n.factors = append(n.factors, basis.Plan)
	return basis, nil
}

// maxFactorMoves bounds the memory for the moves of a factor.
const maxFactorMoves = 5_000_000

// fibers returns m⁺ for every move.
func (b *Basis) fibers(ctx context.Context) (tables []orbits.Table, err error) {
	if b.Plan.Moves.Cmp(lattice.NewInt(maxFactorMoves)) > 0 {
		return nil, budget.ErrWithdrawn
	}
	for plus := range b.Moves {
		tables = append(tables, slices.Clone(plus))
		if err := budget.Spend(ctx, budget.Microsecond); err != nil {
			return nil, err
		}
	}
	if b.List == nil {
		return tables, nil
	}
	for move := range b.List.All {
		if move.Degree().Cmp(lattice.NewInt(orbits.MaxDegree)) > 0 {
			return nil, budget.ErrWithdrawn
		}
		tables = append(tables, orbits.TableOf(move))
	}
	return tables, nil
}

// glue takes the paper's construction for any codimension, and drops the moves that others can replace.
func (n *productNode) glue(ctx context.Context) (*orbits.Outcome, error) {
	moves, err := n.construct(ctx)
	if _, limit := errors.AsType[*fault.LimitError](err); limit && !n.Decompose {
		return nil, budget.ErrWithdrawn
	} else if err != nil {
		return nil, err
	}
	list, err := completion.MarkovList(ctx, completion.Problem{Lattice: n.Kernel, Generators: moves}, n.options)
	return &orbits.Outcome{Method: Glued, List: list}, err
}

// construct returns the Lifts, Quads and Glues in the columns of the matrix.
func (n *productNode) construct(ctx context.Context) (lattice.Matrix, error) {
	graded, err := product.Grade(ctx, []product.Factor{n.factor(n.Matrix, 0), n.factor(n.Matrix, 1)}, n.class.Count)
	if err != nil {
		return nil, err
	}
	whole, err := graded.Multiply(ctx)
	if err != nil {
		return nil, err
	}
	basis, err := whole.Basis(ctx, product.Plan{}, n.options)
	if err != nil {
		return nil, err
	}
	for k, f := range n.sides {
		plan := &Plan{Route: orbits.Direct, Rows: f.rows, Columns: f.columns.Count, Symmetries: lattice.NewInt(1)}
		plan.Explanation = "The direct engine finds the moves that keep the classes, and the lifts of each PFI move."
		plan.Moves = lattice.NewInt(len(basis.Kernels[k]))
		n.factors = append(n.factors, plan)
	}
	places := make([]int, n.Kernel.N)
	for j := range places {
		places[j] = whole.Column([]int{n.sides[0].columns.Of[j], n.sides[1].columns.Of[j]})
	}
	moves := slices.Concat(basis.Kernel, slices.Concat(basis.Glues...))
	return lattice.Map(moves, func(m lattice.Vector) lattice.Vector { return lattice.Pick(m, places) }), nil
}
