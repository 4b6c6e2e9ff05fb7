package automorphism

import (
	"math/rand/v2"
	"slices"
)

// sampleSize is how many random elements stand for a group. Should they generate less, that only loses symmetry.
const sampleSize = 24

// Subgroup is given by some of its elements, of which none is the identity. The trivial group has none.
type Subgroup [][]uint16

// Sample returns elements of the group, drawn uniformly and always the same.
func (g *Group) Sample() (sample Subgroup) {
	random := rand.New(rand.NewPCG(0, 0))
	for range sampleSize {
		sample = sample.with(g.Random(random))
	}
	return sample
}

// Random returns an element, each with the same probability, as the image of every column.
func (g *Group) Random(random *rand.Rand) []uint16 {
	element := identity(len(g.projection))
	for _, l := range g.chain {
		element = compose(element, l.transversal[random.IntN(len(l.transversal))])
	}
	return element
}

func (s Subgroup) with(element []uint16) Subgroup {
	for j, image := range element {
		if int(image) != j {
			return append(s, element)
		}
	}
	return s
}

// Fix returns, for each place to which a column can go, an element that takes it there, and the stabilizer of the
// column. The first element is the identity, which is nil.
func (s Subgroup) Fix(column int) (elements [][]uint16, stabilizer Subgroup) {
	if !slices.ContainsFunc(s, func(element []uint16) bool { return int(element[column]) != column }) {
		return [][]uint16{nil}, s
	}
	n := len(s[0])
	elements = transversal(n, column, s)
	leadingTo := make([][]uint16, n)
	for _, element := range elements {
		leadingTo[element[column]] = element
	}
	// Schreier's lemma has a generator for each place and element. One random place for each element stands for them.
	random := rand.New(rand.NewPCG(uint64(column), uint64(len(elements))))
	for k := range sampleSize {
		element := compose(s[k%len(s)], elements[random.IntN(len(elements))])
		stabilizer = stabilizer.with(compose(inverse(leadingTo[element[column]]), element))
	}
	elements[0] = nil
	return elements, stabilizer
}

// Orbit returns the places to which a column can go.
func (s Subgroup) Orbit(column int) []int {
	orbit := []int{column}
	for i := 0; i < len(orbit); i++ {
		for _, element := range s {
			if place := int(element[orbit[i]]); !slices.Contains(orbit, place) {
				orbit = append(orbit, place)
			}
		}
	}
	return orbit
}

func identity(n int) []uint16 {
	element := make([]uint16, n)
	for j := range element {
		element[j] = uint16(j)
	}
	return element
}

// compose returns the element that acts as first and then as after.
func compose[P ~[]E, E int | uint16](after P, first []uint16) []uint16 {
	product := make([]uint16, len(first))
	for j, image := range first {
		product[j] = uint16(after[image])
	}
	return product
}

func inverse(element []uint16) []uint16 {
	result := make([]uint16, len(element))
	for j, image := range element {
		result[image] = uint16(j)
	}
	return result
}
