package diagram

import (
	"math"
	"testing"

	"github.com/fiberlift/fiberlift/compute"
)

func TestACycleIsDrawnAsAPolygon(t *testing.T) {
	for _, text := range []string{"[12][13][24][34]", "[13][35][52][24][41]", "[14][47][72][25][58][83][36][61]"} {
		model, err := compute.ParseModel(text, []int{2})
		if err != nil {
			t.Fatal(err)
		}
		drawing := NewRing(model).Draw(model, nil, nil)
		side := 2 * Radius * math.Sin(math.Pi/float64(len(drawing.Vertices)))
		for _, edge := range drawing.Edges {
			if length := math.Hypot(edge[0].X-edge[1].X, edge[0].Y-edge[1].Y); math.Abs(length-side) > 2 {
				t.Errorf("%s has an edge of length %.0f among sides of %.0f", text, length, side)
			}
		}
		if len(drawing.Edges) != len(model.Facets) {
			t.Errorf("%s has %d edges", text, len(drawing.Edges))
		}
	}
}
