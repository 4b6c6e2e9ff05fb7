package compute

// LiftInput holds the request fields of liftings and products.
type LiftInput struct{}

// Construction holds the parts from which a lifting or a product built its basis.
type Construction struct{}
