package compute

import (
	"fmt"
	"slices"
	"testing"

	"github.com/fiberlift/fiberlift/compute/internal/fiber"
	"github.com/fiberlift/fiberlift/compute/internal/input"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/lift"
	"github.com/fiberlift/fiberlift/compute/internal/product"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/internal/property"
)

func TestTheProductOfAModelHasItsCellsAndItsBasis(t *testing.T) {
	for _, r := range []Request{
		{Model: "[12][13][24][34]", Levels: []int{2, 2, 3, 2}, Separator: []int{3, 2}},
		{Model: "[12][13][14]", Levels: []int{2, 2, 3, 2}, Separator: []int{1}},
		{Model: "[12][23][34][45][15]", Levels: []int{2, 2, 2, 1, 2}, Separator: []int{1, 3}},
		{Model: "[12][23][34][45][15]", Levels: []int{2}, Separator: []int{2, 5}},
	} {
		r.Op = "product"
		product, check := solved(t, r), sourceOf(r, "check-basis")
		check.Moves = product.Minimized.Moves
		requirePrints(t, r.Model, []any{product.Minimized.ByDegree, solved(t, check).Holds}, fmt.Sprint([]any{solved(t, sourceOf(r, "markov")).ByDegree, true}))
		r.Op = "compatible-projection"
		if verdict := solved(t, r); !verdict.Holds && solved(t, *verdict.Witness).Components < 2 {
			t.Errorf("%s: the witness is connected", verdict.Summary)
		}
	}
	requireRefusal(t, `"op": "product", "model": "[12][13][23]", "levels": [2], "separator": [1]`, "does not split")
}

// Among the moves of the product that give both moves back, the glues are those of least degree.
func TestGluesAgreeWithASearchOfTheProduct(t *testing.T) {
	forRandomCases(t, func(t *testing.T, d dice) string {
		r := Request{Op: "glue"}
		for range 2 {
			r.Factors = append(r.Factors, Factor{Matrix: slices.Concat(d.matrix(1, 4, 1, 1), d.matrix(1, 4, 0, 2)), Grading: d.grading(4, 2)})
		}
		factors, _, _ := input.Product{Factors: r.Factors}.Repeated()
		phi := func(k int) Matrix { return product.GradingMap(factors[k].Grading, 2) }
		first := solved(t, Request{Op: "graver", Matrix: factors[0].Matrix}).Moves
		m := first[d.IntN(len(first))]
		second := lift.Over(solved(t, Request{Op: "graver", Matrix: factors[1].Matrix}).Moves, phi(1), phi(0).Apply(m))
		if len(second) == 0 {
			return "no partner"
		}
		other := second[d.IntN(len(second))]
		r.FactorMoves = []Matrix{{m}, {other}}
		glued := solved(t, r)

		columns := property.Must(product.Columns(factors, 2))
		psi := slices.Concat(product.GradingMap(columns.Psi(0), 4), product.GradingMap(columns.Psi(1), 4))
		common := phi(0).Apply(m.Plus()).Add(phi(1).Apply(other.Plus()).Sub(phi(0).Apply(m.Plus())).Plus())
		xi := fiber.Family{B: product.GradingMap(columns.Xi(), 2), N: columns.N}
		pluses := property.Must(xi.List(t.Context(), nil, common, 100_000, work.Options{}))
		minuses := property.Must(xi.List(t.Context(), nil, common.Sub(phi(0).Apply(m)), 100_000, work.Options{}))
		var want Matrix
		for _, plus := range pluses {
			for _, minus := range minuses {
				if psi.Apply(plus.Sub(minus)).Equal(slices.Concat(m, other)) {
					want = append(want, plus.Sub(minus))
				}
			}
		}
		lattice.Sort(want)
		requirePrints(t, "glues", glued.Moves, fmt.Sprint(slices.CompactFunc(want, Vector.Equal)))
		return "glued"
	})
	requireRefusal(t, `"op": "glue", "factors": [{"matrix": [[1,1]], "grading": [1,2]}, {"matrix": [[1,1]], "grading": [1,2]}],
		"factor_moves": [[[1,-1]], [[2,-2]]]`, "only moves with the same image")
}
