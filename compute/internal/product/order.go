package product

import (
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/lift"
	"github.com/fiberlift/fiberlift/compute/internal/order"
)

// factorOrders returns preorders on the factors with which costs is compatible in the sense of §4.
// There are such exactly if each row ties the Quads, so that it is a sum of rows on the factors.
func (w *Whole) factorOrders(costs, image order.Preorder) ([]order.Preorder, bool) {
	orders := make([]order.Preorder, len(w.Factors))
	if lift.Tied(costs, w.Along.System.Lattice.Basis) {
		return orders, true
	}
	for i, p := range w.Projections {
		orders[i] = order.Pullback(image, p.Map, len(w.gradings[i]))
	}
	for _, cost := range costs {
		rest := cost
		for i := range orders {
			part := w.alongFactor(rest, i)
			orders[i], rest = append(orders[i], part), rest.Sub(lattice.Pick(part, w.Psi(i)))
		}
		if !rest.IsZero() {
			return nil, false
		}
	}
	return orders, true
}

// alongFactor reads a row of the product along one factor, with the others at the first column of each class.
func (p *Product) alongFactor(row lattice.Vector, factor int) lattice.Vector {
	part, tuple := make(lattice.Vector, len(p.gradings[factor])), make([]int, len(p.gradings))
	for j, a := range p.gradings[factor] {
		for i := range tuple {
			tuple[i] = p.members[i][a][0]
		}
		tuple[factor] = j
		part[j] = row[p.Column(tuple)]
	}
	return part
}
