package completion

import "github.com/fiberlift/fiberlift/compute/internal/lattice"

// wide is the arithmetic that never overflows.
type wide struct{}

func direction(add bool) lattice.Int {
	if add {
		return lattice.NewInt(1)
	}
	return lattice.NewInt(-1)
}

func (wide) pack(dst []lattice.Int, v lattice.Vector) bool {
	copy(dst, v)
	return true
}

func (wide) unpack(dst lattice.Vector, row []lattice.Int) { copy(dst, row) }

func (wide) combine(dst, a, b []lattice.Int, add bool) bool {
	for j, y := range b {
		if !add {
			y = y.Neg()
		}
		dst[j] = a[j].Add(y)
	}
	return true
}

func (wide) split(row []lattice.Int, top []uint8, s *sides) bool {
	s.reset()
	exact := true
	for j, x := range row {
		if !x.IsZero() && top[j] != 0 {
			l := uint8(maxLevel)
			if word, ok := x.Abs().Int64(); ok {
				l = level(uint64(word))
			}
			exact = exact && l < exactLevels
			s.set(j, x.Sign() < 0, min(l, top[j]))
		}
	}
	return exact
}

func (wide) cancel(v, r []lattice.Int, active int, add bool) (changed, fits bool) {
	var times lattice.Int
	for j, y := range r[:active] {
		if y.Sign() > 0 {
			x := v[j].Mul(direction(!add))
			if x.Cmp(y) < 0 {
				return false, true
			}
			if q := x.Div(y); times.IsZero() || q.Cmp(times) < 0 {
				times = q
			}
		}
	}
	lattice.AddMultiple(v, times.Mul(direction(add)), r)
	return true, true
}

func (wide) within(lead, a, b []lattice.Int) bool {
	for j, x := range lead {
		if x.Sign() > 0 && x.Cmp(a[j]) > 0 && x.Cmp(b[j]) > 0 {
			return false
		}
	}
	return true
}

func (wide) exceeding(places []int32, lead, a []lattice.Int) []int32 {
	for j, x := range lead {
		if x.Sign() > 0 && x.Cmp(a[j]) > 0 {
			places = append(places, int32(j))
		}
	}
	return places
}

func (wide) excessOver(lead, a []lattice.Int) (sum int64) {
	for j, x := range lead {
		if x.Sign() > 0 && x.Cmp(a[j]) > 0 {
			excess, _ := lattice.Min(x.Sub(lattice.Max(a[j], lattice.Int{})), lattice.NewInt(int64(maxExcess))).Int64()
			sum += excess
		}
	}
	return sum
}

func (wide) reaches(a, b []lattice.Int, places []int32) bool {
	for _, j := range places {
		if a[j].Cmp(b[j]) < 0 {
			return false
		}
	}
	return true
}

func (wide) dropNegative(v []lattice.Int) { copy(v, lattice.Vector(v).Plus()) }

func (wide) join(dst lattice.Vector, a, b []lattice.Int) {
	for j := range dst {
		dst[j] = lattice.Max(lattice.Max(a[j], b[j]), lattice.Int{})
	}
}
