package bases

import (
	"context"
	"fmt"
	"iter"
	"slices"
	"strconv"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/input"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/model"
	"github.com/fiberlift/fiberlift/compute/internal/orbits"
	"github.com/fiberlift/fiberlift/compute/internal/ordinal"
	"github.com/fiberlift/fiberlift/compute/internal/report"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/internal/digits"
)

const (
	maxDraws = 10_000
	// maxListedOrbits keeps a result small enough to store.
	maxListedOrbits = 20_000
)

// mayPlan reports whether the planner may take the input. Restrictions break the symmetry, so they go direct.
func (in MarkovInput) mayPlan() bool {
	return slices.Contains([]string{"", "auto", "lift"}, in.Method) && !in.any()
}

// checkModel sets no limit on the design matrix, which the planner writes out only for its leaves.
func (in MarkovInput) checkModel() error {
	if err := input.CheckOneSource(in.Source); err != nil {
		return err
	}
	switch {
	case in.Draws < 0:
		return fault.Input("draws", "%d is negative", in.Draws)
	case in.Draws > maxDraws:
		return fault.Limit("%d moves are to be drawn; the limit is %d", in.Draws, maxDraws)
	}
	_, err := input.ModelOf(in.Source)
	return err
}

// modelMarkov finds a minimal Markov basis of a hierarchical model (§5).
func (in MarkovInput) modelMarkov(ctx context.Context, o work.Options) (*MarkovBasis, error) {
	m, err := input.ModelOf(in.Source)
	if err != nil {
		return nil, err
	}
	if in.mayPlan() {
		return in.plannedMarkov(ctx, m, o)
	}
	result, err := in.unplannedMarkov(ctx, o)
	if err != nil {
		return nil, err
	}
	plan := describePlan(m.DirectPlan())
	plan.Count = result.Count
	if s := result.Structure; s != nil {
		plan.Route, plan.Codimension = s.Plan.Route, s.Plan.Codimension
		plan.Theorem, plan.Explanation = s.Plan.Theorem, s.Plan.Explanation
		plan.Candidates, plan.Orbits = s.Plan.Candidates, s.Plan.Orbits
	}
	result.Report = ModelReport{Design: report.ModelOf(m), Plan: plan}
	return result, nil
}

func (in MarkovInput) plannedMarkov(ctx context.Context, m *model.Model, o work.Options) (*MarkovBasis, error) {
	method := model.Auto
	if in.Method == "lift" {
		method = model.Lift
	}
	basis, err := model.Markov(ctx, m, method, o)
	if err != nil {
		return nil, err
	}
	moves, err := in.orbitMoveSet(ctx, m, basis)
	if err != nil {
		return nil, err
	}
	result := &MarkovBasis{Basis: report.BasisOf(moves, core.Proved, modelReason(basis))}
	var counts []orbits.Counts
	for _, orbit := range basis.Orbits {
		counts = append(counts, orbit.Counts)
	}
	result.Report = ModelReport{
		Design: report.ModelOf(m), Plan: describePlan(basis.Plan),
		Indispensable: countIndispensable(counts), MinimalBases: countMinimalBases(counts),
	}
	drawn, err := m.DrawMoves(ctx, basis.Orbits, in.Draws, in.Seed)
	for _, move := range drawn {
		result.Report.Drawn = append(result.Report.Drawn, core.Tableau{Plus: ordinal.Shifted(move[0], 1), Minus: ordinal.Shifted(move[1], 1)})
	}
	return result, err
}

func modelReason(basis *model.Basis) string {
	reason := basis.Plan.Explanation
	if basis.Plan.Theorem != "" {
		reason += " This rests on " + basis.Plan.Theorem + "."
	}
	reason += " The components of the fibers of these moves give a minimal basis."
	if len(basis.Orbits) > maxListedOrbits {
		return fmt.Sprintf("%s Its %s are too many to list.", reason, digits.Counted(len(basis.Orbits), "orbit"))
	} else if slices.ContainsFunc(basis.Orbits, func(o *model.Orbit) bool { return !o.Indispensable() }) {
		return reason + " It is one of several, so its orbits are those of the fibers, not of single moves."
	}
	return reason
}

// orbitMoveSet counts the moves of a basis, and lists them if they are few enough.
func (in MarkovInput) orbitMoveSet(ctx context.Context, m *model.Model, basis *model.Basis) (core.MoveSet, error) {
	n, method := m.Cells(), "direct"
	if in.Method == "lift" || basis.Plan.Route.Decomposes() {
		method = "lift"
	}
	s := core.MoveSet{Count: basis.Plan.Moves, Length: n, ByDegree: movesByDegree(basis.Orbits), Minimal: true, Method: method}
	s.ListFrom(func(ctx context.Context) iter.Seq2[integer.Vector, error] { return modelMoves(ctx, basis.Orbits, n) })
	s, err := in.withMovesIfFew(ctx, s)
	if len(basis.Orbits) <= maxListedOrbits {
		s.Orbits = describeOrbits(m, basis.Orbits)
	}
	return s, err
}

// withMovesIfFew writes out the moves of a minimal basis that can list them, if they are few enough.
func (in MarkovInput) withMovesIfFew(ctx context.Context, s core.MoveSet) (core.MoveSet, error) {
	limit := report.LimitOf(in.Listing)
	wanted := limit.Allows(s.Count)
	fits := s.Count.Cmp(lattice.NewInt(5*core.MaxEntries/s.Length)) <= 0
	if wanted && !fits && in.MaxMoves != nil {
		return s, fault.Limit("%s of %d entries each are too many to put in a result; lower max_moves to get the orbits, "+
			"or write the moves to a file", digits.Counted(s.Count, "move"), s.Length)
	} else if !wanted || !fits {
		return s, nil
	}
	var moves integer.Matrix
	for move, err := range s.All(ctx) {
		if err != nil {
			return s, err
		}
		moves = append(moves, slices.Clone(move))
	}
	lattice.Sort(moves)
	return limit.Moves(moves, s.Length, s.Method, true), nil
}

func movesByDegree[O interface {
	Degree() int
	Size() integer.Int
}](found []O) map[string]integer.Int {
	counts := map[string]integer.Int{}
	for _, o := range found {
		degree := strconv.Itoa(o.Degree())
		counts[degree] = counts[degree].Add(o.Size())
	}
	return counts
}
