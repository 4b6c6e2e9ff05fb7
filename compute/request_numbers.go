package compute

import (
	"strconv"

	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
)

// maxExponentDigits bounds the digits that the exponents of one field stand for. Five bytes, 1e999, are a thousand.
const maxExponentDigits = 10_000_000

// checkNumbers refuses the JSON of a field whose numbers would take long to read. A result's may have any length.
func checkNumbers(field string, text []byte) error {
	isDigit := func(c byte) bool { return '0' <= c && c <= '9' }
	exponents := 0
	for start := 0; start < len(text); start++ {
		end := start
		for end < len(text) && isDigit(text[end]) {
			end++
		}
		if end-start > integer.MaxDigits {
			return fault.Limit("%s: a number has %d digits; the limit is %d", field, end-start, integer.MaxDigits)
		}
		// A longer exponent is refused where it is read.
		if end > start && end-start <= 3 && endsInExponentMark(text[:start]) {
			exponent, _ := strconv.Atoi(string(text[start:end]))
			exponents += exponent
		}
		start = end
	}
	if exponents > maxExponentDigits {
		return fault.Limit("%s: written without exponents, the numbers have %d digits; the limit is %d", field, exponents, maxExponentDigits)
	}
	return nil
}

// endsInExponentMark reports whether text ends like 1e or 1.E-.
func endsInExponentMark(text []byte) bool {
	last := len(text) - 1
	if last >= 0 && (text[last] == '+' || text[last] == '-') {
		last--
	}
	if last < 1 || text[last] != 'e' && text[last] != 'E' {
		return false
	}
	before := text[last-1]
	return before == '.' || '0' <= before && before <= '9'
}
