package fibergraph

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fiberlift/fiberlift/compute"
)

// distances is Floyd and Warshall's algorithm on the steps that allowed permits. Size stands for no path.
func distances(g Graph, allowed func(from, to int) bool) [][]int {
	d := make([][]int, g.Size)
	for i := range d {
		d[i] = slices.Repeat([]int{g.Size}, g.Size)
		d[i][i] = 0
	}
	for _, e := range g.Edges {
		for _, step := range [][2]int{e, {e[1], e[0]}} {
			if step[0] != step[1] && allowed(step[0], step[1]) {
				d[step[0]][step[1]] = 1
			}
		}
	}
	for k := range d {
		for i := range d {
			for j := range d {
				d[i][j] = min(d[i][j], d[i][k]+d[k][j])
			}
		}
	}
	return d
}

func TestGraphsAgreeWithAllDistances(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		g := Graph{Size: 1 + random.IntN(9)}
		rank := make([]int, g.Size)
		for i := range rank {
			rank[i] = random.IntN(3)
		}
		for range random.IntN(12) {
			g.Edges = append(g.Edges, [2]int{random.IntN(g.Size), random.IntN(g.Size)})
		}
		d, down := distances(g, func(int, int) bool { return true }), distances(g, func(i, j int) bool { return rank[i] >= rank[j] })
		of, count := g.Components()
		inSink, _, _ := g.Sinks(rank)
		for i := range g.Size {
			depth, sink := g.Searcher()(i).Depth, true
			for j := range g.Size {
				joined := d[i][j] < g.Size
				if joined != (of[i] == of[j]) || joined && depth[j] != d[i][j] || !joined && depth[j] != -1 {
					t.Fatalf("%v: %d and %d have components %v and depths %v", g, i, j, of, depth)
				}
				sink = sink && (down[i][j] == g.Size || down[j][i] < g.Size)
			}
			if sink != inSink[i] {
				t.Fatalf("%v with ranks %v has the sinks %v", g, rank, inSink)
			}
		}
		if forest := g.SpanningForest(); len(forest) != g.Size-count {
			t.Fatalf("%v has the forest %v", g, forest)
		}
	}
}

func TestJoiningMovesAreFewAndShort(t *testing.T) {
	var square compute.Matrix
	for k := range int64(9) {
		square = append(square, compute.NewVector(k/3, 5*(k%3)))
	}
	joins, enough := Graph{Size: 9}.JoiningMoves(square, 4)
	if !enough || len(joins) != 2 || joins[0].Move.String() != "(1, 0)" || joins[1].Move.String() != "(0, 5)" {
		t.Errorf("got %v, %v", joins, enough)
	}
	if _, enough := (Graph{Size: 9}).JoiningMoves(square, 1); enough {
		t.Error("one move is said to connect a square")
	}
}
