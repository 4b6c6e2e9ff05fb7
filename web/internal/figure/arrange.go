package figure

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/fiberlift/fiberlift/compute"
)

const (
	maxGraphHeight = 600.0
	maxCards       = 48
	graphMargin    = 22.0
)

// arrange places the nodes of a fiber graph: as cards that show their tables where there is room, else as marks.
// It reports whether they lie as they do in their lattice.
func (d *Drawing) arrange(points compute.Matrix) bool {
	links := d.allLinks()
	layout, faithful := layOut(points, links)
	d.level(layout, faithful)

	// The edges of a graph that is not a plane lattice cross, and need more room.
	unit := 230.0
	if faithful {
		unit = 150
	}
	d.Radius = 6
	n := float64(len(points))
	card := cardSize(d.Layers[0].Shape, points)
	room := r2.Add(card, r2.Vec{X: 20, Y: 20})
	var places []r2.Vec
	if len(points) <= maxCards && room.X < Width/3 && n*room.X*room.Y < 0.5*Width*maxGraphHeight {
		var box r2.Box
		places, box = fitted(layout, card, max(unit, 1.5*room.X))
		if faithful && !overlaps(places, room) || !faithful && separate(places, room, box) {
			d.Card = card
		}
	}
	if d.Card.X == 0 {
		var box r2.Box
		places, box = fitted(layout, r2.Vec{}, unit)
		size := box.Size()
		spacing := math.Sqrt(max(size.X, 30) * max(size.Y, 30) / n)
		d.Radius = clamp(spacing/8, 2.2, 8)
		if !faithful {
			separate(places, r2.Vec{X: 3 * d.Radius, Y: 3 * d.Radius}, box)
		}
	}
	box := boxOf(places)
	d.Height = max(150, box.Size().Y+d.Card.Y+2*graphMargin)
	for i, p := range places {
		d.Nodes[i].At = r2.Add(r2.Sub(p, box.Center()), r2.Vec{X: Width / 2, Y: d.Height / 2})
	}
	return faithful
}

// allLinks is links with every move switched on.
func (d *Drawing) allLinks() [][]link {
	all := Drawing{Nodes: d.Nodes, Strands: slices.Clone(d.Strands)}
	for k := range all.Strands {
		all.Strands[k].Off = false
	}
	return all.links(everyStrand)
}

// level turns a layout so that it fills the page best. A lattice keeps a row of edges level, and arrows point down.
func (d *Drawing) level(places []r2.Vec, faithful bool) {
	if boxOf(places).Size().Y == 0 {
		return
	}
	var downhill r2.Vec
	var angles []float64
	for _, s := range d.Strands {
		for k, e := range s.Edges {
			along := r2.Sub(places[e.To], places[e.From])
			if s.Kind == Arrow {
				downhill = r2.Add(downhill, along)
			}
			if faithful && k == 0 && len(angles) < 12 {
				angles = append(angles, -math.Atan2(along.Y, along.X))
			}
		}
	}
	if angles == nil {
		for k := range 36 {
			angles = append(angles, float64(k)*math.Pi/36)
		}
	}
	turned := func(angle float64) []r2.Vec {
		rotation, moved := r2.NewRotation(angle, r2.Vec{}), make([]r2.Vec, len(places))
		for i, p := range places {
			moved[i] = rotation.Rotate(p)
		}
		return moved
	}
	best, highest := 0.0, 0.0
	for _, angle := range angles {
		size := boxOf(turned(angle)).Size()
		score := min(Width/size.X, maxGraphHeight/size.Y)
		if downhill != (r2.Vec{}) {
			slope := r2.Rotate(r2.Unit(downhill), angle, r2.Vec{}).Y
			if score *= 1 + math.Abs(slope); slope < 0 {
				angle += math.Pi
			}
		}
		if score > highest*1.001 {
			best, highest = angle, score
		}
	}
	copy(places, turned(best))
}

func boxOf(points []r2.Vec) r2.Box {
	box := r2.Box{Min: points[0], Max: points[0]}
	for _, p := range points {
		box.Min = r2.Vec{X: min(box.Min.X, p.X), Y: min(box.Min.Y, p.Y)}
		box.Max = r2.Vec{X: max(box.Max.X, p.X), Y: max(box.Max.Y, p.Y)}
	}
	return box
}

// fitted scales a layout to the page, up to a longest unit, and stretches it a little to fill it.
// It also returns the box that the centres of nodes of this size may fill.
func fitted(layout []r2.Vec, node r2.Vec, longest float64) ([]r2.Vec, r2.Box) {
	box := boxOf(layout)
	room := r2.Sub(r2.Vec{X: Width - 2*graphMargin, Y: maxGraphHeight - 2*graphMargin}, node)
	across, down := min(longest, room.X/box.Size().X), min(0.7*longest+node.Y/2, room.Y/box.Size().Y)
	across, down = min(across, 1.7*down), min(down, 1.7*across)
	places := make([]r2.Vec, len(layout))
	for i, p := range layout {
		p = r2.Sub(p, box.Center())
		places[i] = r2.Vec{X: p.X * across, Y: p.Y * down}
	}
	return places, r2.Box{Min: r2.Scale(-0.5, room), Max: r2.Scale(0.5, room)}
}

// crowded visits each pair of places that is closer than room both across and down.
func crowded(places []r2.Vec, room r2.Vec, visit func(i, j int)) {
	cells := map[[2]int][]int{}
	for i, p := range places {
		x, y := int(math.Floor(p.X/room.X)), int(math.Floor(p.Y/room.Y))
		for k := range 9 {
			for _, j := range cells[[2]int{x + k%3 - 1, y + k/3 - 1}] {
				if apart := r2.Sub(places[i], places[j]); math.Abs(apart.X) < room.X-1 && math.Abs(apart.Y) < room.Y-1 {
					visit(i, j)
				}
			}
		}
		cells[[2]int{x, y}] = append(cells[[2]int{x, y}], i)
	}
}

func overlaps(places []r2.Vec, room r2.Vec) (found bool) {
	crowded(places, room, func(int, int) { found = true })
	return found
}

// separate pushes places apart, within a box, until each has its room. It reports whether it got there.
func separate(places []r2.Vec, room r2.Vec, box r2.Box) bool {
	for range 8 + 8000/len(places) {
		calm := true
		crowded(places, room, func(i, j int) {
			calm = false
			apart := r2.Sub(places[i], places[j])
			if apart == (r2.Vec{}) {
				apart.Y, apart.X = math.Sincos(float64(i))
			}
			reach := max(math.Abs(apart.X)/room.X, math.Abs(apart.Y)/room.Y)
			push := r2.Scale((1/reach-1)/2, apart)
			places[i], places[j] = within(r2.Add(places[i], push), box), within(r2.Sub(places[j], push), box)
		})
		if calm {
			return true
		}
	}
	return false
}

func within(p r2.Vec, box r2.Box) r2.Vec {
	return r2.Vec{X: clamp(p.X, box.Min.X, box.Max.X), Y: clamp(p.Y, box.Min.Y, box.Max.Y)}
}
