package product

import (
	"slices"
	"testing"

	"github.com/fiberlift/fiberlift/compute/internal/completion"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/lift"
	"github.com/fiberlift/fiberlift/compute/internal/order"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/internal/property"
)

func TestAProductWithTooManyGluesIsLiftedInstead(t *testing.T) {
	ctx, o := t.Context(), work.Options{}
	f := Factor{lattice.NewMatrix([][]int{{4, 3, 2, 3, 2, 3}, {3, -1, 2, -2, 0, -2}}), []int{1, 0, 1, 1, 0, 1}}
	w := property.Must(property.Must(Grade(ctx, []Factor{f, f}, 2)).Multiply(ctx))
	cost := lattice.NewVector(3, 1, 2, 3, 1, 3)
	costs := property.Must(lift.Compatible(ctx, w.Along.Map, w.Along.Image, nil, order.Preorder{lattice.Pick(cost, w.Psi(0)), lattice.Pick(cost, w.Psi(1))}))
	b := property.Must(w.Basis(ctx, Plan{Plan: lift.Plan{Costs: costs}}, o))
	if b.Unglued != manyGlues {
		t.Fatalf("got %d glues and the obstacle %q", len(slices.Concat(b.Glues...)), b.Unglued)
	}
	direct := property.Must(completion.Groebner(ctx, completion.Problem{Lattice: w.Along.System.Lattice}, lattice.Matrix(costs), o))
	if missing := property.Must(lift.Missing(ctx, slices.Concat(b.Kernel, slices.Concat(b.Glues...)), direct, w.N, costs, o)); len(missing) > 0 {
		t.Errorf("no path does the work of %v", missing)
	}
}
