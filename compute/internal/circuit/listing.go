package circuit

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// A Listing keeps vectors in their narrow integers, in the order of lattice.Sort.
type Listing struct {
	n       int
	vectors []vector
	order   []listed
}

type listed struct {
	degree lattice.Int
	id     int
}

// Len returns the number of vectors.
func (l *Listing) Len() int { return len(l.order) }

// All yields the vectors in one buffer, which must not be changed.
func (l *Listing) All(yield func(lattice.Vector) bool) {
	m := make(lattice.Vector, l.n)
	for _, next := range l.order {
		l.vectors[next.id].read(m)
		if !yield(m) {
			return
		}
	}
}

// Degrees yields the degree of each vector.
func (l *Listing) Degrees(yield func(lattice.Int) bool) {
	for _, next := range l.order {
		if !yield(next.degree) {
			return
		}
	}
}

// list turns the vectors of a complete description into those of the problem.
func (p Problem) list(ctx context.Context, d *description) (*Listing, error) {
	l := &Listing{n: p.N, vectors: make([]vector, 0, len(d.vectors)), order: make([]listed, 0, len(d.vectors))}
	hasMinus := slices.Contains(p.Signs, Minus)
	for _, whole := range d.vectors {
		v := whole.leading(p.N)
		reversible := d.symmetric || d.isReversible(whole)
		if hasMinus {
			m := v.unpacked()
			p.negateMinusColumns(m)
			v = newVector(m)
		}
		switch {
		case d.symmetric && p.WithNegatives:
			l.add(newVector(v.unpacked().Neg()))
		case p.WithNegatives || !reversible || v.isUpright():
		case d.symmetric:
			v.negate()
		default:
			continue // its negative is among the vectors
		}
		l.add(v)
	}
	return l, work.Sort(ctx, l.order, func(a, b listed) int {
		if c := a.degree.Cmp(b.degree); c != 0 {
			return c
		}
		return l.vectors[b.id].compare(l.vectors[a.id])
	})
}

func (l *Listing) add(v vector) {
	l.order = append(l.order, listed{v.degree(), len(l.vectors)})
	l.vectors = append(l.vectors, v)
}
