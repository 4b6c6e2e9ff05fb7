package lift

import (
	"context"
	"slices"
	"testing"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/internal/property"
)

func TestTheDirectRouteOvertakesASlowDescriptionUnlessThatIsInsistedOn(t *testing.T) {
	b, phi := lattice.NewMatrix([][]int{{1, 1, 1, 1}, {0, 1, 2, 3}}), lattice.NewMatrix([][]int{{1, 0, 0, 0}})
	p := property.Must(OfMatrix(t.Context(), b, phi, 4))
	slow := func(ctx context.Context, _ work.Options) (Projected, error) {
		return Projected{Descriptions: []*Description{{Route: Normal}}}, budget.Spend(ctx, 10*budget.Second)
	}
	found := property.Must(p.Project(t.Context(), Plan{}, nil, slow, work.Options{}))
	if found.Descriptions != nil || !slices.EqualFunc(found.Basis, lattice.Matrix{lattice.NewVector(1)}, lattice.Vector.Equal) {
		t.Errorf("got %+v", found)
	}
	if found := property.Must(p.Project(t.Context(), Plan{Insist: true}, nil, slow, work.Options{})); found.Descriptions == nil {
		t.Error("the description was dropped")
	}
}
