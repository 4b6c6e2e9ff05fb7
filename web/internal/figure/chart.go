package figure

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/convex"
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
	// shear slants the second axis, so that stacks on the rows of a plane do not hide each other.
	shear float64
	// names says what each coordinate counts, and offsets has every point and corner, measured from origin.
	names   []string
	offsets [][]float64
}

// newChart covers some projected fibers, of which at least one has a point. A shadow takes the chosen axes, from 1.
func newChart(fibers []*compute.ProjectedFiber, names []string, chosen []int) *chart {
	c := &chart{names: names}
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
	c.offsets = all
	axes := independentColumns(all)
	c.dimension = len(axes)
	switch {
	case c.dimension == 0:
		axes = []int{0}
	case c.dimension > 3:
		var valid []int
		for _, axis := range chosen {
			if axis >= 1 && axis <= len(c.origin) && len(valid) < 3 && !slices.Contains(valid, axis-1) {
				valid = append(valid, axis-1)
			}
		}
		axes = axes[:2]
		if valid != nil {
			axes = valid
		}
	}
	c.useAxes(axes...)
	return c
}

func (c *chart) useAxes(axes ...int) {
	c.axes, c.low, c.high = axes, make([]float64, len(axes)), make([]float64, len(axes))
	for k, axis := range axes {
		for _, u := range c.offsets {
			c.low[k], c.high[k] = min(c.low[k], u[axis]), max(c.high[k], u[axis])
		}
	}
}

// widen adds a margin around the points of a chart.
func (c *chart) widen(margin float64) {
	floats.AddConst(-margin, c.low)
	floats.AddConst(margin, c.high)
}

// steps returns, for the chart of a plane, how all coordinates change with one step along each axis.
func (c *chart) steps() [2][]float64 {
	if len(c.origin) == 2 {
		return [2][]float64{{1, 0}, {0, 1}}
	}
	seen := func(u []float64) r2.Vec { return r2.Vec{X: u[c.axes[0]], Y: u[c.axes[1]]} }
	largest := func(size func(r2.Vec) float64) []float64 {
		return slices.MaxFunc(c.offsets, func(u, v []float64) int { return cmp.Compare(size(seen(u)), size(seen(v))) })
	}
	a := largest(r2.Norm)
	b := largest(func(v r2.Vec) float64 { return math.Abs(r2.Cross(seen(a), v)) })
	area := r2.Cross(seen(a), seen(b))
	mix := func(ofA, ofB float64) []float64 {
		sum := floats.ScaleTo(make([]float64, len(a)), ofA/area, a)
		return floats.AddScaledTo(sum, sum, ofB/area, b)
	}
	return [2][]float64{mix(seen(b).Y, -seen(a).Y), mix(-seen(b).X, seen(a).X)}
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
	return r3.Vec{X: v[0] + c.shear*v[1], Y: v[1], Z: v[2]}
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

// spread is the room for the points of a shadow, which stand beside their places.
func (c *chart) spread() float64 {
	if c.dimension > 3 {
		return 26
	}
	return 0
}

// hull returns the faces of the polytope of a projected fiber.
func (c *chart) hull(p *compute.ProjectedFiber) []convex.Face {
	var corners []r3.Vec
	for _, corner := range c.corners(p) {
		corners = append(corners, c.place(corner))
	}
	if corners == nil || len(c.axes) == 3 && len(corners) > convex.MaxCorners {
		return nil
	}
	return convex.Hull(corners)
}

// extent returns the box on the screen that the points and polytopes fill, if the centre of the chart lies at the origin.
func (d *Drawing) extent(c *chart) r2.Box {
	seen := make([]r2.Vec, len(c.offsets))
	for i, offset := range c.offsets {
		seen[i] = d.Screen(Place{Space: c.place(offset)})
	}
	return boxOf(seen)
}

// extentWithAxes adds to the extent of a chart some room for its marks, and what its axes take.
func (d *Drawing) extentWithAxes(c *chart) r2.Box {
	scratch := Drawing{Camera: d.Camera}
	scratch.drawAxes(c, r2.Vec{})
	box, room := d.extent(c), r2.Vec{X: 18 + c.spread(), Y: 18 + c.spread()}
	seen := []r2.Vec{r2.Sub(box.Min, room), r2.Add(box.Max, room)}
	for _, l := range scratch.Labels {
		seen = append(seen, d.ends(l)...)
	}
	for _, o := range scratch.Outlines {
		seen = append(seen, d.corners(o)...)
	}
	return boxOf(seen)
}

// shrinkTo makes a chart smaller until it fits a size with its axes, and returns their extent.
func (d *Drawing) shrinkTo(c *chart, room r2.Vec) r2.Box {
	box := d.extentWithAxes(c)
	for try := 0; try < 40 && (box.Size().X > room.X || box.Size().Y > room.Y); try++ {
		floats.Scale(0.96, c.unit)
		box = d.extentWithAxes(c)
	}
	return box
}
