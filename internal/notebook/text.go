package notebook

import (
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/format"
	"github.com/fiberlift/fiberlift/internal/lazy"
)

// noRows is typed for an empty list of moves, which a blank field would leave to the operation.
const noRows = "none"

// listRule is the line between the matrices of a list.
var listRule = lazy.Regexp(`(?m)^[ \t]*-{3,}[ \t]*$`)

// parse reads the text of a field into target, which points at a field of a request.
func parse(text string, target any) (err error) {
	word := strings.TrimSpace(text)
	switch v := target.(type) {
	case *string:
		*v = word
	case *bool:
		*v, err = strconv.ParseBool(word)
	case *int:
		*v, err = parseSmall(word)
	case *compute.Vector:
		*v, err = format.ParseVector(text)
	case *compute.Matrix:
		*v, err = parseMatrix(text)
	case *compute.Costs:
		*v, err = format.ParseCosts(text)
	case *[]compute.Matrix:
		*v, err = parseEach(listRule().Split(text, -1), "matrix", parseMatrix)
	case *[]compute.Costs:
		*v, err = parseEach(listRule().Split(text, -1), "matrix", format.ParseCosts)
	case *[]int:
		*v, err = parseEach(words(text), "entry", parseSmall)
	case *[]*compute.Int:
		*v, err = parseEach(words(text), "entry", parseBound)
	case *[]string:
		*v = words(text)
	case *[]compute.SubsetBound:
		*v, err = parseSubsetBounds(text)
	default:
		err = json.Unmarshal([]byte(text), target)
	}
	return err
}

// words splits a list such as "3, 2, 3", "(3 2 3)" or "3×2×3".
func words(text string) []string {
	return strings.FieldsFunc(strings.TrimPrefix(strings.TrimSpace(text), "c("), func(r rune) bool {
		return unicode.IsSpace(r) || strings.ContainsRune(",;x×()[]{}", r)
	})
}

func parseEach[T any](texts []string, noun string, parse func(string) (T, error)) ([]T, error) {
	items := make([]T, len(texts))
	for i, text := range texts {
		var err error
		if items[i], err = parse(text); err != nil {
			return nil, fmt.Errorf("%s %d: %w", noun, i+1, err)
		}
	}
	return items, nil
}

func parseMatrix(text string) (compute.Matrix, error) {
	if strings.EqualFold(strings.TrimSpace(text), noRows) {
		return compute.Matrix{}, nil
	}
	return format.ParseMatrix(text)
}

func parseSmall(word string) (int, error) {
	x, err := format.Integer(word)
	if n, fits := x.Int64(); err != nil || fits && int64(int(n)) == n {
		return int(n), err
	}
	return 0, fmt.Errorf("%.40s is too large", word)
}

func parseBound(word string) (*compute.Int, error) {
	if word == "*" {
		return nil, nil
	}
	x, err := format.Integer(word)
	return &x, err
}

// write is the inverse of parse.
func write(value any) string {
	switch v := value.(type) {
	case string:
		return v
	case compute.Vector:
		return join(v, " ", compute.Int.String)
	case compute.Matrix:
		return writeRows(v)
	case compute.Costs:
		return writeRows(v)
	case []compute.Matrix:
		return join(v, "\n---\n", func(m compute.Matrix) string { return writeRows(m) })
	case []compute.Costs:
		return join(v, "\n---\n", func(c compute.Costs) string { return writeRows(c) })
	case []int:
		return join(v, ", ", strconv.Itoa)
	case []*compute.Int:
		return join(v, " ", func(x *compute.Int) string {
			if x == nil {
				return "*"
			}
			return x.String()
		})
	case []compute.SubsetBound:
		return join(v, "\n", writeSubsetBound)
	case []string:
		return strings.Join(v, " ")
	}
	data, _ := json.Marshal(value) // Every field of a request has a JSON form.
	return string(data)
}

func join[T any](items []T, separator string, write func(T) string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = write(item)
	}
	return strings.Join(texts, separator)
}

// maxAligned is the longest entry to which its column is padded. One long entry must not lengthen every row.
const maxAligned = 12

// writeRows writes a matrix with its columns aligned.
func writeRows[Row ~[]E, E fmt.Stringer](rows []Row) string {
	if len(rows) == 0 {
		return noRows
	}
	lines, widths := strings.Split(format.MatrixText(rows), "\n"), make([]int, len(rows[0]))
	for _, line := range lines {
		for j, entry := range strings.Fields(line) {
			if len(entry) <= maxAligned {
				widths[j] = max(widths[j], len(entry))
			}
		}
	}
	return join(lines, "\n", func(line string) string {
		entries := strings.Fields(line)
		for j, entry := range entries {
			entries[j] = strings.Repeat(" ", max(0, widths[j]-len(entry))) + entry
		}
		return strings.Join(entries, " ")
	})
}
