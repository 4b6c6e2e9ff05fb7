// Package pfi intersects the projected fibers of the factors of a toric fiber product (§4.2).
package pfi

import (
	"context"

	"github.com/fiberlift/fiberlift/compute/internal/fiber"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/product"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// Factors gives the projected fibers of the factors of a toric fiber product.
type Factors struct {
	// Fibers, Maps and Moves have an entry for each factor.
	Fibers []fiber.Family
	Maps   []lattice.Matrix
	Moves  []lattice.Matrix
	// PF are the images of the moves.
	PF lattice.Matrix

	// lifts has the image of each move of each factor, counted from 1.
	lifts   [][]int
	columns *product.Product
}

// New prepares factors with t classes, and a set of moves for each.
func New(factors []product.Factor, t int, moves []lattice.Matrix) (p *Factors, err error) {
	p = &Factors{Moves: moves}
	for _, f := range factors {
		p.Fibers = append(p.Fibers, fiber.Family{B: f.Matrix, N: len(f.Grading)})
		p.Maps = append(p.Maps, product.GradingMap(f.Grading, t))
	}
	p.PF, p.lifts = fiber.PFMoves(moves, p.Maps)
	p.columns, err = product.Columns(factors, t)
	return p, err
}

// Margins returns the margins of all factors for a table of the product.
func (p *Factors) Margins(table lattice.Vector) (margins lattice.Vector) {
	for k, s := range p.Fibers {
		margins = append(margins, s.B.Apply(Part(table, p.columns.Psi(k), s.N))...)
	}
	return margins
}

// Part returns ψ of a table of the product: the table of a factor with n columns.
func Part(table lattice.Vector, psi []int, n int) lattice.Vector {
	part := make(lattice.Vector, n)
	for column, j := range psi {
		part[j] = part[j].Add(table[column])
	}
	return part
}

// Project lists the fiber of each factor, and projects its graph without the PF moves that are off.
// No fiber may have more points than limit, or more entries than maxEntries.
func (p *Factors) Project(
	ctx context.Context, margins lattice.Vector, off []bool, limit, maxEntries int, o work.Options,
) (fibers []lattice.Matrix, images []fiber.Image, err error) {
	for k, s := range p.Fibers {
		points, err := s.List(ctx, nil, margins[:len(s.B)], min(limit, maxEntries/s.N), o)
		if err != nil {
			return nil, nil, err
		}
		image, err := fiber.ImageOf(ctx, points, func(visit func(fiber.Edge, bool)) error {
			return fiber.NewGraph(points, p.Moves[k]).Edges(ctx, func(e fiber.Edge) {
				g := p.lifts[k][e.Move]
				visit(e, g > 0 && !off[g-1])
			})
		}, p.Maps[k], p.lifts[k])
		if err != nil {
			return nil, nil, err
		}
		fibers, images, margins = append(fibers, points), append(images, image), margins[len(s.B):]
	}
	return fibers, images, nil
}

// Glue returns a table of the product that has these tables of the factors, as in the proof of Lemma 31.
// Where one table has less in a class than another, it is padded.
func (p *Factors) Glue(tables lattice.Matrix) lattice.Vector {
	glued, left := make(lattice.Vector, p.columns.N), tables.Clone()
	for class := range p.Maps[0] {
		for {
			tuple := make([]int, len(left))
			var amount lattice.Int
			for k, table := range left {
				tuple[k] = lattice.Lead(p.Maps[k][class])
				for j, x := range table {
					if x.Sign() > 0 && !p.Maps[k][class][j].IsZero() {
						tuple[k] = j
						if amount.IsZero() || x.Cmp(amount) < 0 {
							amount = x
						}
						break
					}
				}
			}
			if amount.IsZero() {
				break
			}
			column := p.columns.Column(tuple)
			glued[column] = glued[column].Add(amount)
			for k, j := range tuple {
				left[k][j] = left[k][j].Sub(amount)
			}
		}
	}
	return glued
}

// SideBySide returns the fibers whose points are a table of each factor, all with the same image, and the map to it.
func (p *Factors) SideBySide() (all fiber.Family, phi lattice.Matrix) {
	for _, s := range p.Fibers {
		all.N += s.N
	}
	start := 0
	place := func(row lattice.Vector) lattice.Vector {
		wide := make(lattice.Vector, all.N)
		copy(wide[start:], row)
		return wide
	}
	phi = lattice.Map(p.Maps[0], place)
	for k, s := range p.Fibers {
		all.B = append(all.B, lattice.Map(s.B, place)...)
		for class, row := range p.Maps[k] {
			all.B = append(all.B, place(row).Sub(phi[class]))
		}
		start += s.N
	}
	return all, phi
}
