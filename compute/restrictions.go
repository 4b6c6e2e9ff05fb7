package compute

// Restrictions are the request fields that free, bound or truncate a problem.
type Restrictions struct{}

// Points are the points that an operation on points gives.
type Points struct{}
