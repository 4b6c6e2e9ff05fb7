package compute

// ModelInput holds the request fields that only hierarchical models have.
type ModelInput struct{}

// ModelReport says how the basis of a hierarchical model was found.
type ModelReport struct{}
