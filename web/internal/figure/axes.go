package figure

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/fiberlift/fiberlift/compute"
)

const maxTicks = 30

// drawAxes draws the axes beside the chart, with their names and some whole numbers. A solid also gets a floor.
func (d *Drawing) drawAxes(c *chart, at r2.Vec) {
	if len(c.axes) == 3 {
		floor := Outline{Look: Look{Kind: Floor}}
		for _, corner := range r2.NewBox(c.low[0], c.low[1], c.high[0], c.high[1]).Vertices() {
			floor.Places = append(floor.Places, Place{at, c.along(corner.X, corner.Y, c.low[2])})
		}
		d.Outlines = append(d.Outlines, floor)
	}
	for k := range c.axes {
		d.drawAxis(c, k, at)
	}
}

// axisStart returns where an axis starts, and the direction away from the chart. The first runs along the front. The
// second runs along the left of a plane and the right of a solid, and the third rises on the left.
func (c *chart) axisStart(k int) (start []float64, out r3.Vec) {
	start = slices.Clone(c.low)
	switch {
	case k == 0:
		return start, r3.Vec{X: -c.shear, Y: -1}
	case k == 1 && len(c.axes) == 3:
		start[0] = c.high[0]
		return start, r3.Vec{X: 1}
	}
	return start, r3.Vec{X: -1}
}

func (d *Drawing) drawAxis(c *chart, k int, at r2.Vec) {
	values, outInSpace := c.axisStart(k)
	space := func(value float64) r3.Vec {
		values[k] = value
		return c.along(values...)
	}
	step := d.Screen(Place{Space: r3.Sub(space(1), space(0))})
	if r2.Norm(step) < 0.05*c.unit[k] {
		return // It is seen end on.
	}
	along := r2.Unit(step)
	out := r2.Vec{X: -along.Y, Y: along.X}
	if r2.Dot(out, d.Screen(Place{Space: outInSpace})) < 0 {
		out = r2.Scale(-1, out)
	}
	// The axis is shifted along the lattice, so that each tick stays in line with its points.
	shift := d.Screen(Place{Space: outInSpace})
	if reach := r2.Dot(shift, out); reach > 0.4*r2.Norm(shift) && k < 2 {
		shift = r2.Scale(c.axisGap()/reach, shift)
	} else {
		shift = r2.Scale(c.axisGap(), out)
	}
	on := func(value, further float64) Place {
		return Place{r2.Add(r2.Add(at, shift), r2.Scale(further, out)), space(value)}
	}
	line := func(from, to Place) {
		d.Outlines = append(d.Outlines, Outline{Look: Look{Kind: Axis}, Places: []Place{from, to}})
	}
	line(on(c.low[k], 0), on(c.high[k], 0))

	origin := c.origin[c.axes[k]]
	number := func(value float64) string { return Typeset(origin.Add(compute.NewInt(int64(value))).String()) }
	widest := max(textWidth(number(c.low[k])), textWidth(number(c.high[k])))
	// depth is the room that a number takes in a direction.
	depth := func(v r2.Vec) float64 { return math.Abs(v.X)*min(widest, 100) + math.Abs(v.Y)*0.8*TextSize }
	every := tickStep((depth(along) + 12) / r2.Norm(step))
	for _, value := range multiples(every, origin, c.low[k], c.high[k]) {
		line(on(value, 0), on(value, 4))
		if widest <= 100 {
			d.Labels = append(d.Labels, Label{Place: on(value, 9+depth(out)/2), Kind: Tick, Text: number(value), Anchor: "middle"})
		}
	}
	name := Label{Place: on((c.low[k]+c.high[k])/2, 24+depth(out)), Kind: Caption, Text: c.names[c.axes[k]], Anchor: "middle"}
	if widest > 100 {
		name.Text = "steps of " + strconv.FormatFloat(every, 'g', -1, 64)
	}
	if textWidth(name.Text) > 2*TextSize {
		name.Angle = uprightAngle(along)
	}
	d.Labels = append(d.Labels, name)
}

// uprightAngle returns the angle of a text that runs along a direction and is not upside down.
func uprightAngle(along r2.Vec) float64 {
	angle := math.Atan(along.Y/along.X) * 180 / math.Pi
	if math.Abs(angle) > 89 {
		return -90
	}
	return angle
}

// axisGap leaves more room where points stand beside their places, or on a band.
func (c *chart) axisGap() float64 {
	if len(c.axes) == 1 {
		return 30 + c.spread()
	}
	return 21 + c.spread()
}

// multiples returns the offsets from origin, between low and high, at which it is a multiple of step.
func multiples(step float64, origin compute.Int, low, high float64) (offsets []float64) {
	shift, _ := new(big.Float).SetInt(new(big.Int).Mod(origin.Big(), big.NewInt(int64(step)))).Float64()
	for value := math.Ceil((low+shift)/step)*step - shift; value <= high && len(offsets) < maxTicks; value += step {
		offsets = append(offsets, value)
	}
	return offsets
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

// explainShadow says that the chart is a shadow, if it is, and offers other coordinates.
func (f *Figure) explainShadow(c *chart) {
	if c.dimension <= 3 {
		return
	}
	var names []string
	for _, axis := range c.axes {
		names = append(names, c.names[axis])
	}
	f.Notes = append(f.Notes, fmt.Sprintf("This is a shadow: %d dimensions are seen through %s. "+
		"Points that fall together are drawn side by side. The verdicts come from the full fiber.", c.dimension, strings.Join(names, "; ")))
	for k := range 3 {
		choice := Choice{Name: "axes", Label: "Axis " + strconv.Itoa(k+1)}
		if k > 0 {
			choice.Options = []Option{{"0", "none"}}
		}
		for j, name := range c.names {
			choice.Options = append(choice.Options, Option{strconv.Itoa(j + 1), name})
		}
		if k < len(c.axes) {
			choice.Value = strconv.Itoa(c.axes[k] + 1)
		}
		f.Choices = append(f.Choices, choice)
	}
}
