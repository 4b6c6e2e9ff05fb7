package checks

import (
	"context"
	"fmt"
	"slices"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/input"
	"github.com/fiberlift/fiberlift/compute/internal/report"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/compute/run"
)

// CompatibleInput asks whether Markov bases of the factors can be glued to one of their toric fiber product.
type CompatibleInput struct {
	Factors []core.Factor `json:"factors"`
	// Power is the number of times that the list of factors is repeated; 0 means once.
	Power int `json:"power"`
	// Model, Levels and Separator, in place of Factors, stand for the sides into which the separator splits the model.
	Model     string `json:"model"`
	Levels    []int  `json:"levels"`
	Separator []int  `json:"separator"`
	// Base is the matrix A that grades the factors. Without it, the finest one is found.
	Base integer.Matrix `json:"base"`
	// FactorMoves has a set of moves for each factor. For a model it may be nil, which takes a minimal Markov basis of each.
	FactorMoves []integer.Matrix `json:"factor_moves"`
	// Listing bounds the missing moves that a verdict lists.
	core.Listing
}

// Compatibility is the verdict on the bases of the factors.
type Compatibility struct {
	Verdict
	// Matrix is the product. It and the Grading are zero if the moves of a factor are no basis of that factor.
	Matrix integer.Matrix
	core.Grading
	// SlowVarying says that all moves project to 0 or ±g for a single g.
	SlowVarying bool
	// FactorMoves has the moves that were judged.
	FactorMoves []integer.Matrix
}

func (in CompatibleInput) given() (input.Product, error) {
	return input.ProductOf(input.Product{Factors: in.Factors, Power: in.Power, Base: in.Base}, in.Model, in.Levels, in.Separator)
}

// Check refuses a bad input quickly.
func (in CompatibleInput) Check() error {
	if err := input.CheckShapes(in); err != nil {
		return err
	}
	given, err := in.given()
	if err != nil {
		return err
	}
	if _, _, err := given.Check(); err != nil || in.Model != "" && in.FactorMoves == nil {
		return err
	}
	return given.CheckMoves(in.FactorMoves)
}

// CompatibleProjections decides whether the bases have the compatible projection property (§4.3).
func CompatibleProjections(ctx context.Context, in CompatibleInput, options run.Options) (*Compatibility, error) {
	if err := in.Check(); err != nil {
		return nil, err
	}
	o := work.From(options)
	given, err := in.given()
	if err != nil {
		return nil, err
	}
	if in.FactorMoves != nil {
		return in.judge(ctx, given, o)
	}
	for _, f := range given.Factors {
		moves, err := markovMoves(ctx, core.Source{Matrix: f.Matrix}, o)
		if err != nil {
			return nil, err
		}
		in.FactorMoves = append(in.FactorMoves, moves)
	}
	result, err := in.judge(ctx, given, o)
	if err != nil {
		return nil, err
	}
	result.Reason += " No moves were given, so a minimal Markov basis of each factor was taken; another may behave differently."
	return result, nil
}

func (in CompatibleInput) judge(ctx context.Context, given input.Product, o work.Options) (*Compatibility, error) {
	w, grading, err := given.Multiply(ctx)
	if err != nil {
		return nil, err
	}
	for i, f := range given.Factors[:len(in.FactorMoves)] {
		factor := BasisInput{Source: core.Source{Matrix: f.Matrix}, Moves: in.FactorMoves[i], Listing: in.Listing}
		verdict, err := factor.judge(ctx, fmt.Sprintf("factor_moves[%d]", i+1), o.Within(fmt.Sprintf("factor %d", i+1)))
		if err != nil {
			return nil, err
		}
		if !verdict.Holds {
			verdict.Summary = fmt.Sprintf("Factor %d: %s", i+1, verdict.Summary)
			return &Compatibility{Verdict: *verdict}, nil
		}
	}
	const holds = "The bases have the compatible projection property, proved"
	result := &Compatibility{Verdict: Verdict{Holds: true}, Matrix: w.B, Grading: grading, FactorMoves: in.FactorMoves}
	factorBases := slices.Repeat(in.FactorMoves, max(in.Power, 1))
	if w.SlowVarying(factorBases) {
		result.SlowVarying = true
		result.Claim = report.ClaimOf(holds, core.Proved, "They are slow-varying, with the same step g (lem:slow-varying-TFP).")
		return result, nil
	}
	moves, missing, err := w.CompatibleProjections(ctx, factorBases, o)
	if err != nil {
		return nil, err
	}
	if len(missing) == 0 {
		reason := "Their glues and the kernel basis connect every fiber of the product, which is the same thing (lem:glue-property)."
		result.Claim = report.ClaimOf(holds, core.Proved, reason)
		return result, nil
	}
	glued := BasisInput{Source: core.Source{Matrix: w.B}, Moves: moves, Listing: in.Listing}
	if in.Model != "" {
		glued.Source = core.Source{Model: in.Model, Levels: in.Levels}
	}
	verdict, err := glued.refutation(ctx, w.Along.System, w.Along.Map, "The projections are not compatible", missing)
	if err != nil {
		return nil, err
	}
	verdict.Reason = fmt.Sprintf("The points %v and %v lie in a projected fiber of each factor, but no path between them uses only edges "+
		"that every factor has. The witness is the fiber of the product over them, with the glued moves.",
		w.Along.Map.Apply(verdict.Separated[0]), w.Along.Map.Apply(verdict.Separated[1]))
	result.Verdict = *verdict
	return result, nil
}
