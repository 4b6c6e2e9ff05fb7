package core

import (
	"cmp"
	"math/big"
	"strconv"
	"strings"

	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/rational"
)

// Rational is an exact fraction. In JSON it is a number such as 2 or 0.5, or text such as "1/3". The zero value is 0.
type Rational struct{ value *big.Rat }

// ParseRational reads an integer, a decimal or a fraction such as -1/3.
func ParseRational(s string) (Rational, error) {
	value, err := rational.Parse(s)
	return Rational{value}, err
}

// NewRational returns a copy of x as a Rational.
func NewRational(x *big.Rat) Rational { return Rational{new(big.Rat).Set(x)} }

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

// UnmarshalJSON reads a number, or text that holds a fraction. What MarshalJSON wrote may have any length.
func (r *Rational) UnmarshalJSON(data []byte) (err error) {
	text := strings.Trim(string(data), `"`)
	*r, err = ParseRational(text)
	if len(text) <= integer.MaxDigits {
		return err
	}
	top, bottom, _ := strings.Cut(text, "/")
	var numerator, denominator integer.Int
	unread := cmp.Or(numerator.UnmarshalJSON([]byte(top)), denominator.UnmarshalJSON([]byte(cmp.Or(bottom, "1"))))
	if unread != nil || denominator.Sign() <= 0 {
		return err
	}
	r.value = new(big.Rat).SetFrac(numerator.Big(), denominator.Big())
	return nil
}

// Costs are the rows c1..cr of an additive preorder (§2), compared in order. With no rows it is the zero preorder.
type Costs [][]Rational

// NewCosts returns integer cost rows as Costs.
func NewCosts(rows integer.Matrix) Costs {
	costs := make(Costs, len(rows))
	for i, row := range rows {
		for _, x := range row {
			costs[i] = append(costs[i], Rational{new(big.Rat).SetInt(x.Big())})
		}
	}
	return costs
}

// Integral clears the denominators of each row, which leaves the preorder as it is.
func (c Costs) Integral() integer.Matrix {
	rows := make(integer.Matrix, len(c))
	for i, row := range c {
		fractions := make([]*big.Rat, len(row))
		for j, x := range row {
			fractions[j] = x.rat()
		}
		rows[i] = rational.Cleared(fractions)
	}
	return rows
}

// At returns the cost of a point under each row.
func (c Costs) At(point integer.Vector) []Rational {
	values := make([]Rational, len(c))
	for i, row := range c {
		sum := new(big.Rat)
		for j, x := range row {
			sum.Add(sum, new(big.Rat).Mul(x.rat(), new(big.Rat).SetInt(point[j].Big())))
		}
		values[i] = Rational{sum}
	}
	return values
}
