package lift

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/order"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/internal/property"
)

func randomRows(r *rand.Rand, height, width, low, high int) lattice.Matrix {
	rows := make(lattice.Matrix, height)
	for i := range rows {
		for range width {
			rows[i] = append(rows[i], lattice.NewInt(low+r.IntN(high-low+1)))
		}
	}
	return rows
}

// starts names each lift by the fiber of the kernel in which it starts. All minimal lifts have the same names.
func starts(lifts, b, phi lattice.Matrix) (names []string) {
	for _, m := range lifts {
		names = append(names, b.Apply(m).String()+phi.Apply(m).String()+slices.Concat(b, phi).Apply(m.Plus()).String())
	}
	slices.Sort(names)
	return names
}

func TestASharedKernelGivesTheLiftsOfEachMoveAlone(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for i := range property.Cases(60) {
		n := 6 + r.IntN(2)
		b, phi := slices.Concat(randomRows(r, 1, n, 1, 2), randomRows(r, 1, n, 0, []int{3, 7, 200}[i%3])), randomRows(r, 2, n, 0, 1)
		p := property.Must(OfMatrix(t.Context(), b, phi, n))
		costs := order.Preorder(randomRows(r, i%2, n, 0, 5))
		shared := property.Must(p.newLifter(t.Context(), costs, 1, work.Options{}))
		for _, g := range p.Image.Basis {
			step := property.Must(shared.step(t.Context(), g, work.Options{}))
			alone := property.Must(shared.liftAlone(t.Context(), step, work.Options{}))
			if !slices.Equal(starts(step.Lifts, b, phi), starts(alone, b, phi)) || i%2 == 1 && !slices.EqualFunc(step.Lifts, alone, lattice.Vector.Equal) {
				t.Fatalf("%v along %v, costs %v: the lifts of %v are %v, want %v", b, phi, costs, g, step.Lifts, alone)
			}
		}
	}
}

func TestLiftsByOrbitsAreThoseOfEachMove(t *testing.T) {
	// 2 × 4 × 3 tables with the margins [13] and [23], along [12].
	var columns lattice.Matrix
	for cell := range 24 {
		i, j, k := cell/12, cell/3%4, cell%3
		columns = append(columns, slices.Concat(lattice.Unit(6, 3*i+k), lattice.Unit(12, 3*j+k), lattice.Unit(8, 4*i+j)))
	}
	rows := lattice.Transpose(columns, 26)
	b, phi := rows[:18], rows[18:]
	p := property.Must(OfMatrix(t.Context(), b, phi, 24))
	moves := property.Must(IntersectionBasis(t.Context(), []*Description{property.Must(p.Describe(t.Context(), work.Options{}))}, nil, work.Options{}))
	derived := 0
	for i, step := range property.Must(p.StepsByOrbits(t.Context(), moves, nil, work.Options{})) {
		if step.Symmetry != nil {
			derived++
		}
		alone := property.Must(p.Lifts(t.Context(), moves[i], nil, work.Options{}))
		if !slices.EqualFunc(step.WrittenLifts(), alone, lattice.Vector.Equal) {
			t.Fatalf("the lifts of %v are %v, want %v", moves[i], step.WrittenLifts(), alone)
		}
	}
	if len(moves) != 9 || derived != 7 {
		t.Errorf("%d of %d moves were images, want 7 of 9", derived, len(moves))
	}
}
