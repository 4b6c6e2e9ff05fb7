package figure

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/convex"
	"github.com/fiberlift/fiberlift/internal/digits"
	"github.com/fiberlift/fiberlift/internal/fibergraph"
)

const (
	// solidEntries is the number of entries whose points fill three dimensions, as they add up to a constant.
	solidEntries = 4
	// maxLatticePoints bounds the points that are drawn. Of more, the nearestPoints to the centre are.
	maxLatticePoints = 2_500
	nearestPoints    = 150
	// maxNamedPoints bounds the points that have their entries written beside them.
	maxNamedPoints = 7
)

// isSliced reports whether the points fill more than three dimensions, or may.
func isSliced(r *compute.Result) bool {
	points := r.Polytope.Points
	return r.Request.R > solidEntries && len(points) > 0 && (len(points) > convex.MaxCorners || len(frame(points)[0]) > 3)
}

// isThin reports whether the points have many entries, but fill at most three dimensions.
func isThin(r *compute.Result) bool { return r.Request.R > solidEntries && !isSliced(r) }

func isWholePermutahedron(r *compute.Result) bool {
	return !isSliced(r) && len(r.Polytope.Points) <= maxLatticePoints
}

func (f *Figure) drawPermutahedron(r *compute.Result) {
	p := r.Polytope
	if f.State.Disconnect != 0 {
		f.Off = storedOff(r)
		f.State.Off, f.State.Bounds, f.State.Disconnect = f.Off, boundValues(p.Bounds), 0
	}
	f.Name, f.Partial = Permutahedron, !isWholePermutahedron(r)
	f.slide(r)
	f.Subject = boundsSubject(f.Sliders)
	f.switchOrbits(r.Orbits)
	g := f.latticeGraph(r)
	f.addLayer("Polytope", Shape{r.Request.R, r.Request.R}, g, func(e *Edge, orbit int) {
		e.toggle, e.degree, e.off = orbit-1, r.Orbits[orbit-1].Move.Degree().Float64(), f.Off[orbit]
	})
	f.Verdicts = []Verdict{latticeVerdict(f.Layers[0])}
	if len(p.Points) == 0 {
		return
	}
	f.colour(0)
	f.drawLattice(r)
	if !isThin(r) {
		f.drawCompass(min(r.Request.R, solidEntries), r2.Vec{X: 62, Y: f.Height - 62})
	}
	f.Legend = append(f.Legend, Key{Look{Kind: Polygon}, "polytope"})
}

func latticeVerdict(l Layer) Verdict {
	switch l.Components {
	case 0:
		return Verdict{Text: "No lattice point meets these bounds."}
	case 1:
		return Verdict{"Connected: these moves join all " + digits.Counted(l.Size, "lattice point") + ".", true}
	}
	return Verdict{Text: "Not connected: these moves leave " + componentsAmong(l, "lattice point") + "."}
}

// latticeGraph returns the graph on the lattice points that are drawn.
func (f *Figure) latticeGraph(r *compute.Result) *compute.FiberGraph {
	p := r.Polytope
	var nodes []Node
	for i, x := range p.Points {
		nodes = append(nodes, Node{Table: x, Component: p.Component[i]})
	}
	if isSliced(r) {
		nodes = f.slice(nodes)
	}
	g := &compute.FiberGraph{Size: len(p.Points), Components: p.Components}
	for _, n := range f.keepCentre(nodes) {
		g.Vertices, g.Component = append(g.Vertices, n.Table), append(g.Component, n.Component)
	}
	var moves compute.Matrix
	for _, o := range r.Orbits {
		moves = append(moves, o.Move)
	}
	g.Edges = fibergraph.PermutedEdges(g.Vertices, moves)
	return g
}

func (f *Figure) switchOrbits(orbits []compute.Orbit) {
	group := SwitchGroup{Title: "Orbits"}
	for k, o := range orbits {
		s := newSwitch("orbit "+strconv.Itoa(k+1), setOf(k+1), f.Off)
		size, _ := o.Size.Int64()
		s.Move, s.Orbit, s.Detail = o.Move, k+1, digits.Counted(int(size), "move")
		group.Switches = append(group.Switches, s)
	}
	f.lead(group, func(int) bool { return true })
}

// symmetric takes the first entries of a vector to space so that permuting them is a rigid motion (Helmert's basis).
func symmetric(x []float64) r3.Vec {
	var v [3]float64
	sum := 0.0
	for k := 1; k < min(len(x), solidEntries); k++ {
		sum += x[k-1]
		v[k-1] = (sum - float64(k)*x[k]) / math.Sqrt(float64(k*(k+1)))
	}
	return r3.Vec{X: v[0], Y: v[1], Z: v[2]}
}

// drawLattice places the nodes and their polytope.
func (f *Figure) drawLattice(r *compute.Result) {
	origin := f.Nodes[0].Table
	spaces := make([]r3.Vec, len(f.Nodes))
	var corners []r3.Vec
	if isThin(r) {
		for i, v := range frame(r.Polytope.Points) {
			v = append(v, 0, 0, 0)
			spaces[i] = r3.Scale(2, r3.Vec{X: v[0], Y: v[1], Z: v[2]})
		}
		corners = slices.Clone(spaces)
	} else {
		for i, n := range f.Nodes {
			spaces[i] = symmetric(approximate(n.Table.Sub(origin)))
		}
		corners = cornersWithin(r.Polytope.Bounds, origin)
	}
	var centre r3.Vec
	for _, c := range corners {
		centre = r3.Add(centre, r3.Scale(1/float64(len(corners)), c))
	}
	reach := 1e-9
	for _, c := range corners {
		reach = max(reach, r3.Norm(r3.Sub(c, centre)))
		f.Turns = f.Turns || math.Abs(c.Z) > 1e-9
	}
	f.Camera = fromAbove
	if f.Turns {
		f.turn(Camera{Yaw: 3, Pitch: 20}) // From here no face that a permutahedron can have is seen edge on.
	}
	scale := min(200/reach, 150)
	f.Height = max(220, 2*scale*reach+76)
	if !f.Turns && !slices.ContainsFunc(corners, func(c r3.Vec) bool { return math.Abs(c.Y) > 1e-9 }) {
		f.Height = 220
	}
	at := r2.Vec{X: Width / 2, Y: f.Height / 2}
	f.Radius = clamp(scale/11, 1.6, 7)
	for i := range f.Nodes {
		f.Nodes[i].Place = Place{at, r3.Scale(scale, r3.Sub(spaces[i], centre))}
		if len(f.Nodes) <= maxNamedPoints {
			beside := Place{r2.Add(at, r2.Vec{Y: 28}), f.Nodes[i].Space}
			if f.Screen(f.Nodes[i].Place).Y < at.Y-1 {
				beside.At.Y = at.Y - 28
			}
			f.Labels = append(f.Labels, Label{Place: beside, Kind: Tick, Text: Typeset(f.Nodes[i].Table.String()), Anchor: "middle"})
		}
	}
	for k, c := range corners {
		corners[k] = r3.Scale(scale, r3.Sub(c, centre))
	}
	hull := convex.Hull(corners)
	f.Outlines = outlinesOf(hull, at)
	if len(hull) > 1 {
		f.cover(hull)
	}
	f.chooseLatticeEdges(len(hull) > 1)
}

// chooseLatticeEdges draws only the surface of a solid that has many edges, if its points have any there.
func (f *Figure) chooseLatticeEdges(solid bool) {
	f.Layers[0].plane = !solid
	onSurface := f.edgesOf(0, func(e *Edge) bool {
		return !e.off && f.shareFace(f.Nodes[e.From], f.Nodes[e.To], func(Outline) bool { return true })
	})
	if len(onSurface) > maxTangledEdges {
		f.Opaque = true
		setDrawn(onSurface)
		return
	}
	f.chooseEdges(0, f.length)
	f.bandComponents(0)
}

// drawCompass shows the direction in which each entry grows.
func (d *Drawing) drawCompass(entries int, at r2.Vec) {
	for i := range entries {
		x := make([]float64, entries)
		x[i] = 1
		along := r3.Unit(symmetric(x))
		d.Outlines = append(d.Outlines, Outline{Look: Look{Kind: Axis}, Places: []Place{{At: at}, {at, r3.Scale(32, along)}}})
		// An axis that points at the reader has its name beside it.
		name := Place{at, r3.Scale(48, along)}
		if r2.Norm(d.Screen(Place{Space: along})) < 0.4 {
			name = Place{At: r2.Add(at, r2.Vec{Y: -16})}
		}
		d.Labels = append(d.Labels, Label{Place: name, Kind: Caption, Text: subscripted("x", i+1), Anchor: "middle"})
	}
}
