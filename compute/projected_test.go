package compute

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/internal/fiber"
	"github.com/fiberlift/fiberlift/compute/internal/input"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/lift"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/internal/property"
)

// imageByListing projects a listed fiber. It returns the image, and its components under moves above and under moves below.
func imageByListing(t *testing.T, source Request, table Vector, phi, above, below Matrix) (image Matrix, byAbove, byBelow int) {
	t.Helper()
	family := property.Must(input.Fibers(t.Context(), inputOf[core.Source](&source)))
	points := property.Must(family.List(t.Context(), table, nil, 1_000_000, work.Options{}))
	projection := property.Must(fiber.Project(t.Context(), points, phi))
	first, second := fiber.NewForest(len(projection.Points)), fiber.NewForest(len(projection.Points))
	_ = fiber.NewGraph(points, above).Edges(t.Context(), func(e fiber.Edge) { first.Join(projection.Of[e.From], projection.Of[e.To]) })
	_ = fiber.NewGraph(projection.Points, below).Edges(t.Context(), func(e fiber.Edge) { second.Join(e.From, e.To) })
	return projection.Points, first.Partition().Count, second.Partition().Count
}

func (d dice) some(moves Matrix) Matrix {
	return slices.DeleteFunc(append(Matrix{}, moves...), func(Vector) bool { return d.IntN(3) == 0 })
}

// projection draws a source with finite fibers, a map, and the same map as the request gives it.
func (d dice) projection() (r Request, phi Matrix) {
	if d.IntN(3) > 0 {
		n := d.between(5, 6)
		r = Request{Matrix: d.graded(n), Map: d.matrix(d.between(1, 2), n, -d.IntN(2), d.between(1, 3))}
		return r, r.Map
	}
	r = []Request{
		{Model: "[12][13][24][34]", Levels: []int{2}, Separator: []int{2, 3}},
		{Model: "[12][13][23][24][34]", Levels: []int{2}, Separator: []int{1, 4}},
		{Model: "[13][23][14][24]", Levels: []int{2, 3, 2, 2}, Separator: []int{1, 2}},
	}[d.IntN(3)]
	return r, property.Must(input.SeparatorMap(inputOf[core.Source](&r), r.Separator))
}

func sourceOf(r Request, op string) Request {
	return Request{Op: op, Matrix: r.Matrix, Model: r.Model, Levels: r.Levels}
}

func TestProjectedFibersAgreeWithListing(t *testing.T) {
	routes := forRandomCases(t, func(t *testing.T, d dice) string {
		r, phi := d.projection()
		largest := map[int]int{5: 14, 6: 8, 16: 2, 24: 1}[phi.Width()]
		r.Op, r.Point = "projected-fiber", d.matrix(1, phi.Width(), 0, d.between(largest/2, largest))[0]
		basis := solved(t, sourceOf(r, "markov")).Moves
		above, below := d.some(basis), d.some(lattice.Unsigned(lattice.Map(basis, phi.Apply)))
		image, byAbove, byBelow := imageByListing(t, sourceOf(r, ""), r.Point, phi, above, below)
		own := solved(t, r)
		r.Moves = above
		withAbove := solved(t, r)
		r.Moves, r.ProjectedBasis = nil, below
		withBelow := solved(t, r)
		requirePrints(t, "points", []Matrix{own.Points, withAbove.Points, withBelow.Points}, fmt.Sprint([]Matrix{image, image, image}))
		requirePrints(t, "components", []int{own.Components, withAbove.Components, withBelow.Components}, fmt.Sprint([]int{1, byAbove, byBelow}))
		return fmt.Sprint("listed: ", own.Fiber.Graph != nil)
	})
	if routes["listed: false"] == 0 || routes["listed: true"] == 0 {
		t.Errorf("some route was never taken: %v", routes)
	}
}

func TestTheImageOfAFiberTooLargeToList(t *testing.T) {
	ones := slices.Repeat(NewVector(1), 32)
	r := solved(t, Request{Op: "projected-fiber", Model: "[12][23][34][45][15]", Levels: []int{2}, Separator: []int{1, 3}, Point: ones})
	requirePrints(t, "the five-cycle", r.Summary, "The projected fiber has 17 points, and is connected")

	// The last two coins are 3 and 5, and the others are worth nothing.
	const coins = `"op": "projected-fiber", "matrix": [[1,1,1,1,1,1,1]], "map": [[0,0,0,0,0,3,5]], "margins": [60]`
	r = answerTo(t, coins+`, "projected_basis": [[1]]`)
	requirePrints(t, "holes", r.Fiber.Projection.Polytope.Holes, "[(1) (2) (4) (7) (297) (299)]")
	requirePrints(t, "components", r.Components, "6")
	requireRefusal(t, coins+`, "moves": [], "projected_basis": []`, "not both")
	requirePrints(t, "no table", answerTo(t, `"op": "projected-fiber", "matrix": [[2,2]], "map": [[1,0]], "margins": [3]`).Summary, "The projected fiber is empty")
}

func TestAnImageOfManyDimensionsIsScanned(t *testing.T) {
	// Seven coordinates of a simplex whose last three take up the rest.
	r := Request{Op: "projected-fiber", Matrix: Matrix{slices.Repeat(NewVector(1), 14)}, Map: lattice.Identity(14)[:7], Margins: NewVector(4)}
	if result := solved(t, r); result.Size != 330 || result.Components != 1 || result.Fiber.Graph != nil {
		t.Errorf("got %s", result.Summary)
	}
}

func TestASmallFiberDoesNotWaitForTheBasis(t *testing.T) {
	d := dice{rand.New(rand.NewPCG(1, 2))}
	b := slices.Concat(d.matrix(1, 24, 1, 1), d.matrix(3, 24, 0, 50))
	for _, costs := range []Matrix{nil, d.matrix(1, 24, 0, 9)} {
		r := solved(t, Request{Op: "fiber", Matrix: b, Point: slices.Concat(slices.Repeat(NewVector(1), 8), make(Vector, 16)), Costs: NewCosts(costs)})
		if r.Size < 3 || r.Components != 1 || r.Fiber.AllMoves || !strings.Contains(r.Reason, "chosen to connect this one") || costs != nil && r.Fiber.Order.Sinks != 1 {
			t.Errorf("got %s. %s", r.Summary, r.Reason)
		}
	}
}

func TestVerdictsOnPFBasesAndLiftsAgreeWithListing(t *testing.T) {
	forRandomCases(t, func(t *testing.T, d dice) string {
		r, phi := d.projection()
		source := sourceOf(r, "")
		if r.Model != "" && r.Levels[0] == 2 && len(r.Levels) > 1 {
			return "skipped" // Its Graver basis is too large for a quick test.
		}
		primitive := solved(t, sourceOf(r, "graver")).Moves
		basis := solved(t, sourceOf(r, "markov")).Moves
		r.Op, r.ProjectedBasis = "check-basis", d.some(lattice.Unsigned(lattice.Map(basis, phi.Apply)))
		// Every failure shows in the fiber of a primitive move.
		broken := slices.ContainsFunc(primitive, func(m Vector) bool {
			_, _, components := imageByListing(t, source, m.Plus(), phi, nil, r.ProjectedBasis)
			return components > 1
		})
		pf := solved(t, r)
		r.Moves = d.some(primitive)
		lifts := solved(t, r)
		tables := slices.Concat(lattice.Map(primitive, Vector.Plus), d.matrix(10, phi.Width(), 0, 1))
		if !lifts.Holds {
			tables = Matrix{lifts.Witness.Point}
		}
		unlifted := slices.ContainsFunc(tables, func(table Vector) bool { return !liftsOn(t, source, table, phi, r.Moves, r.ProjectedBasis) })
		requirePrints(t, "verdicts", []bool{pf.Holds, lifts.Holds}, fmt.Sprint([]bool{!broken, !unlifted}))
		for _, verdict := range []*Result{pf, lifts} {
			if !verdict.Holds && solved(t, *verdict.Witness).Components < 2 {
				t.Errorf("the witness of %q is connected", verdict.Summary)
			}
		}
		return fmt.Sprint(pf.Holds, lifts.Holds)
	})
}

// liftsOn holds moves to Definition 14 on one fiber: each edge of a PF move has an edge above it.
func liftsOn(t *testing.T, source Request, table Vector, phi, moves, pf Matrix) bool {
	for _, g := range pf {
		_, byAbove, byBelow := imageByListing(t, source, table, phi, lift.Over(moves, phi, g), Matrix{g})
		if byAbove != byBelow {
			return false
		}
	}
	return true
}
