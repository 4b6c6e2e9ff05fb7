package exacttest

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/internal/walk"
	"github.com/fiberlift/fiberlift/internal/digits"
)

// reportChain describes a run, and says how far it can be trusted and why.
func (e *exploration) reportChain(t *ExactTest) (core.Trust, string) {
	run := e.run
	t.StandardError = run.StandardError
	t.Chain = &ChainReport{
		Basis: e.basis.Description(), Chains: len(run.Traces), Steps: run.Steps, Acceptance: run.Acceptance,
		Interval: [2]float64{run.Low, run.High}, EffectiveSize: run.EffectiveSize, RHat: run.RHat, Mixed: run.Mixed(),
		Rank: run.Rank, Dimension: run.Dimension, Jumps: run.Jumps,
	}
	for _, trace := range run.Traces {
		for i, value := range trace {
			trace[i] = math.Round(value*1000) / 1000
		}
		t.Chain.Traces = append(t.Chain.Traces, trace)
	}
	if reason := e.proveWithoutChains(t); reason != "" {
		t.StandardError, t.Chain.Interval = 0, [2]float64{t.PValue, t.PValue}
		if !run.Mixed() || !run.Connected {
			t.Warnings = append(t.Warnings, "The sampled tables may not follow the law of the fiber. The p-value does not rest on them.")
		}
		return core.Proved, reason
	}
	if !run.Reached {
		t.PBelow = roundedUp(run.High)
	}
	if run.Bound < run.P {
		t.PValue, t.StandardError, t.PBelow, t.Chain.Interval = run.Bound, run.Bound, roundedUp(run.Bound), [2]float64{0, run.Bound}
	}
	e.warnOfFrozenCells(t)
	tail := e.reportTail(t)
	if doubts := e.doubts(); len(doubts) > 0 {
		return core.Conditional, strings.Join(doubts, " ")
	}
	reason := fmt.Sprintf("%d chains took %s with %s.", len(run.Traces), digits.Counted(run.Steps, "step"), e.basis.Description())
	if e.basis.Missing != "" {
		reason += fmt.Sprintf(" They also accepted %s, each of which could have led to any table, so the fiber is connected.",
			digits.Counted(run.Jumps, "jump"))
	}
	reason += " Every part of every chain moved in all directions of the fiber"
	if run.Dimension < e.fit.DF {
		reason += " but those of cells that are nearly always 0"
	}
	return core.Checked, fmt.Sprintf("%s, and they agree: %s.%s The p-value is right up to its Monte Carlo error.", reason, e.agreement(), tail)
}

// proveWithoutChains sets the p-value if that does not rest on the chains, and then says why.
func (e *exploration) proveWithoutChains(t *ExactTest) (reason string) {
	switch {
	case e.addsNothing():
		t.PValue, t.Constant = 1, true
		return "The margins fix the sufficient statistics that the larger model adds."
	case e.provedConstant():
		t.PValue, t.Constant = 1, true
		return "No cell can hold more than one observation, which makes the statistic a function of the margins."
	case e.run.Bound == walk.SmallestP:
		t.PValue, t.PBelow = walk.SmallestP, walk.SmallestP
		return "The bound on the p-value follows from Chernoff's inequality, and has no sampling error."
	}
	return ""
}

// roundedUp keeps two digits of a bound.
func roundedUp(bound float64) float64 {
	unit := math.Pow10(int(math.Floor(math.Log10(bound))) - 1)
	return math.Ceil(bound/unit) * unit
}

func (e *exploration) agreement() string {
	return fmt.Sprintf("R-hat is %.3f and the sample is worth %s",
		e.run.RHat, digits.Counted(int64(math.Round(e.run.EffectiveSize)), "independent table"))
}

// doubts lists the reasons not to trust a run.
func (e *exploration) doubts() (doubts []string) {
	run := e.run
	if !run.Connected {
		doubts = append(doubts, e.basis.Missing+" The p-value holds only if the moves that were used connect the fiber.")
	}
	if !run.Agree() {
		doubts = append(doubts, fmt.Sprintf("The chains did not mix, so the p-value cannot be trusted: %s, where at most %g and "+
			"at least %d are needed, and %.2g%% of the steps moved.", e.agreement(), walk.MaxRHat, walk.MinEffectiveSize, 100*run.Acceptance))
	}
	if run.Rank < run.Dimension {
		doubts = append(doubts, fmt.Sprintf("The moves that were taken often span only %d of the fiber's %s, "+
			"so the chains may have missed part of it.", run.Rank, digits.Counted(run.Dimension, "dimension")))
	}
	if run.Implausible {
		doubts = append(doubts, "The sampled tables are far from what the fitted values lead one to expect, so the chains may be stuck.")
	}
	if !run.Mixed() {
		doubts = append(doubts, "Try more steps, or merge sparse levels.")
	}
	return doubts
}

// warnOfFrozenCells warns of cells that never changed. One that real tables fix is fitted exactly; any other should
// change, unless integers alone fix it.
func (e *exploration) warnOfFrozenCells(t *ExactTest) {
	frozen := slices.DeleteFunc(slices.Clone(e.fit.Live), func(cell int) bool {
		return e.Lower[cell] < e.Upper[cell] || math.Abs(e.fit.Expected[cell]-float64(e.fit.Counts[cell])) < 0.1
	})
	if len(frozen) > 0 {
		t.Warnings = append(t.Warnings, fmt.Sprintf("No chain ever changed %s whose fitted value differs from its count. "+
			"Either the fiber fixes them or the chains missed part of it; the bounds of the cells tell which.",
			digits.Counted(len(frozen), "cell")))
	}
}

// reportTail puts the estimate of a small p-value in the place of the plain one, if it deserves the same trust. It
// then returns a sentence for the reason.
func (e *exploration) reportTail(t *ExactTest) string {
	tail := e.tail
	if tail == nil || !tail.AgreesWith(e.run) {
		return ""
	}
	low, high := tail.Interval()
	t.Chain.Tail = &Tail{
		Log10P: tail.LogP / math.Ln10, RelativeError: tail.RelativeError, Steps: tail.Steps, Trips: tail.Trips, Connected: tail.Connected,
	}
	estimate := "about " + relativeText(tail.P(), tail.RelativeError)
	if tail.IsBound() {
		estimate = fmt.Sprintf("below %.2g", high)
	}
	if !tail.Connected && e.run.Connected {
		t.Warnings = append(t.Warnings, fmt.Sprintf("Chains drawn towards the extreme tables put the p-value at %s. "+
			"That holds only if their moves, which are no full basis, reach all of those tables.", estimate))
		return ""
	}
	t.PValue, t.StandardError, t.Chain.Interval = tail.P(), tail.P()*tail.RelativeError, [2]float64{low, high}
	t.PBelow, t.RelativeError = 0, tail.RelativeError
	if tail.IsBound() {
		t.PBelow, t.RelativeError, t.Chain.Interval[0] = high, 0, 0
	}
	return fmt.Sprintf(" Further chains, drawn towards the extreme tables, went there or back %s.", digits.Counted(tail.Trips, "time"))
}
