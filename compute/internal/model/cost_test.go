package model

import (
	"fmt"
	"slices"
	"testing"

	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// BenchmarkCosts measures the constants of cost.go again, on a small and a larger model for each route. Where µs/cost is
// far from 1 for both, the route's factor is off; where it differs between them, its growth is.
func BenchmarkCosts(b *testing.B) {
	for _, c := range []struct {
		route  Route
		model  string
		levels []int
	}{
		{Direct, "[12][13][23]", []int{3, 3, 4}},
		{Direct, "[12][13][23]", []int{3, 4, 4}},
		{Slices, "[123][14][24][34]", []int{3, 2, 2, 2}},
		{Slices, "[12][13][23]", []int{3, 3, 6}},
		{SlowVarying, "[12][23][34][45][15]", []int{2}},
		{SlowVarying, "[12][23][34][45][56][67][17]", []int{2}},
		{Permutahedra, fourCycle, []int{3, 2, 3, 3}},
		{Permutahedra, fourCycle, []int{3, 2, 4, 3}},
		{Glued, fourCycle, []int{3}},
		{Glued, "[14][15][16][24][25][26][34][35][36]", []int{2}},
	} {
		b.Run(fmt.Sprint(c.route, c.model, c.levels), func(b *testing.B) {
			p := mustParse(b, c.model, c.levels...).piece()
			choices := p.choices(Auto)
			choice := choices[slices.IndexFunc(choices, func(other choice) bool { return other.route == c.route })]
			// The planner keeps the factors from the first run, since the estimate leaves them out.
			pl := &planner{options: work.Options{Threads: 1}, solved: map[string]*solution{}}
			run := func() {
				if _, err := p.attempt(b.Context(), choice, pl.follow, pl.options); err != nil {
					b.Fatal(err)
				}
			}
			run()
			for b.Loop() {
				run()
			}
			b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N)/choice.cost, "µs/cost")
		})
	}
}
