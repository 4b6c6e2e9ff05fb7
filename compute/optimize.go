package compute

// Optimum is the outcome of an integer program.
type Optimum struct{}
