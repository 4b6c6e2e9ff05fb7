package fiber

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/order"
	"github.com/fiberlift/fiberlift/internal/property"
)

// reach is the transitive closure of the arrows, straight from their definition.
func reach(points, moves lattice.Matrix, by order.Preorder) [][]bool {
	r := make([][]bool, len(points))
	for i, u := range points {
		for j, v := range points {
			edge := slices.ContainsFunc(moves, u.Sub(v).Equal) || slices.ContainsFunc(moves, v.Sub(u).Equal)
			r[i] = append(r[i], i == j || edge && by.Compare(u, v) >= 0)
		}
	}
	for k := range r {
		for i := range r {
			for j := range r {
				r[i][j] = r[i][j] || r[i][k] && r[k][j]
			}
		}
	}
	return r
}

func TestDirectedGraphsAgreeWithTheDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	seen := map[int]bool{}
	for range 200 {
		shift := randomVector(random, 3, -3, 3)
		points := lattice.Map(tables(3, 1+random.IntN(4)), shift.Add)
		var moves lattice.Matrix
		for range random.IntN(6) {
			moves = append(moves, points[random.IntN(len(points))].Sub(points[random.IntN(len(points))]))
		}
		by := order.Preorder{randomVector(random, 3, 0, 2)}
		g := NewGraph(points, moves)
		d, joined, reaches := property.Must(g.Directed(t.Context(), by)), reach(points, moves, nil), reach(points, moves, by)
		parts := property.Must(g.Directed(t.Context(), nil)).Weak
		fails := map[int]bool{}
		var sinks []int
		for i, u := range points {
			isSink, isFirst := true, true
			for j := range points {
				strong := reaches[i][j] && reaches[j][i]
				if joined[i][j] != (parts.Of[i] == parts.Of[j]) || strong != (d.Strong.Of[i] == d.Strong.Of[j]) {
					t.Fatalf("moves %v, costs %v: wrong classes of %v and %v", moves, by, u, points[j])
				}
				isSink, isFirst = isSink && reaches[i][j] == strong, isFirst && (j >= i || !strong)
				fails[1] = fails[1] || !joined[i][j]
			}
			if isSink && isFirst {
				sinks = append(sinks, i)
				fails[3] = fails[3] || by.Compare(u, slices.MinFunc(points, by.Compare)) > 0
			}
		}
		fails[2] = len(sinks) > 1
		if !slices.Equal(sinks, slices.Sorted(slices.Values(d.Sinks))) {
			t.Fatalf("moves %v, costs %v: sinks %v, want %v", moves, by, d.Sinks, sinks)
		}
		for _, v := range d.Violations() {
			i, j := slices.IndexFunc(points, v.Point.Equal), slices.IndexFunc(points, v.Other.Equal)
			if !fails[v.Condition] || reaches[i][j] || v.Condition == 3 && by.Compare(v.Point, v.Other) <= 0 {
				t.Fatalf("moves %v, costs %v: %v is no witness", moves, by, v)
			}
			fails[v.Condition], seen[v.Condition] = false, true
		}
		if fails[1] || fails[2] || fails[3] {
			t.Fatalf("moves %v, costs %v: missed %v", moves, by, fails)
		}
	}
	if len(seen) != 3 {
		t.Errorf("only conditions %v ever failed", seen)
	}
}

func TestProject(t *testing.T) {
	p, err := Project(t.Context(), tables(3, 2), lattice.NewMatrix([][]int{{0, 1, 0}}))
	if err != nil || !same(p.Points, lattice.NewMatrix([][]int{{0}, {1}, {2}})) || !slices.Equal(p.Of, []int{0, 1, 2, 0, 1, 0}) {
		t.Errorf("got %v", p)
	}
}
