package compute

import (
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

type (
	// Int is an immutable integer of any size, and a plain number in JSON. The zero value is 0.
	Int = lattice.Int
	// Vector is a table, a point or a move.
	Vector = lattice.Vector
	// Matrix is a list of rows.
	Matrix = lattice.Matrix
)

// NewInt returns x as an Int.
func NewInt(x int64) Int { return lattice.NewInt(x) }

// ParseInt reads a decimal integer. A fraction of zeros, as in 12.0, is allowed.
func ParseInt(s string) (Int, error) { return lattice.ParseInt(s) }

// NewVector returns the vector with these entries.
func NewVector(entries ...int64) Vector { return lattice.NewVector(entries...) }

// NewMatrix returns the matrix with these rows.
func NewMatrix(rows [][]int64) Matrix { return lattice.NewMatrix(rows) }

// Rational is an exact fraction. In JSON it is a number such as 2 or 0.5, or text such as "1/3". The zero value is 0.
type Rational struct{ value *big.Rat }

// The exponent is kept short because 1e999999999 would be written out in full.
var rationalSyntax = regexp.MustCompile(`^[+-]?(\d+/\d+|(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?)$`)

// ParseRational reads an integer, a decimal or a fraction such as -1/3.
func ParseRational(s string) (Rational, error) {
	if len(s) > lattice.MaxDigits {
		return Rational{}, fault.Limit("a number has %d digits; the limit is %d", len(s), lattice.MaxDigits)
	}
	if rationalSyntax.MatchString(s) {
		// The two parts are read apart because big.Rat takes the 010 of 010/3 for octal.
		top, bottom, isFraction := strings.Cut(s, "/")
		value, ok := new(big.Rat).SetString(top)
		if ok && !isFraction {
			return Rational{value}, nil
		}
		if divisor, valid := new(big.Rat).SetString(bottom); ok && valid && divisor.Sign() != 0 {
			return Rational{value.Quo(value, divisor)}, nil
		}
	}
	return Rational{}, fmt.Errorf("%.40q is not a number or a fraction", s)
}

func (r Rational) rat() *big.Rat {
	if r.value == nil {
		return new(big.Rat)
	}
	return r.value
}

// String writes r as an integer or as a fraction in lowest terms.
func (r Rational) String() string { return r.rat().RatString() }

// MarshalJSON writes an integer as a number and any other fraction as text.
func (r Rational) MarshalJSON() ([]byte, error) {
	if r.rat().IsInt() {
		return []byte(r.String()), nil
	}
	return strconv.AppendQuote(nil, r.String()), nil
}

// UnmarshalJSON reads a number, or text that holds a fraction.
func (r *Rational) UnmarshalJSON(data []byte) (err error) {
	*r, err = ParseRational(strings.Trim(string(data), `"`))
	return err
}

// Costs are the rows c1..cr of an additive preorder (§2), compared in order. With no rows it is the zero preorder.
type Costs [][]Rational

// NewCosts returns integer cost rows as Costs.
func NewCosts(rows Matrix) Costs {
	costs := make(Costs, len(rows))
	for i, row := range rows {
		for _, x := range row {
			costs[i] = append(costs[i], Rational{new(big.Rat).SetInt(x.Big())})
		}
	}
	return costs
}

// integral clears the denominators of each row, which leaves the preorder as it is.
func (c Costs) integral() Matrix {
	rows := make(Matrix, len(c))
	for i, row := range c {
		common := NewInt(1)
		for _, x := range row {
			d := lattice.FromBig(x.rat().Denom())
			common = common.Mul(d.Div(lattice.GCD(common, d)))
		}
		for _, x := range row {
			rows[i] = append(rows[i], lattice.FromBig(x.rat().Num()).Mul(common).Div(lattice.FromBig(x.rat().Denom())))
		}
	}
	return rows
}
