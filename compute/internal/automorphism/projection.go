package automorphism

import (
	"math/big"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

const prime = 1<<31 - 1

// projection returns the matrix of the orthogonal projection onto the span of l, modulo the prime.
// It returns nil in the rare case that Gram–Schmidt meets a vector of length 0 there.
func projection(l lattice.Lattice) [][]uint64 {
	p := make([][]uint64, l.N)
	for i := range p {
		p[i] = make([]uint64, l.N)
	}
	for _, row := range l.Basis {
		v := make([]uint64, l.N)
		for i, x := range row {
			residue, _ := x.Mod(lattice.NewInt(prime)).Int64()
			v[i] = uint64(residue)
		}
		// The part of v at right angles to the rows before it adds its own projection.
		normal := make([]uint64, l.N)
		for i := range normal {
			normal[i] = (v[i] + prime - dot(p[i], v)) % prime
		}
		inverse := new(big.Int).ModInverse(new(big.Int).SetUint64(dot(normal, normal)), big.NewInt(prime))
		if inverse == nil {
			return nil
		}
		for i, x := range normal {
			factor := x * inverse.Uint64() % prime
			for j, y := range normal {
				p[i][j] = (p[i][j] + factor*y) % prime
			}
		}
	}
	return p
}

func dot(v, w []uint64) (sum uint64) {
	for i, x := range v {
		sum += x * w[i] % prime
	}
	return sum % prime
}
