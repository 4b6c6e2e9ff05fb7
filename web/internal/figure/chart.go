package figure

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/digits"
)

// chart takes the points of projected fibers to a space of up to three dimensions, by some of their coordinates.
type chart struct {
	// dimension is that of all the points together. Past three, the chart shows a shadow.
	dimension int
	axes      []int
	// Coordinates are measured from origin, so that floats keep the differences of huge points.
	origin compute.Vector
	// low and high bound each axis, and unit is the length of one step along it.
	low, high, unit []float64
}

// newChart covers some projected fibers, of which at least one has a point. A shadow takes the chosen axes, from 1.
func newChart(fibers []*compute.ProjectedFiber, chosen []int) *chart {
	c := &chart{}
	var all [][]float64
	for _, p := range fibers {
		if c.origin == nil && p.Size > 0 {
			c.origin = p.Vertices[0]
		}
		for _, u := range p.Vertices {
			all = append(all, approximate(u.Sub(c.origin)))
		}
		all = append(all, c.corners(p)...)
	}
	c.axes = independentColumns(all)
	switch c.dimension = len(c.axes); {
	case c.dimension == 0:
		c.axes = []int{0}
	case c.dimension > 3:
		var valid []int
		for _, axis := range chosen {
			if axis >= 1 && axis <= len(c.origin) && len(valid) < 3 && !slices.Contains(valid, axis-1) {
				valid = append(valid, axis-1)
			}
		}
		if c.axes = c.axes[:2]; valid != nil {
			c.axes = valid
		}
	}
	for _, axis := range c.axes {
		low, high := 0.0, 0.0
		for _, u := range all {
			low, high = min(low, u[axis]), max(high, u[axis])
		}
		c.low, c.high = append(c.low, low), append(c.high, high)
	}
	return c
}

func (c *chart) corners(p *compute.ProjectedFiber) (corners [][]float64) {
	if p.Polytope == nil {
		return nil
	}
	for _, corner := range p.Polytope.Corners {
		row := make([]float64, len(corner))
		for j, x := range corner {
			exact, _ := new(big.Rat).SetString(x.String())
			row[j], _ = exact.Sub(exact, new(big.Rat).SetInt(c.origin[j].Big())).Float64()
			row[j] = clamp(row[j], -1e100, 1e100)
		}
		corners = append(corners, row)
	}
	return corners
}

// independentColumns returns the first columns that determine all others.
func independentColumns(rows [][]float64) (chosen []int) {
	var basis [][]float64
	for j := range rows[0] {
		column := make([]float64, len(rows))
		for i, row := range rows {
			column[i] = row[j]
		}
		whole := floats.Norm(column, 2)
		for _, b := range basis {
			floats.AddScaled(column, -floats.Dot(column, b), b)
		}
		if rest := floats.Norm(column, 2); rest > 1e-9*whole {
			floats.Scale(1/rest, column)
			basis, chosen = append(basis, column), append(chosen, j)
		}
	}
	return chosen
}

// fit gives each axis up to its length in pixels. Steps stay about equally long unless that would squash an axis.
func (c *chart) fit(longestUnit float64, lengths ...float64) {
	c.unit = make([]float64, len(c.axes))
	for k := range c.axes {
		c.unit[k] = min(longestUnit, lengths[k]/(c.high[k]-c.low[k]))
	}
	if least := floats.Min(c.unit); floats.Max(c.unit) < 1.3*least {
		c.unit = slices.Repeat([]float64{least}, len(c.axes))
	}
}

// along returns the point with these values on the axes. The centre of the chart lies at the origin.
func (c *chart) along(values ...float64) r3.Vec {
	var v [3]float64
	for k := range c.axes {
		v[k] = (values[k] - (c.low[k]+c.high[k])/2) * c.unit[k]
	}
	return r3.Vec{X: v[0], Y: v[1], Z: v[2]}
}

func (c *chart) place(offset []float64) r3.Vec {
	values := make([]float64, len(c.axes))
	for k, axis := range c.axes {
		values[k] = offset[axis]
	}
	return c.along(values...)
}

func (c *chart) space(u compute.Vector) r3.Vec { return c.place(approximate(u.Sub(c.origin))) }

// spacing estimates the distance between neighbours among n points that fill the chart.
func (c *chart) spacing(n int) float64 {
	volume := 1.0
	for k := range c.axes {
		volume *= (c.high[k] - c.low[k] + 1) * c.unit[k]
	}
	return math.Pow(min(volume, 1e12)/float64(n), 1/float64(len(c.axes)))
}

// polytope returns the outlines of the polytope of a projected fiber.
func (c *chart) polytope(p *compute.ProjectedFiber, at r2.Vec) []Outline {
	var corners []r3.Vec
	for _, corner := range c.corners(p) {
		corners = append(corners, c.place(corner))
	}
	if corners == nil || len(c.axes) == 3 && len(corners) > maxSolidCorners {
		return nil
	}
	if len(c.axes) == 1 { // A segment is given some height, to be seen behind its edges.
		for _, corner := range slices.Clone(corners) {
			corners = append(corners, r3.Add(corner, r3.Vec{Y: 13}), r3.Add(corner, r3.Vec{Y: -13}))
		}
	}
	return hullOutlines(corners, at)
}

func ghosts(outlines []Outline) []Outline {
	for k := range outlines {
		outlines[k].Kind = Ghost
	}
	return outlines
}

// drawAxes draws the axes beside the chart, with their names and some whole numbers.
func (d *Drawing) drawAxes(c *chart, at r2.Vec) {
	for k, axis := range c.axes {
		// The first axis runs along the front, and the others along the left.
		out := r3.Vec{X: -1}
		if k == 0 {
			out = r3.Vec{Y: -1}
		}
		gap := 20.0
		if len(c.axes) == 1 || c.dimension > 3 {
			gap = 36
		}
		gap /= max(0.5, r2.Norm(d.Screen(Place{Space: out})))
		on := func(value, further float64) Place {
			values := slices.Clone(c.low)
			if values[k] = value; k == 2 {
				further += 62 // past the numbers of the second axis
			}
			return Place{at, r3.Add(c.along(values...), r3.Scale(gap+further, out))}
		}
		d.Outlines = append(d.Outlines, Outline{Kind: Axis, Places: []Place{on(c.low[k], 0), on(c.high[k], 0)}})
		reach := 16 / max(0.5, r2.Norm(d.Screen(Place{Space: out})))
		step := tickStep(30 / c.unit[k] / max(0.3, r2.Norm(r2.Sub(d.Screen(on(1, 0)), d.Screen(on(0, 0))))/c.unit[k]))
		shift, _ := new(big.Float).SetInt(new(big.Int).Mod(c.origin[axis].Big(), big.NewInt(int64(step)))).Float64()
		for n, value := 0, math.Ceil((c.low[k]+shift)/step)*step-shift; value <= c.high[k] && n < 30; n, value = n+1, value+step {
			text := Typeset(c.origin[axis].Add(compute.NewInt(int64(value))).String())
			d.Outlines = append(d.Outlines, Outline{Kind: Axis, Places: []Place{on(value, 0), on(value, reach/4)}})
			d.Labels = append(d.Labels, Label{on(value, reach+float64(min(k, 1)*3*len(text))), Tick, text, "middle"})
		}
		name := on((c.low[k]+c.high[k])/2, (2.6+0.8*float64(min(k, 1)))*reach)
		if len(c.axes) == 1 {
			name = on(c.high[k]+34/c.unit[k], 0)
		}
		d.Labels = append(d.Labels, Label{name, Caption, subscripted("y", axis+1), "middle"})
	}
}

// tickStep returns the first of 1, 2, 5, 10, 20, … that is at least this large.
func tickStep(least float64) float64 {
	for power := 1.0; ; power *= 10 {
		for _, digit := range []float64{1, 2, 5} {
			if digit*power >= least || power >= 1e17 {
				return digit * power
			}
		}
	}
}

// explain says that the chart is a shadow, if it is, and offers other coordinates.
func (f *Figure) explain(c *chart) {
	if c.dimension <= 3 {
		return
	}
	var names []string
	for _, axis := range c.axes {
		names = append(names, subscripted("y", axis+1))
	}
	f.Notes = append(f.Notes, fmt.Sprintf("This is a shadow: %d dimensions are seen through the coordinates %s. "+
		"Points that fall together are drawn side by side. The verdicts come from the full fiber.", c.dimension, strings.Join(names, ", ")))
	for k := range 3 {
		choice := Choice{Name: "axes", Label: "Axis " + strconv.Itoa(k+1)}
		if k > 0 {
			choice.Options = []Option{{"0", "none"}}
		}
		for j := range c.origin {
			choice.Options = append(choice.Options, Option{strconv.Itoa(j + 1), subscripted("y", j+1)})
		}
		if k < len(c.axes) {
			choice.Value = strconv.Itoa(c.axes[k] + 1)
		}
		f.Choices = append(f.Choices, choice)
	}
}

// drawProjected adds a projected fiber around at as a layer: its polytope, its points, its holes and its edges.
// The strand of PF move g is switched by move(g). It returns the first node.
func (f *Figure) drawProjected(c *chart, p *compute.ProjectedFiber, layer Layer, at r2.Vec, move func(g int) int) int {
	first, index, firstOutline, firstStrand := len(f.Nodes), len(f.Layers), len(f.Outlines), len(f.Strands)
	f.Layers = append(f.Layers, layer)
	f.Outlines = append(f.Outlines, c.polytope(p, at)...)
	for i, u := range p.Vertices {
		node := Node{Place: Place{at, c.space(u)}, Table: u, Layer: index, Component: p.Component[i] - 1}
		if p.Preimages != nil {
			node.Remark = "under " + digits.Counted(p.Preimages[i], "table")
		}
		f.Nodes = append(f.Nodes, node)
	}
	if p.Polytope != nil {
		for _, u := range p.Polytope.Holes {
			f.Nodes = append(f.Nodes, Node{Place: Place{at, c.space(u)}, Table: u, Layer: index, Hole: true, Remark: "a hole: no table projects here"})
		}
		if left := p.Polytope.HoleCount - len(p.Polytope.Holes); left > 0 {
			f.Notes = append(f.Notes, "Of "+digits.Counted(p.Polytope.HoleCount, "hole")+", "+digits.Grouped(left)+" are left out.")
		}
		if len(c.axes) == 3 && len(p.Polytope.Corners) > maxSolidCorners {
			f.Notes = append(f.Notes, "The polytope has too many corners to draw.")
		}
	}
	if p.Note != "" {
		f.Notes = append(f.Notes, p.Note)
	}
	f.notePart(strings.ToLower(layer.Name), &p.FiberGraph)
	huddle(f.Nodes[first:], floats.Min(c.unit)/4, f.Radius)
	for _, s := range strandsOf(p.Edges, first, nil, func(int) Kind { return PF }) {
		s.Move = move(s.Move)
		s.Off = f.State.Off[s.Move]
		f.Strands = append(f.Strands, s)
	}
	f.veil(firstOutline, first, firstStrand)
	return first
}

// huddle sets nodes that fall on one spot around it, like the seeds of a sunflower.
// They spread as far as reach, or further if they would cover each other.
func huddle(nodes []Node, reach, radius float64) {
	total, placed := map[r3.Vec]int{}, map[r3.Vec]int{}
	for _, n := range nodes {
		total[n.Space]++
	}
	for i, n := range nodes {
		if k := float64(placed[n.Space]); total[n.Space] > 1 {
			sin, cos := math.Sincos(2.4 * k)
			spread := clamp(reach/math.Sqrt(float64(total[n.Space])), 1.3*radius, 4*radius)
			nodes[i].At = r2.Add(n.At, r2.Scale(spread*math.Sqrt(k+0.5), r2.Vec{X: cos, Y: sin}))
		}
		placed[n.Space]++
	}
}

// extent returns the box on the screen that the chart fills, with some room around it, if its centre lies at the origin.
func (d *Drawing) extent(c *chart, fibers []*compute.ProjectedFiber) r2.Box {
	seen := []r2.Vec{{}}
	for _, p := range fibers {
		for _, corner := range c.corners(p) {
			seen = append(seen, d.Screen(Place{Space: c.place(corner)}))
		}
		for _, u := range p.Vertices {
			seen = append(seen, d.Screen(Place{Space: c.space(u)}))
		}
	}
	return boxOf(seen)
}

// withAxes widens a box around the origin by what the axes of a chart take.
func (d *Drawing) withAxes(c *chart, box r2.Box) r2.Box {
	scratch := Drawing{Camera: d.Camera}
	scratch.drawAxes(c, r2.Vec{})
	seen := []r2.Vec{box.Min, box.Max}
	for _, l := range scratch.Labels {
		seen = append(seen, d.Screen(l.Place))
	}
	return boxOf(seen)
}
