package figure

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/fiberlift/fiberlift/compute"
)

const (
	maxCards = 36
	// graphMargin leaves room for the shading of a component and the ring of a sink.
	graphMargin = 14.0
	// longestEdge keeps a graph of a few points from filling the page.
	longestEdge = 130.0
)

// arrange places the nodes of a fiber graph, as cards that show their tables where there is room and else as marks, and
// chooses its edges. Unless the fiber is a plane lattice, each component gets a place of its own.
func (f *Figure) arrange(points compute.Matrix) {
	f.Radius = 6
	card := cardSize(f.Layers[0].Shape, points)
	if len(points) > maxCards || gridColumns(card) < 2 {
		card = r2.Vec{}
	}
	if layout := planeLattice(points, f.graph(0, f.edgesOf(0, isAny)), card); layout != nil {
		f.arrangeLattice(layout, card)
		return
	}
	if blocks := packBlocks(f.members(0), card); blocks != nil {
		f.arrangeCards(blocks, card)
		return
	}
	f.arrangeApart()
}

func (f *Figure) arrangeLattice(layout []r2.Vec, card r2.Vec) {
	f.level(layout)
	places := fitted(layout, card)
	if card.X > 0 && !overlaps(places, r2.Add(card, r2.Vec{X: 14, Y: 14})) {
		f.Card = card
	} else {
		places = fitted(layout, r2.Vec{X: 16, Y: 16})
		size := boxOf(places).Size()
		f.Radius = clamp(math.Sqrt(max(size.X, 30)*max(size.Y, 30)/float64(len(places)))/6, 1.8, 7)
	}
	box := boxOf(places)
	f.Height = max(120, box.Size().Y+max(f.Card.Y, 16)+2*graphMargin)
	for i, p := range places {
		f.Nodes[i].At = r2.Add(r2.Sub(p, box.Center()), r2.Vec{X: Width / 2, Y: f.Height / 2})
	}
	f.Layers[0].plane = true
	f.chooseEdges(0, f.length)
	f.bandComponents(0)
}

// level turns a lattice so that it fills the page best, a row of edges is level, and arrows point down.
func (f *Figure) level(places []r2.Vec) {
	if boxOf(places).Size().Y == 0 {
		return
	}
	var downhill r2.Vec
	var angles []float64
	seen := map[float64]bool{}
	for _, e := range f.edgesOf(0, isAny) {
		along := r2.Sub(places[e.To], places[e.From])
		if f.descends(e) {
			downhill = r2.Add(downhill, along)
		}
		angle := -math.Atan2(along.Y, along.X)
		if key := math.Round(angle * 1e6); !seen[key] && len(angles) < 12 {
			angles, seen[key] = append(angles, angle), true
		}
	}
	best, highest := 0.0, 0.0
	for _, angle := range angles {
		size := boxOf(turned(places, angle)).Size()
		score := min(Width/size.X, maxHeight/size.Y)
		if downhill != (r2.Vec{}) {
			slope := r2.Rotate(r2.Unit(downhill), angle, r2.Vec{}).Y
			score *= 1 + math.Abs(slope)
			if slope < 0 {
				angle += math.Pi
			}
		}
		if score > highest*1.001 {
			best, highest = angle, score
		}
	}
	copy(places, turned(places, best))
}

func turned(places []r2.Vec, angle float64) []r2.Vec {
	rotation, moved := r2.NewRotation(angle, r2.Vec{}), make([]r2.Vec, len(places))
	for i, p := range places {
		moved[i] = rotation.Rotate(p)
	}
	return moved
}

func boxOf(points []r2.Vec) r2.Box {
	box := r2.Box{Min: points[0], Max: points[0]}
	for _, p := range points {
		box.Min = r2.Vec{X: min(box.Min.X, p.X), Y: min(box.Min.Y, p.Y)}
		box.Max = r2.Vec{X: max(box.Max.X, p.X), Y: max(box.Max.Y, p.Y)}
	}
	return box
}

// fitted scales a layout to the page, for nodes of this size, and stretches it a little to fill it.
func fitted(layout []r2.Vec, node r2.Vec) []r2.Vec {
	box := boxOf(layout)
	room := r2.Sub(r2.Vec{X: Width - 2*graphMargin, Y: maxHeight - 2*graphMargin}, node)
	longest := max(longestEdge, node.X+50)
	across, down := min(longest, room.X/box.Size().X), min(0.7*longestEdge+node.Y/2, room.Y/box.Size().Y)
	across, down = min(across, 1.7*down), min(down, 1.7*across)
	places := make([]r2.Vec, len(layout))
	for i, p := range layout {
		p = r2.Sub(p, box.Center())
		places[i] = r2.Vec{X: p.X * across, Y: p.Y * down}
	}
	return places
}

// overlaps reports whether two places are closer than room both across and down.
func overlaps(places []r2.Vec, room r2.Vec) bool {
	for i, p := range places {
		for _, q := range places[:i] {
			if math.Abs(p.X-q.X) < room.X && math.Abs(p.Y-q.Y) < room.Y {
				return true
			}
		}
	}
	return false
}
