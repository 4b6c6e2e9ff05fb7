package products

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/input"
	"github.com/fiberlift/fiberlift/compute/internal/lift"
	"github.com/fiberlift/fiberlift/compute/internal/ordinal"
	"github.com/fiberlift/fiberlift/compute/internal/product"
	"github.com/fiberlift/fiberlift/compute/internal/report"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/compute/run"
	"github.com/fiberlift/fiberlift/internal/digits"
	"github.com/fiberlift/fiberlift/internal/paper"
)

// BoundInput asks for a bound on the Markov degree of the powers of some factors, or of a model along a separator.
type BoundInput struct {
	Factors []core.Factor `json:"factors"`
	// Base is the matrix A that grades the factors. Without it, the finest one is found.
	Base   integer.Matrix `json:"base"`
	Model  string         `json:"model"`
	Levels []int          `json:"levels"`
	// Separator lists the variables, from 1, along which copies of the model are glued.
	Separator []int `json:"separator"`
	core.Listing
}

// BoundResult is a degree bound with the pieces from which it follows.
type BoundResult struct {
	core.Claim
	DegreeBound
	core.Grading
	Pieces
}

// DegreeBound bounds the Markov degree of every toric fiber power.
type DegreeBound struct {
	// Bound is the largest of 2, KernelDegree and the Degree of each of the Terms.
	Bound        integer.Int  `json:"bound"`
	KernelDegree integer.Int  `json:"kernel_degree"`
	Terms        []DegreeTerm `json:"terms,omitempty"`
	// Derivation is the proof of the bound, a sentence for each step.
	Derivation []string `json:"derivation"`
}

// DegreeTerm is Lemma 51 for one move g of the PFI basis.
type DegreeTerm struct {
	Move integer.Vector `json:"move"`
	// Excess is the maximum of φ(m⁺) − g⁺ over the lifts m of g, entry by entry.
	Excess integer.Vector `json:"excess"`
	// Degree is deg g + deg Excess, which no glue of these lifts exceeds.
	Degree integer.Int `json:"degree"`
}

// Check refuses a bad input quickly.
func (in BoundInput) Check() error {
	if err := input.CheckShapes(in); err != nil {
		return err
	}
	given, err := in.given()
	if err != nil {
		return err
	}
	_, _, err = given.Repeated()
	return err
}

// given returns the factors, or the model graded by its margin on the separator.
func (in BoundInput) given() (given input.Product, err error) {
	switch ofModel := in.Model != "" || len(in.Levels) > 0 || len(in.Separator) > 0; {
	case ofModel && (len(in.Factors) > 0 || len(in.Base) > 0):
		return given, fault.Input("model", "give either factors, or a model with its levels and a separator, not both")
	case !ofModel:
		return input.Product{Factors: in.Factors, Base: in.Base}, nil
	case len(in.Separator) == 0:
		return given, fault.Input("separator", "give the variables along which copies of the model are glued, such as [1, 2]")
	case in.Model == "":
		return given, fault.Input("model", "give the model whose copies are glued, such as [13][23], and its levels")
	}
	source := core.Source{Model: in.Model, Levels: in.Levels}
	b, err := input.MatrixOf(source)
	if err != nil {
		return given, err
	}
	grading, _, err := input.SeparatorGrading(source, in.Separator)
	return input.Product{Factors: []core.Factor{{Matrix: b, Grading: ordinal.FromOne(grading)}}}, err
}

// Bound bounds the Markov degree of every toric fiber power (Theorem 52).
func Bound(ctx context.Context, in BoundInput, options run.Options) (*BoundResult, error) {
	if err := in.Check(); err != nil {
		return nil, err
	}
	given, err := in.given()
	if err != nil {
		return nil, err
	}
	graded, grading, err := given.Grade(ctx)
	if err != nil {
		return nil, err
	}
	pieces, err := graded.Pieces(ctx, work.From(options))
	if errors.Is(err, lift.ErrUndescribed) {
		i := slices.IndexFunc(pieces.Descriptions, func(d *lift.Description) bool { return d.Route == lift.Direct })
		return nil, fault.Limit("no bound was found: it needs one PFI basis for all powers, but in factor %d %s", i+1, pieces.Descriptions[i].Obstacle)
	} else if err != nil {
		return nil, err
	}
	c := describePieces(report.LimitOf(in.Listing), graded, pieces, core.Proved)
	bound := graded.Bound(pieces)
	shown := DegreeBound{Bound: bound.Degree, KernelDegree: bound.Kernel, Derivation: derivation(c, bound)}
	for _, term := range bound.Terms {
		shown.Terms = append(shown.Terms, DegreeTerm(term))
	}
	subject := "Every toric fiber power"
	if len(given.Factors) > 1 {
		subject = "Every product with one or more copies of each factor"
	}
	summary := fmt.Sprintf("%s has a Markov basis of degree at most %v, proved", subject, bound.Degree)
	reason := "One PFI basis serves for all powers, and the degree of a glue does not grow with their number (thm:degree-of-it-TFP)."
	return &BoundResult{report.ClaimOf(summary, core.Proved, reason), shown, grading, c}, nil
}

func derivation(c Pieces, bound product.Bound) []string {
	var steps []string
	for i, d := range c.Descriptions {
		if len(c.Descriptions) > 1 {
			d.Explanation = fmt.Sprintf("Factor %d: %s", i+1, d.Explanation)
		}
		steps = append(steps, d.Explanation)
	}
	steps = append(steps,
		fmt.Sprintf("So a PFI basis of %s connects every intersection of projected fibers, however many.", digits.Counted(c.Projected.Count, "move")),
		fmt.Sprintf("The Markov bases of the matrices B^φ have degree at most %v. So do their Lifts, and Quads have degree 2 (thm:codimzero).", bound.Kernel))
	if len(bound.Terms) > 0 {
		worst := slices.MaxFunc(bound.Terms, func(a, b product.Term) int { return a.Degree.Cmp(b.Degree) })
		steps = append(steps,
			"A glue of lifts m of a move g has degree at most deg g + deg max(φ(m⁺) − g⁺) (lem:iterated-degree).",
			fmt.Sprintf("That is largest for g = %v, where the maximum is %v: %v + %v = %v.",
				worst.Move, worst.Excess, worst.Move.Degree(), worst.Excess.Degree(), worst.Degree))
	}
	steps = append(steps, fmt.Sprintf("Quads, Lifts and Glues are a Markov basis (thm:GB-lifting), of degree at most %v.", bound.Degree))
	for i, step := range steps {
		steps[i] = paper.Cite(step)
	}
	return steps
}
