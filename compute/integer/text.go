package integer

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
)

// MaxDigits bounds the length of an integer in the input. A result may have longer ones.
const MaxDigits = 10_000

// Parse reads a decimal integer with an optional sign. A fraction of zeros, as in 12.0, is allowed.
func Parse(s string) (Int, error) {
	if x, err := strconv.ParseInt(s, 10, 64); err == nil {
		return New(x), nil
	}
	if digits := len(strings.TrimPrefix(s, "-")); digits > MaxDigits {
		return Int{}, fault.Limit("a number has %d digits; the limit is %d", digits, MaxDigits)
	}
	whole, fraction, _ := strings.Cut(s, ".")
	x, ok := new(big.Int).SetString(whole, 10)
	if !ok || strings.Trim(fraction, "0") != "" {
		return Int{}, fmt.Errorf("%.40q is not an integer", s)
	}
	return own(x), nil
}

// AppendText appends a in decimal. It never fails.
func (a Int) AppendText(b []byte) ([]byte, error) { return a.appendDecimal(b), nil }

func (a Int) appendDecimal(b []byte) []byte {
	switch {
	case a.wide != nil:
		return a.wide.Append(b, 10)
	case uint64(a.small) < 10:
		return append(b, '0'+byte(a.small))
	}
	return strconv.AppendInt(b, a.small, 10)
}

// GobEncode lets checkpoints hold an Int.
func (a Int) GobEncode() ([]byte, error) { return a.appendDecimal(nil), nil }

// GobDecode reads what GobEncode wrote.
func (a *Int) GobDecode(data []byte) error {
	x := new(big.Int)
	err := x.UnmarshalText(data)
	*a = own(x)
	return err
}

// String returns a in decimal.
func (a Int) String() string { return string(a.appendDecimal(nil)) }

// MarshalJSON writes a as a JSON number, in full.
func (a Int) MarshalJSON() ([]byte, error) { return a.appendDecimal(nil), nil }

// UnmarshalJSON reads a JSON number that is an integer, of any length.
func (a *Int) UnmarshalJSON(data []byte) (err error) {
	if len(data) > 0 && data[0] == '"' {
		return fmt.Errorf("%.40s is text; write the integer without quotes", data)
	}
	digits, negative := strings.CutPrefix(string(data), "-")
	if len(digits) <= MaxDigits || strings.Trim(digits, "0123456789") != "" {
		*a, err = Parse(string(data))
		return err
	}
	x := fromDigits(digits)
	if negative {
		x.Neg(x)
	}
	*a = own(x)
	return nil
}

// fromDigits reads a long number by halves, since math/big takes quadratic time.
func fromDigits(digits string) *big.Int {
	if len(digits) <= MaxDigits {
		x, _ := new(big.Int).SetString(digits, 10)
		return x
	}
	low := len(digits) / 2
	x := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(low)), nil)
	x.Mul(x, fromDigits(digits[:len(digits)-low]))
	return x.Add(x, fromDigits(digits[len(digits)-low:]))
}

func (v Vector) appendJoined(b []byte, open byte, separator string, end byte) []byte {
	b = append(b, open)
	for i, x := range v {
		if i > 0 {
			b = append(b, separator...)
		}
		b = x.appendDecimal(b)
	}
	return append(b, end)
}

// String writes v as (1, -2, 1). Two vectors are equal exactly if their strings are.
func (v Vector) String() string { return string(v.appendJoined(nil, '(', ", ", ')')) }

// MarshalJSON writes v as a list of numbers.
func (v Vector) MarshalJSON() ([]byte, error) { return v.appendJoined(nil, '[', ",", ']'), nil }
