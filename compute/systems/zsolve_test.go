package systems

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/combin"
	"pgregory.net/rapid"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/run"
	"github.com/fiberlift/fiberlift/internal/property"
)

func (in ZSolveInput) inBounds(x integer.Vector) bool {
	for j, entry := range x {
		wrongSign := in.Signs[j] != core.SignBoth && entry.Sign()*in.Signs[j] < 0
		if wrongSign || entry.Cmp(*in.LowerBounds[j]) < 0 || entry.Cmp(*in.UpperBounds[j]) > 0 {
			return false
		}
	}
	return true
}

// Signs and bounds hold together, also on free columns and where the bounds exclude 0.
func TestTheSumsWithinTheBoundsAreTheSolutions(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		const n = 3
		row := integer.NewVector(rapid.SliceOfN(rapid.IntRange(-3, 3), n, n).Draw(t, "row")...)
		relation := rapid.IntRange(-1, 1).Draw(t, "relation")
		in := ZSolveInput{Source: core.Source{Matrix: integer.Matrix{row}}, Relations: []string{"<=>"[relation+1:][:1]}}
		in.RightSides = integer.NewVector(rapid.IntRange(-4, 4).Draw(t, "right side"))
		in.Signs = rapid.SliceOfN(rapid.IntRange(-1, 2), n, n).Draw(t, "signs")
		for range n {
			in.LowerBounds = append(in.LowerBounds, new(integer.New(rapid.IntRange(-3, 1).Draw(t, "lower"))))
			in.UpperBounds = append(in.UpperBounds, new(integer.New(3-rapid.IntRange(0, 4).Draw(t, "upper"))))
		}
		var want integer.Matrix
		for _, digits := range combin.Cartesian([]int{7, 7, 7}) {
			x := integer.NewVector(digits...).Sub(integer.NewVector(3, 3, 3))
			if side := row.Dot(x).Cmp(in.RightSides[0]); in.inBounds(x) && (side == 0 || side == relation) {
				want = append(want, x)
			}
		}
		solutions := property.Must(ZSolve(t.Context(), in, run.Options{Threads: 1}))
		got := slices.Clone(solutions.Minimal.Moves)
		for i := 0; i < len(got); i++ {
			for _, m := range solutions.Homogeneous.Moves {
				if x := got[i].Add(m); in.inBounds(x) && !slices.ContainsFunc(got, x.Equal) {
					got = append(got, x)
				}
			}
		}
		slices.SortFunc(got, integer.Vector.Cmp)
		if !slices.EqualFunc(got, want, integer.Vector.Equal) || (len(want) == 0) != strings.HasPrefix(solutions.Summary, "No ") {
			t.Fatalf("%s: got %v, want %v", solutions.Summary, got, want)
		}
	})
}

func TestTheRightSidesOfAModelAreItsMargins(t *testing.T) {
	in := ZSolveInput{Source: core.Source{Model: "[1][2]", Levels: []int{3, 3}}, Signs: slices.Repeat([]int{core.SignPlus}, 9)}
	in.RightSides = integer.NewVector(2, 2, 2, 2, 2, 2)
	if got := property.Must(ZSolve(t.Context(), in, run.Options{})).Summary; got != "Exactly 21 integer solutions, proved" {
		t.Error(got)
	}
}

func TestBadSystemsNameTheirField(t *testing.T) {
	row := integer.NewMatrix([][]int{{1, 2}})
	for _, c := range []struct {
		field string
		in    ZSolveInput
	}{
		{"right_sides", ZSolveInput{Source: core.Source{Matrix: row}, RightSides: integer.NewVector(1, 2)}},
		{"right_sides", ZSolveInput{Source: core.Source{Lattice: row}, RightSides: integer.NewVector(1)}},
		{"relations", ZSolveInput{Source: core.Source{Lattice: row}, Relations: []string{"<"}}},
		{"signs", ZSolveInput{Source: core.Source{Matrix: row}, Signs: []int{1, 3}}},
		{"upper_bounds", ZSolveInput{Source: core.Source{Matrix: row}, UpperBounds: []*integer.Int{nil}}},
	} {
		if fault, ok := errors.AsType[*run.InputError](c.in.Check()); !ok || fault.Field != c.field {
			t.Errorf("%s: got %v", c.field, fault)
		}
	}
}
