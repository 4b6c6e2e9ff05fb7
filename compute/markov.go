package compute

import (
	"context"
	"fmt"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/completion"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/model"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

func init() {
	register(Operation{
		Name:    "markov",
		Title:   "Markov basis",
		Summary: "A smallest set of moves that connects every fiber.",
		Fields:  slices.Concat(directFields, []string{"draws", "seed"}),
		Example: Request{Op: "markov", Model: "[12][13][24][34]", Levels: []int{3, 2, 3, 3}},
		check:   (*Request).checkMarkov,
		run: func(ctx context.Context, r *Request, o work.Options) (*Result, error) {
			if r.Model != "" {
				return r.modelMarkov(ctx, o)
			}
			return r.matrixMarkov(ctx, o)
		},
	})
}

func (r *Request) checkMarkov() error {
	switch {
	case r.Model != "" && r.mayPlan():
		return r.checkModelMarkov()
	case r.Model != "" && r.Method == "lift":
		return fault.Input("method", "lift takes no signs, truncation or generators; use the method direct")
	case r.Draws != 0:
		return fault.Input("draws", "moves are drawn from orbits, which need a model, the method auto or lift, and no truncation")
	}
	return r.checkDirect()
}

// matrixMarkov gives a design matrix to the planner, as if its model had been named, and any other to the direct engine.
func (r *Request) matrixMarkov(ctx context.Context, o work.Options) (*Result, error) {
	if !r.mayPlan() {
		return r.directMarkov(ctx, o)
	}
	m, err := model.Recognize(ctx, r.Matrix)
	if err != nil {
		return nil, err
	} else if m == nil || !m.HasShortcut() {
		return r.directMarkov(ctx, o)
	}
	result, err := r.plannedMarkov(ctx, m, o)
	if err == nil {
		result.Reason = fmt.Sprintf("The matrix has the kernel of the model %s on a %s table. %s", m, m.Shape(), result.Reason)
	}
	return result, err
}

// directMarkov finds a minimal Markov basis without decomposing the problem.
func (r *Request) directMarkov(ctx context.Context, o work.Options) (*Result, error) {
	p, err := r.problem(ctx)
	if err != nil {
		return nil, err
	}
	if moves, applies, err := lawrenceBasis(ctx, p, o); err != nil {
		return nil, err
	} else if applies {
		return r.qualified(lattice.NewList(moves, p.Lattice.N), p, true, lawrenceReason), nil
	}
	basis, err := completion.MarkovList(ctx, p, o)
	if err != nil {
		return nil, err
	}
	reason := "Project-and-lift (Hemmecke and Malkin) in exact arithmetic gives a Markov basis, and every move that the others can replace was dropped."
	return r.qualified(basis, p, true, reason), nil
}
