package figure

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/fiberlift/fiberlift/compute"
)

// A fiber is stacked over a line or a plane while its points stay apart. On demand it is stacked up to the last two limits.
const (
	maxStackOnLine  = 9
	maxStackOnPlane = 5
	maxReadStacks   = 45
	maxStack        = 24
	maxStacked      = 600
)

// The second axis of a plane slants by a shear between these.
const leastShear, mostShear = 0.2, 0.45

// bowCost weighs a kernel edge that must bow around a point against a lift that rises by one.
const bowCost = 3

// betweenPanels holds the arrow of φ and the caption of the image.
const betweenPanels = 36.0

// choosesStacks decides whether the fiber is drawn above its image, and offers the other choice where there is one.
func (f *Figure) choosesStacks(d *compute.FiberDetail, c *chart) bool {
	p := d.Projection
	if p.Under == nil || d.Graph.Size > maxStacked || slices.Max(p.Preimages) > maxStack {
		return false
	}
	tallest := slices.Max(p.Preimages)
	if d.Graph.Size <= maxReadStacks && (c.dimension <= 1 && tallest <= maxStackOnLine || c.dimension == 2 && tallest <= maxStackOnPlane) {
		return true
	}
	// A path in the fiber above needs its points.
	f.State.Above = f.State.Above || min(f.State.From, f.State.To) > len(f.Nodes)
	other, label := f.State, "Draw the fiber above"
	other.Above = !other.Above
	if f.State.Above {
		other.From, other.To, label = 0, 0, "Draw the image alone"
	}
	f.Views = append(f.Views, Offer{Key: "above", Label: label, State: other})
	return f.State.Above
}

func (f *Figure) drawStacked(r *compute.Result, c *chart) {
	d := r.Fiber
	p := d.Projection
	heights := stackHeights(d)
	step := f.frameStacks(c, p)
	wide := f.shrinkTo(c, r2.Vec{X: Width - 8, Y: 0.52 * maxHeight})
	box := f.extent(c)
	f.Radius = min(clamp(c.spacing(len(p.Vertices))/8, 2, 6.5), max(2, step/3))
	top := box.Min.Y
	for i, u := range p.Vertices {
		top = min(top, f.Screen(Place{Space: c.space(u)}).Y-step*float64(p.Preimages[i]-1))
	}
	above := r2.Vec{X: Width/2 - wide.Center().X, Y: 30 - top + c.spread()}
	gap := above.Y + box.Max.Y + 10 + c.spread()
	below := r2.Vec{X: above.X, Y: gap + betweenPanels - wide.Min.Y + f.roomForBows(c)}
	f.Height = below.Y + wide.Max.Y + 4

	f.placeImage(0, c, p, below)
	f.nameImages(c)
	if len(c.axes) == 2 {
		for _, o := range outlinesOf(c.hull(p), above) {
			if o.Kind == Polygon {
				f.Outlines = append(f.Outlines, Outline{Look: Look{Kind: Floor}, Places: o.Places})
			}
		}
	}
	f.stack(r, r2.Sub(above, below), step, heights)
	f.caption(r2.Vec{X: 8, Y: 11}, "Fiber")
	f.drawMap(r2.Vec{X: 14, Y: gap - 4})
	f.caption(r2.Vec{X: 8, Y: gap + betweenPanels}, "Projected fiber")
}

// frameStacks sizes the chart and sets the camera. It returns the distance on the screen between the points of a stack.
func (f *Figure) frameStacks(c *chart, p *compute.ProjectedFiber) float64 {
	steps := max(1, float64(slices.Max(p.Preimages)-1))
	switch len(c.axes) {
	case 1:
		c.fit(170, 440)
		f.Camera = fromAbove
		return min(52, 220/steps)
	case 2:
		c.fit(150, 420, 270)
		camera := Camera{Pitch: 40}
		f.turn(camera)
		if slices.Max(p.Preimages) == 1 {
			c.shear = leastShear
			return 32
		}
		return slant(c, p, camera, min(32, 105/steps))
	}
	c.fit(150, 300, 300, 220)
	f.turn(clearestCamera(c))
	return min(16, 60/steps)
}

// slant sets the shear of a plane, and returns the step of its stacks, at which their points stand furthest apart.
func slant(c *chart, p *compute.ProjectedFiber, camera Camera, longest float64) (best float64) {
	d, least, clearest := Drawing{Camera: camera}, math.Inf(1), 0.0
	for shear := leastShear; shear < mostShear; shear += 0.025 {
		c.shear = shear
		for step := longest; step > 0.6*longest; step *= 0.95 {
			var places []r2.Vec
			for i, u := range p.Vertices[:min(len(p.Vertices), maxReadStacks)] {
				foot := d.Screen(Place{Space: c.space(u)})
				for height := range min(p.Preimages[i], maxStackOnPlane) {
					places = append(places, r2.Vec{X: foot.X, Y: foot.Y - step*float64(height)})
				}
			}
			if cost := crowding(places, 1) * (1 + shear); cost < least {
				least, clearest, best = cost, shear, step
			}
		}
	}
	c.shear = clearest
	return best
}

// stackHeights orders each stack so that kernel moves join neighbours and lifts run level. It looks at all edges, on or
// off, so switching a move shifts no point.
func stackHeights(d *compute.FiberDetail) []int {
	under := d.Projection.Under
	heights, stacks := make([]int, len(under)), make([][]int, len(d.Projection.Vertices))
	for k, i := range under {
		heights[k] = len(stacks[i-1])
		stacks[i-1] = append(stacks[i-1], k)
	}
	if len(under) > maxReadStacks || len(d.Graph.Edges) > 10*maxReadStacks {
		return heights
	}
	cost := func() (sum float64) {
		for _, e := range d.Graph.Edges {
			rise := float64(heights[e[0]-1] - heights[e[1]-1])
			if under[e[0]-1] != under[e[1]-1] {
				sum += rise * rise
			} else if rise*rise > 1 {
				sum += bowCost + math.Abs(rise)
			}
		}
		return sum
	}
	random, best := rand.New(rand.NewPCG(1, 1)), make([]int, len(heights))
	anneal(len(heights), random, cost, func() func() {
		i := random.IntN(len(heights))
		stack := stacks[under[i]-1]
		j := stack[random.IntN(len(stack))]
		swap := func() { heights[i], heights[j] = heights[j], heights[i] }
		swap()
		return swap
	}, func() { copy(best, heights) })
	return best
}

// stack adds the fiber as a layer, with the preimage of each projected point as a stack that is shifted from it.
func (f *Figure) stack(r *compute.Result, shift r2.Vec, step float64, heights []int) {
	d := r.Fiber
	p, g := d.Projection, d.Graph
	describe := f.describeMoves(d)
	layer := f.addLayer("Fiber", shapeOf(g.Vertices.Width(), modelOf(r).Levels), g, func(e *Edge, move int) {
		describe(e, move)
		if f.leading[e.toggle].Look.Kind == Kernel {
			e.degree = 0 // A stack is seen to hold together before the lifts join it to others.
		}
	})
	first := f.Layers[layer].first
	f.colourAbove(layer, func(node int) int { return p.Under[node-first] - 1 })
	over := func(i, height int) Place {
		return Place{r2.Add(f.Nodes[i].At, r2.Vec{X: shift.X, Y: shift.Y - step*float64(height)}), f.Nodes[i].Space}
	}
	for i := range p.Vertices {
		f.Nodes[i].Group = i + 1
		guide := Outline{Look: Look{Kind: Guide}, Places: []Place{f.Nodes[i].Place, over(i, 0)}, Group: i + 1}
		f.Outlines = append(f.Outlines, guide)
	}
	for k := range g.Vertices {
		i := p.Under[k] - 1
		f.Nodes[first+k].Place, f.Nodes[first+k].Group = over(i, heights[k]), i+1
	}
	// A low edge is preferred, for a high one runs in front of the rows behind it.
	f.chooseEdges(layer, func(e *Edge) float64 {
		return f.obscurity(e) + 0.3*step*float64(heights[e.From-first]+heights[e.To-first])
	})
	if f.Layers[0].Components > 1 {
		f.bandComponents(layer)
	}
	if f.Layers[layer].Components > f.Layers[0].Components {
		f.Notes = append(f.Notes, "Above, a colour is that of the component below, and shapes tell apart the components over it.")
	}
}

// drawMap draws the arrow of φ downwards from a point.
func (d *Drawing) drawMap(top r2.Vec) {
	at := func(x, y float64) Place { return Place{At: r2.Add(top, r2.Vec{X: x, Y: y})} }
	for _, from := range []Place{at(0, 0), at(-3.5, 19), at(3.5, 19)} {
		d.Outlines = append(d.Outlines, Outline{Look: Look{Kind: Axis}, Places: []Place{from, at(0, 26)}})
	}
	d.caption(at(8, 10).At, "φ")
}
