package automorphism

import (
	"testing"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/internal/property"
)

// The cells of a 4 × 4 table have 2 · 4! · 4! symmetries, which is the product of the orbits along any base.
func TestFixingColumnsInTurnCountsTheGroup(t *testing.T) {
	var columns lattice.Matrix
	for cell := range 16 {
		columns = append(columns, append(lattice.Unit(4, cell/4), lattice.Unit(4, cell%4)...))
	}
	group := property.Must(OfMatrix(t.Context(), lattice.Transpose(columns, 8), 16)).Sample()
	order, fixed := 1, []int{}
	for _, column := range []int{5, 10, 6, 0, 15, 3} {
		transversal, stabilizer := group.Fix(column)
		if len(transversal) != len(group.Orbit(column)) {
			t.Errorf("%d elements for the orbit %v", len(transversal), group.Orbit(column))
		}
		order, group, fixed = order*len(transversal), stabilizer, append(fixed, column)
		for _, element := range group {
			for _, j := range fixed {
				if int(element[j]) != j {
					t.Fatalf("%v moves column %d", element, j)
				}
			}
		}
	}
	if order != 1152 || len(group) > 0 {
		t.Errorf("the orbits multiply to %d, and %d elements are left", order, len(group))
	}
}
