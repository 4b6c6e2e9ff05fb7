package relation

import (
	"math/big"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/rational"
)

// linear holds the coefficient of each name in a sum, and the constant term under "".
type linear map[string]*big.Rat

func (l linear) names() []string {
	var names []string
	for name := range l {
		if name != "" {
			names = append(names, name)
		}
	}
	return names
}

// add adds k·other to l in place.
func (l linear) add(k *big.Rat, other linear) linear {
	for name, x := range other {
		sum := new(big.Rat).Mul(k, x)
		if old := l[name]; old != nil {
			sum.Add(sum, old)
		}
		l[name] = sum
	}
	return l
}

func (l linear) minus(other linear) linear {
	return linear{}.add(big.NewRat(1, 1), l).add(big.NewRat(-1, 1), other)
}

// number returns the value of a sum without names, or nil.
func (l linear) number() *big.Rat {
	if len(l) == 1 {
		return l[""]
	}
	return nil
}

// row returns the coefficients of the variables, scaled to coprime integers.
func (l linear) row(column map[string]int) lattice.Vector {
	var places []int
	var exact []*big.Rat
	for name, x := range l {
		if j, ok := column[name]; ok {
			places, exact = append(places, j), append(exact, x)
		}
	}
	row := make(lattice.Vector, len(column))
	for k, x := range lattice.Primitive(rational.Cleared(exact)) {
		row[places[k]] = x
	}
	return row
}
