package compute

import (
	"errors"
	"slices"
	"testing"
)

const (
	simpleFiber = `"op": "fiber", "matrix": [[1,1,1,1],[0,0,1,2]]`
	k4Fiber     = `"op": "fiber", "model": "[12][13][23][24][34]", "levels": [2], "separator": [1, 4]`
)

func TestFiberComponents(t *testing.T) {
	for fields, want := range map[string]string{
		`"margins": [5,4]`:                                           "9 points, connected",
		`"point": [1,0,4,0], "moves": []`:                            "9 points in 9 components",
		`"margins": [5,4], "moves": [[1,-1,0,0]]`:                    "9 points in 3 components",
		`"margins": [5,4], "without_moves": [1]`:                     "9 points in 4 components",
		`"margins": [5,4], "map": [[1,0,0,0]], "costs": [[0,1,3,0]]`: "9 points, connected, with 1 sink, over a projected fiber of 4 points",
		`"margins": [5,4], "map": [], "costs": []`:                   "9 points, connected",
		`"margins": [1,4]`:                                           "The fiber is empty",
		`"margins": [0,0], "map": [[1,0,0,0]]`:                       "1 point, connected, over a projected fiber of 1 point",
	} {
		requirePrints(t, fields, answerTo(t, "%s, %s", simpleFiber, fields).Summary, want)
	}
	even := answerTo(t, `"op": "fiber", "lattice": [[2,-2]], "point": [-1,6]`)
	requirePrints(t, "a lattice that is not saturated", even.Points, "[(1, 4) (3, 2) (5, 0)]")
}

func TestBadFibers(t *testing.T) {
	for fields, words := range map[string]string{
		`"margins": [5]`:                              "2 are needed, one for each row",
		`"point": [1,-1,0,0]`:                         "entry 2 is negative",
		`"point": [1,1,0,0], "margins": [2,0]`:        "not both",
		`"moves": [[1,-1,0,0],[0,1,-1,0]]`:            "row 2 is not in the kernel: it changes margin 2 by -1",
		`"map": [[1,0,0]]`:                            "the map has 3 columns",
		`"margins": [5,4], "without_moves": [3]`:      "no move 3",
		`"factors": [{"matrix":[[1]],"grading":[1]}]`: "with factors",
	} {
		requireRefusal(t, simpleFiber+", "+fields, words)
	}
	requireRefusal(t, `"op": "fiber", "matrix": [[1,-2]], "margins": [3]`, "infinite: (2, 1)")
	requireRefusal(t, `"op": "fiber", "lattice": [[2,-2]], "point": [1,1], "moves": [[1,-1]]`, "not in the lattice")
	large := Request{Op: "fiber", Matrix: NewMatrix([][]int64{{1, 1}}), Margins: NewVector(1 << 60)}
	if _, err := Run(t.Context(), large, Options{}); !errors.As(err, new(*LimitError)) {
		t.Errorf("got %v, want a limit", err)
	}
}

// The quadrics of the twisted cubic are a Markov basis, but for these costs a Gröbner basis needs a cubic too.
func TestAMarkovBasisCanLeaveTwoSinks(t *testing.T) {
	const cubic = `"op": "fiber", "matrix": [[1,1,1,1],[0,1,2,3]], "margins": [3,3], "costs": [[0,1,9,2]]`
	if order := answerTo(t, cubic).Fiber.Order; order.Sinks != 1 || order.Violations != nil {
		t.Errorf("the computed basis gives %+v", order)
	}
	order := answerTo(t, `%s, "moves": [[1,-2,1,0],[1,-1,-1,1],[0,1,-2,1]]`, cubic).Fiber.Order
	requirePrints(t, "violations", order.Violations, "[{2 (0, 3, 0, 0) (2, 0, 0, 1)} {3 (0, 3, 0, 0) (2, 0, 0, 1)}]")
}

// Example 19.
func TestSimpleProjectedFiber(t *testing.T) {
	p := answerTo(t, `%s, "margins": [5,4], "map": [[1,0,0,0],[0,1,1,0],[0,0,0,1]]`, simpleFiber).Fiber.Projection
	requirePrints(t, "points, components, dimension, holes", []int{p.Size, p.Components, p.Polytope.Dimension, p.Polytope.HoleCount}, "[9 1 2 0]")
	requirePrints(t, "corners", p.Polytope.Corners, "[[0 3 2] [0 5 0] [1 4 0] [3 0 2]]")
}

// Lemma 48: the fiber is found unasked, and only 2g leads across its hole.
func TestTheHoleOfK4(t *testing.T) {
	d := answerTo(t, k4Fiber).Fiber
	requirePrints(t, "PF moves", d.PFMoves, "[(1, -1, -1, 1) (2, -2, -2, 2)]")
	requirePrints(t, "points and holes", []Matrix{d.Projection.Vertices, d.Projection.Polytope.Holes}, "[[(0, 2, 2, 0) (2, 0, 0, 2)] [(1, 1, 1, 1)]]")
	requirePrints(t, "edges", d.Projection.Edges, "[[1 2 2]]")

	factor := modelFactor(t, "[12][13][23][24][34]", []int{2}, []int{1, 4})
	product := answerTo(t, `"op": "fiber", "factors": [%[1]s, %[1]s]`, factor)
	requirePrints(t, "the product", product.Summary, "The projected fibers meet in 2 points and 1 hole, connected: the moves project compatibly here")
	without := *product.Request
	without.Point, without.FactorMoves, without.WithoutMoves = product.Fiber.Table, product.Fiber.FactorMoves, []int{2}
	requirePrints(t, "components without 2g", solved(t, without).Components, "2")
}

// Lemma 31, against the fiber of the product's own matrix.
func TestAnIntersectionIsTheProjectedFiberOfTheProduct(t *testing.T) {
	const factors = `"factors": [{"matrix": [[1,1,1,1],[0,0,1,2]], "grading": [1,2,2,3]}, {"matrix": [[1,1,1,1],[0,0,1,2]], "grading": [3,2,2,1]}]`
	b := answerTo(t, `"op": "product", %s`, factors).Matrix
	xi := NewMatrix([][]int64{{1, 0, 0, 0, 0, 0}, {0, 1, 1, 1, 1, 0}, {0, 0, 0, 0, 0, 1}})
	for _, margins := range []string{"[6,5,6,4]", "[5,4,5,7]", "[4,1,4,1]", "[3,2,4,2]"} {
		got := answerTo(t, `"op": "fiber", %s, "margins": %s`, factors, margins)
		want := solved(t, Request{Op: "fiber", Matrix: b, Margins: got.Request.Margins, Map: xi, Moves: Matrix{}}).Fiber.Projection
		if !slices.EqualFunc(got.Points, want.Vertices, Vector.Equal) || got.Components != min(1, got.Size) {
			t.Errorf("%s: got %v in %d components, want %v", margins, got.Points, got.Components, want.Vertices)
		}
		if got.Size > 0 && !b.Apply(got.Fiber.Table).Equal(got.Request.Margins) {
			t.Errorf("%s: the table %v has other margins", margins, got.Fiber.Table)
		}
	}
}

func TestAChosenFiberNeedsTheHighestDegree(t *testing.T) {
	r := answerTo(t, `"op": "fiber", "matrix": [[1,1,1,1,1],[0,1,2,5,6]]`)
	without, top := *r.Request, r.Fiber.Moves[len(r.Fiber.Moves)-1].Move.Degree()
	for _, m := range r.Fiber.Moves {
		if m.Move.Degree().Equal(top) {
			without.WithoutMoves = append(without.WithoutMoves, m.Index)
		}
	}
	if broken := solved(t, without); r.Components != 1 || r.Size < 3 || broken.Size != r.Size || broken.Components < 2 {
		t.Errorf("got %s, and without degree %v %s", r.Summary, top, broken.Summary)
	}
}

func TestALargeFiberIsCountedWholeAndSampled(t *testing.T) {
	r := answerTo(t, `"op": "fiber", "matrix": [[1,1,1]], "point": [0,0,150], "moves": [[1,-1,0],[0,2,-2]]`)
	g := r.Fiber.Graph
	requirePrints(t, "size, components", []int{r.Size, r.Components}, "[11476 2]")
	requirePrints(t, "sizes", g.ComponentSizes, "[5776 5700]")
	if r.Points != nil || len(g.Vertices) != 60 {
		t.Errorf("%d points and %d vertices are listed", len(r.Points), len(g.Vertices))
	}
	for _, e := range g.Edges {
		if !g.Vertices[e[0]-1].Add(r.Fiber.Moves[e[2]-1].Move).Equal(g.Vertices[e[1]-1]) {
			t.Errorf("%v is no edge", e)
		}
	}
}

func TestAWideModelGetsOnlyTheMovesThatItsFiberNeeds(t *testing.T) {
	table := make(Vector, 64)
	for i := range 9 { // a Latin square of order 3 in a corner
		table[i/3*16+i%3*4+(i/3+i%3)%3] = NewInt(1)
	}
	r := solved(t, Request{Op: "fiber", Model: "[12][13][23]", Levels: []int{4}, Point: table})
	if r.Size != 12 || r.Components != 1 || r.Fiber.AllMoves {
		t.Errorf("got %s", r.Summary)
	}
}
