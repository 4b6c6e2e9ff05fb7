package notebook

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/fiberlift/fiberlift/internal/lazy"
)

// An exported notebook holds what was typed and no results, so that nobody has to take a file's word for one.
type file struct {
	header
	Notebook
}

type header struct {
	Format string `json:"format"`
	// Version rises when a file may hold something that earlier releases would misread.
	Version int `json:"version"`
}

var (
	current  = header{Format: "fiberlift-notebook", Version: 2}
	idSyntax = lazy.Regexp(`^[A-Za-z0-9_-]{1,40}$`)
)

// Write exports a notebook. Only the state of a figure needs version 2, so without one earlier releases can read it.
func (n Notebook) Write(w io.Writer) error {
	h := current
	if !slices.ContainsFunc(n.Cells, func(c Cell) bool { return c.Figure != "" }) {
		h.Version = 1
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(file{h, n})
}

// IsFile reports whether JSON text calls itself an exported notebook.
func IsFile(data []byte) bool {
	var h struct{ Format string }
	return json.Unmarshal(data, &h) == nil && h.Format == current.Format
}

// Read imports a notebook from JSON in UTF-8. The text of its cells is not read until they run.
func Read(data []byte) (Notebook, error) {
	var h header
	err := json.Unmarshal(data, &h)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		line := 1 + bytes.Count(data[:min(int(syntax.Offset), len(data))], []byte("\n"))
		return Notebook{}, invalid("", "this is not an exported notebook: line %d is not valid JSON", line)
	}
	switch {
	case err != nil || h.Format != current.Format || h.Version < 1:
		return Notebook{}, invalid("", `this is not an exported notebook, which starts with "format": %q and a "version"`, current.Format)
	case h.Version > current.Version:
		return Notebook{}, invalid("", "the notebook has format version %d and needs a newer Fiberlift; this one reads up to %d", h.Version, current.Version)
	}
	var f file
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&f); err != nil {
		return Notebook{}, invalid("", "the notebook is damaged: %s", strings.TrimPrefix(err.Error(), "json: "))
	}
	return f.Notebook, f.Check()
}

// Check refuses a notebook that is past a limit, or has a cell of unknown kind, with unknown fields or without an id of its own.
func (n Notebook) Check() error {
	if len(n.Cells) > MaxCells {
		return ErrTooManyCells
	}
	if utf8.RuneCountInString(n.Title) > MaxTitleLength {
		return invalid("title", "a title has at most %d characters", MaxTitleLength)
	}
	for i, cell := range n.Cells {
		if _, known := Operation(cell.Kind); !known && cell.Runs() {
			return invalid("", "cell %d: %.40q is not a kind of cell", i+1, cell.Kind)
		}
		if !idSyntax().MatchString(cell.ID) || n.Index(cell.ID) != i {
			return invalid("", "cell %d needs an id of its own, of up to 40 letters, digits and dashes", i+1)
		}
		if err := cell.checkFields(); err != nil {
			return invalid("", "cell %q: %v", cell.ID, err)
		}
	}
	return nil
}

// checkFields refuses text that the cell would pass over, as happens when a file is written by hand.
func (c Cell) checkFields() error {
	if c.Kind == ExactTest {
		return nil
	}
	takes := Takes(c.Kind)
	for _, name := range slices.Concat(slices.Sorted(maps.Keys(c.Fields)), slices.Sorted(maps.Keys(c.Uses))) {
		field, _, _ := strings.Cut(name, "[")
		switch source := c.Fields["source"]; {
		case name == "source":
			if source != "" && !slices.Contains(Sources(c.Kind), source) {
				return fmt.Errorf("%s cannot start from %.40q", c.Kind, source)
			}
		case !slices.Contains(takes, field):
			return fmt.Errorf("%s has no field %.40q; it has %s", c.Kind, name, strings.Join(takes, ", "))
		case source == "" && c.Uses["source"] == "" && SourcesOf(name) != nil && c.Fields[name] != "" && !c.Reads(name):
			return fmt.Errorf(`both %s and %s are given, and no "source" chooses one`, field, c.SourceName())
		}
	}
	return nil
}
