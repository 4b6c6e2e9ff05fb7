package model

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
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
	return !slices.Contains([]Route{Direct, Trivial, Cycles, Slices}, r)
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
	return (&planner{options: o, solved: map[string]*solution{}}).solve(ctx, m.piece(), method)
}

type planner struct {
	options work.Options
	solved  map[string]*solution // by the canonical form of the model
}

type solution struct {
	plan   *Plan
	fibers []tableau // with the variables in canonical order
	err    error
}

// obstacle is the error of a route that turns out not to apply.
type obstacle string

func (o obstacle) Error() string { return string(o) }

// solve tries the routes from the cheapest up, until one neither meets an obstacle nor reaches a limit.
func (pl *planner) solve(ctx context.Context, p *piece, method Method) (*Basis, error) {
	var failure error
	for _, choice := range p.choices(method) {
		plan := &Plan{Route: choice.route, Cost: choice.cost}
		plan.Model, plan.Separator = p.shown(choice.separator)
		c := newCensus(p, pl.options.Within(p.String()))
		err := pl.follow(ctx, choice, plan, c)
		var orbits []*Orbit
		if err == nil {
			orbits, err = c.finish(ctx)
		}
		if err == nil {
			plan.Candidates, plan.Orbits, plan.Moves = len(c.seen), len(orbits), c.moves
			return &Basis{Orbits: orbits, Plan: plan}, nil
		}
		if reason, ok := errors.AsType[obstacle](err); ok {
			err = fault.Limit("%.200s cannot be glued along %s: %s", p, p.name(choice.separator), reason)
		}
		if _, limit := errors.AsType[*fault.LimitError](err); !limit {
			return nil, err
		}
		failure = cmp.Or(failure, err)
	}
	if failure == nil {
		failure = p.noRoute(method)
	}
	return nil, failure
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

// follow gives the census its candidates, and fills in the plan.
func (pl *planner) follow(ctx context.Context, choice choice, plan *Plan, c *census) error {
	switch choice.route {
	case Direct:
		plan.Explanation = directExplanation
		return c.addDirect(ctx)
	case Trivial:
		plan.Explanation = "The margins fix either the whole table or only its total."
		return c.add(ctx, blank(1, len(c.Levels)))
	case Cycles:
		plan.Theorem = "thm:mb2xpxq"
		plan.Explanation = "In a triangle with a binary variable, the moves are the cycles through the levels of the other two."
		return c.addCycles(ctx)
	case Slices:
		plan.Theorem = "the finiteness theorem of Hoşten and Sullivant"
		plan.Explanation = fmt.Sprintf("The moves are stacks of slices along %s, of the same few types for any number of its levels.", c.name(choice.separator))
		return c.addSlices(ctx, choice.separator.members()[0])
	case Cone:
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
		basis, err := pl.solve(ctx, p, Auto)
		s = &solution{err: err}
		if pl.solved[key] = s; err == nil {
			s.plan = basis.Plan
			for _, o := range basis.Orbits {
				t := blank(o.Degree(), len(rank))
				setColumns(t, rank, o.tables[0])
				s.fibers = append(s.fibers, t)
			}
		}
	}
	if s.err != nil {
		return nil, s.err
	}
	plan := *s.plan
	if plan.Filled = filled; reused {
		plan.Model, _ = p.shown(0)
		plan.Reused, plan.Separator, plan.Factors = true, nil, nil
		plan.Explanation = fmt.Sprintf("This is %s with its variables renamed, which is computed once.", s.plan.Model)
	}
	parent.Factors = append(parent.Factors, &plan)
	fibers := make([]tableau, len(s.fibers))
	for i, t := range s.fibers {
		fibers[i] = selectColumns(t, rank)
	}
	return fibers, nil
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

// product is thm:GB-lifting for a toric fiber product: a kernel basis, and the glued lifts of a PFI basis.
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
	steps, err := p.liftAll(ctx, pfi.moves, o)
	plan.Theorem = pfi.theorem + ", lem:gluing-lifts, thm:codimzero"
	plan.Explanation = fmt.Sprintf("%s. %s Up to symmetry, the PFI basis has size %d.", glued, pfi.explanation, len(steps))
	return steps, err
}

// factorFibers solves the factors, plain or filled, and returns their orbits by kind.
func (pl *planner) factorFibers(ctx context.Context, p *product, plan *Plan, filled bool) ([][]tableau, error) {
	fibers := make([][]tableau, len(p.kinds))
	for _, s := range p.sides {
		factor := p.restrict(s.columns)
		if filled {
			factor = factor.fill(1<<len(p.separator) - 1)
		}
		var err error
		if fibers[s.kind], err = pl.fibers(ctx, factor, plan, filled); err != nil {
			return nil, err
		}
	}
	return fibers, nil
}

const directExplanation = "The direct engine works on the design matrix."

// DirectPlan is the plan of a model that the direct engine is asked to take as a whole.
func (m *Model) DirectPlan() *Plan {
	return &Plan{Model: m, Route: Direct, Explanation: directExplanation, Cost: m.piece().directCost()}
}
