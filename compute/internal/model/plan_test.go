package model

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/fiber"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/orbits"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/internal/property"
)

const fourCycle = "[12][13][24][34]"

func mustPlan(t testing.TB, m *Model, method Method) *Basis {
	t.Helper()
	basis, err := Markov(t.Context(), m, method, work.Options{})
	if err != nil {
		t.Fatalf("%s at %v: %v", m, m.Levels, err)
	}
	return basis
}

func byDegree(orbits []*Orbit) string {
	counts := map[int]lattice.Int{}
	for _, o := range orbits {
		counts[o.Degree()] = counts[o.Degree()].Add(o.Size())
	}
	return fmt.Sprint(counts)[len("map"):]
}

func moveOf(n int, plus, minus []int) lattice.Vector {
	move := make([]int, n)
	for k := range plus {
		move[plus[k]]++
		move[minus[k]]--
	}
	return lattice.Upright(lattice.NewVector(move...))
}

func listMoves(m *Model, orbits []*Orbit) (moves lattice.Matrix) {
	for _, o := range orbits {
		for plus, minus := range o.Moves() {
			moves = append(moves, moveOf(m.Cells(), plus, minus))
		}
	}
	return moves
}

// The counts below 10⁵ are those of 4ti2 or of the direct engine, which are too slow to run here.
func TestKnownBases(t *testing.T) {
	for _, c := range []struct {
		model  string
		levels []int
		route  Route
		want   string
	}{
		{"[12]", []int{3}, Trivial, "[]"},
		{"[12][13][23]", []int{4, 2, 4}, Cycles, "[4:36 6:96 8:72]"},
		{"[12][13][14][23][24][34]", []int{2}, Direct, "[4:20 6:40]"},
		{"[12][13][23]", []int{3, 4, 4}, Symmetry, "[4:108 6:576 8:1944 9:576 10:864]"},
		{"[12][13][23]", []int{3, 3, 6}, Slices, "[4:135 6:810 8:3240 10:6480]"},
		{"[123][124][134]", []int{7, 2, 2, 2}, Cone, "[4:7]"},
		{"[12][23][45][56][14][25][36]", []int{2}, CodimensionZero, "[2:384 4:2006]"},
		{"[12][23][34][45][56][67][17]", []int{2}, SlowVarying, "[2:2912 4:560]"},
		{"[13][14][15][16][23][24][25][26]", []int{2}, SlowVarying, "[2:236 4:11696]"},
		{fourCycle, []int{4, 2, 3, 3}, Permutahedra, "[2:144 4:3024 6:5976]"},
		{fourCycle, []int{50, 2, 3, 50}, Permutahedra, "[2:9011250 4:45883110000 6:3255470761200000]"},
		{"[14][15][16][24][25][26][34][35][36]", []int{2}, Glued, "[2:144 4:14142 6:2880]"},
		{"[12][13][23][24][34][15][16][56][45][46]", []int{2}, Glued, "[2:160 4:8991 5:128 6:32704]"},
		{fourCycle, []int{3}, Glued, "[2:162 4:4536 5:1296 6:25920]"},
	} {
		if testing.Short() && c.route == Glued {
			continue
		}
		basis := mustPlan(t, mustParse(t, c.model, c.levels...), Auto)
		if got := byDegree(basis.Orbits); got != c.want || basis.Plan.Route != c.route {
			t.Errorf("%s at %v: %s by the route %s, want %s by %s", c.model, c.levels, got, basis.Plan.Route, c.want, c.route)
		}
	}
}

// agreesWithDirect checks that the orbits list distinct moves of the kernel, as many of each degree as the direct engine
// gives, and that they connect the fibers of a sample of the engine's moves.
func agreesWithDirect(t *testing.T, m *Model, orbits []*Orbit) {
	t.Helper()
	direct, err := m.piece().directBasis(t.Context(), work.Options{})
	if err != nil {
		t.Fatal(err)
	}
	moves, design := lattice.Unsigned(listMoves(m, orbits)), m.Design()
	if !slices.EqualFunc(moves, direct, func(a, b lattice.Vector) bool {
		return a.Degree().Equal(b.Degree()) && design.Apply(a).IsZero()
	}) {
		t.Fatalf("%s at %v: %d moves %s, but the direct engine has %d", m, m.Levels, len(moves), byDegree(orbits), len(direct))
	}
	for i := 0; i < len(moves); i += 1 + len(moves)/4 {
		f, err := fiber.OfPoint(t.Context(), design, direct[i].Plus())
		if err != nil {
			t.Fatal(err)
		}
		points, err := f.Points(t.Context(), 100_000)
		if err != nil {
			t.Fatal(err)
		}
		if parts := property.Must(fiber.NewGraph(points, moves).Directed(t.Context(), nil)).Weak; parts.Count != 1 {
			t.Fatalf("%s at %v: the fiber of %s has %d components", m, m.Levels, direct[i], parts.Count)
		}
	}
}

func TestLiftAgreesWithDirectOnRandomComplexes(t *testing.T) {
	r, trials := rand.New(rand.NewPCG(5, 6)), 60
	if testing.Short() {
		trials = 20
	}
	routes := map[Route]int{}
	for range trials {
		m := randomModel(r, 32)
		// Most small complexes are cones or glue along a face, which would leave few trials for the other routes.
		easy := func(c choice) bool { return c.route == Cone || c.route == CodimensionZero }
		for slices.ContainsFunc(m.piece().choices(Lift), easy) && r.IntN(10) > 0 {
			m = randomModel(r, 32)
		}
		basis, err := Markov(t.Context(), m, Lift, work.Options{})
		if _, refused := errors.AsType[*fault.InputError](err); refused && len(m.piece().separators()) == 0 {
			continue
		} else if err != nil {
			t.Fatalf("%s at %v: %v", m, m.Levels, err)
		}
		routes[basis.Plan.Route]++
		agreesWithDirect(t, m, basis.Orbits)
	}
	if len(routes) < 3 {
		t.Errorf("the models took only the routes %v", routes)
	}
}

// Each route must be right wherever it applies, not only where it is the cheapest.
func TestEveryRouteAgreesWithDirect(t *testing.T) {
	for _, m := range []*Model{
		mustParse(t, fourCycle, 3, 2, 3, 2),
		mustParse(t, fourCycle, 2, 4, 2, 2),
		mustParse(t, "[12][23][34][45][15]", 2),
		mustParse(t, "[14][15][24][25][34][35]", 2),
		mustParse(t, "[12][13][23][24][34][15][45]", 2),
	} {
		p, checked := m.piece(), ""
		for _, s := range p.separators()[:2] {
			glued := choice{route: Glued, separator: s}
			for _, choice := range append(p.splits(s), glued, choice{route: Glued, separator: s, directImage: true}, choice{route: Glued, separator: s, fromCentre: true}) {
				c, pl := newCensus(p, work.Options{}), &planner{solved: map[string]*solution{}}
				err := pl.follow(t.Context(), choice, &Plan{}, c)
				if _, gap := errors.AsType[obstacle](err); gap && choice.route == SlowVarying {
					continue
				}
				orbits, late := c.finish(t.Context())
				if err != nil || late != nil {
					t.Fatal(m, choice, err, late)
				}
				if checked == "" {
					agreesWithDirect(t, m, orbits)
					checked = byDegree(orbits)
				} else if got := byDegree(orbits); got != checked {
					t.Errorf("%s at %v by %+v: %s, want %s", m, m.Levels, choice, got, checked)
				}
			}
		}
	}
}

// The design matrix of a binary complete graph has more symmetries than its complex, so its orbits may split.
func TestOrbitsOfTheDesignMatrixAreCountedInFull(t *testing.T) {
	m := mustParse(t, "[12][13][14][23][24][34]", 2)
	c := newCensus(m.piece(), work.Options{})
	configuration := property.Must(orbits.New(t.Context(), c.design(), c.Cells()))
	if configuration.Group.Order().Cmp(m.Symmetries()) <= 0 {
		t.Fatalf("the matrix has %s symmetries, and the model %s", configuration.Group.Order(), m.Symmetries())
	}
	found := property.Must(configuration.Rivals(0, work.Options{})[0].Run(t.Context())).Orbits
	if err := c.addOrbits(t.Context(), configuration.Group, found); err != nil {
		t.Fatal(err)
	}
	agreesWithDirect(t, m, property.Must(c.finish(t.Context())))
}

// No other program has these counts, so two routes that share only the counting of components must agree on them.
func TestGluingFromACentreAgreesWithTheSearch(t *testing.T) {
	if testing.Short() {
		t.Skip("each route takes a second")
	}
	const want = "[2:128 4:7612 6:81840 8:11512 10:1920]"
	m := mustParse(t, "[13][14][15][16][23][24][25][26][34][35][45]", 2)
	glued := mustPlan(t, m, Lift)
	if got := byDegree(glued.Orbits); got != want || !strings.Contains(glued.Plan.Explanation, "all but [13][14][15][23][24][25][34][35][45]") {
		t.Errorf("%s, want %s: %s", got, want, glued.Plan.Explanation)
	}
	searched := property.Must(m.piece().attempt(t.Context(), choice{route: Direct}, followLeaf, work.Options{}))
	if got := byDegree(searched.Orbits); got != want || searched.Plan.Route != Symmetry {
		t.Errorf("%s by the route %s, want %s by the search", got, searched.Plan.Route, want)
	}
}

func TestASearchTakesOverFromSlowGluing(t *testing.T) {
	if testing.Short() {
		t.Skip("gluing must use up its trial")
	}
	m := mustParse(t, "[12][23][34][45][15]", 2, 3, 3, 3, 3)
	if first := m.piece().choices(Auto)[0]; first.route != Glued {
		t.Fatalf("the first choice is %+v", first)
	}
	if plan := mustPlan(t, m, Auto).Plan; plan.Route != Symmetry {
		t.Errorf("the route is %s", plan.Route)
	}
}

func TestSlicesAgreeWithDirect(t *testing.T) {
	for _, m := range []*Model{
		mustParse(t, "[12][13][23]", 4, 3, 3),
		mustParse(t, "[123][14][24][34]", 3, 2, 2, 2),
		mustParse(t, "[123][124][134][234]", 4, 2, 2, 3),
		mustParse(t, "[12][23]", 4, 2, 2),
	} {
		c := newCensus(m.piece(), work.Options{})
		err := c.addSlices(t.Context(), 0)
		orbits, late := c.finish(t.Context())
		if err != nil || late != nil {
			t.Fatal(err, late)
		}
		agreesWithDirect(t, m, orbits)
	}
}

// Over the 3 × 3 separator the lifts take four times as long as over the permutahedra of the 2 × 5 one.
func TestPermutahedraArePreferredToGeneralLifts(t *testing.T) {
	if first := mustParse(t, fourCycle, 3, 2, 5, 3).piece().choices(Auto)[0]; first.route != Permutahedra {
		t.Errorf("the first choice is %+v", first)
	}
}

func TestEqualFactorsAreComputedOnce(t *testing.T) {
	plan := mustPlan(t, mustParse(t, "[13][14][15][23][24][25]", 2, 3, 2, 2, 3), Lift).Plan
	var got []string
	for _, f := range plan.Factors {
		got = append(got, fmt.Sprint(f.Model, " ", f.Reused))
	}
	if want := "[[12][13][23] false [12][14][24] true [12][15][25] false]"; fmt.Sprint(got) != want {
		t.Errorf("the factors are %v, want %s", got, want)
	}
}

func TestThreadsDoNotChangeTheBasis(t *testing.T) {
	m := mustParse(t, fourCycle, 3, 2, 3, 3)
	alone, err := Markov(t.Context(), m, Auto, work.Options{Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	if together := mustPlan(t, m, Auto); !reflect.DeepEqual(alone.Plan, together.Plan) ||
		!slices.EqualFunc(listMoves(m, alone.Orbits), listMoves(m, together.Orbits), lattice.Vector.Equal) {
		t.Error("one thread and all threads give different plans or moves")
	}
}

func TestCancelling(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := Markov(ctx, mustParse(t, fourCycle, 50, 2, 4, 50), Auto, work.Options{Progress: func(work.Progress) { cancel() }})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}

func TestDrawIsUniformOnTheListedMoves(t *testing.T) {
	m, r := mustParse(t, "[1][2][3]", 2, 3, 2), rand.New(rand.NewPCG(7, 8))
	var scratch Scratch
	for _, o := range mustPlan(t, m, Auto).Orbits {
		counts := map[string]int{}
		moves := listMoves(m, []*Orbit{o})
		for range 400 * len(moves) {
			plus, minus := o.Draw(r, &scratch)
			counts[moveOf(m.Cells(), plus, minus).String()]++
		}
		for _, move := range moves {
			if n := counts[move.String()]; n < 300 || n > 500 || len(counts) != len(moves) {
				t.Fatalf("%s is drawn %d times, want about 400; %d moves are drawn, want %d", move, n, len(counts), len(moves))
			}
		}
	}
}

func BenchmarkMarkov(b *testing.B) {
	for _, m := range []*Model{
		mustParse(b, fourCycle, 50, 2, 3, 50),
		mustParse(b, fourCycle, 3),
		mustParse(b, "[12][23][34][45][56][67][17]", 2),
		mustParse(b, "[14][15][16][24][25][26][34][35][36]", 2),
	} {
		b.Run(fmt.Sprint(m, m.Levels), func(b *testing.B) {
			for b.Loop() {
				mustPlan(b, m, Auto)
			}
		})
	}
}
