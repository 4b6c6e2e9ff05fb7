package relation

import (
	"context"
	"math/big"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// takeValues removes the statements such as c1 = 3 that give a constant a value, and returns those values. Such a name
// is c with or without an index or, if the variables are declared, any other name.
func takeValues(statements []statement, declared []string) (rest []statement, values linear, err error) {
	variables := declared
	if declared == nil {
		variables = guessVariables(slices.DeleteFunc(slices.Clone(statements), statement.setsOneName), namesIn(statements))
	}
	isVariable := map[string]bool{}
	for _, name := range variables {
		isVariable[name] = true
	}
	values = linear{}
	for _, st := range statements {
		if !st.setsOneName() {
			rest = append(rest, st)
			continue
		}
		switch name := st.sums[0].names()[0]; {
		case isVariable[name], declared == nil && stem(name) != "c":
			rest = append(rest, st)
		case values[name] != nil:
			return nil, nil, fault.Input("system", "line %d gives %.40s a second value", st.line, name)
		default:
			values[name] = st.sums[1].number()
		}
	}
	return rest, values, nil
}

// setsOneName reports whether st has the form name = number.
func (st statement) setsOneName() bool {
	names := st.sums[0].names()
	alone := len(st.sums[0]) == 1 && len(names) == 1 && st.sums[0][names[0]].Cmp(big.NewRat(1, 1)) == 0
	return alone && slices.Equal(st.signs, []int{0}) && st.sums[1].number() != nil
}

// side returns the c for which l = 0 says row·u = c, where row is that of l. It reports whether all constants have values.
func (l linear) side(row lattice.Vector, column map[string]int, values linear) (c *big.Rat, known bool) {
	c, known = new(big.Rat), true
	scale := new(big.Rat)
	for name, x := range l {
		switch j, variable := column[name]; {
		case x.Sign() == 0:
		case variable:
			scale.Quo(new(big.Rat).SetInt(row[j].Big()), x)
		case name == "":
			c.Sub(c, x)
		case values[name] != nil:
			c.Sub(c, new(big.Rat).Mul(x, values[name]))
		default:
			known = false
		}
	}
	return c.Mul(c, scale), known
}

// leastAllowed returns the least integer that is at least sign·c or, if strict, above it.
func leastAllowed(c *big.Rat, sign int, strict bool) lattice.Int {
	top, bottom := lattice.FromBig(c.Num()).Mul(lattice.NewInt(sign)), lattice.FromBig(c.Denom())
	if strict {
		return top.Div(bottom).Add(lattice.NewInt(1))
	}
	return top.Neg().Div(bottom).Neg()
}

// Solution returns an integer combination of the generators that satisfies the equations, or nil if there is none.
func (s *System) Solution(ctx context.Context, generators lattice.Matrix) (lattice.Vector, error) {
	values := make(lattice.Vector, len(s.Values))
	for i, value := range s.Values {
		if !value.IsInt() {
			return nil, nil
		}
		values[i] = lattice.FromBig(value.Num())
	}
	solver, err := lattice.NewSolver(ctx, lattice.Map(generators, s.Equations.Apply), len(values))
	if err != nil {
		return nil, err
	}
	coefficients, solvable := solver.Solve(values)
	if !solvable {
		return nil, nil
	}
	return lattice.Combine(coefficients, generators, generators.Width()), nil
}
