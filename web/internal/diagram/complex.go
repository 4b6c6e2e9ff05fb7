// Package diagram lays out the small drawings of simplicial complexes.
package diagram

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/fiberlift/fiberlift/compute"
)

// Radius is that of the circle on which the vertices lie, about the origin.
const Radius = 50

// maxVertices is the most that can be told apart on the circle.
const maxVertices = 16

// Point is a place in a drawing.
type Point struct{ X, Y float64 }

// Ring gives each variable a place on the circle. The factors of a model keep their places in it.
type Ring map[string]Point

// Vertex is a variable of a model.
type Vertex struct {
	Point
	Name string
	// Marked is set for the variables of a separator.
	Marked bool
}

// Complex is the drawing of a model.
type Complex struct {
	Vertices []Vertex
	// Edges has the edges but for the Dashed ones.
	Edges, Dashed [][2]Point
	// Faces has the corners of each facet of three or more variables, in order around the circle.
	Faces [][]Point
}

// edges lists the pairs of variables, counted from 0, that share a facet.
func edges(m *compute.Model) [][2]int {
	pairs := map[[2]int]bool{}
	for _, facet := range m.Facets {
		for i, a := range facet {
			for _, b := range facet[:i] {
				pairs[[2]int{min(a, b) - 1, max(a, b) - 1}] = true
			}
		}
	}
	return slices.SortedFunc(maps.Keys(pairs), func(p, q [2]int) int { return slices.Compare(p[:], q[:]) })
}

// NewRing places the variables so that edges are short, which makes a cycle a polygon. It is nil past maxVertices.
func NewRing(m *compute.Model) Ring {
	n, pairs := len(m.Variables), edges(m)
	if n > maxVertices {
		return nil
	}
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	length := func() (total int) {
		for _, pair := range pairs {
			apart := (slices.Index(order, pair[0]) - slices.Index(order, pair[1]) + n) % n
			total += apart * (n - apart)
		}
		return total
	}
	// Reversing a stretch of the ring is the 2-opt step of the travelling salesman.
	for best, improved := length(), true; improved; {
		improved = false
		for i := 1; i < n; i++ {
			for j := i + 2; j <= n; j++ {
				slices.Reverse(order[i:j])
				if now := length(); now < best {
					best, improved = now, true
				} else {
					slices.Reverse(order[i:j])
				}
			}
		}
	}
	ring := Ring{}
	for place, variable := range order {
		// Clockwise, with a level side at the bottom and the first variable at the top or just left of it.
		angle := math.Pi * float64(2*place-(n+1)%2) / float64(n)
		ring[m.Variables[variable]] = Point{math.Round(Radius * math.Sin(angle)), math.Round(-Radius * math.Cos(angle))}
	}
	return ring
}

// Draw draws a model on the variables of the ring. It marks some by their position from 1, and dashes the edges among others.
func (r Ring) Draw(m *compute.Model, marked []int, dashed []string) Complex {
	var c Complex
	for i, name := range m.Variables {
		c.Vertices = append(c.Vertices, Vertex{r[name], name, slices.Contains(marked, i+1)})
	}
	for _, pair := range edges(m) {
		a, b := c.Vertices[pair[0]], c.Vertices[pair[1]]
		if slices.Contains(dashed, a.Name) && slices.Contains(dashed, b.Name) {
			c.Dashed = append(c.Dashed, [2]Point{a.Point, b.Point})
		} else {
			c.Edges = append(c.Edges, [2]Point{a.Point, b.Point})
		}
	}
	for _, facet := range m.Facets {
		if len(facet) < 3 {
			continue
		}
		var face []Point
		for _, v := range facet {
			face = append(face, c.Vertices[v-1].Point)
		}
		slices.SortFunc(face, func(p, q Point) int { return cmp.Compare(math.Atan2(p.Y, p.X), math.Atan2(q.Y, q.X)) })
		c.Faces = append(c.Faces, face)
	}
	return c
}
