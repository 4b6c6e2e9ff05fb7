// Package rational reads the fractions that users type, and turns rows of them into integers.
package rational

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/internal/lazy"
)

// The exponent is kept short because 1e999999999 would be written out in full.
var syntax = lazy.Regexp(`^[+-]?(\d+/\d+|(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?)$`)

// Parse reads an integer, a decimal or a fraction such as -1/3.
func Parse(s string) (*big.Rat, error) {
	if len(s) > integer.MaxDigits {
		return nil, fault.Limit("a number has %d digits; the limit is %d", len(s), integer.MaxDigits)
	}
	if syntax().MatchString(s) {
		// The two parts are read apart because big.Rat takes the 010 of 010/3 for octal.
		top, bottom, isFraction := strings.Cut(s, "/")
		value, ok := new(big.Rat).SetString(top)
		if ok && !isFraction {
			return value, nil
		}
		if divisor, valid := new(big.Rat).SetString(bottom); ok && valid && divisor.Sign() != 0 {
			return value.Quo(value, divisor), nil
		}
	}
	return nil, fmt.Errorf("%.40q is not a number or a fraction", s)
}

// Cleared multiplies a row by the least common multiple of its denominators.
func Cleared(row []*big.Rat) lattice.Vector {
	common := lattice.NewInt(1)
	for _, x := range row {
		d := lattice.FromBig(x.Denom())
		common = common.Mul(d.Div(lattice.GCD(common, d)))
	}
	cleared := make(lattice.Vector, len(row))
	for j, x := range row {
		cleared[j] = lattice.FromBig(x.Num()).Mul(common).Div(lattice.FromBig(x.Denom()))
	}
	return cleared
}
