package compute

// TestInput holds the request fields of an exact test.
type TestInput struct{}

// ExactTest is the outcome of an exact test.
type ExactTest struct{}
