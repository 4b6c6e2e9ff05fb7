package figure

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/fiberlift/fiberlift/internal/digits"
)

const (
	// maxTangledEdges is how many edges that cross each other can still be read.
	maxTangledEdges = 24
	// planeEdgesPerPoint is how many edges each point of a plane lattice can have without a tangle.
	planeEdgesPerPoint = 3
)

// length is that of an edge on the screen, rounded so that equal steps tie.
func (f *Figure) length(e *Edge) float64 {
	return math.Round(r2.Norm(r2.Sub(f.Screen(f.Nodes[e.To].Place), f.Screen(f.Nodes[e.From].Place))))
}

func (f *Figure) fitsAll(layer, edges int) bool {
	l := f.Layers[layer]
	return edges <= maxTangledEdges || l.plane && edges <= planeEdgesPerPoint*(l.end-l.first)
}

// chooseEdges draws the edges of a layer that are on or, if they are too many to read, a spanning forest. That takes the
// lowest degrees first, so a move of high degree is seen only where it is needed, and among equals the least cost.
func (f *Figure) chooseEdges(layer int, cost func(*Edge) float64) {
	edges := f.edgesOf(layer, isOn)
	if !f.fitsAll(layer, len(edges)) {
		edges = f.spanningForest(layer, edges, cost)
	}
	setDrawn(edges)
}

func setDrawn(edges []*Edge) {
	for _, e := range edges {
		e.drawn = true
	}
}

func (f *Figure) crossesGap(e *Edge) bool {
	return f.Nodes[e.From].Component != f.Nodes[e.To].Component
}

// obscurity is the length of an edge, which counts for more if the edge passes through a node.
func (f *Figure) obscurity(e *Edge) float64 {
	if len(f.Nodes) <= maxComparedPoints && f.blocked(*e) {
		return 3 * f.length(e)
	}
	return f.length(e)
}

func (f *Figure) spanningForest(layer int, edges []*Edge, cost func(*Edge) float64) (forest []*Edge) {
	type costed struct {
		*Edge
		cost float64
	}
	sorted := make([]costed, len(edges))
	for k, e := range edges {
		sorted[k] = costed{e, cost(e)}
	}
	slices.SortStableFunc(sorted, func(a, b costed) int { return cmp.Or(cmp.Compare(a.degree, b.degree), cmp.Compare(a.cost, b.cost)) })
	// A point that is no sink must be seen to have an arrow out of it. One such arrow for each closes no cycle.
	var first, rest []*Edge
	left := map[int]bool{}
	for _, e := range sorted {
		if f.descends(e.Edge) && !left[e.From] {
			first, left[e.From] = append(first, e.Edge), true
		} else {
			rest = append(rest, e.Edge)
		}
	}
	edges = append(first, rest...)
	for _, k := range f.graph(layer, edges).SpanningForest() {
		forest = append(forest, edges[k])
	}
	return forest
}

func (f *Figure) descends(e *Edge) bool { return f.Nodes[e.From].Rank > f.Nodes[e.To].Rank }

// offerEdges says which edges are left out and offers them, or draws them if the state asks for that.
func (f *Figure) offerEdges() {
	thinned := false
	for layer, l := range f.Layers {
		on, drawn := f.edgesOf(layer, isOn), f.edgesOf(layer, isDrawn)
		if len(drawn) == len(on) {
			continue
		}
		thinned = true
		switch {
		case f.State.AllEdges:
			setDrawn(on)
		case f.Opaque:
			f.Notes = append(f.Notes, "Of "+digits.Counted(len(on), "edge")+", those on the faces in front are drawn.")
		default:
			f.Notes = append(f.Notes, fmt.Sprintf("Of the %s of the %s, a spanning forest is drawn, lowest degrees first.",
				digits.Counted(len(on), "edge"), strings.ToLower(l.Name)))
		}
	}
	if !thinned {
		return
	}
	f.Opaque = f.Opaque && !f.State.AllEdges
	other, label := f.State, "Draw all edges"
	other.AllEdges = !other.AllEdges
	if f.State.AllEdges {
		label = "Draw fewer edges"
	}
	f.Views = append(f.Views, Offer{Key: "edges", Label: label, State: other})
}

// gatherEdgeSets puts the drawn edges that look alike together, over the bands that mark some of them and under a gap.
func (f *Figure) gatherEdgeSets() {
	add := func(look Look, e Edge) {
		k := slices.IndexFunc(f.EdgeSets, func(s EdgeSet) bool { return s.Look == look })
		if k < 0 {
			k, f.EdgeSets = len(f.EdgeSets), append(f.EdgeSets, EdgeSet{Look: look})
		}
		f.EdgeSets[k].Edges = append(f.EdgeSets[k].Edges, e)
	}
	for k, e := range f.edges {
		switch {
		case !e.drawn:
		case f.descends(&f.edges[k]):
			add(Look{Arrow, e.Look.Colour}, e)
		case f.Nodes[e.From].Rank > 0:
			add(Look{Kind: Tie}, e)
			add(e.Look, e)
		default:
			add(e.Look, e)
		}
		if e.drawn && !f.Opaque {
			f.inked += f.length(&f.edges[k])
		}
		if n := f.Nodes[e.From]; e.drawn && f.Layers[n.Layer].banded {
			add(Look{Band, n.Tint % len(componentColours)}, e)
		}
	}
	for _, e := range f.marks {
		add(e.Look, e)
	}
	for i, n := range f.Nodes {
		if f.Layers[n.Layer].banded && !n.Hole {
			add(Look{Band, n.Tint % len(componentColours)}, Edge{From: i, To: i})
		}
	}
	depth := map[Kind]int{Band: -3, Tie: -2, Trail: -1, Gap: 1}
	slices.SortStableFunc(f.EdgeSets, func(a, b EdgeSet) int { return depth[a.Kind] - depth[b.Kind] })
	f.addCoveredEdgeSets()
}

var componentKey = Key{Look{Band, 1}, "a component"}

// maxBandedPoints bounds the points among which bands can be made out.
const maxBandedPoints = 400

// bandComponents lays a band of its colour under each component of a layer whose points cannot be moved apart.
func (f *Figure) bandComponents(layer int) {
	if l := f.Layers[layer]; l.Components > 1 && l.end-l.first <= maxBandedPoints {
		f.Layers[layer].banded = true
		f.addKey(componentKey)
	}
}
