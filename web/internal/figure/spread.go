package figure

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/fiberlift/fiberlift/internal/fibergraph"
)

// maxRelaxed bounds the graphs that are laid out by their distances, which takes quadratic time.
const maxRelaxed = 80

// spreadOut places the vertices of a graph so that neighbours on the page are about one apart.
func spreadOut(g fibergraph.Graph) []r2.Vec {
	if g.Size == 1 {
		return []r2.Vec{{}}
	}
	places := inDisc(g)
	if g.Size > maxRelaxed {
		return places
	}
	distances := graphDistances(g)
	random := rand.New(rand.NewPCG(1, 1))
	best, least := places, math.Inf(1)
	for try := range min(8, 1+3000/(g.Size*g.Size)) {
		moved := slices.Clone(places)
		for i := range moved {
			moved[i] = r2.Add(moved[i], r2.Scale(0.01+float64(try), r2.Vec{X: random.NormFloat64(), Y: random.NormFloat64()}))
		}
		if stress := relax(moved, distances); stress < 0.99*least {
			best, least = moved, stress
		}
	}
	return lowest(best)
}

// inDisc fills a disc evenly with a search tree of the graph: the root in the middle, each branch in a sector of its own.
func inDisc(g fibergraph.Graph) []r2.Vec {
	tree := g.Searcher()(g.Centre(0))
	sizes := slices.Repeat([]int{1}, g.Size)
	for _, i := range slices.Backward(tree.Order[1:]) {
		sizes[tree.Parent[i]] += sizes[i]
	}
	// Each vertex hands out its sector to its children in turn, and stands in the middle of it.
	next, turns := make([]int, g.Size), make([]float64, g.Size)
	for _, i := range tree.Order[1:] {
		next[i] = next[tree.Parent[i]]
		next[tree.Parent[i]] += sizes[i]
		turns[i] = (float64(next[i]) + float64(sizes[i])/2) / float64(len(tree.Order))
	}
	around := slices.Clone(tree.Order[1:])
	slices.SortFunc(around, func(i, j int) int { return cmp.Compare(turns[i], turns[j]) })
	// The disc is cut into wedges of equally many vertices, each of which is filled outwards, by depth.
	places, radius := make([]r2.Vec, g.Size), math.Sqrt(float64(g.Size)/math.Pi)
	scattered := func(i int) float64 { return math.Mod(turns[i]*float64(g.Size)*math.Phi, 1) }
	for wedge := range slices.Chunk(around, int(1.5*radius)+1) {
		slices.SortFunc(wedge, func(i, j int) int {
			return cmp.Or(tree.Depth[i]-tree.Depth[j], cmp.Compare(scattered(i), scattered(j)))
		})
		for k, i := range wedge {
			sin, cos := math.Sincos(2 * math.Pi * turns[i])
			out := radius * math.Sqrt((float64(k)+0.2+0.8*scattered(i))/(1.5*radius+1))
			if sizes[i] > 2*len(wedge) { // It feeds other wedges too.
				out = min(out, 0.9*float64(tree.Depth[i]))
			}
			places[i] = r2.Scale(out, r2.Vec{X: cos, Y: sin})
		}
	}
	return places
}

// graphDistances counts the edges between vertices. Those that no path joins are a little further apart than any others.
func graphDistances(g fibergraph.Graph) [][]int {
	search := g.Searcher()
	distances, widest := make([][]int, g.Size), 1
	for i := range distances {
		distances[i] = search(i).Depth
		widest = max(widest, slices.Max(distances[i]))
	}
	for _, row := range distances {
		for j, d := range row {
			if d < 0 {
				row[j] = widest + 1
			}
		}
	}
	return distances
}

// relax is stress majorization (Gansner, Koren and North), one point at a time. It returns the stress that is left.
func relax(places []r2.Vec, distances [][]int) (stress float64) {
	for range 80 {
		stress = 0
		for i, p := range places {
			var sum r2.Vec
			weights := 0.0
			for j, q := range places {
				if d := float64(distances[i][j]); d > 0 {
					apart := r2.Sub(p, q)
					weight, length := 1/(d*d), math.Sqrt(r2.Norm2(apart))+1e-9
					sum = r2.Add(sum, r2.Scale(weight, r2.Add(q, r2.Scale(d/length, apart))))
					weights += weight
					stress += weight * (length - d) * (length - d)
				}
			}
			places[i] = r2.Scale(1/weights, sum)
		}
	}
	return stress
}

// lowest turns a layout so that it is as low as it can be.
func lowest(places []r2.Vec) []r2.Vec {
	best := places
	for k := range 36 {
		if next := turned(places, float64(k)*math.Pi/36); boxOf(next).Size().Y < boxOf(best).Size().Y {
			best = next
		}
	}
	return best
}
