package model

import (
	"math/rand/v2"
	"testing"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/planted"
	"github.com/fiberlift/fiberlift/internal/property"
)

func TestRecognizeShuffled(t *testing.T) {
	r, trials, found := rand.New(rand.NewPCG(11, 12)), property.Cases(400), 0
	for range trials {
		source := randomModel(r, 72)
		design := source.piece().design()
		for spoiled, a := range []lattice.Matrix{design, planted.Spoiled(r, append(design[:1:1], design...))} {
			a = planted.Shuffled(r, a)
			m, columns, err := RecognizeShuffled(t.Context(), a)
			if err != nil {
				t.Fatal(err)
			} else if m == nil {
				if p := source.piece(); spoiled == 0 && len(p.faces) > 1 {
					t.Logf("%s at %v is not found", source, source.Levels)
					found--
				}
				continue
			}
			a = lattice.Columns(a, columns)
			if rank(t, a, m.Design()) != rank(t, a) || rank(t, m.Design()) != rank(t, a) {
				t.Fatalf("%v is taken for %s at %v", a, m, m.Levels)
			}
		}
		found++
	}
	// The guess is a heuristic, which may miss where one variable lies in all facets of another.
	if 100*found < 97*trials {
		t.Errorf("of %d shuffled models, %d are found", trials, found)
	}
}
