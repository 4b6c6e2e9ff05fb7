package permutahedron

import (
	"slices"
	"testing"

	"github.com/fiberlift/fiberlift/internal/property"
)

// orbitSize counts the chambers that permutations and the change of sign make of c.
func (c chamber) orbitSize() int {
	size, equal := 1, map[int]int{}
	for i := range c.r() {
		positive := 0
		for a := range len(c) {
			positive += int(c[a]) & (a >> i)
		}
		equal[positive]++
		size = size * (i + 1) / equal[positive]
	}
	opposite := []byte(c)
	slices.Reverse(opposite)
	if chamber(opposite).sorted() != c.sorted() {
		size *= 2
	}
	return size
}

// The numbers of chambers of the resonance arrangement are sequence A034997 of the OEIS.
func TestEveryChamberIsMet(t *testing.T) {
	for r, want := range map[int]int{2: 2, 3: 6, 4: 32, 5: 370, 6: 11_292, 7: 1_066_044} {
		first := firstChamber(r).canonical()
		seen, got := map[chamber]bool{first: true}, 0
		for pending := []chamber{first}; len(pending) > 0; pending = pending[1:] {
			got += pending[0].orbitSize()
			for _, wall := range property.Must(pending[0].walls(t.Context())) {
				if next := pending[0].across(wall).canonical(); !seen[next] {
					seen[next], pending = true, append(pending, next)
				}
			}
		}
		if got != want {
			t.Errorf("r = %d: %d chambers in %d orbits, want %d", r, got, len(seen), want)
		}
	}
}
