package lattice

import "context"

// Program is the linear program: minimize C·x subject to A·x = B and x ≥ 0. With C nil, any feasible point will do.
type Program struct {
	A    Matrix
	B, C Vector
}

// Status is the outcome of a linear program.
type Status int

// The outcomes.
const (
	Optimal Status = iota
	Infeasible
	Unbounded
)

// Solution is the outcome of a linear program with its evidence.
type Solution struct {
	Status Status
	// X divided by Denominator is an optimal vertex, or a feasible one if the program is unbounded.
	X           Vector
	Denominator Int
	// Ray, if the program is unbounded, is non-negative with A·Ray = 0 and C·Ray < 0.
	Ray Vector
	// Certificate, if the program is infeasible, is a y with y·A ≥ 0 and y·B < 0 (Farkas).
	Certificate Vector
}

// Minimize solves p exactly.
func (p Program) Minimize(ctx context.Context) (Solution, error) {
	n, m := max(len(p.C), p.A.Width()), len(p.A)
	t := newTableau(withIdentity(p.A), n, p.B)
	evidence, err := t.findVertex(ctx)
	if err != nil {
		return Solution{}, err
	}
	if evidence != nil {
		return Solution{Status: Infeasible, Certificate: Primitive(evidence[n : n+m])}, nil
	}
	cost := make(Vector, n+m+2)
	copy(cost, p.C)
	along, err := t.minimize(ctx, cost)
	if err != nil {
		return Solution{}, err
	}
	var s Solution
	s.X, s.Denominator = t.solve(n + m + 1)
	if along >= 0 {
		x, step := t.solve(along)
		s.Status, s.Ray = Unbounded, Primitive(Unit(n, along).Scale(step).Sub(x))
	}
	return s, nil
}
