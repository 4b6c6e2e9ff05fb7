package compute

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// cheapestByListing tries every point whose sum is that of start.
func cheapestByListing(b, costs Matrix, start Vector) (least Vector) {
	margins, point := b.Apply(start), make(Vector, len(start))
	var fill func(j int, left int64)
	fill = func(j int, left int64) {
		if j == len(point)-1 {
			point[j] = NewInt(left)
			if b.Apply(point).Equal(margins) && (least == nil || costs.Apply(point).Cmp(least) < 0) {
				least = costs.Apply(point)
			}
			return
		}
		for x := range left + 1 {
			point[j] = NewInt(x)
			fill(j+1, left-x)
		}
	}
	total, _ := margins[0].Int64()
	fill(0, total)
	return least
}

func TestMinimizeAndNormalFormFindTheCheapestPoint(t *testing.T) {
	const n = 5
	for seed := range uint64(150) {
		random := rand.New(rand.NewPCG(seed, 0))
		row := func(least, most int64) (v Vector) {
			for range n {
				v = append(v, NewInt(least+random.Int64N(most-least+1)))
			}
			return v
		}
		b, costs, start := Matrix{row(1, 1), row(-3, 9)}, Matrix{row(-1, 2), row(-4, 4)}, row(-1, 3)
		want := cheapestByListing(b, costs, start)
		request := Request{Op: "minimize", Matrix: b, Costs: NewCosts(costs), Point: start}
		result, err := Run(t.Context(), request, Options{})
		if _, refused := errors.AsType[*InputError](err); refused && want == nil {
			continue
		} else if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		points := result.NormalForms
		if lattice.NonNegative(start) {
			graver, err := Run(t.Context(), Request{Op: "graver", Matrix: b}, Options{})
			if err != nil {
				t.Fatal(err)
			}
			request.Op, request.Point, request.Basis, request.Points = "normalform", nil, graver.Moves, Matrix{start}
			if result, err = Run(t.Context(), request, Options{}); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			points = slices.Concat(points, result.NormalForms)
		}
		for _, got := range points {
			if !lattice.NonNegative(got) || !b.Apply(got.Sub(start)).IsZero() || !costs.Apply(got).Equal(want) {
				t.Errorf("seed %d: %v costs %v, want %v", seed, got, costs.Apply(got), want)
			}
		}
	}
}

func TestMinimizeWithFreeColumns(t *testing.T) {
	request := Request{Op: "minimize", Matrix: NewMatrix([][]int64{{1, 2, 2}}), Point: NewVector(3, -4, 1)}
	request.Signs = []int{SignPlus, SignFree, SignFree}
	request.Costs = NewCosts(NewMatrix([][]int64{{1, 1, 1}}))
	if result, err := Run(t.Context(), request, Options{}); err != nil || result.NormalForms[0].Dot(NewVector(1, 1, 1)).String() != "-1" {
		t.Errorf("%+v, %v", result, err)
	}
	request.Costs = NewCosts(NewMatrix([][]int64{{1, 1, 0}}))
	if _, err := Run(t.Context(), request, Options{}); err == nil {
		t.Error("the cost falls along (0, -1, 1), but a minimum was given")
	}
}
