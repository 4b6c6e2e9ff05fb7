package model

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/orbits"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// Method says which routes the planner may take for the model as a whole. For its factors it is always free.
type Method int

// Auto takes the route of least estimated cost, and Lift only routes that decompose the model.
const (
	Auto Method = iota
	Lift
)

// Route names what was done at a node of a plan.
type Route string

// The routes. Those from Cone on decompose the model.
const (
	Direct          Route = "direct"
	Symmetry        Route = Route(orbits.BySearch)
	Trivial         Route = "trivial"
	Cycles          Route = "cycles"
	Slices          Route = "slices"
	Cone            Route = "cone"
	CodimensionZero Route = "codimension-zero"
	SlowVarying     Route = "slow-varying"
	Permutahedra    Route = "permutahedra"
	Glued           Route = "glued"
)

// Decomposes reports whether the route builds on smaller models.
func (r Route) Decomposes() bool {
	return !slices.Contains([]Route{Direct, Symmetry, Trivial, Cycles, Slices}, r)
}

// Plan records how the basis of a model was found.
type Plan struct {
	Model *Model
	Route Route
	// Theorem names the results that make the route valid, and Explanation says in a sentence what was done.
	Theorem, Explanation string
	// Separator has the variables along which the factors are glued, the cone vertices, or the one that is sliced.
	Separator   []int
	Codimension int
	// Cost is the estimate by which the route was chosen, without the cost of the factors.
	Cost float64
	// Candidates counts the orbits of fibers that were examined, Orbits those that hold moves, and Moves the moves.
	Candidates, Orbits int
	Moves              lattice.Int
	// Filled says that the parent's separator was added as a face. Reused says that an isomorphic model was solved
	// earlier in the plan, where its factors are.
	Filled, Reused bool
	Factors        []*Plan
}

// Basis is a minimal Markov basis.
type Basis struct {
	// Orbits are by rising degree.
	Orbits []*Orbit
	Plan   *Plan
}

// Markov returns a minimal Markov basis of a model up to symmetry.
//
// Every Markov basis has a move in each fiber that falls apart when only tables with a common cell are joined. So each
// route need only name the fibers of some Markov basis, up to symmetry, and a [census] does the rest.
func Markov(ctx context.Context, m *Model, method Method, o work.Options) (*Basis, error) {
	pl := &planner{options: o, solved: map[string]*solution{}, ahead: map[string]*solution{}}
	return pl.solve(ctx, m.piece(), method)
}

type planner struct {
	options work.Options
	solved  map[string]*solution // by the canonical form of the model
	ahead   map[string]*solution // leaves that were solved before their turn, by [leaf.key]
}

// solution is what a parent needs of a factor. Its fields are exported for other machines.
type solution struct {
	Plan   *Plan
	Fibers []tableau // with the variables in canonical order
	err    error
}

func newSolution(p *piece, basis *Basis) *solution {
	s := &solution{Plan: basis.Plan}
	_, rank := p.group.Canonical()
	for _, o := range basis.Orbits {
		t := blank(o.Degree(), len(rank))
		setColumns(t, rank, o.tables[0])
		s.Fibers = append(s.Fibers, t)
	}
	return s
}

// obstacle is the error of a route that turns out not to apply.
type obstacle string

func (o obstacle) Error() string { return string(o) }

func (pl *planner) solve(ctx context.Context, p *piece, method Method) (*Basis, error) {
	choices := p.choices(method)
	if len(choices) == 0 {
		return nil, p.noRoute(method)
	}
	return pl.gluedOrSearched(ctx, p, choices)
}

// inTurn tries the routes, until one neither meets an obstacle nor reaches a limit.
func (pl *planner) inTurn(ctx context.Context, p *piece, choices []choice) (*Basis, error) {
	var failure error
	for _, choice := range choices {
		basis, err := p.attempt(ctx, choice, pl.follow, pl.options)
		if err == nil {
			return basis, nil
		}
		if reason, ok := errors.AsType[obstacle](err); ok {
			err = fault.Limit("%.200s cannot be glued along %s: %s", p, p.name(choice.separator), reason)
		}
		if !isLimit(err) {
			return nil, err
		}
		failure = cmp.Or(failure, err)
	}
	return nil, failure
}

func isLimit(err error) bool {
	_, limit := errors.AsType[*fault.LimitError](err)
	return limit
}

// follower gives the census its candidates, and fills in the plan.
type follower func(ctx context.Context, choice choice, plan *Plan, c *census) error

func (p *piece) attempt(ctx context.Context, choice choice, follow follower, o work.Options) (*Basis, error) {
	plan := &Plan{Route: choice.route, Cost: choice.cost}
	plan.Model, plan.Separator = p.shown(choice.separator)
	c := newCensus(p, o.Within(p.String()))
	if err := follow(ctx, choice, plan, c); err != nil {
		return nil, err
	}
	orbits, err := c.finish(ctx)
	if err != nil {
		return nil, err
	}
	plan.Candidates = len(c.seen)
	plan.Orbits = len(orbits)
	plan.Moves = c.moves
	return &Basis{Orbits: orbits, Plan: plan}, nil
}

func (p *piece) noRoute(method Method) error {
	reason := "every two of its variables share a facet"
	if len(p.separators()) > 0 {
		reason = "each of its separators has too many cells or leaves too large a factor"
	} else if method == Lift {
		return fault.Input("method", "%.200s has no decomposition, since %s; use the method auto or direct", p, reason)
	}
	if method == Auto {
		reason += fmt.Sprintf(", and its %d cells are past the direct engine's limit of %d", p.Cells(), maxDirectCells)
	}
	return fault.Limit("%.200s is out of reach: %s", p, reason)
}

func (pl *planner) follow(ctx context.Context, choice choice, plan *Plan, c *census) error {
	if !choice.route.Decomposes() {
		return followLeaf(ctx, choice, plan, c)
	} else if choice.route == Cone {
		plan.Theorem = "cone vertices"
		plan.Explanation = fmt.Sprintf("Every margin keeps the cells of %s apart, so each move stays in one of them.", c.name(choice.separator))
		return pl.cone(ctx, choice.separator, plan, c)
	}
	return pl.product(ctx, choice, plan, c)
}

// fibers returns a table for each orbit of a smaller model, and adds the plan for it to the parent's.
func (pl *planner) fibers(ctx context.Context, p *piece, parent *Plan, filled bool) ([]tableau, error) {
	key, rank := p.group.Canonical()
	s, reused := pl.solved[key]
	if !reused {
		s = pl.solveFactor(ctx, p)
		pl.solved[key] = s
	}
	if s.err != nil {
		return nil, s.err
	}
	plan := *s.Plan
	plan.Filled = filled
	if reused {
		plan.Model, _ = p.shown(0)
		plan.Reused = true
		plan.Separator, plan.Factors = nil, nil
		plan.Explanation = fmt.Sprintf("This is %s with its variables renamed, which is computed once.", s.Plan.Model)
	}
	parent.Factors = append(parent.Factors, &plan)
	fibers := make([]tableau, len(s.Fibers))
	for i, t := range s.Fibers {
		fibers[i] = selectColumns(t, rank)
	}
	return fibers, nil
}

func (pl *planner) solveFactor(ctx context.Context, p *piece) *solution {
	if s := pl.ahead[p.leaf().key()]; s != nil {
		return s
	}
	basis, err := pl.solve(ctx, p, Auto)
	if err != nil {
		return &solution{err: err}
	}
	return newSolution(p, basis)
}

func (pl *planner) cone(ctx context.Context, apexes set, plan *Plan, c *census) error {
	rest := (c.all() &^ apexes).members()
	fibers, err := pl.fibers(ctx, c.restrict(rest), plan, false)
	for i := 0; i < len(fibers) && err == nil; i++ {
		t := blank(len(fibers[i]), len(c.Levels))
		setColumns(t, rest, fibers[i])
		err = c.add(ctx, t)
	}
	return err
}

// product is Theorem 16 for a toric fiber product: a kernel basis, and the glued lifts of a PFI basis.
func (pl *planner) product(ctx context.Context, choice choice, plan *Plan, c *census) error {
	p := c.split(choice.separator)
	plan.Codimension = p.kernelRank(choice.separator)
	steps, err := pl.steps(ctx, p, choice, plan, c.options)
	if err != nil {
		return err
	}
	filled, err := pl.factorFibers(ctx, p, plan, plan.Codimension > 0)
	if err == nil {
		err = p.kernel(ctx, c, filled)
	}
	for i := 0; i < len(steps) && err == nil; i++ {
		err = p.glue(ctx, c, steps[i])
	}
	return err
}

// steps finds a PFI basis up to symmetry, with its lifts.
func (pl *planner) steps(ctx context.Context, p *product, choice choice, plan *Plan, o work.Options) ([]step, error) {
	glued := fmt.Sprintf("%d factors are glued along %s", len(p.sides), p.name(choice.separator))
	switch choice.route {
	case CodimensionZero:
		plan.Theorem, plan.Explanation = "thm:codimzero", glued+", which is a face: Lifts and Quads make a basis."
		if choice.separator == 0 {
			plan.Explanation = fmt.Sprintf("%d factors share no variable: Lifts and Quads make a basis.", len(p.sides))
		}
		return nil, nil
	case SlowVarying:
		plan.Theorem = "lem:slow-varying-TFP, thm:codimzero"
		plan.Explanation = glued + ". Their own bases are slow-varying, so these give the lifts."
		plain, err := pl.factorFibers(ctx, p, plan, false)
		if err != nil {
			return nil, err
		}
		g, err := p.slowStep(ctx, plain)
		return []step{g}, err
	}
	pfi, err := p.intersectionBasis(ctx, choice, o)
	if err != nil {
		return nil, err
	}
	plan.Theorem = pfi.theorem + ", lem:gluing-lifts, thm:codimzero"
	plan.Explanation = fmt.Sprintf("%s. %s Up to symmetry, the PFI basis has size %d.", glued, pfi.explanation, p.orbitsOf(pfi.steps))
	return pfi.steps, nil
}

// factorFibers solves the factors, plain or filled, and returns their orbits by kind.
func (pl *planner) factorFibers(ctx context.Context, p *product, plan *Plan, filled bool) ([][]tableau, error) {
	factors := p.factors(filled)
	err := pl.solveAhead(ctx, factors)
	fibers := make([][]tableau, len(p.kinds))
	for i := 0; i < len(factors) && err == nil; i++ {
		fibers[p.sides[i].kind], err = pl.fibers(ctx, factors[i], plan, filled)
	}
	return fibers, err
}
