// Package notebook holds a notebook apart from any server: its cells as they were typed,
// the requests that they stand for, and the file that it is exported as.
package notebook

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/fiberlift/fiberlift/compute"
)

// The kinds of cell that are not operations.
const (
	// Text is Markdown, in the field "text".
	Text = "text"
	// Source is a matrix, lattice or model for later cells to use.
	Source = "source"
)

// The limits of a notebook.
const (
	MaxCells       = 500
	MaxTitleLength = 200
)

// ErrTooManyCells is the error of a notebook past MaxCells.
var ErrTooManyCells error = &compute.LimitError{Message: fmt.Sprintf("a notebook holds at most %d cells", MaxCells)}

// Notebook is a titled list of cells.
type Notebook struct {
	Title string `json:"title"`
	Cells []Cell `json:"cells"`
}

// Fields holds what was typed into the form of a cell, by the name of each input.
type Fields map[string]string

// Cell is text, a matrix or model, or an operation.
type Cell struct {
	// ID is unique within the notebook.
	ID string `json:"id"`
	// Kind is Text, Source or the name of an operation.
	Kind   string `json:"kind"`
	Fields Fields `json:"fields"`
	// Uses names, for each field that is not typed here, the earlier cell that it is taken from.
	Uses map[string]string `json:"uses,omitempty"`
	// Figure is the state of its figure, as in the query of a permalink. It is no part of the question.
	Figure string `json:"figure,omitempty"`
}

// NewID returns an id for a cell.
func NewID() string { return strings.ToLower(rand.Text()[:10]) }

// NewCell returns a cell of a kind, filled in with an example that runs.
func NewCell(kind string) (Cell, error) {
	switch op, ok := Operation(kind); {
	case ok:
		cell := FromRequest(op.Example)
		if kind == ExactTest {
			cell.Fields["model"] = op.Example.Model // Left as a preset, it also fits a table pasted over the example.
		}
		return cell, nil
	case kind == Text:
		return Cell{ID: NewID(), Kind: kind, Fields: Fields{}}, nil
	case kind == Source:
		return Cell{ID: NewID(), Kind: kind, Fields: Fields{"source": "model", "model": "[12][13][23]", "levels": "3, 3, 2"}}, nil
	}
	return Cell{}, invalid("", "%.40q is not a kind of cell", kind)
}

// Runs reports whether the cell is an operation.
func (c Cell) Runs() bool { return c.Kind != Text && c.Kind != Source }

var operations = sync.OnceValue(compute.Operations)

// Operation returns the operation with this name.
func Operation(name string) (compute.Operation, bool) {
	for _, op := range operations() {
		if op.Name == name {
			return op, true
		}
	}
	return compute.Operation{}, false
}

// Index returns the place of the cell with this id, or -1.
func (n Notebook) Index(id string) int {
	return slices.IndexFunc(n.Cells, func(c Cell) bool { return c.ID == id })
}

// Number returns the number by which the cell at an index is called. Text cells are not counted, and -1 gives 0.
func (n Notebook) Number(index int) (number int) {
	for _, cell := range n.Cells[:index+1] {
		if cell.Kind != Text {
			number++
		}
	}
	return number
}

// Stamps returns for each cell a digest of the engine's version, of its input and of the input of all that it uses.
// A cell is stale when its stamp is not the one that it was run with.
func (n Notebook) Stamps() []string { return n.StampsUnder(compute.EngineVersion) }

// StampsUnder returns the stamps that a version of the engine gives the cells.
func (n Notebook) StampsUnder(engine string) []string {
	stamps, earlier := make([]string, len(n.Cells)), map[string]string{}
	for i, cell := range n.Cells {
		digest := sha256.New()
		fmt.Fprintf(digest, "%q %q", engine, cell.Kind)
		for _, name := range slices.Sorted(maps.Keys(cell.Fields)) {
			if text := strings.TrimSpace(cell.Fields[name]); text != "" && cell.Reads(name) {
				fmt.Fprintf(digest, " %q=%d:%s", name, len(text), text)
			}
		}
		for _, name := range slices.Sorted(maps.Keys(cell.Uses)) {
			fmt.Fprintf(digest, " %q<%s", name, earlier[cell.Uses[name]])
		}
		stamps[i] = hex.EncodeToString(digest.Sum(nil)[:16])
		earlier[cell.ID] = stamps[i]
	}
	return stamps
}

func invalid(field, format string, args ...any) error {
	return &compute.InputError{Field: field, Message: fmt.Sprintf(format, args...)}
}
