package compute

import (
	"math/big"
	"strconv"
	"strings"

	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/order"
	"github.com/fiberlift/fiberlift/compute/internal/rational"
)

// The numbers are those of package integer, which documents their methods.
type (
	// Int is an immutable integer of any size, and a plain number in JSON.
	Int = integer.Int
	// Vector is a slice of [Int]: a table, a point or a move.
	Vector = integer.Vector
	// Matrix is a slice of [Vector], its rows.
	Matrix = integer.Matrix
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

// ParseRational reads an integer, a decimal or a fraction such as -1/3.
func ParseRational(s string) (Rational, error) {
	value, err := rational.Parse(s)
	return Rational{value}, err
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
		fractions := make([]*big.Rat, len(row))
		for j, x := range row {
			fractions[j] = x.rat()
		}
		rows[i] = rational.Cleared(fractions)
	}
	return rows
}

// at returns the cost of a point under each row.
func (c Costs) at(point Vector) []Rational {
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

func (r *Request) preorder() order.Preorder { return order.Preorder(r.Costs.integral()) }

// listed returns rows in a form that JSON writes as a list, even if there are none.
func listed(rows Matrix) Matrix { return append(Matrix{}, rows...) }

// shifted converts between the indices from 0 of the engine and those from 1 of requests and results.
func shifted(rows [][]int, by int) [][]int {
	moved := make([][]int, len(rows))
	for i, row := range rows {
		moved[i] = make([]int, len(row))
		for k, x := range row {
			moved[i][k] = x + by
		}
	}
	return moved
}

func fromOne(fromZero []int) []int { return shifted([][]int{fromZero}, 1)[0] }
