package compute

// DegreeBound bounds the Markov degree of every toric fiber power.
type DegreeBound struct{}
