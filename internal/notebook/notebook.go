// Package notebook holds a notebook apart from any server: its cells as they were typed,
// the requests that they stand for, and the file that it is exported as.
package notebook

import "github.com/fiberlift/fiberlift/compute"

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
}

// A kind converts between the form of an operation and its request.
type kind struct {
	request func(Fields) (compute.Request, error)
	fields  func(compute.Request) Fields
}

// kinds holds the operations whose forms are not simply their request fields as text.
var kinds = map[string]kind{}
