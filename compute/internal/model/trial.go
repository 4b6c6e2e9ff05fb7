package model

import (
	"context"
	"errors"
	"maps"
	"math"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/orbits"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// The estimate for the route Glued can be far too high, but that of the search by orbits is good. So gluing is tried
// within a budget, which that estimate sets. The two do not race, so that a long run of either has checkpoints.
const (
	// firstTrial is for the gluing before any estimate, and estimateBudget for the estimate.
	firstTrial     = 250 * budget.Millisecond
	estimateBudget = 2 * budget.Second
	// The second trial has longTrial times the search's steps, or only shortTrial times if gluing is estimated at
	// gluedOverestimate times as much. A short trial ends at longestTrial; where a long one would pass it, gluing goes on.
	longTrial, shortTrial = 16, 0.25
	gluedOverestimate     = 100
	longestTrial          = 120 * budget.Second
	// maxEstimatedCells is the size of a model from which the search has no chance against gluing.
	maxEstimatedCells = 1024
)

// gluedOrSearched takes the choices in turn, unless the first is to glue and a search would be quicker.
func (pl *planner) gluedOrSearched(ctx context.Context, p *piece, choices []choice) (*Basis, error) {
	direct := slices.IndexFunc(choices, func(c choice) bool { return c.route == Direct })
	if direct <= 0 || choices[0].route != Glued || p.Cells() > maxEstimatedCells {
		return pl.inTurn(ctx, p, choices)
	}
	basis, err := pl.trial(ctx, p, choices[:direct], firstTrial)
	if errors.Is(err, budget.ErrSpent) {
		search, failure := p.estimateSearch(ctx, pl.options)
		if failure != nil {
			return nil, failure
		}
		limit := longTrial * search
		if choices[0].cost*float64(budget.Microsecond) > gluedOverestimate*search {
			limit = min(shortTrial*search, float64(longestTrial))
		}
		if limit > float64(longestTrial) {
			return pl.inTurn(ctx, p, choices)
		} else if limit > float64(2*firstTrial) {
			basis, err = pl.trial(ctx, p, choices[:direct], budget.Steps(limit))
		}
	}
	if errors.Is(err, budget.ErrSpent) || isLimit(err) {
		return pl.inTurn(ctx, p, choices[direct:])
	}
	return basis, err
}

// trial follows choices within a limit. It has no checkpoints and no cluster, since work that they spare would not be
// counted, and keeps the factors only if it succeeds.
func (pl *planner) trial(ctx context.Context, p *piece, choices []choice, limit budget.Steps) (*Basis, error) {
	own := &planner{options: work.Options{Threads: pl.options.Threads, Progress: pl.options.Progress}, solved: maps.Clone(pl.solved)}
	basis, err := budget.Within(ctx, limit, func(ctx context.Context) (*Basis, error) { return own.inTurn(ctx, p, choices) })
	if err == nil {
		pl.solved = own.solved
	}
	return basis, err
}

// estimateSearch returns its steps, or infinity if even the estimate takes too long.
func (p *piece) estimateSearch(ctx context.Context, o work.Options) (float64, error) {
	steps, err := budget.Within(ctx, estimateBudget, func(ctx context.Context) (float64, error) {
		c, err := orbits.New(ctx, p.design(), p.Cells())
		if c == nil || err != nil {
			return math.Inf(1), err
		}
		return c.NewCensus(o).EstimateSearch(ctx)
	})
	if errors.Is(err, budget.ErrSpent) {
		return math.Inf(1), nil
	}
	return steps, err
}
