package automorphism

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// MaxMargin bounds the margins of the tables that a [Canonizer] takes. Margins that agree modulo the prime are then equal.
const MaxMargin = prime / 2

// Canonizer tells the orbits of fibers apart. Each goroutine needs its own.
//
// The projection of a table onto the rows depends only on its fiber, and the group permutes its entries. The canonical
// form is one image of that vector, chosen link by link in a way that only depends on the orbit (after Linton,
// "Finding the Smallest Image of a Set").
type Canonizer struct {
	*Group
	// Work counts the entries that have been looked at.
	Work int

	sums         []uint64
	images, next []image
	spare        [][]uint32
	key          []byte
}

// image is the vector as so many elements of the group have left it.
type image struct {
	colours  []uint32
	elements lattice.Int
}

// Canonizer returns a new one.
func (g *Group) Canonizer() *Canonizer {
	return &Canonizer{Group: g, sums: make([]uint64, len(g.projection))}
}

// Key takes a table as the list of its columns, with repeats. Two tables have the same key exactly if a symmetry takes
// the fiber of one to that of the other. The key is valid until the next call. It also returns the order of the
// fiber's stabilizer.
func (c *Canonizer) Key(table []int) (key []byte, stabilizer lattice.Int) {
	c.images = append(c.release(c.images), image{c.project(table), lattice.NewInt(1)})
	for i := range c.chain {
		c.descend(&c.chain[i])
	}
	c.key = c.key[:0]
	for _, j := range c.pivots {
		c.key = binary.LittleEndian.AppendUint32(c.key, c.images[0].colours[j])
	}
	return c.key, c.images[0].elements
}

// project returns the projection of a table, scrambled one to one so that weighted sums tell its images apart.
func (c *Canonizer) project(table []int) []uint32 {
	clear(c.sums)
	for _, column := range table {
		for j, x := range c.projection[column] {
			c.sums[j] += x
		}
	}
	colours := c.vector()
	for j, sum := range c.sums {
		x := uint32(sum%prime) * 0x9e3779b1
		colours[j] = (x ^ x>>15) * 0x85ebca6b
	}
	c.Work += len(table) * len(colours)
	return colours
}

// descend brings each column of the rarest colour to the base, and keeps the images of least weighted sum, sorted.
func (c *Canonizer) descend(l *link) {
	least := uint64(math.MaxUint64)
	for _, from := range c.images {
		colour := l.rarest(from.colours)
		for _, t := range l.transversal {
			if from.colours[t[l.base]] != colour {
				continue
			}
			to, sum := c.vector(), uint64(0)
			for j, source := range t {
				to[j] = from.colours[source]
				sum += uint64(to[j]) * l.weights[j]
			}
			c.Work += len(t)
			if sum > least {
				c.spare = append(c.spare, to)
				continue
			}
			if sum < least {
				least = sum
				c.next = c.release(c.next)
			}
			c.next = append(c.next, image{to, from.elements})
		}
	}
	slices.SortFunc(c.next, func(a, b image) int { return slices.Compare(a.colours, b.colours) })
	c.images = c.release(c.images)
	for _, to := range c.next {
		last := len(c.images) - 1
		if last < 0 || !slices.Equal(c.images[last].colours, to.colours) {
			c.images = append(c.images, to)
			continue
		}
		c.images[last].elements = c.images[last].elements.Add(to.elements)
		c.spare = append(c.spare, to.colours)
	}
	c.next = c.next[:0]
}

// rarest returns a colour that few columns in the orbit of the base have. Colours are counted by their first byte.
func (l *link) rarest(colours []uint32) uint32 {
	var counts [256]uint16
	for _, t := range l.transversal {
		counts[colours[t[l.base]]>>24]++
	}
	least := uint64(math.MaxUint64)
	for _, t := range l.transversal {
		colour := colours[t[l.base]]
		least = min(least, uint64(counts[colour>>24])<<32|uint64(colour))
	}
	return uint32(least)
}

func (c *Canonizer) vector() []uint32 {
	if len(c.spare) == 0 {
		return make([]uint32, len(c.sums))
	}
	v := c.spare[len(c.spare)-1]
	c.spare = c.spare[:len(c.spare)-1]
	return v
}

// release frees the vectors of a list, and returns it empty.
func (c *Canonizer) release(images []image) []image {
	for _, i := range images {
		c.spare = append(c.spare, i.colours)
	}
	return images[:0]
}
