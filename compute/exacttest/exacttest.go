// Package exacttest tests a log-linear model on a table of counts, by enumerating its fiber or by walking on it.
package exacttest

import (
	"context"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/internal/walk"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/compute/run"
)

// ExactTest is the outcome of an exact test.
type ExactTest struct {
	// Statistic is the observed value of the statistic that StatisticName names, as the input does.
	Statistic     float64 `json:"statistic"`
	StatisticName string  `json:"statistic_name"`
	// DF is the dimension of the real tables with the observed margins. NominalDF is what it would be if every cell but
	// the structural zeros could be positive; they differ only if the estimate lies on the Boundary.
	DF        int  `json:"df"`
	NominalDF int  `json:"df_nominal"`
	Boundary  bool `json:"boundary"`
	// PAsymptotic is the tail of χ² on DF degrees of freedom, and PValue the exact p-value. Neither is ever 0.
	PAsymptotic float64 `json:"p_asymptotic"`
	PValue      float64 `json:"p_value"`
	// StandardError is the Monte Carlo error of PValue. It is 0 exactly if the fiber was enumerated.
	StandardError float64 `json:"standard_error"`
	// PBelow is set if the p-value is too small to be estimated. It is then the bound to report.
	PBelow float64 `json:"p_below,omitempty"`
	// Seed reproduces the chains and the sampled tables.
	Seed int64 `json:"seed"`
	// Warnings bear on how the result may be read; Notices say what was done to the table.
	Warnings []string `json:"warnings,omitempty"`
	Notices  []string `json:"notices,omitempty"`

	// One of Enumeration and Chain is set.
	Enumeration *Enumeration `json:"enumeration,omitempty"`
	Chain       *ChainReport `json:"chain,omitempty"`

	Table TestedTable `json:"table"`
	// Histogram is the law of the statistic on the fiber, as enumerated or sampled.
	Histogram Histogram `json:"histogram"`
	// Samples are tables of the fiber, drawn from the hypergeometric law.
	Samples [][]int64 `json:"sampled_tables,omitempty"`
}

// Histogram has bins of one width. The observed value is the left edge of a bin, unless it lies outside them all.
type Histogram struct {
	// Start is the left edge of the first bin.
	Start float64 `json:"start"`
	Width float64 `json:"width"`
	// Mass has the probability of each bin. It adds up to 1, less at most a thousandth in the tails.
	Mass []float64 `json:"mass"`
}

// Enumeration describes a fiber that was listed in full.
type Enumeration struct {
	// Tables is its size, and Probability that of the observed table.
	Tables      int     `json:"tables"`
	Probability float64 `json:"probability"`
}

// ChainReport describes the chains that sampled a fiber.
type ChainReport struct {
	// Basis says which moves they took.
	Basis string `json:"basis"`
	// Chains took Steps in all after their burn-in, of which the share Acceptance changed the table.
	Chains     int     `json:"chains"`
	Steps      int     `json:"steps"`
	Acceptance float64 `json:"acceptance"`
	// Interval is a 95% interval for the p-value.
	Interval [2]float64 `json:"interval"`
	// EffectiveSize and RHat are the worst among the statistic and a random linear form of the table. Mixed says that
	// the first is at least 400 and the second at most 1.01.
	EffectiveSize float64 `json:"effective_sample_size"`
	RHat          float64 `json:"r_hat"`
	Mixed         bool    `json:"mixed"`
	// Traces has evenly spaced values of the statistic for each chain.
	Traces [][]float64 `json:"traces"`
}

const (
	// searchBudget bounds the search for a small fiber. It counts cells, not seconds, so all machines decide alike.
	searchBudget = 20_000_000
	// lastResortBudget is worth spending where the chain cannot be trusted.
	lastResortBudget = 5 * searchBudget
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
	o := work.From(options)
	table, err := in.testTable()
	if err != nil {
		return nil, err
	}
	o.Report(work.Progress{Stage: "fitting the model"})
	fit, err := walk.NewFit(ctx, table.Table)
	if err != nil {
		return nil, err
	}
	test := walk.Test{Statistic: in.statistic(), Seed: uint64(in.Seed), Samples: in.samples(len(fit.Counts))}
	found, err := in.exploreFiber(ctx, fit, test, o)
	if err != nil {
		return nil, err
	}

	t := &ExactTest{
		Statistic: fit.Value(test.Statistic, fit.Counts), StatisticName: string(in.statistic()),
		DF: fit.DF, NominalDF: fit.NominalDF, Boundary: len(fit.Live)+len(fit.Zeros) < len(fit.Counts),
		PValue: found.P, Seed: in.Seed, Notices: table.notices,
		Table: table.describeFit(fit), Histogram: Histogram(found.Histogram), Samples: found.Samples,
	}
	t.PAsymptotic = walk.ChiSquareTail(t.Statistic, t.DF)
	claim := found.report(t, fit)
	if in.CellBounds {
		if found.run != nil {
			if err := fit.Bounds(ctx, found.Outcome, o); err != nil {
				return nil, err
			}
		}
		t.Table.Lower, t.Table.Upper = found.Lower, found.Upper
	}
	return &Result{claim, *t}, nil
}

// exploration is an enumeration of a fiber, or else a run of chains with the basis that they took.
type exploration struct {
	*walk.Outcome
	enumeration *walk.Enumeration
	run         *walk.Run
	basis       walk.Basis
}

func (in Input) exploreFiber(ctx context.Context, fit *walk.Fit, test walk.Test, o work.Options) (*exploration, error) {
	enumerate := func(budget int) (*exploration, error) {
		if in.ForceChain && fit.DF > 0 {
			return nil, nil
		}
		o.Report(work.Progress{Stage: "enumerating the fiber"})
		e, err := fit.Enumerate(ctx, test, budget)
		if e == nil || err != nil {
			return nil, err
		}
		return &exploration{Outcome: &e.Outcome, enumeration: e}, nil
	}
	if whole, err := enumerate(searchBudget); whole != nil || err != nil {
		return whole, err
	}
	basis, err := fit.FindBasis(ctx, in.basisTime(), o)
	if err != nil {
		return nil, err
	}
	run, err := fit.Sample(ctx, basis, test, in.chains(), in.Steps, o)
	if err != nil {
		return nil, err
	}
	if basis.Missing != "" || !run.Mixed() {
		if whole, err := enumerate(lastResortBudget); whole != nil || err != nil {
			return whole, err
		}
	}
	return &exploration{Outcome: &run.Outcome, run: run, basis: basis}, nil
}
