package compute

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lift"
	"github.com/fiberlift/fiberlift/compute/internal/product"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/internal/digits"
)

func init() {
	register(Operation{
		Name:    "degree-bound",
		Title:   "Degree bound",
		Summary: "A bound on the Markov degree of every toric fiber power, with its derivation.",
		Fields:  []string{"factors", "base", "model", "levels", "separator"},
		Example: Request{Op: "degree-bound", Model: "[13][23]", Levels: []int{2, 3, 3}, Separator: []int{1, 2}},
		check: func(r *Request) error {
			_, _, err := r.boundedFactors()
			return err
		},
		run: runDegreeBound,
	})
}

// DegreeBound bounds the Markov degree of every toric fiber power.
type DegreeBound struct {
	// Bound is the largest of 2, KernelDegree and the Degree of each of the Terms.
	Bound        Int          `json:"bound"`
	KernelDegree Int          `json:"kernel_degree"`
	Terms        []DegreeTerm `json:"terms,omitempty"`
	// Derivation is the proof of the bound, a sentence for each step.
	Derivation []string `json:"derivation"`
}

// DegreeTerm is Lemma 51 for one move g of the PFI basis.
type DegreeTerm struct {
	Move Vector `json:"move"`
	// Excess is the maximum of φ(m⁺) − g⁺ over the lifts m of g, entry by entry.
	Excess Vector `json:"excess"`
	// Degree is deg g + deg Excess, which no glue of these lifts exceeds.
	Degree Int `json:"degree"`
}

// boundedFactors returns the factors of the request, or its model graded by the margin on the separator.
func (r *Request) boundedFactors() ([]product.Factor, int, error) {
	switch ofModel := r.Model != "" || len(r.Levels) > 0 || len(r.Separator) > 0; {
	case ofModel && (len(r.Factors) > 0 || len(r.Base) > 0):
		return nil, 0, fault.Input("model", "give either factors, or a model with its levels and a separator, not both")
	case !ofModel:
		return r.factors()
	case len(r.Separator) == 0:
		return nil, 0, fault.Input("separator", "give the variables along which copies of the model are glued, such as [1, 2]")
	case r.Model == "":
		return nil, 0, fault.Input("model", "give the model whose copies are glued, such as [13][23], and its levels")
	}
	b, err := r.matrix()
	if err != nil {
		return nil, 0, err
	}
	grading, t, err := r.separatorGrading()
	return []product.Factor{{Matrix: b, Grading: grading}}, t, err
}

func runDegreeBound(ctx context.Context, r *Request, o work.Options) (*Result, error) {
	factors, t, err := r.boundedFactors()
	if err != nil {
		return nil, err
	}
	graded, c, err := r.grade(ctx, factors, t)
	if err != nil {
		return nil, err
	}
	pieces, err := graded.Pieces(ctx, o)
	if errors.Is(err, lift.ErrUndescribed) {
		i := slices.IndexFunc(pieces.Descriptions, func(d *lift.Description) bool { return d.Route == lift.Direct })
		return nil, fault.Limit("no bound was found: it needs one PFI basis for all powers, but in factor %d %s", i+1, pieces.Descriptions[i].Obstacle)
	} else if err != nil {
		return nil, err
	}
	r.addPieces(c, graded, pieces, Proved)
	bound := graded.Bound(pieces)
	shown := &DegreeBound{Bound: bound.Degree, KernelDegree: bound.Kernel, Derivation: derivation(c, bound)}
	for _, term := range bound.Terms {
		shown.Terms = append(shown.Terms, DegreeTerm(term))
	}
	subject := "Every toric fiber power"
	if len(factors) > 1 {
		subject = "Every product with one or more copies of each factor"
	}
	return &Result{
		Summary: fmt.Sprintf("%s has a Markov basis of degree at most %v, proved", subject, bound.Degree),
		Trust:   Proved,
		Reason:  "One PFI basis serves for all powers, and the degree of a glue does not grow with their number (thm:degree-of-it-TFP).",

		Construction: c, DegreeBound: shown,
	}, nil
}

func derivation(c *Construction, bound product.Bound) []string {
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
	return append(steps, fmt.Sprintf("Quads, Lifts and Glues are a Markov basis (thm:GB-lifting), of degree at most %v.", bound.Degree))
}
