package format

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/lazy"
)

// spellingKey is the same for spellings that differ in case, width, or a final full stop.
func spellingKey(label string) string {
	key := strings.ToLower(norm.NFKC.String(label))
	if len(key) > 1 {
		return strings.TrimSuffix(key, ".")
	}
	return key
}

// wordsOf keeps the letters and digits of a text, with a space between the words.
func wordsOf(text string) string {
	return strings.Join(strings.FieldsFunc(spellingKey(text), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsNumber(r)
	}), " ")
}

func isOneOf(cell string, words ...string) bool { return slices.Contains(words, spellingKey(cell)) }

func isCountName(name string) bool {
	return isOneOf(name, "freq", "frequency", "count", "counts", "n")
}

// isMissing knows how R, spreadsheets, SAS and databases write a missing value.
func isMissing(cell string) bool {
	return len(cell) <= 4 && isOneOf(cell, "", "na", "n/a", "#n/a", "<na>", "nan", "null", ".", "?") ||
		strings.HasPrefix(cell, "#") && isOneOf(cell, "#div/0!", "#value!", "#ref!", "#name?", "#num!", "#null!")
}

// isMissingCount also takes the marks that printed tables have in an impossible cell; as labels they are real levels.
func isMissingCount(cell string) bool {
	return isMissing(cell) || isOneOf(cell, "-", "--", "–", "—", "*", "x")
}

// isTotal reports whether a label says that its row or column is a total.
func isTotal(label string) bool {
	key := strings.TrimSuffix(spellingKey(label), ":")
	for _, prefix := range []string{"grand ", "row ", "column ", "col ", "sub"} {
		key = strings.TrimPrefix(key, prefix)
	}
	return slices.Contains([]string{"total", "totals", "sum", "summe", "gesamt", "totale", "totaal", "σ", "∑", "合計", "合计", "итого"}, key)
}

// mayBeTotal reports whether a label is given to totals as well as to real levels.
func mayBeTotal(label string) bool {
	return isOneOf(label, "", "all", "n", "overall", "margin", "both") || slices.ContainsFunc(strings.Fields(label), isTotal)
}

var notePattern = lazy.Regexp(`(?i)^(?:#\s|##|\(\d+ rows\)$|\*|†|(?:sources?|notes?)\b|[^:]+:(?:\s|$))`)

// isNote reports whether a cell starts a comment, a footnote or a line such as "Exported: 3 May".
func isNote(cell string) bool { return notePattern().MatchString(cell) }

var (
	decimalNumber = lazy.Regexp(`^[+-]?(?:\d+[.,]?\d*|\.\d+)(?:[eE][+-]?\d{1,3})?$`)
	groupedNumber = lazy.Regexp(`^[1-9]\d{0,2}(?:(?:[ '’]\d{3})+(?:[.,]0+)?|(?:,\d{3})+(?:\.0+)?|(?:\.\d{3})+(?:,0+)?)$`)
	// eitherNumber is a thousand times larger in some countries than in others.
	eitherNumber = lazy.Regexp(`^[1-9]\d{0,2}[.,]\d{3}$`)
	groupedParts = lazy.Regexp(`^\d+(.)`)
)

func isDigits(cell string) bool { return cell != "" && strings.Trim(cell, "0123456789") == "" }

func isNumber(cell string) bool {
	if isDigits(cell) {
		return true
	}
	cell = plainMinus(norm.NFKC.String(cell))
	return decimalNumber().MatchString(cell) || groupedNumber().MatchString(cell)
}

// countReader reads the counts of one table, which together may show what a point or a comma means in them.
type countReader struct {
	// thousands is the mark known to group digits, and decimal the one known to start a fraction; 0 if none is.
	thousands, decimal byte
}

func newCountReader(cells []string) (c countReader) {
	plain, onlyZeros := false, true
	for _, cell := range cells {
		mark := strings.IndexAny(cell, ".,")
		switch {
		case mark < 0:
			plain = plain || isDigits(cell) && cell != "0"
			continue
		case eitherNumber().MatchString(cell):
		case groupedNumber().MatchString(cell) && isDigits(cell[:mark]):
			c.thousands = cell[mark]
		case decimalNumber().MatchString(cell):
			c.decimal = cell[mark]
		}
		onlyZeros = onlyZeros && cell[mark:] == ".000"
	}
	switch {
	case c.decimal != 0 || c.thousands != 0:
	case onlyZeros && !plain:
		c.decimal = '.'
	case plain:
		// Next to whole numbers 1,234 is one too. The same is not assumed of 1.234, which any program may write.
		c.thousands = ','
	}
	return c
}

// read returns the count in a cell, or noCount.
func (c countReader) read(cell string) (int64, error) {
	if len(cell) <= 12 && isDigits(cell) {
		return strconv.ParseInt(cell, 10, 64)
	} else if isMissingCount(cell) {
		return noCount, nil
	}
	number := plainMinus(norm.NFKC.String(cell))
	if groupedNumber().MatchString(number) {
		mark := groupedParts().FindStringSubmatch(number)[1]
		either := eitherNumber().MatchString(number)
		if either && mark[0] != c.thousands && mark[0] != c.decimal {
			return 0, fmt.Errorf("is %s, which is either fractional or has a mark for thousands; write it in digits alone", cell)
		} else if !either || mark[0] != c.decimal {
			number = strings.ReplaceAll(number, mark, "")
		}
	}
	value, err := strconv.ParseFloat(strings.Replace(number, ",", ".", 1), 64)
	switch {
	case !decimalNumber().MatchString(number) || err != nil && !errors.Is(err, strconv.ErrRange):
		return 0, fmt.Errorf("is %.40q, which is not a number", cell)
	case value < 0:
		return 0, fmt.Errorf("is %.40s, which is negative", cell)
	case value > compute.MaxTotal:
		return 0, tooLarge("is %.40s; the limit is %d", cell, compute.MaxTotal)
	// A spreadsheet's formula may leave an error in the last binary digit.
	case math.Abs(value-math.Round(value)) > 1e-15*value:
		return 0, fmt.Errorf("is %.40s, which is fractional; an exact test needs whole counts, not weights or percentages", cell)
	}
	return int64(math.Round(value)), nil
}
