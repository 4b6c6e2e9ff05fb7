package completion

import (
	"math"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// arithmetic is all that the completion does with the entries of a row, so that one completion serves every precision.
// A method that returns fits reports overflow with it. Arguments named lead are cut to the active entries.
type arithmetic[T any] interface {
	pack(dst []T, v lattice.Vector) (fits bool)
	unpack(dst lattice.Vector, row []T)
	// combine sets dst to a − b, or to a + b.
	combine(dst, a, b []T, add bool) (fits bool)
	// split describes a row to the index, with each level capped at top, and reports whether no level is rounded.
	split(row []T, top []uint8, s *sides) (exact bool)
	// cancel takes r from v as often as r⁺ goes into v⁺, or adds it as often as r⁺ goes into v⁻.
	cancel(v, r []T, active int, add bool) (changed, fits bool)
	// within reports whether lead⁺ ≤ max(a⁺, b⁺).
	within(lead, a, b []T) bool
	// exceeding appends the places in which lead exceeds a⁺.
	exceeding(places []int32, lead, a []T) []int32
	// excessOver returns the sum of (lead − a⁺)⁺, with each term capped at maxExcess.
	excessOver(lead, a []T) int64
	// reaches reports whether a ≥ b in all of the places.
	reaches(a, b []T, places []int32) bool
	// dropNegative sets v to v⁺.
	dropNegative(v []T)
	// join sets dst to max(a⁺, b⁺).
	join(dst lattice.Vector, a, b []T)
}

// The largest value of a type is left to signal saturation.
const (
	limit8  = math.MaxInt8 - 1
	limit16 = math.MaxInt16 - 1
	limit32 = math.MaxInt32 - 1
	limit64 = math.MaxInt64 - 1
)

// maxExcess keeps a sum over all variables within a word. Such a sum only chooses an order of work.
const maxExcess = 1 << 40

// narrow is the arithmetic of machine integers within ±limit.
type narrow[T small] struct{ limit T }

func (n narrow[T]) pack(dst []T, v lattice.Vector) bool {
	for j, entry := range v {
		x, ok := entry.Int64()
		if !ok || max(x, -x) > int64(n.limit) {
			return false
		}
		dst[j] = T(x)
	}
	return true
}

func (narrow[T]) unpack(dst lattice.Vector, row []T) {
	for j := range dst {
		dst[j] = lattice.NewInt(row[j])
	}
}

func (n narrow[T]) combine(dst, a, b []T, add bool) bool { return combineGo(dst, a, b, add, n.limit) }

func (narrow[T]) split(row []T, top []uint8, s *sides) bool { return splitGo(row, top, s) }

func (n narrow[T]) cancel(v, r []T, active int, add bool) (changed, fits bool) {
	sign, times, largest := T(1), n.limit, T(0)
	if add {
		sign = -1
	}
	for j, y := range r[:active] {
		if y > 0 && sign*v[j] < y {
			return false, true
		}
	}
	for j, y := range r[:active] {
		if y > 0 && times > 1 {
			times = min(times, sign*v[j]/y)
		}
	}
	for _, y := range r {
		largest = max(largest, y, -y)
	}
	if largest > n.limit/times {
		return false, false
	}
	for j, y := range r {
		y *= -sign * times
		if y > 0 && v[j] > n.limit-y || y < 0 && v[j] < -n.limit-y {
			return false, false
		}
		v[j] += y
	}
	return true, true
}

func (narrow[T]) within(lead, a, b []T) bool {
	for j, x := range lead {
		if x > max(a[j], b[j], 0) {
			return false
		}
	}
	return true
}

func (narrow[T]) exceeding(places []int32, lead, a []T) []int32 {
	for j, x := range lead {
		if x > max(a[j], 0) {
			places = append(places, int32(j))
		}
	}
	return places
}

func (narrow[T]) excessOver(lead, a []T) (sum int64) {
	a = a[:len(lead)]
	for j, x := range lead {
		sum += min(max(int64(max(x, 0)-max(a[j], 0)), 0), maxExcess)
	}
	return sum
}

func (narrow[T]) reaches(a, b []T, places []int32) bool {
	for _, j := range places {
		if a[j] < b[j] {
			return false
		}
	}
	return true
}

func (narrow[T]) dropNegative(v []T) {
	for j, x := range v {
		v[j] = max(x, 0)
	}
}

func (narrow[T]) join(dst lattice.Vector, a, b []T) {
	for j := range dst {
		dst[j] = lattice.NewInt(max(a[j], b[j], 0))
	}
}

// packed8 and packed16 are narrow with the vector kernels.
type (
	packed8  struct{ narrow[int8] }
	packed16 struct{ narrow[int16] }
)

func (*packed8) combine(dst, a, b []int8, add bool) bool        { return combine8(dst, a, b, add) }
func (*packed8) split(row []int8, top []uint8, s *sides) bool   { return split8(row, top, s) }
func (*packed16) combine(dst, a, b []int16, add bool) bool      { return combine16(dst, a, b, add) }
func (*packed16) split(row []int16, top []uint8, s *sides) bool { return split16(row, top, s) }
