package input

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/ordinal"
	"github.com/fiberlift/fiberlift/compute/internal/projected"
	"github.com/fiberlift/fiberlift/compute/internal/report"
	"github.com/fiberlift/fiberlift/compute/run"
)

// ProductOf returns the product that is given, either by its factors or by a model and a separator.
func ProductOf(given Product, text string, levels, separator []int) (Product, error) {
	switch ofModel := text != "" || len(levels) > 0 || len(separator) > 0; {
	case !ofModel:
		return given, nil
	case len(given.Factors) > 0 || given.Power != 0:
		return given, fault.Input("model", "give either factors, or a model with its levels and a separator, not both")
	case text == "":
		return given, fault.Input("model", "give the model that the separator splits, such as [12][13][24][34], and its levels")
	case len(separator) == 0:
		return given, fault.Input("separator", "give the variables along which the model splits, such as 2, 3 for [12][13][24][34]")
	}
	source := core.Source{Model: text, Levels: levels}
	if err := CheckSource(source); err != nil {
		return given, err
	}
	split, err := Split(source, separator)
	if err == nil && len(split.Factors) < 2 {
		return given, fault.Input("separator", "it does not split the model: without these variables, the others are still connected")
	}
	split.Base = given.Base
	return split, err
}

// Split returns a factor for each part of a model that is left without a separator. There may be fewer than two.
func Split(s core.Source, separator []int) (split Product, err error) {
	m, err := ModelOf(s)
	if err != nil {
		return split, err
	}
	shared, err := Separator(separator, len(m.Levels))
	if err != nil {
		return split, err
	}
	factors, variables := m.Split(shared)
	for k, factor := range factors {
		var places []int
		for _, v := range shared {
			places = append(places, slices.Index(variables[k], v))
		}
		split.Factors = append(split.Factors, core.Factor{Matrix: factor.Design(), Grading: ordinal.FromOne(factor.Projection(places))})
		split.Cells = append(split.Cells, m.Projection(variables[k]))
	}
	split.Models = factors
	return split, nil
}

func (given Product) modelFactors() (factors []core.ModelFactor) {
	for k, m := range given.Models {
		factors = append(factors, core.ModelFactor{Model: *report.ModelOf(m), Factor: given.Factors[k]})
	}
	return factors
}

// CheckMoves refuses lists of moves that do not fit the factors. For a model, it says what those are.
func (given Product) CheckMoves(lists []integer.Matrix) error {
	err := CheckPerFactor("factor_moves", lists, given.Factors)
	if bad, ok := errors.AsType[*run.InputError](err); ok && given.Models != nil {
		var names []string
		for _, m := range given.Models {
			names = append(names, fmt.Sprintf("%s with %d cells", m, m.Cells()))
		}
		bad.Message += fmt.Sprintf("; the factors are %.300s", strings.Join(names, ", then "))
	}
	return err
}

// Projected returns the images of the fibers of a source under phi, by its factors if a separator splits a model.
func Projected(ctx context.Context, s core.Source, phi integer.Matrix, separator []int) (*projected.Fibers, error) {
	if len(separator) > 0 {
		split, err := Split(s, separator)
		if err != nil {
			return nil, err
		}
		if factors, t, err := split.Repeated(); err == nil && len(factors) > 1 {
			return projected.OfProduct(ctx, factors, t, split.Cells)
		}
	}
	family, err := Fibers(ctx, s)
	if err != nil {
		return nil, err
	}
	return projected.New(ctx, family, phi)
}
