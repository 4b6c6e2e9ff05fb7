package exacttest

import (
	"context"
	"errors"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/loglinear"
	"github.com/fiberlift/fiberlift/compute/internal/walk"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// The budgets of the search for a small fiber count cells, not seconds, so all machines decide alike.
const (
	// quickBudget is spent before a two-way table is summed over.
	quickBudget  = 100_000
	searchBudget = 20_000_000
	// lastResortBudget is worth spending where the chain cannot be trusted.
	lastResortBudget = 5 * searchBudget
	// lastResortRank is the number of dimensions past which a fiber that chains move in is too large to list.
	lastResortRank = 64
	// constantSteps are enough for the samples of a fiber on which the statistic is known to be constant.
	constantSteps = 400_000
)

// exploration is the work on one test.
type exploration struct {
	in      Input
	options work.Options
	test    walk.Test
	// fit is of the tested model. inside is the same with a larger model: the one asked for, or the saturated one if
	// that has a single parameter more. nested says that the test is on what it adds, and not one of fit.
	fit, inside *walk.Fit
	nested      bool
	// law is that of the added statistics, if it could be had.
	law *walk.Law

	// The outcome is that of an enumeration, or else of a run of chains with their basis and perhaps a tail.
	*walk.Outcome
	enumeration *walk.Enumeration
	run         *walk.Run
	basis       walk.Basis
	tail        *walk.Tail
}

// nest sets the larger model, and the law of what it adds.
func (e *exploration) nest(ctx context.Context, table *namedTable) (err error) {
	var larger *loglinear.Design
	df, nominal := e.fit.DF, e.fit.NominalDF
	if table.larger != nil {
		larger, err = table.design(table.larger)
	} else if df == 1 {
		larger = table.saturated()
	}
	if larger != nil {
		e.inside, err = e.fit.Inside(ctx, larger)
	}
	if errors.Is(err, walk.ErrNotNested) {
		described := table.describe()
		return fault.Input("against", "%.100s does not contain the model %.100s", described.Against, described.Model)
	} else if err != nil {
		return err
	}
	if table.larger != nil {
		df, nominal = len(e.inside.Larger.Added), e.inside.Larger.NominalDF
	}
	switch {
	case table.larger != nil && nominal == 0 && e.fit.NominalDF > 0:
		return fault.Input("against", "on this table the larger model adds no parameter to the tested one")
	case e.test.Side != 0 && df != 1 && nominal != 1:
		return fault.Input("alternative", "a one-sided test needs a single parameter, but this one has %d degrees of freedom; "+
			"test the model against one that adds one", nominal)
	}
	e.nested = df < e.fit.DF || e.test.Side != 0 && df > 0
	if e.nested && !e.in.ForceChain || df == 1 {
		e.options.Report(work.Progress{Stage: "summing over the fiber"})
		e.law, err = e.inside.Law(ctx)
	}
	return err
}

// explore finds the p-value: exactly if that is within reach, and else by chains.
func (e *exploration) explore(ctx context.Context) error {
	if err := e.sum(ctx); err != nil || e.enumeration != nil {
		return err
	}
	tested, steps := e.fit, e.in.Steps
	if e.nested {
		tested = e.inside
	}
	if e.nested && e.test.Side == 0 && e.test.Statistic == "probability" && !e.addsNothing() {
		return fault.Limit("to rank by probability inside a larger model, the fiber must be summed over, " +
			"and a chain cannot stand in for that; choose the statistic g2 or x2")
	}
	if steps == 0 && e.provedConstant() {
		steps = constantSteps
	}
	var err error
	if e.basis, err = tested.FindBasis(ctx, e.in.basisTime(), e.options); err != nil {
		return err
	}
	if e.run, err = tested.Sample(ctx, e.basis, e.test, e.in.chains(), steps, e.options); err != nil {
		return err
	}
	e.Outcome = &e.run.Outcome
	if e.wantsLastResort() {
		if err := e.enumerate(ctx, lastResortBudget); err != nil || e.enumeration != nil {
			return err
		}
	}
	if e.run.Mixed() && e.run.WantsTail() {
		e.tail, err = tested.SampleTail(ctx, e.basis, e.test, e.in.chains(), e.in.Steps, e.options)
	}
	return err
}

// wantsLastResort reports whether the chains left a doubt that a longer search for all tables might remove.
func (e *exploration) wantsLastResort() bool {
	settled := e.run.Connected && e.run.Mixed() || e.run.Bound == walk.SmallestP || e.provedConstant()
	return !settled && !e.nested && !e.in.ForceChain && e.run.Rank <= lastResortRank
}

// addsNothing reports whether the margins fix what the larger model adds, as they may on the boundary.
func (e *exploration) addsNothing() bool { return e.nested && len(e.inside.Larger.Added) == 0 }

func (e *exploration) provedConstant() bool {
	return e.addsNothing() || !e.nested && e.fit.ProvesConstant(e.test.Statistic)
}

// sum tries the ways to take in the whole fiber, from the cheapest up.
func (e *exploration) sum(ctx context.Context) error {
	switch {
	case e.in.ForceChain && e.fit.DF > 0, e.nested && e.law == nil:
		return nil
	case e.nested:
		return e.adopt(e.law.Test(ctx, e.test))
	}
	if err := e.enumerate(ctx, quickBudget); err != nil || e.enumeration != nil {
		return err
	}
	if err := e.adopt(e.fit.SumTwoWay(ctx, e.test)); err != nil || e.enumeration != nil {
		return err
	}
	return e.enumerate(ctx, searchBudget)
}

func (e *exploration) enumerate(ctx context.Context, budget int) error {
	e.options.Report(work.Progress{Stage: "enumerating the fiber"})
	return e.adopt(e.fit.Enumerate(ctx, e.test, budget))
}

// adopt makes an enumeration the outcome, if there is one.
func (e *exploration) adopt(whole *walk.Enumeration, err error) error {
	if whole != nil && err == nil {
		e.Outcome, e.enumeration, e.run = &whole.Outcome, whole, nil
	}
	return err
}
