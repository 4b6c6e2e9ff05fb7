package figure

import (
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
	c.offsets, c.axes = all, independentColumns(all)
	c.dimension = len(c.axes)
	switch {
	case c.dimension == 0:
		c.axes = []int{0}
	case c.dimension > 3:
		var valid []int
		for _, axis := range chosen {
			if axis >= 1 && axis <= len(c.origin) && len(valid) < 3 && !slices.Contains(valid, axis-1) {
				valid = append(valid, axis-1)
			}
		}
		c.axes = c.axes[:2]
		if valid != nil {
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

// maxComparedPoints bounds the points whose distances on the screen choose a camera.
const maxComparedPoints = 90

// clearestCamera returns the view of a three-dimensional chart from which its points hide each other least.
func clearestCamera(c *chart) (best Camera) {
	offsets := c.offsets[:min(len(c.offsets), maxComparedPoints)]
	highest := math.Inf(-1)
	for yaw := -18.0; yaw >= -60; yaw -= 3 {
		for pitch := 14.0; pitch <= 34; pitch += 4 {
			d := Drawing{Camera: Camera{yaw, pitch}}
			places := make([]r2.Vec, len(offsets))
			for i, offset := range offsets {
				places[i] = d.Screen(Place{Space: c.place(offset)})
			}
			size := boxOf(places).Size()
			if score := -crowding(places, min(Width/size.X, maxHeight/size.Y)); score > highest {
				best, highest = d.Camera, score
			}
		}
	}
	return best
}

// crowding grows as places, once scaled, come near each other.
func crowding(places []r2.Vec, scale float64) (sum float64) {
	for i, p := range places {
		for _, q := range places[:i] {
			sum += math.Exp(-r2.Norm(r2.Sub(p, q)) * scale / 16)
		}
	}
	return sum
}
