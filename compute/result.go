package compute

// Trust says how far a result can be relied on.
type Trust string

// The levels of trust.
const (
	// Proved results follow from theorems and exact arithmetic alone.
	Proved Trust = "proved"
	// Checked results hold up to a degree or bound that the reason states.
	Checked Trust = "checked"
	// Conditional results hold under an assumption that the reason states.
	Conditional Trust = "conditional"
)

// Result is the answer to a request, or a named part of one, such as the kernel basis of a lifting.
// Only the groups of fields that belong to its operation are set, and the others are nil; the package comment lists
// them. In JSON they lie side by side.
type Result struct {
	// Summary says in one sentence what was found.
	Summary string `json:"summary"`
	// Trust says how far the result can be relied on, and Reason says why.
	Trust  Trust  `json:"trust"`
	Reason string `json:"reason"`

	*MoveSet
	*Construction
	*ModelReport
	*FiberReport
	*Primitives
	*Semigroup
	*Permutahedron
	*Optimum
	*BasisCheck
	*DegreeBound
	*ExactTest
	*Reduction

	// Request and Engine say what was asked and which [EngineVersion] answered. Parts have neither.
	Request *Request `json:"request,omitempty"`
	Engine  string   `json:"engine,omitempty"`
}

// TableModel returns the model that the request names or that its matrix was found to be, or nil if there is none.
func (r *Result) TableModel() *Model {
	if r.ModelReport != nil {
		return r.Design
	} else if r.Request == nil {
		return nil
	}
	m, _ := ParseModel(r.Request.Model, r.Request.Levels)
	return m
}
