package cone_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fiberlift/fiberlift/compute/internal/cone"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/model"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/internal/oracle"
	"github.com/fiberlift/fiberlift/internal/property"
)

var anyhow work.Options

func over(generators lattice.Matrix) *cone.Cone {
	return property.Must(cone.New(context.Background(), generators, generators.Width()))
}

func design(brackets string, levels ...int) lattice.Matrix {
	m := property.Must(model.Parse(brackets, levels))
	return lattice.Transpose(m.Design(), m.Cells())
}

// random returns n generators with a leading 1 and d further entries from low to high.
func random(rng *rand.Rand, n, d, low, high int) lattice.Matrix {
	generators := make(lattice.Matrix, n)
	for i := range generators {
		generators[i] = lattice.NewVector(1)
		for range d {
			generators[i] = append(generators[i], lattice.NewInt(low+rng.IntN(high-low+1)))
		}
	}
	return generators
}

func texts(m lattice.Matrix) []string {
	rows := make([]string, len(m))
	for i, row := range m {
		rows[i] = row.String()
	}
	slices.Sort(rows)
	return slices.Compact(rows)
}

// facetValues names each facet by its primitive values on the generators, which the equations do not affect.
func facetValues(facets, generators lattice.Matrix) []string {
	return texts(lattice.Map(facets, func(f lattice.Vector) lattice.Vector { return lattice.Primitive(generators.Apply(f)) }))
}

func TestAgainstNormaliz(t *testing.T) {
	oracle.NeedNormaliz(t)
	for seed := range property.Cases(50) {
		rng := rand.New(rand.NewPCG(1, uint64(seed)))
		shape := [][3]int{{4, 1, 20}, {5, 2, 5}, {7, 3, 2}, {3, 4, 3}, {12, 6, 1}}[seed%5]
		generators := random(rng, shape[0], shape[1], -shape[2]*(seed%2), shape[2])
		for _, g := range generators {
			g[0] = lattice.NewInt(1 + rng.IntN(1+seed%3))
		}
		c, want := over(generators), oracle.Normaliz(t, generators)
		if got := property.Must(c.HilbertBasis(t.Context(), anyhow)); len(got) != len(want.HilbertBasis) || !slices.Equal(texts(got), texts(want.HilbertBasis)) {
			t.Fatalf("%v: Hilbert basis %v, want %v", generators, got, want.HilbertBasis)
		}
		if len(c.Facets) != len(want.Facets) || !slices.Equal(facetValues(c.Facets, generators), facetValues(want.Facets, generators)) {
			t.Fatalf("%v: facets %v, want %v", generators, c.Facets, want.Facets)
		}
		if normal := property.Must(c.Normal(t.Context(), anyhow)); normal != want.Normal || len(c.Equations) != len(want.Equations) {
			t.Fatalf("%v: normal %v, with equations %v", generators, normal, c.Equations)
		}
	}
}

// sums returns the sums of the steps whose first entry, the degree, is at most top.
func sums(from lattice.Matrix, steps lattice.Matrix, top int) map[string]lattice.Vector {
	reached := map[string]lattice.Vector{}
	for pending := slices.Clone(from); len(pending) > 0; pending = pending[1:] {
		if v := pending[0]; v[0].Cmp(lattice.NewInt(top)) <= 0 && reached[v.String()] == nil {
			reached[v.String()] = v
			pending = append(pending, lattice.Map(steps, v.Add)...)
		}
	}
	return reached
}

func TestHolesAgainstBruteForce(t *testing.T) {
	const top = 6
	finite := map[bool]int{}
	for seed := range 60 {
		rng := rand.New(rand.NewPCG(2, uint64(seed)))
		shape := [][3]int{{5, 1, 7}, {6, 2, 3}, {7, 3, 2}}[seed%3]
		generators := random(rng, shape[0], shape[1], 0, shape[2])
		c, origin := over(generators), lattice.Matrix{make(lattice.Vector, 1+shape[1])}
		members := sums(origin, generators, top)
		var holes, fundamental lattice.Matrix
		for key, v := range sums(origin, property.Must(c.HilbertBasis(t.Context(), anyhow)), top) {
			if members[key] == nil {
				holes = append(holes, v)
				if !slices.ContainsFunc(generators, func(g lattice.Vector) bool { return c.Contains(v.Sub(g)) }) {
					fundamental = append(fundamental, v)
				}
			}
		}
		if got := property.Must(c.FundamentalHoles(t.Context(), 1000, anyhow)); !slices.Equal(texts(got), texts(fundamental)) {
			t.Fatalf("%v: fundamental holes %v, want %v", generators, got, fundamental)
		}
		for _, v := range append(slices.Clone(holes[:min(len(holes), 5)]), generators[0].Add(generators[1]).Add(generators[4])) {
			table, ok, err := c.Member(t.Context(), v, anyhow)
			if err != nil || ok != (members[v.String()] != nil) || ok && (!lattice.NonNegative(table) || !lattice.Combine(table, generators, len(v)).Equal(v)) {
				t.Fatalf("%v: the membership of %v is %v, %v, %v", generators, v, table, ok, err)
			}
		}
		var covered lattice.Matrix
		alone := true
		for _, family := range property.Must(c.Holes(t.Context(), 10_000, anyhow)) {
			var steps lattice.Matrix
			for _, g := range family.Directions {
				steps, alone = append(steps, generators[g]), false
			}
			for _, v := range sums(lattice.Matrix{family.Hole}, steps, top) {
				covered = append(covered, v)
			}
		}
		if !slices.Equal(texts(covered), texts(holes)) {
			t.Fatalf("%v: the families give %v, want %v", generators, texts(covered), texts(holes))
		}
		if got := property.Must(c.FinitelyManyHoles(t.Context(), anyhow)); got != alone {
			t.Fatalf("%v: finitely many holes: %v, but the families say %v", generators, got, alone)
		}
		if len(holes) > 0 {
			finite[alone]++
		}
	}
	if len(finite) < 2 {
		t.Errorf("the cases are all of one kind: %v", finite)
	}
}

// Inverting a generator g leaves the points x for which some x + k·g is in the semigroup.
func TestConesWithLinesAgainstPointedOnes(t *testing.T) {
	for seed := range property.Cases(60) {
		generators := random(rand.New(rand.NewPCG(5, uint64(seed))), 5, 2, 0, 3)
		pointed, c := over(generators), over(append(generators.Clone(), generators[0].Neg()))
		families := property.Must(c.Holes(t.Context(), 10_000, anyhow))
		for _, v := range sums(generators, property.Must(pointed.HilbertBasis(t.Context(), anyhow)), 3) {
			_, member, err := pointed.Member(t.Context(), v.Add(generators[0].Scale(lattice.NewInt(30))), anyhow)
			covered := slices.ContainsFunc(families, func(f cone.Family) bool {
				var directions lattice.Matrix
				for _, g := range f.Directions {
					directions = append(directions, c.Generators[g])
				}
				table, ok, _ := over(directions).Member(t.Context(), v.Sub(f.Hole), anyhow)
				return ok && lattice.NonNegative(table) && lattice.Combine(table, directions, len(v)).Add(f.Hole).Equal(v)
			})
			if err != nil || covered == member {
				t.Fatalf("%v: %v is a member: %v, and in a family of holes: %v (%v)", c.Generators, v, member, covered, err)
			}
		}
		if normal := property.Must(c.Normal(t.Context(), anyhow)); normal != (len(families) == 0) || normal != property.Must(c.FinitelyManyHoles(t.Context(), anyhow)) {
			t.Fatalf("%v: normal %v, with the holes %v", c.Generators, normal, families)
		}
	}
}

func TestSmallSemigroups(t *testing.T) {
	for name, c := range map[string]struct {
		generators   [][]int
		basis, holes string
		finite       bool
	}{
		"3 and 5":         {[][]int{{3}, {5}}, "[(1)]", "[{(1) []} {(2) []} {(4) []} {(7) []}]", true},
		"its own lattice": {[][]int{{4, 4}, {0, 0}, {6, 6}, {4, 4}}, "[(2, 2)]", "[{(2, 2) []}]", true},
		"only zero":       {[][]int{{0, 0}}, "[]", "[]", true},
		"a group":         {[][]int{{3}, {-5}}, "[(1) (-1)]", "[]", true},
		"a half plane":    {[][]int{{1, 0}, {-1, 0}, {7, 1}}, "[(1, 0) (-1, 0) (7, 1)]", "[]", true},
		"gaps in a line":  {[][]int{{2, 0}, {-2, 0}, {0, 1}, {1, 1}}, "[(1, 0) (0, 1) (-1, 0)]", "[{(1, 0) [0 1]}]", false},
		"a missing line":  {[][]int{{1, 0}, {-1, 0}, {0, 2}, {0, 3}}, "[(1, 0) (0, 1) (-1, 0)]", "[{(0, 1) [0 1]}]", false},
	} {
		s := over(lattice.NewMatrix(c.generators))
		basis, holes := fmt.Sprint(property.Must(s.HilbertBasis(t.Context(), anyhow))), fmt.Sprint(property.Must(s.Holes(t.Context(), 100, anyhow)))
		finite, normal := property.Must(s.FinitelyManyHoles(t.Context(), anyhow)), property.Must(s.Normal(t.Context(), anyhow))
		if basis != c.basis || holes != c.holes || finite != c.finite || normal != (holes == "[]") {
			t.Errorf("%s: basis %s, holes %s, finitely many %v, normal %v", name, basis, holes, finite, normal)
		}
	}
}

func TestThePapersSemigroups(t *testing.T) {
	if c := over(design("[12][13][23]", 3, 3, 3)); len(c.Facets) != 207 || !property.Must(c.Normal(t.Context(), anyhow)) {
		t.Errorf("3 × 3 × 3 has %d facets or is not normal", len(c.Facets))
	}
	holes := property.Must(over(design("[12][13][14][23][24][34]", 2)).Holes(t.Context(), 100, anyhow))
	if len(holes) != 1 || len(holes[0].Directions) > 0 || !holes[0].Hole.Equal(slices.Repeat(lattice.NewVector(1), 24)) {
		t.Errorf("binary K4 has the holes %v", holes)
	}
	c := over(design("[123][14][24][34]", 2))
	holes = property.Must(c.Holes(t.Context(), 1000, anyhow))
	if property.Must(c.FinitelyManyHoles(t.Context(), anyhow)) || len(holes) != 2 || len(holes[0].Directions) != 8 {
		t.Errorf("[123][14][24][34] has the holes %v", holes)
	}
}

// A linear isomorphism changes nothing but the size of the numbers.
func TestLargeEntries(t *testing.T) {
	for _, size := range []string{"1048577", "2147483648", "9223372036854775807", "1180591620717411303424"} {
		k := property.Must(lattice.ParseInt(size))
		shear := func(v lattice.Vector) lattice.Vector {
			y := v[1].Add(k.Mul(v[0]))
			return lattice.Vector{v[0].Add(k.Mul(y)), y, v[2].Sub(k.Mul(y))}
		}
		generators := random(rand.New(rand.NewPCG(3, 0)), 6, 2, 0, 5)
		want := lattice.Map(property.Must(over(generators).HilbertBasis(t.Context(), anyhow)), shear)
		if got := property.Must(over(lattice.Map(generators, shear)).HilbertBasis(t.Context(), anyhow)); !slices.Equal(texts(got), texts(want)) {
			t.Errorf("%s: got %v, want %v", size, got, want)
		}
	}
}

// Between (1, 0) and a pair of Fibonacci numbers, the Hilbert basis is every other such pair, whatever the volume.
func TestSimplexOfHugeVolume(t *testing.T) {
	want := lattice.Matrix{lattice.NewVector(1, 0)}
	for range 50 {
		last := want[len(want)-1]
		y := last[0].Add(last[1])
		want = append(want, lattice.Vector{last[0].Add(y), y})
	}
	generators := lattice.Matrix{want[0], want[49], want[50]}
	if got := property.Must(over(generators).HilbertBasis(t.Context(), anyhow)); !slices.Equal(texts(got), texts(want)) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func BenchmarkHilbertBasis(b *testing.B) {
	for _, c := range []struct {
		name       string
		generators lattice.Matrix
	}{
		{"3,3,2", design("[12][13][23]", 3, 3, 2)},
		{"3,3,4", design("[12][13][23]", 3, 3, 4)},
		{"3,3,5", design("[12][13][23]", 3, 3, 5)},
		{"K4", design("[12][13][14][23][24][34]", 2, 2, 2, 3)},
		{"K5", design("[12][13][14][15][23][24][25][34][35][45]", 2)},
		{"random", random(rand.New(rand.NewPCG(4, 0)), 20, 6, 0, 4)},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				property.Must(over(c.generators).HilbertBasis(b.Context(), anyhow))
			}
		})
	}
}
