package lattice

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
)

// tableau is the exact simplex method on integer rows, each kept primitive instead of divided by its pivot.
// A row holds the variables, then columns that are only carried along, then an artificial variable and the right side.
type tableau struct {
	rows      Matrix
	basic     []int // the variable that each row solves for; its coefficient is positive
	objective Vector
	variables int
	// owed counts the work that the budget has not been told of.
	owed int
}

func (t *tableau) pay(ctx context.Context) error {
	owed := t.owed
	t.owed = 0
	return budget.Spend(ctx, owed)
}

// newTableau takes equations whose entries past the first n are carried along, and their right sides.
func newTableau(rows Matrix, n int, right Vector) *tableau {
	t := &tableau{variables: n}
	for i, row := range rows {
		t.rows = append(t.rows, slices.Concat(row, Vector{{}, right[i]}))
	}
	return t
}

func right(row Vector) Int { return row[len(row)-1] }

// pivot makes variable j basic in row i.
func (t *tableau) pivot(i, j int) {
	t.owed += len(t.rows) * t.rows.Width() / 2
	if t.rows[i][j].Sign() < 0 {
		t.rows[i] = t.rows[i].Neg()
	}
	t.basic[i] = j
	for k, row := range t.rows {
		if k != i {
			t.rows[k] = eliminate(row, t.rows[i], j)
		}
	}
	if t.objective != nil {
		t.objective = eliminate(t.objective, t.rows[i], j)
	}
}

// eliminate clears entry j of a positive multiple of row, which it may overwrite.
func eliminate(row, pivot Vector, j int) Vector {
	if row[j].IsZero() {
		return row
	}
	g := GCD(row[j], pivot[j])
	k := row[j].Div(g).Neg()
	if g.Equal(pivot[j]) {
		AddMultiple(row, k, pivot)
		return row
	}
	row = row.Scale(pivot[j].Div(g))
	AddMultiple(row, k, pivot)
	return Primitive(row)
}

// findVertex makes the basic solution non-negative. Where none is, it returns the evidence: a combination of the rows
// that is non-negative on the variables and has a negative right side.
func (t *tableau) findVertex(ctx context.Context) (evidence Vector, err error) {
	if evidence, err = t.chooseBasis(ctx); evidence != nil || err != nil || len(t.rows) == 0 {
		return evidence, err
	}
	artificial, worst := t.rows.Width()-2, -1
	for i, row := range t.rows {
		if right(row).Sign() < 0 {
			row[artificial] = NewInt(-1)
			if worst < 0 || right(row).Cmp(right(t.rows[worst])) < 0 {
				worst = i
			}
		}
	}
	if worst < 0 {
		return nil, nil
	}
	t.objective = Unit(t.rows.Width(), artificial)
	t.pivot(worst, artificial)
	if _, err := t.descend(ctx); err != nil {
		return nil, err
	}
	if right(t.objective).Sign() < 0 {
		return t.objective, nil
	}
	if i := slices.Index(t.basic, artificial); i >= 0 {
		t.pivot(i, Lead(t.rows[i])) // the rows are independent on the variables, and this right side is 0
	}
	return nil, nil
}

// chooseBasis solves each row for a variable and drops redundant rows. It returns a row that says 0 = −c, if one arises.
func (t *tableau) chooseBasis(ctx context.Context) (evidence Vector, err error) {
	for i := 0; i < len(t.rows) && ctx.Err() == nil; {
		row := t.rows[i]
		switch j := Lead(row[:t.variables]); {
		case j >= 0:
			t.basic = append(t.basic, j)
			t.pivot(i, j)
			i++
		case right(row).IsZero():
			t.rows = slices.Delete(t.rows, i, i+1)
		default:
			return row.Scale(NewInt(-right(row).Sign())), nil
		}
	}
	return nil, ctx.Err()
}

// descend pivots until the objective is least. It returns a variable along which it falls for ever, or −1.
func (t *tableau) descend(ctx context.Context) (int, error) {
	for stalled := 0; ; {
		if err := t.pay(ctx); err != nil {
			return -1, err
		}
		enter := -1
		for j, c := range t.objective[:t.variables] {
			// The steepest column is quicker, but only Bland's rule, the first column, never cycles.
			if c.Sign() < 0 && (enter < 0 || stalled < 50 && c.Cmp(t.objective[enter]) < 0) {
				enter = j
			}
		}
		if enter < 0 {
			return -1, nil
		}
		leave := t.ratioTest(enter)
		if leave < 0 {
			return enter, nil
		}
		stalled++
		if !right(t.rows[leave]).IsZero() {
			stalled = 0
		}
		t.pivot(leave, enter)
	}
}

func (t *tableau) ratioTest(j int) int {
	best := -1
	for i, row := range t.rows {
		if row[j].Sign() <= 0 {
			continue
		}
		if best >= 0 {
			c := right(row).Mul(t.rows[best][j]).Cmp(right(t.rows[best]).Mul(row[j]))
			if c > 0 || c == 0 && t.basic[i] > t.basic[best] {
				continue
			}
		}
		best = i
	}
	return best
}

// minimize starts from a vertex and returns what descend does. The cost has the length of a row.
func (t *tableau) minimize(ctx context.Context, cost Vector) (int, error) {
	t.objective = cost
	for i, j := range t.basic {
		t.objective = eliminate(t.objective, t.rows[i], j)
	}
	return t.descend(ctx)
}

// solve returns the basic solution for the right sides in a column, as numerators and their common denominator.
func (t *tableau) solve(column int) (Vector, Int) {
	denominator := NewInt(1)
	for i, row := range t.rows {
		d := row[t.basic[i]].Div(GCD(row[t.basic[i]], row[column]))
		denominator = denominator.Mul(d.Div(GCD(d, denominator)))
	}
	x := make(Vector, t.variables)
	for i, row := range t.rows {
		x[t.basic[i]] = row[column].Mul(denominator).Div(row[t.basic[i]])
	}
	return x, denominator
}
