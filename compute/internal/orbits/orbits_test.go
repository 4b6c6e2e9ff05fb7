package orbits

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/fiber"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/planted"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/internal/property"
)

func configure(t testing.TB, a lattice.Matrix) *Configuration {
	t.Helper()
	c, err := New(t.Context(), a, a.Width())
	if c == nil {
		t.Fatalf("%v has no configuration: %v", a, err)
	}
	return c
}

func searchAll(t testing.TB, c *Configuration, maxDegree, threads int) []*Orbit {
	t.Helper()
	add := func(ctx context.Context, census *Census) error { return census.AddAll(ctx, maxDegree) }
	return property.Must(c.Rival(BySearch, work.Options{Threads: threads}, add).Run(t.Context())).Orbits
}

func listAll(t testing.TB, c *Configuration, maxDegree int) []*Orbit {
	t.Helper()
	add := func(ctx context.Context, census *Census) error { return census.AddDegrees(ctx, maxDegree) }
	return property.Must(c.Rival(ByDegrees, work.Options{}, add).Run(t.Context())).Orbits
}

func byDegree(orbits []*Orbit) string {
	counts := map[int]lattice.Int{}
	for _, o := range orbits {
		counts[o.Degree()] = counts[o.Degree()].Add(o.Size())
	}
	return fmt.Sprint(counts)[len("map"):]
}

func movesOf(t *testing.T, c *Configuration, orbits []*Orbit) (moves lattice.Matrix) {
	t.Helper()
	for _, o := range orbits {
		before := len(moves)
		for plus, minus := range c.Moves(o) {
			moves = append(moves, Move(c.N, plus, minus))
		}
		if listed := lattice.NewInt(len(moves) - before); !listed.Equal(o.Size()) {
			t.Fatalf("%v: an orbit of size %s lists %s moves", c.Matrix, o.Size(), listed)
		}
	}
	return moves
}

// checkIfFinished checks the whole basis that a method finds within a limit, and reports whether it found one.
func checkIfFinished(t *testing.T, c *Configuration, method Rival, limit budget.Steps) bool {
	t.Helper()
	whole, err := budget.Within(t.Context(), limit, method.Run)
	if errors.Is(err, budget.ErrSpent) {
		return false
	}
	planted.CheckBasis(t, c.Matrix, 0, movesOf(t, c, property.Must(whole, err).Orbits))
	return true
}

// The counts are those of 4ti2, but for Z5: there they come from a separate listing of all tables up to degree 4.
func TestKnownBases(t *testing.T) {
	for _, c := range []struct {
		name        string
		a           lattice.Matrix
		order, want string
	}{
		{"claw, Z3, 5 leaves", planted.CyclicTree(3, 5), "19440", "[2:1134 3:180]"},
		{"claw, Z5, 4 leaves", planted.CyclicTree(5, 4), "12000", "[2:1250 3:6000 4:2500]"},
		{"Birkhoff, 5 letters", planted.Birkhoff(5), "28800", "[2:1050 3:28840]"},
		{"semigraphoid, 4 elements", planted.Semigraphoid(4), "48", "[2:24 3:4 4:21]"},
	} {
		configuration := configure(t, planted.Shuffled(rand.New(rand.NewPCG(1, 2)), c.a))
		if got := configuration.Group.Order().String(); got != c.order {
			t.Errorf("%s: a group of order %s, want %s", c.name, got, c.order)
		}
		if got := byDegree(searchAll(t, configuration, 0, 0)); got != c.want {
			t.Errorf("%s: %s by the search, want %s", c.name, got, c.want)
		}
		if got := byDegree(listAll(t, configuration, 4)); got != c.want {
			t.Errorf("%s: %s by degrees, want %s", c.name, got, c.want)
		}
	}
}

func TestPlantedSymmetryAgreesWithDirect(t *testing.T) {
	r, trials, finished := rand.New(rand.NewPCG(3, 4)), property.Cases(150), 0
	for trial := range trials {
		a, order := planted.Symmetric(r)
		spoiled := trial%3 == 0
		if spoiled {
			a = planted.Spoiled(r, a)
		}
		a = planted.Shuffled(r, a)
		c := configure(t, a)
		if !spoiled && !c.Group.Order().Mod(lattice.NewInt(order)).IsZero() {
			t.Fatalf("%v: a group of order %s cannot hold the planted one of order %d", a, c.Group.Order(), order)
		}
		degree := 1 + r.IntN(4)
		planted.CheckBasis(t, a, degree, movesOf(t, c, searchAll(t, c, degree, 0)))
		planted.CheckBasis(t, a, degree, movesOf(t, c, listAll(t, c, degree)))
		// Moves of high degree are not what the search is for; it would lose the race.
		add := func(ctx context.Context, census *Census) error { return census.AddAll(ctx, 0) }
		if checkIfFinished(t, c, c.Rival(BySearch, work.Options{}, add), 5*budget.Millisecond) {
			finished++
		}
	}
	if 2*finished < trials {
		t.Errorf("the search finished on %d of %d matrices", finished, trials)
	}
}

func TestComponentsAgreeWithTheListedFiber(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for range property.Cases(40) {
		a, _ := planted.Symmetric(r)
		c := configure(t, a)
		for _, o := range listAll(t, c, 3) {
			point := Move(c.N, o.Tables[0], o.Tables[1]).Plus()
			points := property.Must(property.Must(fiber.OfPoint(t.Context(), a, point)).Points(t.Context(), 100_000))
			forest := fiber.NewForest(len(points))
			for i, u := range points {
				for k, v := range points[:i] {
					if !u.Dot(v).IsZero() {
						forest.Join(i, k)
					}
				}
			}
			parts := forest.Partition()
			sizes := make([]int, parts.Count)
			for _, part := range parts.Of {
				sizes[part]++
			}
			slices.Sort(sizes)
			if !slices.Equal(sizes, slices.Sorted(slices.Values(o.Components))) {
				t.Fatalf("%v: the fiber of %v has components %v, not %v", a, point, sizes, o.Components)
			}
		}
	}
}

func TestThreadsDoNotChangeTheOrbits(t *testing.T) {
	c := configure(t, planted.Birkhoff(5))
	if !reflect.DeepEqual(searchAll(t, c, 0, 1), searchAll(t, c, 0, 3)) {
		t.Error("one thread and three give different orbits")
	}
}

func TestCancelling(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := configure(t, planted.Semigraphoid(5)).NewCensus(work.Options{}).AddAll(ctx, 0); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}

func TestMatricesThatHaveNoConfiguration(t *testing.T) {
	for _, rows := range [][][]int{{{1, 2, 3}}, {{1, 1, 1}, {0, 1, 1 << 30}}} {
		if c, err := New(t.Context(), lattice.NewMatrix(rows), 3); c != nil || err != nil {
			t.Errorf("%v: got %v, %v", rows, c, err)
		}
	}
}

func TestFacetsReplaceRowsOfMixedSigns(t *testing.T) {
	for elements := 4; elements <= 5; elements++ {
		c := configure(t, planted.Semigraphoid(elements))
		if slices.ContainsFunc(c.rows, func(r row) bool { return r.least < 0 }) {
			t.Errorf("the semigraphoid on %d elements keeps a row of mixed signs", elements)
		}
	}
}
