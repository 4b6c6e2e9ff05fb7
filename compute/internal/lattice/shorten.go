package lattice

import (
	"context"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
)

// Exact LLL takes time of the fourth power of the rank; above this rank only pairs of rows are reduced.
const maxLLLRank = 100

// shorten replaces independent rows by a basis of short vectors of the same lattice.
func shorten(ctx context.Context, basis Matrix) error {
	if !exceeds(basis, 1) {
		return ctx.Err()
	}
	if len(basis) <= maxLLLRank {
		return lll(ctx, basis)
	}
	return reducePairs(ctx, basis)
}

// reducePairs subtracts multiples of one row from another for as long as that shortens it.
func reducePairs(ctx context.Context, basis Matrix) error {
	for shorter := true; shorter; {
		shorter = false
		for i, b := range basis {
			if err := ctx.Err(); err != nil {
				return err
			}
			for j, v := range basis {
				shorter = j != i && shortenOnce(v, b) || shorter
			}
		}
	}
	return nil
}

// ShortenBy subtracts multiples of short rows from v, in place, for as long as that shortens it.
func ShortenBy(v Vector, rows Matrix) {
	for shorter := true; shorter; {
		shorter = false
		for _, b := range rows {
			shorter = shortenOnce(v, b) || shorter
		}
	}
}

func shortenOnce(v, b Vector) bool {
	product := b.Dot(v)
	if product.IsZero() {
		return false
	}
	norm := b.Dot(b)
	if product.Add(product).Abs().Cmp(norm) <= 0 {
		return false
	}
	AddMultiple(v, Nearest(product, norm).Neg(), b)
	return true
}

// gram is Gram–Schmidt in integers: d[i+1] is the Gram determinant of rows 0..i, and lambda[k][j] = d[j+1]·μ(k, j).
type gram struct {
	basis, lambda Matrix
	d             Vector
}

// lll is the integral form, due to de Weger, of the reduction of Lenstra, Lenstra and Lovász, with δ = 3/4.
func lll(ctx context.Context, basis Matrix) error {
	g := gram{basis: basis, d: NewVector(1)}
	for k := 0; k < len(basis); {
		if err := budget.Spend(ctx, 10+(k+1)*(len(basis[k])+k)); err != nil {
			return err
		}
		if k == len(g.lambda) {
			g.extend()
		}
		if k > 0 {
			g.sizeReduce(k, k-1)
			l := g.lambda[k][k-1]
			if swapped := g.d[k+1].Mul(g.d[k-1]).Add(l.Mul(l)); swapped.Mul(NewInt(4)).Cmp(g.d[k].Mul(g.d[k]).Mul(NewInt(3))) < 0 {
				g.swap(k, swapped.Div(g.d[k]))
				k--
				continue
			}
		}
		for j := k - 2; j >= 0; j-- {
			g.sizeReduce(k, j)
		}
		k++
	}
	return nil
}

func (g *gram) extend() {
	k := len(g.lambda)
	row := make(Vector, k+1)
	g.lambda = append(g.lambda, row)
	for j := range row {
		u := g.basis[k].Dot(g.basis[j])
		for i := range j {
			u = g.d[i+1].Mul(u).Sub(row[i].Mul(g.lambda[j][i])).Div(g.d[i])
		}
		row[j] = u
	}
	g.d = append(g.d, row[k])
}

func (g *gram) sizeReduce(k, j int) {
	q := Nearest(g.lambda[k][j], g.d[j+1]).Neg()
	AddMultiple(g.basis[k], q, g.basis[j])
	AddMultiple(g.lambda[k], q, g.lambda[j][:j])
	g.lambda[k][j] = g.lambda[k][j].Add(q.Mul(g.d[j+1]))
}

// swap exchanges rows k−1 and k, after which the Gram determinant of the first k rows is d.
func (g *gram) swap(k int, d Int) {
	g.basis[k], g.basis[k-1] = g.basis[k-1], g.basis[k]
	for j := range k - 1 {
		g.lambda[k][j], g.lambda[k-1][j] = g.lambda[k-1][j], g.lambda[k][j]
	}
	l := g.lambda[k][k-1]
	for _, row := range g.lambda[k+1:] {
		t := row[k]
		row[k] = g.d[k+1].Mul(row[k-1]).Sub(l.Mul(t)).Div(g.d[k])
		row[k-1] = d.Mul(t).Add(l.Mul(row[k])).Div(g.d[k+1])
	}
	g.d[k] = d
}
