package permutahedron

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fiberlift/fiberlift/compute/internal/graver"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/internal/property"
)

func TestTableSt(t *testing.T) {
	want := "[(1, 0, 0, 0, 0, -1) (1, 1, 0, 0, -1, -1) (2, 1, 0, -1, -1, -1) (1, 1, 1, -1, -1, -1) (3, 1, -1, -1, -1, -1) " +
		"(2, 2, -1, -1, -1, -1) (2, 1, 1, -1, -1, -2) (3, 2, -1, -1, -1, -2) (3, 1, 1, -1, -2, -2)]"
	if got := fmt.Sprint(property.Must(Basis(t.Context(), 6, work.Options{}))); got != want {
		t.Errorf("got %s", got)
	}
}

func TestOrbitsAreTheGraverBasisOfSubsetSums(t *testing.T) {
	for r := 2; r <= 6; r++ {
		var forms, got lattice.Matrix
		var singles []int
		for a := Subset(1); a < 1<<(r-1); a++ {
			forms = append(forms, a.form(r))
			if a&(a-1) == 0 {
				singles = append(singles, len(forms)-1)
			}
		}
		sums := property.Must(graver.Basis(t.Context(), lattice.Lattice{N: len(forms), Basis: lattice.Transpose(forms, r-1)}, work.Options{}))
		want := lattice.Unsigned(lattice.Map(lattice.Columns(sums, singles), completed))
		for _, m := range property.Must(Basis(t.Context(), r, work.Options{})) {
			orbit := slices.Collect(Orbit(m))
			got = append(got, orbit...)
			if !OrbitSize(m).Equal(lattice.NewInt(len(orbit))) {
				t.Errorf("the orbit of %v has %d moves, not %v", m, len(orbit), OrbitSize(m))
			}
		}
		lattice.Sort(got)
		if !slices.EqualFunc(got, want, lattice.Vector.Equal) {
			t.Errorf("r = %d: got %d moves, want %d", r, len(got), len(want))
		}
	}
}

// 4ti2's graver gives the same number for the 63 subset sums.
func TestSevenEntries(t *testing.T) {
	var count lattice.Int
	orbits := property.Must(Basis(t.Context(), 7, work.Options{}))
	for _, m := range orbits {
		count = count.Add(OrbitSize(m))
	}
	if got := fmt.Sprint(count, len(orbits)); got != "28875 39" {
		t.Errorf("moves and orbits: %s", got)
	}
}

func TestEachOrbitIsNeeded(t *testing.T) {
	orbits := property.Must(Basis(t.Context(), 6, work.Options{}))
	for k, m := range orbits {
		points := property.Must(Points(t.Context(), 6, Around(lattice.Matrix{make(lattice.Vector, 6), m}), 100))
		others := slices.Delete(slices.Clone(orbits), k, k+1)
		if with, without := property.Must(Components(t.Context(), points, orbits)), property.Must(Components(t.Context(), points, others)); with.Count != 1 || without.Count != 2 {
			t.Errorf("%v: %d components with it and %d without", m, with.Count, without.Count)
		}
	}
}

func TestRandomPolytopesAreListedAndConnected(t *testing.T) {
	const r = 5
	orbits, cube := property.Must(Basis(t.Context(), r, work.Options{})), Around(lattice.NewMatrix([][]int{{2, 2, 2, 2, -8}, {-2, -2, -2, -2, 8}}))
	all := property.Must(Points(t.Context(), r, cube, 1000))
	if len(all) != 625 {
		t.Fatalf("the cube has %d points", len(all))
	}
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(1, seed))
		bounds := Around(lattice.Matrix{all[rng.IntN(625)], all[rng.IntN(625)], all[rng.IntN(625)]})
		want := slices.DeleteFunc(slices.Clone(all), func(x lattice.Vector) bool {
			return slices.ContainsFunc(bounds, func(b Bound) bool {
				sum := b.Subset.form(r).Dot(x)
				return sum.Cmp(*b.Lower) < 0 || sum.Cmp(*b.Upper) > 0
			})
		})
		points := property.Must(Points(t.Context(), r, bounds, 1000))
		if parts := property.Must(Components(t.Context(), points, orbits)); parts.Count != 1 || !slices.EqualFunc(points, want, lattice.Vector.Equal) {
			t.Errorf("seed %d: %d points in %d components, want %d in one", seed, len(points), parts.Count, len(want))
		}
	}
}

func TestOpenBounds(t *testing.T) {
	zero := new(lattice.Int)
	for _, bounds := range [][]Bound{{{1, zero, zero}}, {{1, zero, zero}, {2, zero, nil}}} {
		_, err := Points(t.Context(), 3, bounds, 100)
		if open, ok := errors.AsType[*UnboundedError](err); !ok || lattice.Upright(open.Ray).String() != "(0, 1, -1)" {
			t.Errorf("got %v", err)
		}
	}
}

// acyclic reports whether the arcs can be peeled off from vertices that none enters.
func acyclic(arcs Multigraph) bool {
	rest := slices.DeleteFunc(slices.Clone(arcs), func(a [2]int) bool {
		return !slices.ContainsFunc(arcs, func(b [2]int) bool { return b[1] == a[0] })
	})
	return len(arcs) == 0 || len(rest) < len(arcs) && acyclic(rest)
}

func TestLiftsAgainstBruteForce(t *testing.T) {
	if got := fmt.Sprint(property.Must(Lifts(t.Context(), lattice.NewVector(1, -1, 0), 2))); got != "[[[0 1]] [[0 2] [2 1]]]" {
		t.Errorf("the paper's example gives %s", got)
	}
	// With two units of flow, each pair of vertices has from −2 to 2 arcs.
	pairs := [][2]int{{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}}
	for _, m := range [][4]int{{1, 1, -1, -1}, {0, -1, 0, 1}, {-1, 2, 0, -1}} {
		want := 0
		for code := range 15625 {
			var arcs Multigraph
			var excess [4]int
			for _, p := range pairs {
				flow := code%5 - 2
				code, excess[p[0]], excess[p[1]] = code/5, excess[p[0]]+flow, excess[p[1]]-flow
				arcs = slices.Concat(arcs, slices.Repeat(Multigraph{p}, max(flow, 0)), slices.Repeat(Multigraph{{p[1], p[0]}}, max(-flow, 0)))
			}
			if excess == m && acyclic(arcs) {
				want++
			}
		}
		move := lattice.NewVector(m[:]...)
		if got := property.Must(Lifts(t.Context(), move, want)); len(got) != want || property.Must(Lifts(t.Context(), move, want-1)) != nil {
			t.Errorf("%v has %d lifts, want %d", m, len(got), want)
		}
	}
}
