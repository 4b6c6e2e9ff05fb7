package figure

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/digits"
)

const (
	// solidEntries is the number of entries whose points fill three dimensions, as they add up to a constant.
	solidEntries = 4
	// maxLatticePoints bounds the points that are drawn. Of more, the nearestPoints to the centre are.
	maxLatticePoints = 2_500
	nearestPoints    = 150
	// maxNamedPoints bounds the points that have their entries written beside them.
	maxNamedPoints = 7
	// maxSliderEntries keeps the sliders, two for each subset, to what fits in a link.
	maxSliderEntries = 8
)

// isSliced reports whether the points fill more than three dimensions, or may.
func isSliced(r *compute.Result) bool {
	points := r.Polytope.Points
	return r.Request.R > solidEntries && len(points) > 0 && (len(points) > maxSolidCorners || len(frame(points)[0]) > 3)
}

// isThin reports whether the points have many entries, but fill at most three dimensions.
func isThin(r *compute.Result) bool { return r.Request.R > solidEntries && !isSliced(r) }

func isWholePermutahedron(r *compute.Result) bool {
	return !isSliced(r) && len(r.Polytope.Points) <= maxLatticePoints
}

// subsets lists the non-empty subsets of 1..r−1 in the order of the sliders: by size, then lexicographically.
func subsets(r int) (all [][]int) {
	for mask := 1; mask < 1<<(r-1); mask++ {
		var subset []int
		for i := range r - 1 {
			if mask>>i&1 == 1 {
				subset = append(subset, i+1)
			}
		}
		all = append(all, subset)
	}
	slices.SortFunc(all, compareSubsets)
	return all
}

func compareSubsets(a, b []int) int { return cmp.Or(len(a)-len(b), slices.Compare(a, b)) }

func permutahedron(r *compute.Result, s State) *Figure {
	p := r.Polytope
	if s.Disconnect != 0 {
		s.Off, s.Bounds, s.Disconnect = storedOff(r), boundValues(p.Bounds), 0
	}
	f := &Figure{Name: Permutahedron, State: s, Partial: !isWholePermutahedron(r)}
	f.Layers = []Layer{{"Lattice points", Shape{r.Request.R, r.Request.R}}}
	f.Verdicts = []Verdict{{
		count: p.Components,
		Good:  "Connected: these moves join all " + digits.Counted(len(p.Points), "lattice point") + ".",
		Bad:   "{n} components: these moves do not connect the " + digits.Counted(len(p.Points), "lattice point") + ".",
	}}
	f.slide(r)
	f.switchOrbits(r.Orbits)
	if len(p.Points) == 0 {
		f.Verdicts[0].Bad = "No lattice point meets these bounds."
		return f
	}
	for i, x := range p.Points {
		f.Nodes = append(f.Nodes, Node{Table: x, Component: p.Component[i] - 1})
	}
	if isSliced(r) {
		f.slice()
	}
	f.keepCentre()
	f.drawLattice(r)
	f.joinByOrbits(r.Orbits)
	f.veil(0, 0, 0)
	f.bendEdges()
	if !isThin(r) {
		f.drawCompass(min(r.Request.R, solidEntries), r2.Vec{X: 80, Y: f.Height - 84})
	}
	for k, o := range r.Orbits[:min(2, len(r.Orbits))] {
		f.Legend = append(f.Legend, Key{orbitKind(k + 1), "orbit of " + Typeset(o.Move.String())})
	}
	if len(r.Orbits) > 2 {
		f.Legend[1].Text = "the other orbits"
	}
	f.Legend = append(f.Legend, Key{Polygon, "polytope"}, Key{PointMark, "lattice point, coloured by component"})
	return f
}

func orbitKind(orbit int) Kind {
	if orbit == 1 {
		return PF
	}
	return LongPF
}

func boundValues(bounds []compute.SubsetBound) (values compute.Vector) {
	for _, b := range slices.SortedFunc(slices.Values(bounds), func(a, b compute.SubsetBound) int { return compareSubsets(a.Subset, b.Subset) }) {
		values = append(values, *b.Lower, *b.Upper)
	}
	return values
}

func (f *Figure) slide(r *compute.Result) {
	values := f.State.Bounds
	if values == nil {
		values = boundValues(r.Polytope.Bounds)
	}
	all := subsets(r.Request.R)
	if len(values) != 2*len(all) || r.Request.R > maxSliderEntries {
		return
	}
	four := compute.NewInt(4)
	for k, subset := range all {
		var terms []string
		for _, i := range subset {
			terms = append(terms, subscripted("x", i))
		}
		lower, upper := values[2*k], values[2*k+1]
		low, high := slices.MinFunc(values[2*k:2*k+2], compute.Int.Cmp), slices.MaxFunc(values[2*k:2*k+2], compute.Int.Cmp)
		// The ends of a slider jump in fours, so that they seldom move with it.
		f.Sliders = append(f.Sliders, Slider{
			Subset: "{" + joined(subset) + "}", Sum: strings.Join(terms, " + "), Lower: lower, Upper: upper,
			Min: low.Sub(compute.NewInt(2)).Div(four).Mul(four), Max: high.Add(compute.NewInt(5)).Div(four).Mul(four),
		})
	}
}

func (f *Figure) switchOrbits(orbits []compute.Orbit) {
	group := SwitchGroup{Title: "Orbits"}
	for k, o := range orbits {
		s := newSwitch("orbit "+strconv.Itoa(k+1), setOf(k+1), f.State.Off)
		size, _ := o.Size.Int64()
		s.Kind, s.Move, s.Orbit, s.Detail = orbitKind(k+1), o.Move, k+1, digits.Counted(int(size), "move")
		group.Switches = append(group.Switches, s)
	}
	f.addSwitches(group)
}

// slice keeps the nodes whose entries past the fourth have the chosen values or, failing that, the commonest.
func (f *Figure) slice() {
	total := len(f.Nodes)
	var held []string
	for j := solidEntries; j < len(f.Nodes[0].Table); j++ {
		counts := map[string]int{}
		var values compute.Vector
		for _, n := range f.Nodes {
			if counts[n.Table[j].String()]++; counts[n.Table[j].String()] == 1 {
				values = append(values, n.Table[j])
			}
		}
		slices.SortFunc(values, compute.Int.Cmp)
		value := slices.MaxFunc(values, func(a, b compute.Int) int { return counts[a.String()] - counts[b.String()] })
		if k := j - solidEntries; k < len(f.State.Slice) && counts[f.State.Slice[k].String()] > 0 {
			value = f.State.Slice[k]
		}
		choice := Choice{Name: "slice", Label: "Slice at " + subscripted("x", j+1), Value: value.String()}
		for _, x := range values {
			choice.Options = append(choice.Options, Option{x.String(), Typeset(x.String()) + " (" + digits.Counted(counts[x.String()], "point") + ")"})
		}
		f.Choices, held = append(f.Choices, choice), append(held, subscripted("x", j+1)+" = "+Typeset(value.String()))
		f.Nodes = slices.DeleteFunc(f.Nodes, func(n Node) bool { return !n.Table[j].Equal(value) })
	}
	f.Notes = append(f.Notes, fmt.Sprintf("This is the slice %s, with %s of the %s. Moves that leave the slice are not drawn. "+
		"Colours and the verdict come from all points.", strings.Join(held, ", "), digits.Grouped(len(f.Nodes)), digits.Counted(total, "point")))
}

// keepCentre drops all but the nodes around the middle one, if there are too many to draw.
func (f *Figure) keepCentre() {
	total := len(f.Nodes)
	if total <= maxLatticePoints {
		return
	}
	centre := f.Nodes[total/2].Table
	distance := func(n Node) compute.Int { return n.Table.Sub(centre).Dot(n.Table.Sub(centre)) }
	reach := make(compute.Vector, total)
	for i, n := range f.Nodes {
		reach[i] = distance(n)
	}
	slices.SortFunc(reach, compute.Int.Cmp)
	f.Nodes = slices.DeleteFunc(f.Nodes, func(n Node) bool { return distance(n).Cmp(reach[nearestPoints]) > 0 })
	f.Notes = append(f.Notes, fmt.Sprintf("Of %s, the %s around the middle are drawn and the others are left out. "+
		"Colours and the verdict come from all points.", digits.Counted(total, "point"), digits.Grouped(len(f.Nodes))))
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
	if f.Camera = fromAbove; f.Turns {
		f.Camera = *cmp.Or(f.State.Turn, &Camera{Yaw: 7, Pitch: -9})
	}
	scale := min(280/reach, 170)
	f.Height = max(220, 2*scale*reach+80)
	if !f.Turns && !slices.ContainsFunc(corners, func(c r3.Vec) bool { return math.Abs(c.Y) > 1e-9 }) {
		f.Height = 220
	}
	at := r2.Vec{X: Width / 2, Y: f.Height / 2}
	f.Radius = clamp(scale/11, 1.8, 7.5)
	for i := range f.Nodes {
		f.Nodes[i].Place = Place{at, r3.Scale(scale, r3.Sub(spaces[i], centre))}
		if len(f.Nodes) <= maxNamedPoints {
			under := Place{r2.Add(at, r2.Vec{Y: 26}), f.Nodes[i].Space}
			f.Labels = append(f.Labels, Label{under, Tick, Typeset(f.Nodes[i].Table.String()), "middle"})
		}
	}
	for k, c := range corners {
		corners[k] = r3.Scale(scale, r3.Sub(c, centre))
	}
	f.Outlines = hullOutlines(corners, at)
}

// drawCompass shows the direction in which each entry grows.
func (d *Drawing) drawCompass(entries int, at r2.Vec) {
	for i := range entries {
		x := make([]float64, entries)
		x[i] = 1
		along := r3.Unit(symmetric(x))
		d.Outlines = append(d.Outlines, Outline{Kind: Axis, Places: []Place{{At: at}, {at, r3.Scale(44, along)}}})
		d.Labels = append(d.Labels, Label{Place{at, r3.Scale(66, along)}, Caption, subscripted("x", i+1), "middle"})
	}
}

// joinByOrbits adds the edges: two points are joined if they differ by a move of an orbit, up to order and sign.
func (f *Figure) joinByOrbits(orbits []compute.Orbit) {
	moves, longest := make([][]float64, len(orbits)), 0.0
	for k, o := range orbits {
		moves[k], longest = slices.Sorted(slices.Values(approximate(o.Move))), max(longest, 2*o.Move.Degree().Float64())
	}
	offsets := make([][]float64, len(f.Nodes))
	for i, n := range f.Nodes {
		offsets[i] = approximate(n.Table.Sub(f.Nodes[0].Table))
	}
	var edges [][3]int
	step := make([]float64, len(offsets[0]))
	for i, u := range offsets {
		for j, v := range offsets[:i] {
			length := 0.0
			for k := range step {
				step[k] = u[k] - v[k]
				length += math.Abs(step[k])
			}
			for sign := 0; sign < 2 && length <= longest; sign++ {
				slices.Sort(step)
				if k := slices.IndexFunc(moves, func(m []float64) bool { return slices.Equal(m, step) }); k >= 0 {
					edges = append(edges, [3]int{j + 1, i + 1, k + 1})
					break
				}
				floats.Scale(-1, step)
			}
		}
	}
	f.Strands = strandsOf(edges, 0, f.State.Off, orbitKind)
	slices.Reverse(f.Strands)
}
