package compute

// Optimum is the outcome of an integer program.
type Optimum struct {
	// Status is "optimal", "infeasible" or "unbounded".
	Status string `json:"status"`
	// Point is a minimum, and Value has its cost under each cost row.
	Point Vector     `json:"point,omitempty"`
	Value []Rational `json:"value,omitempty"`
	// Start is the first point of the fiber that was known, and Path leads from it to Point.
	Start Vector `json:"start,omitempty"`
	Path  []Step `json:"path,omitempty"`
	// PathCut says that the path was too long to list, and stops short of Point.
	PathCut bool `json:"path_cut,omitempty"`
	// Ray, if the program is unbounded, can be added to Start for ever and lowers the cost each time.
	Ray Vector `json:"ray,omitempty"`
}

// Step adds a move a number of times, and arrives at a point with a value.
type Step struct {
	Move  Vector     `json:"move"`
	Times Int        `json:"times"`
	Point Vector     `json:"point"`
	Value []Rational `json:"value"`
}
