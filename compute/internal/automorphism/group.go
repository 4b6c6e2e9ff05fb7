package automorphism

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/fiber"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

const (
	// MaxColumns bounds the matrices of [OfMatrix], whose memory grows as the square of the columns.
	MaxColumns = 2048
	// groupRefinements bounds the search for a group, in passes over all edges.
	groupRefinements = 2000
	// maxChainEntries bounds the memory of the chain. A larger group is cut down to a stabilizer.
	maxChainEntries = 1 << 25
)

// Group is a group of permutations of the columns of a matrix that keep its kernel, and so permute its fibers.
type Group struct {
	Generators []Permutation

	// chain leads from the group down to the identity, fixing one more column at each link.
	chain []link
	// projection is onto the rows, modulo the prime. Its image is determined by the entries at the pivots.
	projection [][]uint64
	pivots     []int
}

// link has an element for each column to which base can go while the earlier bases stay.
type link struct {
	base        int
	transversal [][]uint16
	// weights are equal on each orbit of the group that fixes base too.
	weights []uint64
}

// OfMatrix returns the symmetries of a matrix with n ≤ MaxColumns columns, or a subgroup if the search runs into its
// bound. It returns nil in the rare case that the prime does not suit the matrix.
func OfMatrix(ctx context.Context, a lattice.Matrix, n int) (*Group, error) {
	form, err := lattice.Hermite(ctx, a, n)
	if err != nil {
		return nil, err
	}
	g := &Group{projection: projection(lattice.Lattice{N: n, Basis: form})}
	for _, row := range form {
		pivot := lattice.Lead(row)
		if row[pivot].Mod(lattice.NewInt(prime)).IsZero() {
			return nil, nil
		}
		g.pivots = append(g.pivots, pivot)
	}
	if g.projection == nil {
		return nil, nil
	}
	keeps := func(p Permutation) bool {
		return !slices.ContainsFunc(form, func(row lattice.Vector) bool { return !inSpan(lattice.Pick(row, p), form, g.pivots) })
	}
	finder := &Finder{edges: g.projection, keeps: keeps, checkWork: n * n}
	g.buildChain(finder.search(make([]int, n), groupRefinements*n*n, ctx.Done()))
	return g, ctx.Err()
}

// inSpan reports whether v, which it changes, is a rational combination of rows in echelon form.
func inSpan(v lattice.Vector, form lattice.Matrix, pivots []int) bool {
	for i, row := range form {
		pivot, entry := row[pivots[i]], v[pivots[i]]
		if entry.IsZero() {
			continue
		}
		if !entry.Mod(pivot).IsZero() {
			v = v.Scale(pivot)
		}
		lattice.AddMultiple(v, v[pivots[i]].Div(pivot).Neg(), row)
	}
	return v.IsZero()
}

// buildChain takes the stabilizers that the search completed. It found each in full, so its generators are strong.
func (g *Group) buildChain(s *search) {
	n, entries := len(s.classes), 0
	for _, st := range s.stabilizers {
		l := link{base: st.base, transversal: transversal(n, st.base, s.found[:st.generators])}
		entries += n * len(l.transversal)
		if entries > maxChainEntries {
			break
		}
		for _, orbit := range g.Orbits().Of {
			l.weights = append(l.weights, mix(uint64(orbit), 2))
		}
		g.Generators = s.found[:st.generators]
		g.chain = append(g.chain, l)
	}
	slices.Reverse(g.chain)
}

// transversal returns an element for each column to which the generators can take base, the identity first.
func transversal[P ~[]E, E int | uint16](n, base int, generators []P) [][]uint16 {
	found, reached := [][]uint16{identity(n)}, make([]bool, n)
	reached[base] = true
	for i := 0; i < len(found); i++ {
		for _, p := range generators {
			if target := p[found[i][base]]; !reached[target] {
				reached[target] = true
				found = append(found, compose(p, found[i]))
			}
		}
	}
	return found
}

// Order returns the number of elements.
func (g *Group) Order() lattice.Int {
	order := lattice.NewInt(1)
	for _, l := range g.chain {
		order = order.Mul(lattice.NewInt(len(l.transversal)))
	}
	return order
}

// Orbits returns the orbits of the columns.
func (g *Group) Orbits() fiber.Partition {
	forest := fiber.NewForest(len(g.projection))
	for _, p := range g.Generators {
		for j, image := range p {
			forest.Join(j, image)
		}
	}
	return forest.Partition()
}
