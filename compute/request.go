package compute

import (
	"iter"
	"reflect"
	"strings"
)

// Request names an operation and its input. One shape serves the command line, the API and the notebook.
// A field that the operation does not read is an error. Indices are 1-based, as in the paper.
type Request struct {
	// Op is the name of one of the [Operations].
	Op string `json:"op"`

	// Matrix is B; the moves are its integer kernel.
	Matrix Matrix `json:"matrix,omitempty"`
	// Lattice has rows that generate the moves. They may be dependent, and need not be saturated.
	Lattice Matrix `json:"lattice,omitempty"`
	// Model is a hierarchical model in bracket notation, such as [12][13][23].
	Model string `json:"model,omitempty"`
	// Levels has the number of levels of each variable of the model, or one number for all.
	Levels []int `json:"levels,omitempty"`
	// Method is "auto" (the default), "direct" or "lift".
	Method string `json:"method,omitempty"`

	// Costs are the rows of the preorder.
	Costs Costs `json:"costs,omitempty"`
	// Map is the linear map φ, with a column for each column of B.
	Map Matrix `json:"map,omitempty"`
	// Point is a table, and Margins its image under B. Either names a fiber.
	Point   Vector `json:"point,omitempty"`
	Margins Vector `json:"margins,omitempty"`
	// Moves are the user's own moves. An empty list, unlike a missing one, means none.
	Moves Matrix `json:"moves,omitzero"`
	// Factors are the factors of a toric fiber product.
	Factors []Factor `json:"factors,omitempty"`

	// MaxMoves is the largest set of moves that a result lists; nil means [DefaultMaxMoves].
	MaxMoves *int `json:"max_moves,omitempty"`

	Restrictions
	LiftInput
	ModelInput
	FiberInput
	ConeInput
	TestInput
}

// Factor is a graded matrix (def:TFP).
type Factor struct {
	Matrix Matrix `json:"matrix"`
	// Grading lists φ(1)..φ(n): the class, counted from 1, of each column.
	Grading []int `json:"grading"`
}

// DefaultMaxMoves is the default of [Request.MaxMoves].
const DefaultMaxMoves = 10_000

func (r *Request) maxMoves() int {
	if r.MaxMoves == nil {
		return DefaultMaxMoves
	}
	return *r.MaxMoves
}

// fields yields each field of r, those of the embedded groups included, under its JSON name.
func (r *Request) fields() iter.Seq2[string, reflect.Value] {
	return func(yield func(string, reflect.Value) bool) {
		value := reflect.ValueOf(r).Elem()
		for _, field := range reflect.VisibleFields(value.Type()) {
			name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
			if name != "" && name != "-" && !yield(name, value.FieldByIndex(field.Index)) {
				return
			}
		}
	}
}
