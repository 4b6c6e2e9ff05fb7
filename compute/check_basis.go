package compute

// BasisCheck is the verdict on a user's own moves.
type BasisCheck struct{}
