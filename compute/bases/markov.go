package bases

import (
	"context"
	"fmt"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/internal/completion"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/input"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/model"
	"github.com/fiberlift/fiberlift/compute/internal/report"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/compute/run"
)

// MarkovInput asks for a minimal Markov basis.
type MarkovInput struct {
	core.Source
	// Method is "auto" (the default), "direct" or "lift", which insists on a decomposition.
	Method string `json:"method"`
	Restrictions
	// Draws is the number of moves to draw at random from the basis of a model, and Seed fixes which.
	Draws int   `json:"draws"`
	Seed  int64 `json:"seed"`
	core.Listing
}

// MarkovBasis is a minimal Markov basis.
type MarkovBasis struct {
	core.Basis
	// Report is zero unless the source is a model, or was found to be one.
	Report ModelReport
	// Structure is set if the basis was found by the structure of the matrix, or is given by its orbits.
	Structure *Structure
}

// Check refuses a bad input quickly.
func (in MarkovInput) Check() error {
	switch err := input.CheckShapes(in); {
	case err != nil:
		return err
	case in.Model != "" && in.mayPlan():
		return in.checkModel()
	case in.Model != "" && in.Method == "lift":
		return fault.Input("method", "lift takes no signs, truncation or generators; use the method direct")
	case in.Draws != 0:
		return fault.Input("draws", "moves are drawn from orbits, which need a model, the method auto or lift, and no truncation")
	}
	method := in.Method
	if method == "lift" && len(in.Matrix) > 0 && !in.any() {
		method = "auto"
	}
	return checkDirect("markov", in.Source, method, in.Restrictions)
}

// Markov finds a smallest set of moves that connects every fiber.
func Markov(ctx context.Context, in MarkovInput, options run.Options) (*MarkovBasis, error) {
	if err := in.Check(); err != nil {
		return nil, err
	}
	if in.Model != "" {
		return in.modelMarkov(ctx, work.From(options))
	}
	return in.matrixMarkov(ctx, work.From(options))
}

// matrixMarkov gives a design matrix to the planner, as if its model had been named, and any other to the planner of matrices.
func (in MarkovInput) matrixMarkov(ctx context.Context, o work.Options) (*MarkovBasis, error) {
	if !in.mayPlan() {
		return in.unplannedMarkov(ctx, o)
	}
	m, err := model.Recognize(ctx, in.Matrix)
	if err != nil {
		return nil, err
	} else if m == nil || !m.HasShortcut() {
		return in.unplannedMarkov(ctx, o)
	}
	result, err := in.plannedMarkov(ctx, m, o)
	if err == nil {
		result.Reason = fmt.Sprintf("The matrix has the kernel of the model %s on a %s table. %s", m, m.Shape(), result.Reason)
	}
	return result, err
}

const directReason = "Project-and-lift (Hemmecke and Malkin) in exact arithmetic gives a Markov basis, and every move that the others can replace was dropped."

// directMarkov finds a minimal Markov basis without decomposing the problem.
func (in MarkovInput) directMarkov(ctx context.Context, p completion.Problem, o work.Options) (*MarkovBasis, error) {
	limit := report.LimitOf(in.Listing)
	moves, applies, err := lawrenceBasis(ctx, p, o)
	if err != nil {
		return nil, err
	}
	if applies {
		return &MarkovBasis{Basis: qualified(limit, lattice.NewList(moves, p.Lattice.N), p, true, lawrenceReason)}, nil
	}
	basis, err := completion.MarkovList(ctx, p, o)
	if err != nil {
		return nil, err
	}
	return &MarkovBasis{Basis: qualified(limit, basis, p, true, directReason)}, nil
}
