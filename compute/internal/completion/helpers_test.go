package completion

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/internal/property"
)

var oneThread = work.Options{Threads: 1}

func random(r *rand.Rand, rows, columns, low, high int) lattice.Matrix {
	m := make(lattice.Matrix, rows)
	for i := range m {
		for range columns {
			m[i] = append(m[i], lattice.NewInt(low+r.IntN(high-low+1)))
		}
	}
	return m
}

// homogeneous returns a random matrix whose first row is all ones.
func homogeneous(r *rand.Rand, rows, columns, low, high int) lattice.Matrix {
	return append(random(r, 1, columns, 1, 1), random(r, rows-1, columns, low, high)...)
}

func kernelOf(t *testing.T, a lattice.Matrix) Problem {
	return Problem{Lattice: property.Must(lattice.Kernel(t.Context(), a, a.Width()))}
}

func noThreeWay(t *testing.T, p, q, r int) Problem {
	var columns lattice.Matrix
	for cell := range p * q * r {
		i, j, k := cell/(q*r), cell/r%q, cell%r
		columns = append(columns, slices.Concat(lattice.Unit(p*q, i*q+j), lattice.Unit(p*r, i*r+k), lattice.Unit(q*r, j*r+k)))
	}
	return kernelOf(t, lattice.Transpose(columns, columns.Width()))
}

func same(a, b lattice.Matrix) bool { return slices.EqualFunc(a, b, lattice.Vector.Equal) }

// fibersUpTo returns every fiber of a homogeneous matrix up to a degree, by listing all tables.
func fibersUpTo(a lattice.Matrix, degree int) map[string]lattice.Matrix {
	fibers := map[string]lattice.Matrix{}
	var list func(table lattice.Vector, from, left int)
	list = func(table lattice.Vector, from, left int) {
		key := a.Apply(table).String()
		fibers[key] = append(fibers[key], table)
		for j := from; j < len(table) && left > 0; j++ {
			list(table.Add(lattice.Unit(len(table), j)), j, left-1)
		}
	}
	list(make(lattice.Vector, a.Width()), 0, degree)
	return fibers
}

// components counts the classes of points under a symmetric relation.
func components(points lattice.Matrix, joined func(u, v lattice.Vector) bool) (count int) {
	for left := slices.Clone(points); len(left) > 0; count++ {
		reached := lattice.Matrix{left[0]}
		for left = left[1:]; len(reached) > 0; reached = reached[1:] {
			left = slices.DeleteFunc(left, func(v lattice.Vector) bool {
				if joined(reached[0], v) {
					reached = append(reached, v)
					return true
				}
				return false
			})
		}
	}
	return count
}
