package input

import (
	"context"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// CheckSigns refuses a sign outside the range that the operation takes.
func CheckSigns(op string, signs []int, lowest, highest int) error {
	choices := "1 (non-negative) or 0 (free)"
	if highest == core.SignBoth {
		choices = "1 (non-negative), -1 (non-positive), 0 (free) or 2 (both signs)"
	}
	for i, sign := range signs {
		if sign < lowest || sign > highest {
			return fault.Input("signs", "entry %d is %d, but %s takes %s", i+1, sign, op, choices)
		}
	}
	return nil
}

// SplitRows sorts rows by their relations, of which none means all "=". Each inequality is turned to read row·x ≥ 0.
func SplitRows(rows integer.Matrix, relations []string) (equations, inequalities integer.Matrix) {
	if len(relations) == 0 {
		return rows, nil
	}
	for i, relation := range relations {
		switch relation {
		case ">":
			inequalities = append(inequalities, rows[i])
		case "<":
			inequalities = append(inequalities, rows[i].Neg())
		default:
			equations = append(equations, rows[i])
		}
	}
	return equations, inequalities
}

// Cone returns the lattice and the inequalities of a source and relations that passed their checks.
func Cone(ctx context.Context, s core.Source, relations []string) (l lattice.Lattice, inequalities integer.Matrix, err error) {
	equations, inequalities := SplitRows(s.Matrix, relations)
	if len(inequalities) == 0 {
		l, err = LatticeOf(ctx, s)
	} else {
		l, err = lattice.Kernel(ctx, equations, Columns(s))
	}
	return l, inequalities, err
}
