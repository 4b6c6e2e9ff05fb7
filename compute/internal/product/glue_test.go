package product

import (
	"context"
	"slices"
	"testing"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/internal/property"
	"pgregory.net/rapid"
)

func drawProduct(t *rapid.T) *Product {
	classes := rapid.IntRange(1, 3).Draw(t, "classes")
	gradings := make([][]int, rapid.IntRange(1, 3).Draw(t, "factors"))
	for i := range gradings {
		grading := rapid.SliceOfN(rapid.IntRange(0, classes-1), 0, 3).Draw(t, "grading")
		for a := range classes {
			grading = append(grading, a)
		}
		gradings[i] = grading
	}
	p, err := New(gradings, classes)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// gluesOf lists the glues of one move of each factor as they come, with any repeats.
func gluesOf(p *Product, moves lattice.Matrix, allMatchings bool) (glues lattice.Matrix) {
	var lifts []lattice.Matrix
	for _, m := range moves {
		lifts = append(lifts, lattice.Matrix{m})
	}
	g := &gluer{Product: p, allMatchings: allMatchings}
	if err := g.glueLifts(context.Background(), lifts); err != nil {
		panic(err)
	}
	for _, m := range g.moves {
		glues = append(glues, m.vector(p.N))
	}
	return glues
}

func TestColumnsAreInLexicographicOrder(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		p := drawProduct(t)
		for k := range p.N {
			if p.Column(p.Tuple(k)) != k || k > 0 && slices.Compare(p.Tuple(k-1), p.Tuple(k)) >= 0 {
				t.Fatalf("column %d is %v", k, p.Tuple(k))
			}
		}
	})
}

func TestQuadsOfThreeFactors(t *testing.T) {
	p, _ := New([][]int{{0, 0}, {0, 0}, {0, 0}}, 1)
	if quads := slices.Collect(p.quads()); len(quads) != 9 {
		t.Errorf("the Segre cube has 9 quadrics, got %v", quads)
	}
}

// The three glues of §4.4.
func TestGluesOfTheSimpleExample(t *testing.T) {
	p, _ := New([][]int{{0, 1, 1, 2}, {1, 0, 0, 2}}, 3)
	m1, m2, m3 := lattice.NewVector(0, -1, 2, -1), lattice.NewVector(1, -1, 0, 0), lattice.NewVector(1, -2, 2, -1)
	for _, c := range [][3]lattice.Vector{
		{m1, m3, lattice.NewVector(-2, 2, -1, 2, -1)},
		{m2, m2.Neg(), lattice.NewVector(1, 0, -1, 0, 0)},
		{m3, m1, lattice.NewVector(-1, 2, -2, 2, -1)},
	} {
		glues := slices.Concat(gluesOf(p, c[:2], true), gluesOf(p, c[:2], false))
		if len(glues) != 2 || !glues[0].Equal(c[2]) || !glues[1].Equal(c[2]) {
			t.Errorf("glues of %v and %v: got %v, want %v with all matchings and with one", c[0], c[1], glues, c[2])
		}
	}
}

// Lemma 34 holds only up to Quads: the one glue of e₁ − e₂ with itself does not apply to e₁₂ + e₂₁.
func TestAGlueMayNeedAQuadFirst(t *testing.T) {
	p, _ := New([][]int{{0, 0}, {0, 0}}, 1)
	m, w := lattice.NewVector(1, -1), lattice.NewVector(0, 1, 1, 0)
	glues := gluesOf(p, lattice.Matrix{m, m}, true)
	if len(glues) != 1 || lattice.NonNegative(w.Add(glues[0])) || !appliesAfterQuads(p, w, glues[0]) {
		t.Errorf("the glues are %v", glues)
	}
}

// appliesAfterQuads searches the tables that Quads reach from w for one to which the glue can be added.
func appliesAfterQuads(p *Product, w, glue lattice.Vector) bool {
	reached, seen := lattice.Matrix{w}, map[string]bool{w.String(): true}
	for i := 0; i < len(reached); i++ {
		if lattice.NonNegative(reached[i].Add(glue)) {
			return true
		}
		for quad := range p.quads() {
			step := quad.vector(p.N)
			for _, next := range []lattice.Vector{reached[i].Add(step), reached[i].Sub(step)} {
				if lattice.NonNegative(next) && !seen[next.String()] {
					reached, seen[next.String()] = append(reached, next), true
				}
			}
		}
	}
	return false
}

// Lemma 34, for the difference of two tables: some glue of its images applies, and all project to them.
func TestSomeGlueApplies(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		p := drawProduct(t)
		table := rapid.SliceOfN(rapid.IntRange(0, p.N-1), 0, 3)
		from := table.Draw(t, "from")
		step := move{table.Draw(t, "to"), from}.vector(p.N)
		psi, images := make([]lattice.Matrix, len(p.gradings)), make(lattice.Matrix, len(p.gradings))
		for i := range psi {
			psi[i] = GradingMap(p.Psi(i), len(p.gradings[i]))
			images[i] = psi[i].Apply(step)
		}
		applies, seen := false, map[string]bool{}
		for _, glue := range gluesOf(p, images, true) {
			for i := range psi {
				if !psi[i].Apply(glue).Equal(images[i]) {
					t.Fatalf("%v does not project to %v", glue, images[i])
				}
			}
			if seen[glue.String()] {
				t.Fatalf("%v comes twice", glue)
			}
			seen[glue.String()] = true
			applies = applies || appliesAfterQuads(p, move{plus: from}.vector(p.N), glue)
		}
		if !applies {
			t.Fatalf("no glue of %v applies to %v", images, from)
		}
	})
}
