package compute

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fiberlift/fiberlift/compute/exacttest"
	"github.com/fiberlift/fiberlift/compute/internal/formula"
	"github.com/fiberlift/fiberlift/compute/internal/model"
)

// withDesign returns r with a matrix in place of a model that is not hierarchical, if its operation takes one.
func (r *Request) withDesign(op Operation) (*Request, error) {
	if len(r.Matrix)+len(r.Lattice)+len(r.Separator) > 0 || !slices.Contains(op.Fields, "matrix") {
		return r, nil
	}
	design, err := exacttest.DesignMatrix(r.Model, r.Levels)
	if design == nil {
		return r, err
	}
	plain := *r
	plain.Matrix, plain.Model, plain.Levels = design, "", nil
	return &plain, nil
}

// Reading says how the model of a request is read, where its text does not show that. Otherwise it is empty.
func (r Request) Reading() string {
	if r.Model == "" || len(r.Variables) > 0 {
		return ""
	}
	if r.Counts == nil {
		if design, _ := exacttest.DesignMatrix(r.Model, r.Levels); design != nil {
			return fmt.Sprintf("The model is read as its design matrix, with %d columns: the cells that it allows, with the last variable fastest.", design.Width())
		}
	}
	m, err := formula.Complex(r.Model, r.Levels)
	if err != nil {
		return ""
	}
	names := strings.Join(m.Names, ", ")
	if words := model.Words(r.Model); words != nil {
		words[0] += ","
		return fmt.Sprintf("The model is read as %d variables of one letter each: %s. For whole words as names, put a comma in some bracket: [%.200s].",
			len(m.Names), names, strings.Join(words, "]["))
	}
	if !strings.Contains(r.Model, "[") {
		return fmt.Sprintf("The model is read as %.200s, on a %s table of %.200s.", m, m.Shape(), names)
	}
	return ""
}
