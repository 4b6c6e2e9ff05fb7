package notebook

import (
	"slices"
	"strings"
)

// A cell's field "source" chooses one of these ways to say what is studied. Each is named after its first field.
var sources = [][]string{
	{"model", "levels"},
	{"matrix"},
	{"lattice"},
	{"factors", "power"},
	{"system", "lattice"},
	{"inequalities", "lattice"},
}

// Takes lists the fields of a kind of cell, which for an operation are those of its request.
func Takes(kind string) []string {
	switch kind {
	case Text:
		return []string{"text"}
	case Source:
		return []string{"model", "levels", "matrix", "lattice"}
	}
	op, _ := Operation(kind)
	return op.Fields
}

// Sources lists the choices of a kind of cell for its field "source".
func Sources(kind string) (names []string) {
	if kind == ExactTest {
		return nil
	}
	takes := Takes(kind)
	for _, fields := range sources {
		// Where no matrix is taken, a lattice only goes with inequalities.
		if name := fields[0]; slices.Contains(takes, name) && (name != "lattice" || slices.Contains(takes, "matrix")) {
			names = append(names, name)
		}
	}
	return names
}

// SourcesOf lists the sources that a field belongs to. For most fields there are none.
func SourcesOf(field string) (names []string) {
	field, _, _ = strings.Cut(field, "[")
	for _, fields := range sources {
		if slices.Contains(fields, field) {
			names = append(names, fields[0])
		}
	}
	return names
}

// SourceName returns the source that a cell has chosen, or else the first that it has filled in or could choose.
func (c Cell) SourceName() string {
	if name := c.Fields["source"]; name != "" {
		return name
	}
	names := Sources(c.Kind)
	// Backwards, so that inequalities win over the lattice that goes with them.
	for _, name := range slices.Backward(names) {
		if c.Fields[name] != "" || name == "factors" && c.Fields.Factors() > 0 {
			return name
		}
	}
	return append(names, "")[0]
}

// Reads reports whether a field counts. A form keeps the text of the others, in case the user turns back to it.
func (c Cell) Reads(field string) bool {
	if c.Kind != ExactTest && (field == "source" || SourcesOf(field) != nil) {
		return c.Uses["source"] == "" && slices.Contains(SourcesOf(field), c.SourceName())
	}
	return c.Uses[field] == ""
}
