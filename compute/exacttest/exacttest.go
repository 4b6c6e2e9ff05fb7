// Package exacttest tests a log-linear model on a table of counts, by enumerating its fiber or by walking on it.
package exacttest

import (
	"context"
	"strings"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/internal/walk"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/compute/run"
)

// Result is an exact test with what is claimed of it.
type Result struct {
	core.Claim
	ExactTest
}

// Run tests a model on a table.
func Run(ctx context.Context, in Input, options run.Options) (*Result, error) {
	if err := in.Check(); err != nil {
		return nil, err
	}
	table, err := in.testTable()
	if err != nil {
		return nil, err
	}
	e := &exploration{in: in, options: work.From(options)}
	e.options.Report(work.Progress{Stage: "fitting the model"})
	if e.fit, err = table.fit(ctx, in.Design); err != nil {
		return nil, err
	}
	e.test = walk.Test{Statistic: in.statistic(), Side: in.side(), Seed: uint64(in.Seed), Samples: in.samples(len(table.Counts))}
	if err := e.nest(ctx, table); err != nil {
		return nil, err
	}
	if err := e.explore(ctx); err != nil {
		return nil, err
	}
	t := e.describe(table)
	if err := e.estimate(ctx, t); err != nil {
		return nil, err
	}
	claim := e.report(t)
	if in.CellBounds {
		if e.run != nil {
			if err := e.fit.Bounds(ctx, e.Outcome, e.options); err != nil {
				return nil, err
			}
		}
		t.Table.Lower, t.Table.Upper = e.Lower, e.Upper
	}
	return &Result{claim, *t}, nil
}

func (e *exploration) describe(table *namedTable) *ExactTest {
	fit := e.fit
	t := &ExactTest{
		Statistic: e.Value, StatisticName: string(e.test.Statistic),
		DF: fit.DF, NominalDF: fit.NominalDF, Boundary: len(fit.Live)+len(fit.Zeros) < len(fit.Counts),
		PValue: e.P, Constant: e.Constant, Seed: e.in.Seed, Notices: table.notices,
		Table: table.describeFit(fit), Histogram: Histogram(e.Histogram), Samples: e.Samples,
	}
	if e.inside != nil && table.larger != nil {
		t.DF, t.NominalDF = len(e.inside.Larger.Added), e.inside.Larger.NominalDF
	}
	t.PAsymptotic = walk.ChiSquareTail(t.Statistic, t.DF)
	if e.test.Side != 0 {
		t.StatisticName, t.Alternative = "sufficient", strings.ToLower(e.in.Alternative)
	}
	if e.test.Side != 0 && t.DF > 0 {
		t.PAsymptotic = walk.NormalTail(t.Statistic)
	}
	return t
}
