package compute

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/completion"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/graver"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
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
			return r.directMarkov(ctx, o)
		},
	})
}

func (r *Request) checkMarkov() error {
	switch {
	case r.plansModel():
		return r.checkModelMarkov()
	case r.Model != "" && r.Method == "lift":
		return fault.Input("method", "lift takes no signs, truncation or generators; use the method direct")
	case r.Draws != 0:
		return fault.Input("draws", "moves are drawn from orbits, which need a model, the method auto or lift, and no truncation")
	}
	return r.checkDirect()
}

// directMarkov finds a minimal Markov basis without decomposing the problem.
func (r *Request) directMarkov(ctx context.Context, o work.Options) (*Result, error) {
	p, err := r.problem(ctx)
	if err != nil {
		return nil, err
	}
	if isLawrence(p) {
		basis, err := graver.Solve(ctx, graver.Problem{Lattice: p.Lattice, MaxDegree: p.MaxDegree}, o)
		if err != nil {
			return nil, err
		}
		return r.qualified(lattice.NewList(basis.Moves, p.Lattice.N), p, true, lawrenceReason), nil
	}
	basis, err := completion.MarkovList(ctx, p, o)
	if err != nil {
		return nil, err
	}
	reason := "Project-and-lift (Hemmecke and Malkin) in exact arithmetic gives a Markov basis, and every move that the others can replace was dropped."
	return r.qualified(basis, p, true, reason), nil
}
