package format

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fiberlift/fiberlift/compute"
)

// The limits of a file that holds a table.
const (
	// MaxTableSize bounds the bytes of the file.
	MaxTableSize    = 32 << 20
	maxTableColumns = 2_000
	maxTableFields  = 5_000_000
)

// Table is a table as it was read, before a model says which of its variables matter.
type Table struct {
	// Layout is the one that was found or asked for.
	Layout string
	// Variables has the name of each variable.
	Variables []string
	// Notices say what was skipped, merged or assumed.
	Notices []string

	options    TableOptions
	modelWords string
	// countName is that of the column of counts, if there is one.
	countName string
	// byGroups says that each row had the events and the size of a group.
	byGroups bool
	records  []record
}

// record is a cell with its count, or an observation. It has a label for each variable.
type record struct {
	line   int
	labels []string
	count  int64
}

// noCount is the count of a record whose count is missing.
const noCount = -1

// ReadTable reads a table from text, such as a paste or what [TableText] returns.
func ReadTable(text string, o TableOptions) (*Table, error) {
	if len(text) > MaxTableSize {
		return nil, tooLarge("the table has more than %d MB, which is the limit", MaxTableSize>>20)
	}
	if err := o.check(); err != nil {
		return nil, err
	}
	t := &Table{options: o, modelWords: " " + wordsOf(o.Model+" "+o.Against) + " "}
	if err := t.read(text); err != nil {
		return nil, err
	}
	t.unifySpellings()
	if err := t.settleSizeLevel(); err != nil {
		return nil, err
	}
	if err := t.dropTotals(); err != nil {
		return nil, err
	}
	if len(t.records) == 0 {
		return nil, invalid("the table holds nothing but totals")
	}
	return t, nil
}

// Levels returns the labels of a variable, missing ones included: in numeric order if all are numbers, and else as
// they first appear.
func (t *Table) Levels(v int) []string { return t.levelsIn(t.records, v) }

func (t *Table) levelsIn(records []record, v int) []string {
	labels, values := distinct(records, func(r record) string { return r.labels[v] }), map[string]float64{}
	for _, label := range labels {
		value, err := strconv.ParseFloat(label, 64)
		if err != nil || t.Layout == Grid {
			return labels
		}
		values[label] = value
	}
	slices.SortStableFunc(labels, func(a, b string) int { return cmp.Compare(values[a], values[b]) })
	return labels
}

// distinct returns the keys of the items, each where it first appears.
func distinct[T any](items []T, key func(T) string) []string {
	var keys []string
	seen := map[string]bool{}
	for _, item := range items {
		if k := key(item); !seen[k] {
			seen[k], keys = true, append(keys, k)
		}
	}
	return keys
}

// mention returns where the text of the model first has a name, or −1.
func (t *Table) mention(name string) int {
	if words := wordsOf(name); words != "" {
		return strings.Index(t.modelWords, " "+words+" ")
	}
	return -1
}

// joinLabels makes one key of several labels, none of which holds a control character.
func joinLabels(labels []string) string { return strings.Join(labels, "\x00") }

func (t *Table) notice(format string, args ...any) {
	t.Notices = append(t.Notices, fmt.Sprintf(format, args...))
}

func invalidOption(field, format string, args ...any) error {
	return &compute.InputError{Field: field, Message: fmt.Sprintf(format, args...)}
}

// brief joins words for a message, which stays short whatever they are.
func brief(words []string) string {
	joined := []rune(strings.Join(words[:min(len(words), 200)], ", "))
	if len(joined) > 160 {
		return string(joined[:160]) + "…"
	}
	return string(joined)
}
