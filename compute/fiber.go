package compute

// FiberInput holds the request fields that only fibers have.
type FiberInput struct{}

// FiberReport describes a fiber and its graph.
type FiberReport struct{}
