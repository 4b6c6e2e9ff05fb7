package format

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/lazy"
)

var (
	thousands  = lazy.Regexp(`^[+-]?[1-9]\d{0,2}\.000$`)
	scientific = lazy.Regexp(`^[+-]?\d(?:\.(\d*))?[eE]\+?(\d{1,3})$`)
)

// Integer reads one entry of a matrix. It takes 12.0 and 1.2e+01, which numerical programs write, but no form in
// which digits may have been lost or that reads differently from country to country.
func Integer(word string) (compute.Int, error) {
	word = plainMinus(word)
	if !strings.ContainsAny(word, ".eE") {
		return compute.ParseInt(word)
	}
	if thousands().MatchString(word) {
		whole := strings.TrimSuffix(word, ".000")
		return compute.Int{}, fmt.Errorf("%s may mean %s or %s000; write it without the point", word, whole, whole)
	}
	if parts := scientific().FindStringSubmatch(word); parts != nil {
		if exponent, _ := strconv.Atoi(parts[2]); parts[1] != "" && len(parts[1]) < exponent {
			return compute.Int{}, fmt.Errorf("%.40s may have been rounded; write all its digits", word)
		}
		if value, err := compute.ParseRational(word); err == nil && !strings.Contains(value.String(), "/") {
			word = value.String()
		}
	}
	return compute.ParseInt(word)
}

// Rational reads one entry of a cost row: an integer, a decimal or a fraction.
func Rational(word string) (compute.Rational, error) { return compute.ParseRational(plainMinus(word)) }

// plainMinus replaces the minus sign of typeset text.
func plainMinus(word string) string {
	for _, minus := range []string{"−", "–"} {
		if digits, ok := strings.CutPrefix(word, minus); ok {
			return "-" + digits
		}
	}
	return word
}

// Sign reads one entry of a .sign file.
func Sign(word string) (int, error) {
	sign, err := strconv.Atoi(plainMinus(word))
	if err != nil {
		return 0, fmt.Errorf("%.40q is not a sign: 1 is non-negative, -1 non-positive, 0 free and 2 both", word)
	}
	return sign, nil
}

// Relation reads one entry of a .rel file. Old files have numbers.
func Relation(word string) (string, error) {
	switch plainMinus(word) {
	case "<", "<=", "≤", "-1":
		return "<", nil
	case ">", ">=", "≥", "1":
		return ">", nil
	case "=", "==", "0":
		return "=", nil
	}
	return "", fmt.Errorf("%.40q is not a relation; choose <, > or =", word)
}

// Bound reads one entry of a .lb or .ub file. A * is no bound, and gives nil.
func Bound(word string) (*compute.Int, error) {
	if word == "*" {
		return nil, nil
	}
	bound, err := Integer(word)
	return &bound, err
}
