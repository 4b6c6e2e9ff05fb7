package exacttest

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/internal/walk"
	"github.com/fiberlift/fiberlift/internal/digits"
)

// report completes t and says what was found, and how far it can be trusted.
func (e *exploration) report(t *ExactTest, fit *walk.Fit) core.Claim {
	result := core.Claim{Trust: core.Proved}
	if e.run != nil {
		result.Trust, result.Reason = e.reportChain(t, fit)
	} else {
		t.Enumeration = &Enumeration{Tables: e.enumeration.Size, Probability: e.enumeration.Probability}
		result.Reason = fmt.Sprintf("The fiber has %s and was enumerated, so the p-value has no sampling error.",
			digits.Counted(e.enumeration.Size, "table"))
		if t.PValue <= walk.SmallestP {
			t.PBelow = walk.SmallestP
		}
	}
	if vanishing := len(fit.Counts) - len(fit.Live) - len(fit.Zeros); t.Boundary {
		warning := fmt.Sprintf("The estimate lies on the boundary: the margins force %s to be 0.", digits.Counted(vanishing, "cell"))
		if t.DF != t.NominalDF {
			warning += fmt.Sprintf(" The degrees of freedom are %d, not the usual %d.", t.DF, t.NominalDF)
		}
		t.Warnings = append(t.Warnings, warning+" The exact test holds as it is; the χ² approximation is doubtful.")
	}
	if !fit.Converged {
		t.Warnings = append(t.Warnings, "The fitted values had not quite converged, so the statistic is approximate. "+
			"The p-value is valid for it as computed.")
	}
	result.Summary = t.finding(result.Trust)
	return result
}

func (e *exploration) reportChain(t *ExactTest, fit *walk.Fit) (core.Trust, string) {
	run := e.run
	t.StandardError = run.StandardError
	t.Chain = &ChainReport{
		Basis: e.basis.Description(), Chains: len(run.Traces), Steps: run.Steps, Acceptance: run.Acceptance,
		Interval: [2]float64{run.Low, run.High}, EffectiveSize: run.EffectiveSize, RHat: run.RHat, Mixed: run.Mixed(),
	}
	for _, trace := range run.Traces {
		for i, value := range trace {
			trace[i] = math.Round(value*1000) / 1000
		}
		t.Chain.Traces = append(t.Chain.Traces, trace)
	}
	if !run.Reached {
		unit := math.Pow10(int(math.Floor(math.Log10(run.High))) - 1)
		t.PBelow = math.Ceil(run.High/unit) * unit
	}
	// A cell that real tables fix is fitted exactly. Any other should change, unless integers alone fix it.
	frozen := slices.DeleteFunc(slices.Clone(fit.Live), func(cell int) bool {
		return run.Lower[cell] < run.Upper[cell] || math.Abs(fit.Expected[cell]-float64(fit.Counts[cell])) < 0.1
	})
	if len(frozen) > 0 {
		t.Warnings = append(t.Warnings, fmt.Sprintf("No chain ever changed %s whose fitted value differs from its count. "+
			"Either the fiber fixes them or the chains missed part of it; the bounds of the cells tell which.",
			digits.Counted(len(frozen), "cell")))
	}

	diagnostics := fmt.Sprintf("R-hat is %.3f and the sample is worth %s",
		run.RHat, digits.Counted(int64(math.Round(run.EffectiveSize)), "independent table"))
	var doubts []string
	if e.basis.Missing != "" {
		doubts = append(doubts, e.basis.Missing+" The p-value holds only if the moves that were used connect the fiber.")
	}
	if !run.Mixed() {
		doubts = append(doubts, fmt.Sprintf("The chains did not mix, so the p-value cannot be trusted: %s, where at most %g and "+
			"at least %d are needed, and %.2g%% of the steps moved. Try more steps, or merge sparse levels.",
			diagnostics, walk.MaxRHat, walk.MinEffectiveSize, 100*run.Acceptance))
	}
	if len(doubts) > 0 {
		return core.Conditional, strings.Join(doubts, " ")
	}
	return core.Checked, fmt.Sprintf("%d chains took %s with %s. They agree: %s. The p-value is right up to its Monte Carlo error.",
		len(run.Traces), digits.Counted(run.Steps, "step"), e.basis.Description(), diagnostics)
}

// finding states the outcome in one sentence. The customary level of 5% only chooses its words.
func (t *ExactTest) finding(trust core.Trust) string {
	const level = 0.05
	low, high := t.PValue, t.PValue
	if t.Chain != nil {
		low, high = t.Chain.Interval[0], t.Chain.Interval[1]
	}
	verdict := "The test on the model %s is too close to the 5%% level to call"
	switch {
	case t.Enumeration != nil && t.Enumeration.Tables == 1:
		return fmt.Sprintf("No other table has these margins, so the model %s cannot be tested: p = 1", t.Table.Model)
	case t.Chain != nil && !t.Chain.Mixed:
		return fmt.Sprintf("The chains did not mix, so the test of the model %s cannot be trusted", t.Table.Model)
	case high <= level*(1+1e-9):
		verdict = "The table departs from the model %s at the 5%% level"
	case low > level:
		verdict = "The table shows no departure from the model %s at the 5%% level"
	}
	sentence := fmt.Sprintf(verdict+": exact p %s", t.Table.Model, t.PText())
	if trust == core.Conditional {
		sentence += ", conditional on a partial basis"
	}
	return sentence
}

// PText writes the exact p-value with its relation and no more digits than are known: "= 0.773 ± 0.001", "< 2e-05".
func (t *ExactTest) PText() string {
	switch {
	case t.PBelow > 0:
		return fmt.Sprintf("< %.2g", t.PBelow)
	case t.StandardError == 0:
		return fmt.Sprintf("= %.4g", t.PValue)
	}
	decimals := max(1, int(1-math.Floor(math.Log10(t.StandardError))))
	return "= " + strconv.FormatFloat(t.PValue, 'f', decimals, 64) + " ± " + strconv.FormatFloat(t.StandardError, 'f', decimals, 64)
}

// StatisticSymbol returns the name of the statistic for a reader, such as G².
func (t *ExactTest) StatisticSymbol() string {
	return map[string]string{"g2": "G²", "x2": "X²", "probability": "−2 log γP"}[t.StatisticName]
}

// AsymptoticText writes the asymptotic p-value as [ExactTest.PText] does the exact one.
func (t *ExactTest) AsymptoticText() string {
	if t.PAsymptotic <= walk.SmallestP {
		return fmt.Sprintf("< %g", walk.SmallestP)
	}
	return fmt.Sprintf("= %.4g", t.PAsymptotic)
}
