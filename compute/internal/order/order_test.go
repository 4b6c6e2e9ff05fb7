package order

import (
	"testing"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

func TestLaterRowsBreakTies(t *testing.T) {
	p := Preorder(lattice.NewMatrix([][]int{{1, 1, 0}, {0, -1, 0}}))
	u := lattice.NewVector(2, 2, 2)
	for _, c := range []struct {
		move []int
		want int
	}{{[]int{0, 1, 0}, 1}, {[]int{-1, 1, 0}, -1}, {[]int{1, -1, 9}, 1}, {[]int{0, 0, 5}, 0}} {
		m := lattice.NewVector(c.move...)
		if p.Sign(m) != c.want || p.Compare(u.Add(m), u) != c.want {
			t.Errorf("%v: Sign %d and Compare %d, want %d", m, p.Sign(m), p.Compare(u.Add(m), u), c.want)
		}
		if Preorder(nil).Sign(m) != 0 {
			t.Errorf("the zero preorder does not tie %v", m)
		}
	}
}

func TestPullbackComparesImages(t *testing.T) {
	p := Preorder(lattice.NewMatrix([][]int{{1, -2}, {0, 1}}))
	phi := lattice.NewMatrix([][]int{{1, 1, 0}, {0, 1, 1}})
	want := lattice.NewMatrix([][]int{{1, -1, -2}, {0, 1, 1}})
	for i, row := range Pullback(p, phi, 3) {
		if !row.Equal(want[i]) {
			t.Errorf("row %d is %v, want %v", i+1, row, want[i])
		}
	}
}
