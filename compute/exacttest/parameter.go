package exacttest

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
)

// Parameter is the conditional maximum likelihood estimate of the one parameter that was tested, with its confidence
// interval: the values that neither one-sided exact test rejects. That of a one-sided test is open on one side.
type Parameter struct {
	// Name says what Estimate is, such as an odds ratio. It is 1 under the tested model.
	Name     string      `json:"name"`
	Estimate Extended    `json:"estimate"`
	Interval [2]Extended `json:"interval"`
	// LogEstimate and LogInterval are their natural logarithms, such as the slope of a logistic regression.
	LogEstimate Extended    `json:"log_estimate"`
	LogInterval [2]Extended `json:"log_interval"`
	Confidence  float64     `json:"confidence"`
	// Exact is false if the conditional law was estimated by chains.
	Exact bool `json:"exact"`
}

// String writes the parameter for a reader.
func (p *Parameter) String() string {
	text := fmt.Sprintf("%s: %v, %.10g%% confidence interval %v to %v", p.Name, p.Estimate, 100*p.Confidence, p.Interval[0], p.Interval[1])
	if !p.Exact {
		text += " (by simulation)"
	}
	return text
}

// Extended is a number that may be infinite. In JSON it is then the string "Inf" or "-Inf".
type Extended float64

// String writes four digits, or more of a number near 1, so that it has three of its distance from 1.
func (x Extended) String() string {
	if math.IsInf(float64(x), 0) {
		return map[bool]string{true: "∞", false: "−∞"}[x > 0]
	}
	digits := 4
	if distance := math.Abs(float64(x) - 1); distance > 1e-9 && distance < 0.1 {
		digits = 3 - int(math.Floor(math.Log10(distance)))
	}
	return fmt.Sprintf("%.*g", digits, float64(x))
}

// MarshalJSON writes an infinite number as a string.
func (x Extended) MarshalJSON() ([]byte, error) {
	if math.IsInf(float64(x), 0) {
		return json.Marshal(map[bool]string{true: "Inf", false: "-Inf"}[x > 0])
	}
	return json.Marshal(float64(x))
}

// UnmarshalJSON reads what MarshalJSON wrote.
func (x *Extended) UnmarshalJSON(data []byte) error {
	switch string(data) {
	case `"Inf"`:
		*x = Extended(math.Inf(1))
	case `"-Inf"`:
		*x = Extended(math.Inf(-1))
	default:
		return json.Unmarshal(data, (*float64)(x))
	}
	return nil
}

// estimate sets the parameter, if one is tested.
func (e *exploration) estimate(ctx context.Context, t *ExactTest) (err error) {
	if t.DF != 1 {
		return nil
	}
	law := e.law
	if law == nil {
		law, err = e.inside.SampleLaw(ctx, e.test.Seed, e.in.chains(), e.in.Steps, e.in.basisTime(), e.options.Within("estimating the parameter"))
	}
	if law == nil {
		t.Warnings = append(t.Warnings, "The parameter has no estimate: its conditional law is too large to sum, and could not be simulated reliably.")
		return err
	}
	if len(law.Sums) == 1 {
		return nil
	}
	alpha := 1 - e.in.confidence()
	below := alpha * float64(1+e.test.Side) / 2
	conditional := law.Parameter()
	low, high := conditional.Interval(below, alpha-below)
	estimate := conditional.Estimate()
	t.Parameter = &Parameter{
		Name: e.inside.Larger.Added[0].Name, Confidence: e.in.confidence(), Exact: e.law != nil,
		Estimate: Extended(math.Exp(estimate)), Interval: [2]Extended{Extended(math.Exp(low)), Extended(math.Exp(high))},
		LogEstimate: Extended(estimate), LogInterval: [2]Extended{Extended(low), Extended(high)},
	}
	return nil
}
