package figure

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/compute/fibers"
	"github.com/fiberlift/fiberlift/internal/convex"
)

const (
	// boundsMargin is how far, in steps of the lattice, the bounding lines reach beyond the polygon.
	boundsMargin = 0.8
	// maxNamedBounds bounds the inequalities that are written beside their lines, or in a caption.
	maxNamedBounds = 8
)

// variableNames returns those of a system, with a number at the end as a subscript. A matrix has u₁, u₂, ….
func variableNames(system *fibers.FiberSystem) []string {
	names := make([]string, system.Inequalities.Width())
	for j := range names {
		names[j] = subscripted("u", j+1)
		if j < len(system.Variables) {
			stem := strings.TrimRight(system.Variables[j], "0123456789")
			names[j] = strings.TrimSuffix(stem, "_") + subscript(system.Variables[j][len(stem):])
		}
	}
	return names
}

// isWrittenAsUpperBound reports whether a row of Du ≥ c is shown negated, as a text would have it.
func isWrittenAsUpperBound(r *compute.Result, row int) bool {
	d := r.Fiber.System.Inequalities[row]
	return r.Request.System != "" && d.Cmp(d.Neg()) < 0
}

// inequality returns a row of the system as it is written: its left side with the relation, and its right side.
func inequality(r *compute.Result, row int) (string, compute.Int) {
	system := r.Fiber.System
	d, c, names := system.Inequalities[row], system.RightSides[row], variableNames(system)
	if isWrittenAsUpperBound(r, row) {
		return linearForm(d.Neg(), names, "") + " ≤", c.Neg()
	}
	return linearForm(d, names, "") + " ≥", c
}

func inequalityText(r *compute.Result, row int) string {
	left, right := inequality(r, row)
	return left + " " + Typeset(right.String())
}

// rightSidesAt returns c for the values of the steppers.
func rightSidesAt(r *compute.Result, at compute.Vector) compute.Vector {
	sides := slices.Clone(at)
	for row := range min(len(sides), len(r.Fiber.System.Inequalities)) {
		if isWrittenAsUpperBound(r, row) {
			sides[row] = sides[row].Neg()
		}
	}
	return sides
}

func inequalitySteppers(r *compute.Result) (cells []Stepper) {
	for row := range r.Fiber.System.Inequalities {
		left, right := inequality(r, row)
		// Two rows may have one left side, but each stepper needs a name of its own.
		for slices.ContainsFunc(cells, func(s Stepper) bool { return s.Label == left }) {
			left += "\u00a0"
		}
		cells = append(cells, Stepper{Label: left, Value: right})
	}
	return cells
}

// WrittenSystem returns the inequalities of a fiber, one to a line, or "" if they do not say all: there are equations too.
func WrittenSystem(r *compute.Result) string {
	if r.FiberReport == nil || r.Fiber.System == nil || len(r.Fiber.System.Lattice) < r.Fiber.System.Inequalities.Width() {
		return ""
	}
	var rows []string
	for row := range r.Fiber.System.Inequalities {
		rows = append(rows, inequalityText(r, row))
	}
	return strings.Join(rows, "\n")
}

func inequalitySubject(r *compute.Result) string {
	system := WrittenSystem(r)
	if system == "" || len(r.Fiber.System.Inequalities) > maxNamedBounds {
		return ""
	}
	return "The lattice points with " + strings.NewReplacer(" ", "\u00a0", "\n", ", ").Replace(system) + "."
}

// drawWithinBounds places the points of an inequality fiber by their coordinates, in their polytope and, in a plane,
// between its bounding lines. It reports false if they have too many dimensions for that.
func (f *Figure) drawWithinBounds(r *compute.Result) bool {
	system := r.Fiber.System
	p := &compute.ProjectedFiber{FiberGraph: *r.Fiber.Graph}
	if system.Polytope != nil {
		p.Polytope = &compute.FiberPolytope{Corners: system.Polytope.Corners}
	}
	c := newChart([]*compute.ProjectedFiber{p}, variableNames(system), nil)
	if c.dimension > 3 {
		return false
	}
	if len(c.origin) == 2 {
		c.useAxes(0, 1)
	}
	if len(c.axes) == 2 {
		c.widen(boundsMargin)
	}
	at := f.frameAlone(c, len(p.Vertices))
	f.placeImage(0, c, p, at)
	if len(c.axes) == 2 {
		f.drawBounds(r, c, at)
	}
	f.bandComponents(0)
	return true
}

// drawBounds draws the line of each inequality that passes through the chart of a plane, with its text on the outer side.
func (f *Figure) drawBounds(r *compute.Result, c *chart, at r2.Vec) {
	system := r.Fiber.System
	steps := c.steps()
	box := r2.NewBox(c.low[0], c.low[1], c.high[0], c.high[1])
	place := func(v r2.Vec) Place { return Place{at, c.along(v.X, v.Y)} }
	var labels []Label
	for row, d := range system.Inequalities {
		normal := r2.Vec{X: floats.Dot(approximate(d), steps[0]), Y: floats.Dot(approximate(d), steps[1])}
		from, to, meets := convex.Chord(box, normal, system.RightSides[row].Sub(d.Dot(c.origin)).Float64())
		if !meets {
			continue
		}
		f.Outlines = append(f.Outlines, Outline{Look: Look{Kind: Bound}, Places: []Place{place(from), place(to)}})
		f.addKey(Key{Look{Kind: Bound}, "bounding line"})
		if len(system.Inequalities) <= maxNamedBounds {
			outwards := r2.Unit(r2.Vec{X: -normal.X / c.unit[0], Y: normal.Y / c.unit[1]})
			labels = append(labels, f.alongLine(inequalityText(r, row), f.Screen(place(from)), f.Screen(place(to)), outwards, labels))
		}
	}
	f.Labels = append(f.Labels, labels...)
}

// alongLine writes a text beside a line: on this side and near its middle, as far as the page and other labels allow.
func (d *Drawing) alongLine(text string, from, to, side r2.Vec, others []Label) (best Label) {
	along, least := r2.Sub(to, from), math.Inf(1)
	page := r2.NewBox(0, 0, Width, d.Height)
	for _, away := range []float64{1, -1} {
		for _, share := range []float64{0.5, 0.4, 0.6, 0.3, 0.7} {
			l := Label{Kind: Tick, Text: text, Anchor: "middle", Angle: uprightAngle(along)}
			l.At = r2.Add(r2.Add(from, r2.Scale(share, along)), r2.Scale(away*(d.Radius+0.95*TextSize), side))
			cost := 50 * (1 - away)
			for _, other := range others {
				cost += max(0, (textWidth(text)+textWidth(other.Text))/2-r2.Norm(r2.Sub(l.At, other.At)))
			}
			for _, corner := range d.ends(l) {
				if !page.Contains(corner) {
					cost += Width
				}
			}
			if cost < least {
				best, least = l, cost
			}
		}
	}
	return best
}
