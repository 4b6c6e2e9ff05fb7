package compute

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/internal/fiber"
	"github.com/fiberlift/fiberlift/compute/internal/input"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/order"
)

var liftCases = flag.Int("lift.cases", 120, "the number of random cases in each property test of liftings and products")

type dice struct{ *rand.Rand }

// forRandomCases runs a subtest for each seed, and logs how often each label was returned.
func forRandomCases(t *testing.T, one func(t *testing.T, d dice) string) map[string]int {
	cases, labels := *liftCases, map[string]int{}
	if testing.Short() {
		cases /= 4
	}
	for seed := range cases {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { labels[one(t, dice{rand.New(rand.NewPCG(uint64(seed), 1))})]++ })
	}
	t.Log(labels)
	return labels
}

func (d dice) between(low, high int) int { return low + d.IntN(high-low+1) }

func (d dice) matrix(rows, n, low, high int) Matrix {
	m := make(Matrix, rows)
	for i := range m {
		for range n {
			m[i] = append(m[i], lattice.NewInt(d.between(low, high)))
		}
	}
	return m
}

// graded returns a matrix with a positive first row, so that its fibers are finite.
func (d dice) graded(n int) Matrix {
	return slices.Concat(d.matrix(1, n, 1, d.between(1, 2)), d.matrix(d.between(0, 2), n, 0, d.between(1, 3)))
}

func (d dice) grading(n, t int) []int {
	grading := d.Perm(n)
	for j := range grading {
		grading[j]++
		if grading[j] > t {
			grading[j] = d.between(1, t)
		}
	}
	return grading
}

func solved(t *testing.T, r Request) *Result {
	t.Helper()
	r.MaxMoves = new(1_000_000)
	result, err := Run(t.Context(), r, Options{})
	if err != nil {
		text, _ := json.Marshal(r)
		t.Fatalf("%s: %v", text, err)
	}
	return result
}

// violation enumerates the fibers of some points, as long as they are small, and holds the moves to Definition 1 there.
func violation(t *testing.T, source Request, points, moves, costs Matrix) []fiber.Violation {
	t.Helper()
	l, err := input.LatticeOf(t.Context(), inputOf[core.Source](&source))
	if err != nil {
		t.Fatal(err)
	}
	for _, point := range points {
		f, err := fiber.OfLattice(t.Context(), l, point)
		if err != nil {
			t.Fatal(err)
		}
		all, err := f.Points(t.Context(), 2000)
		if _, large := errors.AsType[*LimitError](err); large {
			continue
		}
		if v := violationOn(t, all, moves, costs); v != nil {
			return v
		}
	}
	return nil
}

func violationOn(t *testing.T, points, moves, costs Matrix) []fiber.Violation {
	t.Helper()
	graph, err := fiber.NewGraph(points, moves).Directed(t.Context(), order.Preorder(costs))
	if err != nil {
		t.Fatal(err)
	}
	return graph.Violations()
}

// decisive returns points whose fibers decide whether moves are a basis: the leading terms of the direct one.
func decisive(t *testing.T, source Request, costs Matrix) Matrix {
	t.Helper()
	source.Op = "markov"
	if len(costs) > 0 {
		source.Op, source.Costs = "groebner", NewCosts(costs)
	}
	return lattice.Map(solved(t, source).Moves, Vector.Plus)
}

// requireBasis holds a construction against the direct basis and against enumerated fibers.
func requireBasis(t *testing.T, d dice, source Request, result *Result) {
	t.Helper()
	request, _ := json.Marshal(result.Request)
	points := slices.Concat(decisive(t, source, result.Preorder), d.matrix(2, result.Length, 0, 1))
	if v := violation(t, source, points, result.Moves, result.Preorder); v != nil {
		t.Fatalf("%s: %+v", request, v)
	}
	if v := violation(t, source, decisive(t, source, nil), result.Minimized.Moves, nil); v != nil {
		t.Fatalf("%s, minimized: %+v", request, v)
	}
	source.Op = "markov"
	if got, want := len(result.Minimized.Moves), len(solved(t, source).Moves); got != want {
		t.Fatalf("%s: %d moves are called minimal, but the direct basis has %d", request, got, want)
	}
	source.Op, source.Moves, source.Costs = "check-basis", result.Moves, NewCosts(result.Preorder)
	if verdict := solved(t, source); !verdict.Holds {
		t.Fatalf("%s: %s", request, verdict.Summary)
	}
}

func TestLiftedBasesMeetTheDefinition(t *testing.T) {
	routes := forRandomCases(t, func(t *testing.T, d dice) string {
		n := d.between(4, 6)
		source := Request{Matrix: d.graded(n)}
		if d.IntN(5) == 0 { // a lattice that need not be saturated
			source = Request{Lattice: solved(t, Request{Op: "zbasis", Matrix: source.Matrix}).Moves}
			source.Lattice[0] = source.Lattice[0].Scale(lattice.NewInt(d.between(1, 2)))
		}
		r := source
		r.Op, r.Map = "lift", d.matrix(d.between(1, 2), n, -d.IntN(2), d.between(1, 2))
		if d.IntN(5) == 0 { // most points of a segment, whose semigroup tends to have a few holes
			source.Lattice, source.Matrix = nil, d.matrix(1, n, 1, 1)
			r.Lattice, r.Matrix = nil, source.Matrix
			r.Map = Matrix{append(d.matrix(1, n-4, 0, 6)[0], NewVector(0, 1, 5, 6)...)}
		}
		rows := len(r.Map)
		switch d.IntN(4) {
		case 0: // ties in the image
			r.ImageCosts = NewCosts(d.matrix(1, rows, -1, 2))
		case 1:
			r.ImageCosts, r.Costs = NewCosts(d.matrix(1, rows, -1, 2)), NewCosts(d.matrix(d.between(1, 2), n, -1, 2))
		case 2:
			r.Map, r.Maps = nil, []Matrix{r.Map, d.matrix(1, rows, 0, 1)}
		}
		result := solved(t, r)
		requireBasis(t, d, source, result)
		return result.Descriptions[0].Route
	})
	if !testing.Short() && (routes["normal"] == 0 || routes["finite-holes"] == 0 || routes["cut-off"] == 0 || routes["direct"] == 0) {
		t.Errorf("some route was never taken: %v", routes)
	}
}

func TestGluedBasesMeetTheDefinition(t *testing.T) {
	forRandomCases(t, func(t *testing.T, d dice) string {
		classes := d.between(2, 3)
		r := Request{Op: "product"}
		for range d.between(1, 2) + d.IntN(4)/3 {
			n := classes + d.between(1, 2)
			r.Factors = append(r.Factors, Factor{Matrix: slices.Concat(d.matrix(1, n, 1, 1), d.matrix(d.between(0, 1), n, 0, d.between(1, 3))), Grading: d.grading(n, classes)})
		}
		if len(r.Factors) == 1 {
			r.Power = 2
		}
		n, _, _ := input.Product{Factors: r.Factors, Power: r.Power}.Check()
		switch d.IntN(6) {
		case 0:
			r.ImageCosts = NewCosts(d.matrix(1, classes, -1, 2))
		case 1, 2:
			for _, f := range r.Factors {
				r.FactorCosts = append(r.FactorCosts, NewCosts(d.matrix(d.between(0, 2), len(f.Grading), -1, 2)))
			}
		case 3: // no sum of costs on the factors
			r.ImageCosts, r.Costs = NewCosts(d.matrix(1, classes, -1, 2)), NewCosts(d.matrix(1, n, 0, 3))
		}
		result := solved(t, r)
		requireBasis(t, d, Request{Matrix: result.Matrix}, result)
		if direct := solved(t, Request{Op: "markov", Matrix: result.Matrix}); !maps.EqualFunc(direct.ByDegree, result.Minimized.ByDegree, Int.Equal) {
			t.Fatalf("minimal counts by degree are %v, but %v directly", result.Minimized.ByDegree, direct.ByDegree)
		}
		if bound, err := Run(t.Context(), Request{Op: "degree-bound", Factors: r.Factors}, Options{}); err == nil && len(result.Preorder) == 0 {
			for _, m := range result.Moves {
				if m.Degree().Cmp(bound.Bound) > 0 {
					t.Fatalf("%v exceeds the bound %v", m, bound.Bound)
				}
			}
		}
		return result.Descriptions[0].Route
	})
}

// Inequality bases, found directly or by lifting, against the points of random polytopes.
func TestInequalityBasesMeetTheDefinition(t *testing.T) {
	forRandomCases(t, func(t *testing.T, d dice) string {
		n := d.between(2, 3)
		simplex := append(lattice.Identity(n), d.matrix(1, n, -1, -1)...)
		r := Request{Op: "inequality-basis", Inequalities: append(simplex, d.matrix(d.between(1, 2), n, -2, 2)...)}
		if d.IntN(3) == 0 {
			r.Lattice = d.matrix(n, n, -1, 1)
		}
		costs := NewCosts(d.matrix(d.IntN(2), n, -2, 2))
		r.Costs = costs
		if d.IntN(2) == 0 {
			r.Op, r.Map = "lift", d.matrix(d.between(1, 2), n, -1, 1)
			if len(costs) > 0 {
				r.ImageCosts = NewCosts(d.matrix(1, len(r.Map), -1, 1))
			}
		}
		result := solved(t, r)
		for range 10 {
			if points := d.polytope(t, result.System, n); len(points) > 0 {
				if v := violationOn(t, points, result.Moves, result.Preorder); v != nil {
					t.Fatalf("%+v on %v", v, points)
				}
			}
		}
		return r.Op
	})
}

// polytope returns an inequality fiber whose first rows, those of a simplex, keep it in a small box.
func (d dice) polytope(t *testing.T, s *InequalitySystem, n int) (points Matrix) {
	const side = 6
	inside := d.matrix(1, n, 0, 1)[0]
	bounds := s.Inequalities.Apply(inside).Sub(d.matrix(1, len(s.Inequalities), 0, 3)[0])
	copy(bounds, append(make(Vector, n), NewInt(1-side)))
	coset, err := lattice.NewSolver(t.Context(), s.Lattice, n)
	if err != nil {
		t.Fatal(err)
	}
	for code := range side * side * side {
		u := lattice.NewVector(code%side, code/side%side, code/side/side)
		if _, ok := coset.Solve(u[:n].Sub(inside)); ok && u[n:].IsZero() && lattice.NonNegative(s.Inequalities.Apply(u[:n]).Sub(bounds)) {
			points = append(points, u[:n])
		}
	}
	return points
}

// With infinite fibers there is nothing to enumerate, but the ideal must still be that of the direct basis.
func TestConstructionsOnInfiniteFibers(t *testing.T) {
	forRandomCases(t, func(t *testing.T, d dice) string {
		n := d.between(3, 4)
		b := d.matrix(d.between(1, 2), n, -2, 2)
		r := Request{Op: "lift", Matrix: b, Map: d.matrix(d.between(1, 2), n, -1, 1)}
		if d.IntN(3) == 0 {
			r = Request{Op: "product", Factors: []Factor{{Matrix: b, Grading: d.grading(n, 2)}, {Matrix: d.matrix(1, 3, -1, 2), Grading: d.grading(3, 2)}}}
		}
		result := solved(t, r)
		if r.Op == "product" {
			b = result.Matrix
		}
		if verdict := solved(t, Request{Op: "check-basis", Matrix: b, Moves: result.Moves}); !verdict.Holds {
			t.Fatalf("%v: %s", result.Moves, verdict.Summary)
		}
		return result.Descriptions[0].Route
	})
}
