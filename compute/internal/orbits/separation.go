package orbits

import (
	"math"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
)

const (
	// supportWeight is how much worse a branch is whose column lies in the support already.
	supportWeight = 64
	// slack lets the equations miss by a little, which keeps the simplex method from stalling.
	slack = 1e-5
	tiny  = 1e-9
	// maxDenominator bounds the coefficients of a form.
	maxDenominator = 1000
)

// separatingForm looks for a form with few branches, or returns nil. It asks how large a multiple of the difference the
// open columns can make up if each counts at most as much as its branch costs; the dual solution is the form. Floating point only proposes it:
// it is rounded to integers, and its signs are exact.
func (s *search) separatingForm(p *pair) (*signs, error) {
	lp := &s.program
	lp.reset(len(s.rows), 1+p.parts[0].open.size()+p.parts[1].open.size())
	k := 0
	for i, x := range p.difference {
		lp.rows[i][k] = float64(x)
	}
	lp.upper[k], lp.gains[k] = math.MaxFloat32, 1
	for side, part := range p.parts {
		for j := range part.open.members {
			k++
			for _, e := range s.columns[j] {
				lp.rows[e.row][k] = float64(signOf(side) * e.value)
			}
			lp.upper[k] = float64(p.cost(side, j)) / unitCost
			if part.support.has(j) {
				lp.upper[k] = supportWeight
			}
		}
	}
	prices, entries := lp.maximize()
	if err := budget.Spend(s.ctx, entries/8); err != nil {
		return nil, err
	}
	form, gap := integerMultiple(prices), 0
	for i, x := range form {
		gap += x * p.difference[i]
	}
	if gap <= 0 {
		return nil, nil
	}
	return new(s.signsOf(form)), nil
}

// integerMultiple returns a small positive multiple of v that is close to a vector of integers, or nil.
func integerMultiple(v []float64) []int {
	largest := max(slices.Max(v), -slices.Min(v))
	for multiple := 1.0; multiple <= maxDenominator && largest > tiny; multiple++ {
		scaled := func(x float64) float64 { return float64(x / largest * multiple) }
		if slices.ContainsFunc(v, func(x float64) bool { return !(math.Abs(scaled(x)-math.Round(scaled(x))) < slack) }) {
			continue
		}
		rounded := make([]int, len(v))
		for i, x := range v {
			rounded[i] = int(math.Round(scaled(x)))
		}
		return rounded
	}
	return nil
}

// separation is the tableau of a linear program: maximize gains·x subject to rows·x = 0 and lower ≤ x ≤ upper. A slack
// variable for each row follows the others. Products are converted explicitly, so that no machine fuses them with a
// sum, and the search takes the same course everywhere.
type separation struct {
	rows                   [][]float64
	gains, x, lower, upper []float64
	basic                  []int
	store                  []float64
}

// reset starts a program at x = 0.
func (lp *separation) reset(rows, variables int) {
	width := variables + rows
	size := (rows + 4) * width
	lp.store = slices.Grow(lp.store[:0], size)[:size]
	clear(lp.store)
	lines := slices.AppendSeq(lp.rows[:0], slices.Chunk(lp.store, width))
	lp.rows = lines[:rows]
	lp.gains, lp.x, lp.lower, lp.upper = lines[rows], lines[rows+1], lines[rows+2], lines[rows+3]
	lp.basic = lp.basic[:0]
	for i, row := range lp.rows {
		k := variables + i
		row[k] = 1
		lp.upper[k] = slack * math.Sqrt(float64(i+2))
		lp.lower[k] = -lp.upper[k]
		lp.basic = append(lp.basic, k)
	}
}

// maximize returns the prices of the rows at the optimum, or wherever it gives up, and the entries that it has worked on.
func (lp *separation) maximize() (prices []float64, entries int) {
	for range 4 * len(lp.gains) {
		k := lp.entering()
		if k < 0 {
			break
		}
		entries += 2 * len(lp.gains)
		leaving := lp.advance(k)
		if leaving >= 0 {
			entries += lp.pivot(leaving, k)
		}
	}
	for _, gain := range lp.gains[len(lp.gains)-len(lp.rows):] {
		prices = append(prices, -gain)
	}
	return prices, entries
}

// entering returns the variable that gains most, or −1.
func (lp *separation) entering() int {
	best, most := -1, tiny
	for k, gain := range lp.gains {
		if gain > most && lp.x[k] < lp.upper[k] || -gain > most && lp.x[k] > lp.lower[k] {
			best, most = k, math.Abs(gain)
		}
	}
	return best
}

// advance moves variable k as far as it gains. It returns the row that stops it, or −1 if its own bound does.
func (lp *separation) advance(k int) (leaving int) {
	direction := math.Copysign(1, lp.gains[k])
	bound := func(k int, rate float64) float64 {
		if rate > 0 {
			return lp.upper[k]
		}
		return lp.lower[k]
	}
	leaving = -1
	stopped, stop := k, bound(k, direction)
	length := math.Abs(stop - lp.x[k])
	for i, b := range lp.basic {
		rate := -direction * lp.rows[i][k]
		if math.Abs(rate) < tiny {
			continue
		}
		if room := (bound(b, rate) - lp.x[b]) / rate; room < length {
			leaving, length = i, max(room, 0)
			stopped, stop = b, bound(b, rate)
		}
	}
	for i, b := range lp.basic {
		lp.x[b] -= float64(direction * length * lp.rows[i][k])
	}
	lp.x[k] += float64(direction * length)
	lp.x[stopped] = stop
	return leaving
}

func (lp *separation) pivot(leaving, k int) (entries int) {
	source := lp.rows[leaving]
	scale := 1 / source[k]
	for j := range source {
		source[j] *= scale
	}
	eliminate := func(row []float64) {
		if factor := row[k]; math.Abs(factor) > tiny {
			for j, x := range source {
				row[j] -= float64(factor * x)
			}
			entries += len(row)
		}
		row[k] = 0
	}
	for i, row := range lp.rows {
		if i != leaving {
			eliminate(row)
		}
	}
	eliminate(lp.gains)
	lp.basic[leaving] = k
	return entries
}
