package exacttest

import (
	"fmt"
	"math"
	"strconv"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/internal/walk"
	"github.com/fiberlift/fiberlift/internal/digits"
)

// report completes t and says what was found, and how far it can be trusted.
func (e *exploration) report(t *ExactTest) core.Claim {
	result, fit := core.Claim{Trust: core.Proved}, e.fit
	if e.run != nil {
		result.Trust, result.Reason = e.reportChain(t)
	} else {
		result.Reason = e.reportEnumeration(t)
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

func (e *exploration) reportEnumeration(t *ExactTest) (reason string) {
	whole := e.enumeration
	t.Enumeration = &Enumeration{Tables: whole.Size, Probability: whole.Probability, Summed: whole.Summed}
	if t.PValue <= walk.SmallestP {
		t.PBelow = walk.SmallestP
	}
	switch {
	case whole.Size == 0:
		reason = "All tables of the fiber were summed over without being listed"
	case whole.Summed:
		reason = fmt.Sprintf("The fiber has %s, and all were summed over", digits.Counted(whole.Size, "table"))
	default:
		reason = fmt.Sprintf("The fiber has %s and was enumerated", digits.Counted(whole.Size, "table"))
	}
	return reason + ", so the p-value has no sampling error."
}

// finding states the outcome in one sentence. The customary level of 5% only chooses its words.
func (t *ExactTest) finding(trust core.Trust) string {
	const level = 0.05
	low, high := t.PValue, t.PValue
	if t.Chain != nil {
		low, high = t.Chain.Interval[0], t.Chain.Interval[1]
	}
	verdict, model := "The test on the model %s is too close to the 5%% level to call", t.Table.shortModel()
	if t.Table.Against != "" {
		model += " inside " + t.Table.Against
	}
	switch {
	case t.Enumeration != nil && t.Enumeration.Tables == 1:
		return fmt.Sprintf("No other table has these margins, so the model %s cannot be tested: p = 1", model)
	case t.Constant && trust == core.Proved:
		return fmt.Sprintf("The statistic is the same for every table with these margins, so nothing was tested of the model %s: p = 1", model)
	case trust == core.Conditional && !t.Chain.Mixed:
		return fmt.Sprintf("The chains did not mix, so the test of the model %s cannot be trusted", model)
	case t.Constant:
		return fmt.Sprintf("The statistic was the same for every table drawn, so nothing was tested of the model %s: p = 1", model)
	case high <= level*(1+1e-9):
		verdict = "The table departs from the model %s at the 5%% level"
	case low > level:
		verdict = "The table shows no departure from the model %s at the 5%% level"
	}
	sentence := fmt.Sprintf(verdict+": exact p %s", model, t.PText())
	if t.Alternative != "" {
		sentence += ", one-sided (" + t.Alternative + ")"
	}
	if trust == core.Conditional {
		sentence += ", conditional on a partial basis"
	}
	return sentence
}

// PText writes the exact p-value with its relation and no more digits than are known: "= 0.773 ± 0.001", "< 2e-05",
// "= 3.2e-20 ± 9%".
func (t *ExactTest) PText() string {
	switch {
	case t.PBelow > 0:
		return fmt.Sprintf("< %.2g", t.PBelow)
	case t.RelativeError > 0:
		return "= " + relativeText(t.PValue, t.RelativeError)
	case t.StandardError == 0:
		return fmt.Sprintf("= %.4g", t.PValue)
	}
	decimals := max(1, int(1-math.Floor(math.Log10(t.StandardError))))
	return "= " + strconv.FormatFloat(t.PValue, 'f', decimals, 64) + " ± " + strconv.FormatFloat(t.StandardError, 'f', decimals, 64)
}

func relativeText(p, relativeError float64) string {
	return fmt.Sprintf("%.1e ± %.0f%%", p, math.Ceil(100*relativeError))
}

// StatisticSymbol returns the name of the statistic for a reader, such as G².
func (t *ExactTest) StatisticSymbol() string {
	if t.Alternative != "" {
		return map[string]string{"less": "−z", "greater": "z"}[t.Alternative]
	}
	return map[string]string{"g2": "G²", "x2": "X²", "probability": "−2 log γP"}[t.StatisticName]
}

// AsymptoticText writes the asymptotic p-value as [ExactTest.PText] does the exact one.
func (t *ExactTest) AsymptoticText() string {
	if t.PAsymptotic <= walk.SmallestP {
		return fmt.Sprintf("< %g", walk.SmallestP)
	}
	return fmt.Sprintf("= %.4g", t.PAsymptotic)
}
