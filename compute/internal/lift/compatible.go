package lift

import (
	"context"
	"fmt"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/order"
)

// IncompatibleError says that no preorder on the image is compatible with the costs (Definition 13).
type IncompatibleError struct {
	// Up and Down are moves with the same image, which is not 0. The first raises the cost and the second lowers it.
	Up, Down, Image lattice.Vector
	// Row is the cost row that tells them apart, and Depth the place of the map in a chain. Both count from 0.
	Row, Depth int
}

func (e *IncompatibleError) Error() string {
	return fmt.Sprintf("the moves %v and %v both project to %v, but cost row %d rises along the first and falls along the second",
		e.Up, e.Down, e.Image, e.Row+1)
}

// ImageOrder returns the preorder on the image that is compatible with costs, or an [*IncompatibleError].
// There is one exactly if no row tells kernel moves apart until the rows before it have ordered the image totally.
func (p *Projection) ImageOrder(ctx context.Context, costs order.Preorder) (order.Preorder, error) {
	if Tied(costs, p.System.Lattice.Basis) {
		return nil, nil
	}
	forms, err := newForms(ctx, p.Image)
	if err != nil {
		return nil, err
	}
	var image order.Preorder
	preimages, ties := lattice.Map(p.Image.Basis, p.Preimage), p.Image
	for row, cost := range costs {
		if len(ties.Basis) == 0 {
			break
		}
		if at := slices.IndexFunc(p.Kernel.Basis, func(m lattice.Vector) bool { return !m.Dot(cost).IsZero() }); at >= 0 {
			return nil, p.incompatible(row, cost, ties.Basis[0], p.Kernel.Basis[at])
		}
		image = append(image, forms.with(preimages.Apply(cost)))
		if ties, err = ties.Meet(ctx, lattice.Matrix(image[row:])); err != nil {
			return nil, err
		}
	}
	return image, nil
}

// incompatible adds multiples of a kernel move to a preimage of g until the cost has either sign.
func (p *Projection) incompatible(row int, cost, g, kernelMove lattice.Vector) error {
	if kernelMove.Dot(cost).Sign() < 0 {
		kernelMove = kernelMove.Neg()
	}
	m, one, unit := p.Preimage(g), lattice.NewInt(1), kernelMove.Dot(cost)
	up, down := one.Sub(m.Dot(cost).Div(unit)), m.Dot(cost).Neg().Div(unit).Sub(one)
	return &IncompatibleError{Up: m.Add(kernelMove.Scale(up)), Down: m.Add(kernelMove.Scale(down)), Image: g, Row: row}
}

// Compatible builds a preorder on ℤⁿ that is compatible with φ: it compares images by imageCosts, and points with the
// same image by within. A tie between different images would force ties within them, so unless within is empty the
// coordinates of the image break the ties of imageCosts on the lattice image.
func Compatible(ctx context.Context, phi lattice.Matrix, image lattice.Lattice, imageCosts, within order.Preorder) (order.Preorder, error) {
	ties, err := image.Meet(ctx, lattice.Matrix(imageCosts))
	for a := 0; err == nil && len(within) > 0 && len(ties.Basis) > 0; a++ {
		if unit := (order.Preorder{lattice.Unit(image.N, a)}); !Tied(unit, ties.Basis) {
			imageCosts = slices.Concat(imageCosts, unit)
			ties, err = ties.Meet(ctx, lattice.Matrix(unit))
		}
	}
	return slices.Concat(order.Pullback(imageCosts, phi, phi.Width()), within), err
}

// Tied reports whether the preorder is zero on the lattice that the moves generate.
func Tied(costs order.Preorder, moves lattice.Matrix) bool {
	return !slices.ContainsFunc(moves, func(m lattice.Vector) bool { return costs.Sign(m) != 0 })
}

// Oriented returns one move for each pair ±m but 0, sorted: the one with m⁺ ≻ m⁻, or in a tie the upright one.
func Oriented(moves lattice.Matrix, costs order.Preorder) lattice.Matrix {
	moves = lattice.Unsigned(moves)
	if len(costs) == 0 {
		return moves
	}
	for i, m := range moves {
		if costs.Sign(m) < 0 {
			moves[i] = m.Neg()
		}
	}
	lattice.Sort(moves)
	return moves
}
