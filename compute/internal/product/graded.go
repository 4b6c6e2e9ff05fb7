package product

import (
	"context"
	"fmt"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/lift"
)

// Factor is a matrix with the class of each column.
type Factor struct {
	Matrix  lattice.Matrix
	Grading []int
}

// Graded is a list of factors over the same classes.
type Graded struct {
	Factors []Factor
	// Projections has the fibers of each factor with its φ. Equal factors share one.
	Projections []*lift.Projection
	// Order, if set, is passed to [Product.Renumber] when the product is written out.
	Order   [][]int
	classes int
}

// Grade prepares factors whose gradings are all onto 0..t−1.
func Grade(ctx context.Context, factors []Factor, t int) (*Graded, error) {
	g := &Graded{Factors: factors, classes: t}
	for i, f := range factors {
		same := slices.IndexFunc(factors[:i], func(other Factor) bool {
			return slices.Equal(f.Grading, other.Grading) && slices.EqualFunc(f.Matrix, other.Matrix, lattice.Vector.Equal)
		})
		if same >= 0 {
			g.Projections = append(g.Projections, g.Projections[same])
			continue
		}
		p, err := lift.OfMatrix(ctx, f.Matrix, GradingMap(f.Grading, t), len(f.Grading))
		if err != nil {
			return nil, err
		}
		g.Projections = append(g.Projections, p)
	}
	return g, nil
}

// FinestBase returns the matrix A of least codimension that grades every factor.
func (g *Graded) FinestBase(ctx context.Context) (lattice.Matrix, error) {
	var images lattice.Matrix
	for _, p := range g.Projections {
		images = append(images, p.Image.Basis...)
	}
	orthogonal, err := lattice.Kernel(ctx, images, g.classes)
	if err != nil {
		return nil, err
	}
	return lattice.Hermite(ctx, orthogonal.Basis, g.classes)
}

// NotGradedError says that a factor is not graded by A (Definition 26).
type NotGradedError struct {
	Factor int
	// Move is in the kernel of the factor, but its Image is not in the kernel of A.
	Move, Image lattice.Vector
}

func (e *NotGradedError) Error() string {
	return fmt.Sprintf("%v is in the kernel of factor %d, but its image %v is not in the kernel of the base", e.Move, e.Factor+1, e.Image)
}

// CheckBase gives a [*NotGradedError] unless a grades every factor.
func (g *Graded) CheckBase(a lattice.Matrix) error {
	for i, p := range g.Projections {
		for _, m := range p.System.Lattice.Basis {
			if image := p.Map.Apply(m); !a.Apply(image).IsZero() {
				return &NotGradedError{i, m, image}
			}
		}
	}
	return nil
}

// Whole is the product of graded factors, written out.
type Whole struct {
	*Graded
	*Product
	// B is the matrix of the product, and Along has its fibers with the map ξ.
	B     lattice.Matrix
	Along *lift.Projection
}

// Columns returns the numbering of the columns of the product of these factors.
func Columns(factors []Factor, t int) (*Product, error) {
	gradings := make([][]int, len(factors))
	for i, f := range factors {
		gradings[i] = f.Grading
	}
	return New(gradings, t)
}

// Multiply writes out the product.
func (g *Graded) Multiply(ctx context.Context) (w *Whole, err error) {
	w = &Whole{Graded: g}
	if w.Product, err = Columns(g.Factors, g.classes); err != nil {
		return nil, err
	}
	if g.Order != nil {
		w.Renumber(g.Order)
	}
	for i, f := range g.Factors {
		w.B = append(w.B, lattice.Columns(f.Matrix, w.Psi(i))...)
	}
	if w.Along, err = lift.OfMatrix(ctx, w.B, GradingMap(w.Xi(), g.classes), w.N); err != nil {
		return nil, err
	}
	return w, nil
}
