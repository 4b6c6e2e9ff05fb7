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

// The layouts of a table in a file.
const (
	// Counts has a row for each cell, and a column with its count.
	Counts = "counts"
	// Observations has a row for each observation.
	Observations = "observations"
	// Grid has labels on the left and on top, and counts between them. R's flat tables are grids.
	Grid = "grid"
)

// What may be done about missing values, other than to refuse them.
const (
	// OmitMissing leaves out what lacks a label or a count.
	OmitMissing = "omit"
	// KeepMissing makes a missing label a level of its own.
	KeepMissing = "keep"
)

// TableOptions settle what a file leaves open. The zero value settles nothing.
type TableOptions struct {
	// Layout is Counts, Observations or Grid.
	Layout string
	// Count names the column of counts.
	Count string
	// Missing is OmitMissing or KeepMissing.
	Missing string
	// Model is the model to be tested. If it names a column, that is a variable and not a level of a grid.
	Model string
	// Zeros lists the structural zeros, with a semicolon or a line end between them: "Sex=Male, Pregnant=Yes",
	// "diagonal", or "missing" for the cells that have no count. A leading "omit" discards the counts of such cells.
	Zeros string
}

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
	records    []record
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
	switch {
	case len(text) > MaxTableSize:
		return nil, tooLarge("the table has more than %d MB, which is the limit", MaxTableSize>>20)
	case !slices.Contains([]string{"", Counts, Observations, Grid}, o.Layout):
		return nil, invalidOption("layout", "%.40q is not a layout; choose counts, observations or grid", o.Layout)
	case !slices.Contains([]string{"", OmitMissing, KeepMissing}, o.Missing):
		return nil, invalidOption("missing", "%.40q is neither omit nor keep", o.Missing)
	case o.Count != "" && o.Layout != "" && o.Layout != Counts:
		return nil, invalidOption("count", "the layout %s has no count column", o.Layout)
	}
	rows, err := splitTable(text)
	if err != nil {
		return nil, err
	}
	t := &Table{options: o, modelWords: " " + wordsOf(o.Model) + " "}
	if err := t.read(rows); err != nil {
		return nil, err
	}
	t.unifySpellings()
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

// Describe says in a sentence how the table was read.
func (t *Table) Describe() string {
	layout := map[string]string{Counts: "a row for each cell", Observations: "a row for each observation", Grid: "a grid"}[t.Layout]
	var total int64
	for _, r := range t.records {
		total += max(0, r.count)
	}
	return fmt.Sprintf("Read as %s, with a total count of %d.", layout, total)
}
