package symmetry

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

func permutations(n int) [][]int {
	if n == 0 {
		return [][]int{{}}
	}
	var all [][]int
	for _, p := range permutations(n - 1) {
		for i := range n {
			all = append(all, slices.Insert(slices.Clone(p), i, n-1))
		}
	}
	return all
}

// margins names the fiber of a table, in a way that also depends on the set of facets.
func margins(facets [][]int, t Tableau) string {
	var cells []string
	for _, facet := range facets {
		for _, row := range t {
			cell := slices.Repeat([]byte{'-'}, len(row))
			for _, v := range facet {
				cell[v] = byte('0' + row[v])
			}
			cells = append(cells, string(cell))
		}
	}
	slices.Sort(cells)
	return fmt.Sprint(cells)
}

func mapped(t Tableau, f func(from, to []int)) Tableau {
	image := make(Tableau, len(t))
	for i, row := range t {
		image[i] = slices.Clone(row)
		f(row, image[i])
	}
	return image
}

// bruteOrbit applies every element of the group, and returns a table of each fiber that it meets.
func bruteOrbit(g *Group, t Tableau) map[string]Tableau {
	orbit, n := map[string]Tableau{}, len(g.Levels)
	origin := Tableau{make([]int, n)}
	for _, p := range permutations(n) {
		facets := mapped(g.Facets, func(from, to []int) { compose(to, p, from) })
		if margins(facets, origin) == margins(g.Facets, origin) && slices.Equal(compose(make([]int, n), g.Levels, p), g.Levels) {
			image := mapped(t, func(from, to []int) { compose(to, from, p) })
			orbit[margins(g.Facets, image)] = image
		}
	}
	for v, d := range g.Levels {
		larger := map[string]Tableau{}
		for _, table := range orbit {
			for _, p := range permutations(d) {
				image := mapped(table, func(from, to []int) { to[v] = p[from[v]] })
				larger[margins(g.Facets, image)] = image
			}
		}
		orbit = larger
	}
	return orbit
}

func randomTable(r *rand.Rand, levels []int) Tableau {
	t := make(Tableau, 1+r.IntN(6))
	for i := range t {
		for _, d := range levels {
			t[i] = append(t[i], r.IntN(d))
		}
	}
	return t
}

func imageOf(o *Orbit, e *Element, t Tableau) string {
	var image Tableau
	for _, index := range o.AppendCells(nil, e, t) {
		var row []int
		for v, d := range o.group.Levels {
			row = append(row, index/o.strides[v]%d)
		}
		image = append(image, row)
	}
	return margins(o.group.Facets, image)
}

func TestOrbitsAgainstTheWholeGroup(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, g := range []*Group{
		{Levels: []int{4, 4}, Facets: [][]int{{0}, {1}}},
		{Levels: []int{3, 3, 3}, Facets: [][]int{{0, 1}, {0, 2}, {1, 2}}},
		{Levels: []int{3, 2, 2, 3}, Facets: [][]int{{0, 1}, {0, 2}, {1, 3}, {2, 3}}},
		{Levels: []int{2, 2, 2, 2, 2}, Facets: [][]int{{0, 2}, {0, 3}, {0, 4}, {1, 2}, {1, 3}, {1, 4}}},
		{Levels: []int{2, 1, 2, 2, 2}, Facets: [][]int{{0, 2, 3}}},
	} {
		for range 8 {
			table := randomTable(r, g.Levels)
			want, orbit, key := bruteOrbit(g, table), g.Orbit(table), g.Key(table)
			if orbit.Size().String() != fmt.Sprint(len(want)) {
				t.Fatalf("%v in %v: the orbit has size %s, want %d", table, g.Facets, orbit.Size(), len(want))
			}
			listed := map[string][]int{}
			for e := range orbit.All() {
				fiber := imageOf(orbit, e, table)
				if listed[fiber] != nil || want[fiber] == nil || g.Key(want[fiber]) != key {
					t.Fatalf("%v in %v: %s is listed twice, is outside the orbit or has another key", table, g.Facets, fiber)
				}
				listed[fiber] = slices.Clone(e.image)
			}
			if len(listed) != len(want) {
				t.Fatalf("%v in %v: %d fibers are listed, want %d", table, g.Facets, len(listed), len(want))
			}
			var e Element
			for range 30 {
				orbit.Random(r, &e)
				if !slices.Equal(listed[imageOf(orbit, &e, table)], e.image) {
					t.Fatalf("%v in %v: the random element %v is not listed", table, g.Facets, e.image)
				}
				if other := randomTable(r, g.Levels); (g.Key(other) == key) != (want[margins(g.Facets, other)] != nil) {
					t.Fatalf("%v and %v in %v: the keys disagree with the group", table, other, g.Facets)
				}
			}
		}
	}
}

// Refinement cannot tell a long cycle from two short ones, so this takes the search.
func TestKeyTellsRegularMarginsApart(t *testing.T) {
	cycles := func(lengths ...int) Tableau {
		var table Tableau
		for _, k := range lengths {
			start := len(table) / 2
			for i := range k {
				table = append(table, []int{start + i, start + i}, []int{start + i, start + (i+1)%k})
			}
		}
		return table
	}
	g := &Group{Levels: []int{7, 7}, Facets: [][]int{{0, 1}}}
	if g.Key(cycles(7)) == g.Key(cycles(3, 4)) || g.Key(cycles(2, 3, 2)) != g.Key(cycles(3, 2, 2)) {
		t.Error("the keys do not follow the lengths of the cycles")
	}
	// 7!² labellings, over the symmetries of the three cycles that keep the two sides apart.
	if got, want := g.Orbit(cycles(2, 3, 2)).Size().String(), fmt.Sprint(5040*5040/(4*6*4*2)); got != want {
		t.Errorf("the orbit has size %s, want %s", got, want)
	}
}

func TestPinnedLevelsStay(t *testing.T) {
	g := &Group{Levels: []int{2, 2}, Facets: [][]int{{0, 1}}, Fixed: 1, Pinned: true}
	if key := g.Key(Tableau{{0, 0}}); key != g.Key(Tableau{{0, 1}}) || key == g.Key(Tableau{{1, 0}}) {
		t.Error("the levels of the second variable, and only those, should be interchangeable")
	}
}
