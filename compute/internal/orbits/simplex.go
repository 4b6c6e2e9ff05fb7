package orbits

import (
	"math"
	"slices"
)

const (
	// slack lets the equations miss by a little, which keeps the simplex method from stalling.
	slack = 1e-5
	tiny  = 1e-9
	// A row of a tableau is padded to a multiple of lanes entries.
	lanes = 8
)

// simplex is the tableau of a linear program: maximize gains·x subject to rows·x = 0 and the bounds of the variables.
// It has a column for each variable outside the basis, which starts with a slack variable for each row.
// Products are converted explicitly, so that no machine fuses them with a sum, and the search takes the same course everywhere.
type simplex struct {
	rows  [][]float64
	gains []float64
	// away is, by column, +1 for a variable at its lower bound and −1 at its upper one.
	away           []float64
	basic, outside []variable
	// rates is a copy of the column that enters.
	rates, store []float64
}

// variable is the slack of a row, or of none if that is −1.
type variable struct {
	x, lower, upper float64
	row             int
}

// reset starts a program at x = 0. The caller fills in the rows, the gains and the upper bounds; the lower ones are 0.
func (lp *simplex) reset(rows, variables int) {
	width := (variables + lanes - 1) / lanes * lanes
	size := (rows+2)*width + rows
	lp.store = slices.Grow(lp.store[:0], size)[:size]
	clear(lp.store)
	lines := slices.AppendSeq(lp.rows[:0], slices.Chunk(lp.store[rows:], width))
	lp.rates, lp.rows, lp.gains, lp.away = lp.store[:rows], lines[:rows], lines[rows], lines[rows+1]
	lp.basic, lp.outside = lp.basic[:0], lp.outside[:0]
	for i := range rows {
		bound := slack * math.Sqrt(float64(i+2))
		lp.basic = append(lp.basic, variable{0, -bound, bound, i})
	}
	for k := range variables {
		lp.outside, lp.away[k] = append(lp.outside, variable{row: -1}), 1
	}
}

// maximize returns the prices of the rows at the optimum, or wherever it gives up, and the entries that it has worked on.
func (lp *simplex) maximize() (prices []float64, entries int) {
	for range 4 * (len(lp.outside) + len(lp.rows)) {
		k := lp.entering()
		if k < 0 {
			break
		}
		entries += len(lp.gains) + 4*len(lp.rows)
		if leaving := lp.advance(k); leaving >= 0 {
			entries += lp.pivot(leaving, k)
		}
	}
	prices = make([]float64, len(lp.rows))
	for k, v := range lp.outside {
		if v.row >= 0 {
			prices[v.row] = -lp.gains[k]
		}
	}
	return prices, entries
}

// entering returns the column that gains most, or −1.
func (lp *simplex) entering() int {
	best, most, away := -1, tiny, lp.away[:len(lp.gains)]
	for k, gain := range lp.gains {
		if gain*away[k] > most {
			best, most = k, gain*away[k]
		}
	}
	return best
}

// advance moves the variable of column k as far as it gains. It returns the row that stops it, or −1 if its own bound does.
func (lp *simplex) advance(k int) (leaving int) {
	v, direction := &lp.outside[k], lp.away[k]
	leaving = -1
	length := v.upper - v.lower
	for i, row := range lp.rows {
		b, rate := &lp.basic[i], -direction*row[k]
		lp.rates[i] = row[k]
		// The variable would pass the bound on the side of the rate.
		if reached := b.x + float64(length*rate); reached > b.upper && rate > tiny {
			leaving, length = i, max((b.upper-b.x)/rate, 0)
		} else if reached < b.lower && rate < -tiny {
			leaving, length = i, max((b.lower-b.x)/rate, 0)
		}
	}
	step := float64(direction * length)
	for i, rate := range lp.rates {
		lp.basic[i].x -= float64(step * rate)
	}
	v.x += step
	if leaving < 0 {
		lp.away[k] = -direction
	}
	return leaving
}

// pivot exchanges the variables of a row and a column.
func (lp *simplex) pivot(leaving, k int) (entries int) {
	source, scale := lp.rows[leaving], 1/lp.rates[leaving]
	lp.away[k] *= math.Copysign(1, scale)
	lp.basic[leaving], lp.outside[k] = lp.outside[k], lp.basic[leaving]
	source[k] = 1
	for j := range source {
		source[j] *= scale
	}
	for i, factor := range lp.rates {
		if i == leaving {
			continue
		}
		lp.rows[i][k] = 0
		if factor > tiny || factor < -tiny {
			subtract(lp.rows[i], source, factor)
			entries += len(source) / 4
		}
	}
	gain := lp.gains[k]
	lp.gains[k] = 0
	subtract(lp.gains, source, gain)
	return entries + len(source)
}

// subtractGo takes a multiple of source from row. Its twin in assembly rounds alike.
func subtractGo(row, source []float64, factor float64) {
	for j, x := range source {
		row[j] -= float64(factor * x)
	}
}
