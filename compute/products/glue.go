package products

import (
	"cmp"
	"context"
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
	"github.com/fiberlift/fiberlift/compute/run"
)

// GlueInput asks for the glues of one move of each factor.
type GlueInput struct {
	Factors []core.Factor `json:"factors"`
	// Model, Levels and Separator, in place of Factors, stand for the sides into which the separator splits the model.
	Model     string `json:"model"`
	Levels    []int  `json:"levels"`
	Separator []int  `json:"separator"`
	// FactorMoves has, for each factor, a matrix whose one row is the move. All must have the same image, up to sign.
	FactorMoves []integer.Matrix `json:"factor_moves"`
	core.Listing
}

// Glued holds the glues as a set of moves of the product, and how each came about.
type Glued struct {
	core.Basis
	Gluing Gluing
}

// Gluing shows how moves are glued (§4.3).
type Gluing struct {
	// Image is the g = φ(m) that the moves share. Moves has each, turned to that image.
	Image integer.Vector `json:"image"`
	Moves integer.Matrix `json:"moves"`
	// Factors has the factors of a model. Without one, Columns has the columns of the factors, from 1, that make each
	// column of the product.
	Factors []core.ModelFactor `json:"factors,omitempty"`
	Columns [][]int            `json:"columns,omitempty"`
	Glues   []Glue             `json:"glues"`
}

// Glue is one glue. Each move was padded on both sides by its row of Paddings, and the tableaux were joined row by row.
type Glue struct {
	Paddings integer.Matrix `json:"paddings"`
	Move     integer.Vector `json:"move"`
}

func (in GlueInput) given() (input.Product, error) {
	return input.ProductOf(input.Product{Factors: in.Factors}, in.Model, in.Levels, in.Separator)
}

// Check refuses a bad input quickly.
func (in GlueInput) Check() error {
	if err := input.CheckShapes(in); err != nil {
		return err
	}
	given, err := in.given()
	if err != nil {
		return err
	}
	if _, _, err := given.Check(); err != nil {
		return err
	}
	if err := given.CheckMoves(in.FactorMoves); err != nil {
		return err
	}
	for i, moves := range in.FactorMoves {
		if len(moves) != 1 || moves[0].IsZero() {
			return fault.Input(fmt.Sprintf("factor_moves[%d]", i+1), "give exactly one move of this factor, other than 0")
		}
	}
	return nil
}

// GlueMoves pads a move of each factor until all have the same margin over the base, and joins them in every way.
func GlueMoves(ctx context.Context, in GlueInput, _ run.Options) (*Glued, error) {
	if err := in.Check(); err != nil {
		return nil, err
	}
	given, err := in.given()
	if err != nil {
		return nil, err
	}
	w, grading, err := given.Multiply(ctx)
	if err != nil {
		return nil, err
	}
	gluing := Gluing{Factors: grading.Factors}
	if gluing.Image, gluing.Moves, err = in.turned(ctx, w); err != nil {
		return nil, err
	}
	limit := report.LimitOf(in.Listing)
	glues, err := w.GlueMoves(ctx, gluing.Moves, min(max(int(limit), core.DefaultMaxMoves), core.MaxEntries/w.N))
	if err != nil {
		return nil, err
	}
	slices.SortFunc(glues, func(a, b product.Glue) int { return cmp.Or(a.Move.Degree().Cmp(b.Move.Degree()), b.Move.Cmp(a.Move)) })
	var moves integer.Matrix
	for _, glue := range glues {
		moves, gluing.Glues = append(moves, glue.Move), append(gluing.Glues, Glue(glue))
	}
	for column := 0; column < w.N && gluing.Factors == nil; column++ {
		gluing.Columns = append(gluing.Columns, ordinal.FromOne(w.Tuple(column)))
	}
	reason := "These are all glues of your moves (§4.3). Each is a move of the product, and gives your moves back on the factors."
	return &Glued{limit.Part(moves, w.N, core.Proved, reason), gluing}, nil
}

// turned returns the image of the first move, and each move with the sign that gives it that image.
func (in GlueInput) turned(ctx context.Context, w *product.Whole) (image integer.Vector, moves integer.Matrix, err error) {
	image = w.Projections[0].Map.Apply(in.FactorMoves[0][0])
	for i, given := range in.FactorMoves {
		field := fmt.Sprintf("factor_moves[%d]", i+1)
		if err := input.CheckMoves(ctx, core.Source{Matrix: w.Factors[i].Matrix}, field, given); err != nil {
			return nil, nil, err
		}
		over := lift.Over(given, w.Projections[i].Map, image)
		if len(over) == 0 {
			return nil, nil, fault.Input(field, "its image is %v, but that of the first move is %v; only moves with the same image can be glued",
				w.Projections[i].Map.Apply(given[0]), image)
		}
		moves = append(moves, over[0])
	}
	return image, moves, nil
}
