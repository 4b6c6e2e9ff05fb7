package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/notebook"
)

type runCommand struct {
	File string `arg:"" help:"The JSON file, or - for standard input."`
}

// Help lists the operations, below the summary of the command.
func (*runCommand) Help() string {
	var help strings.Builder
	help.WriteString(`A request is an object such as {"op": "markov", "matrix": [[1, 2, 3]]}. The operations and their fields:` + "\n\n")
	for _, op := range compute.Operations() {
		fmt.Fprintf(&help, "%s: %s Fields: %s.\n\n", op.Name, op.Summary, strings.Join(op.Fields, ", "))
	}
	return help.String()
}

func (c *runCommand) Run(s *session) error {
	text, err := s.readText(c.File)
	if err != nil {
		return err
	}
	if text.Guessed != "" {
		s.warn("%s is not Unicode, and is read as %s", c.File, text.Guessed)
	}
	data := []byte(text.Content)
	if notebook.IsFile(data) {
		return inFile(c.File, s.runNotebook(data))
	}
	request, err := compute.ParseRequest(data)
	if err != nil {
		return inFile(c.File, err)
	}
	result, err := s.compute(request)
	if err != nil {
		return inFile(c.File, err)
	}
	return s.printJSON(result)
}

// cellReport is what became of one cell of a notebook. Text and sources have neither a result nor an error.
type cellReport struct {
	ID     string          `json:"id"`
	Kind   string          `json:"kind"`
	Result *compute.Result `json:"result,omitempty"`
	Error  string          `json:"error,omitempty"`
}

// runNotebook runs every cell. It prints what there is even if some fail, and then returns their errors.
func (s *session) runNotebook(data []byte) error {
	book, err := notebook.Read(data)
	if err != nil {
		return err
	}
	cells, failures := []cellReport{}, []error{}
	for i, outcome := range book.Run(func(request compute.Request) (*compute.Result, error) {
		if s.ctx.Err() != nil {
			return nil, s.ctx.Err()
		}
		return s.compute(request)
	}) {
		cell := cellReport{ID: book.Cells[i].ID, Kind: book.Cells[i].Kind, Result: outcome.Result}
		if outcome.Err != nil {
			cell.Error, failures = outcome.Err.Error(), append(failures, fmt.Errorf("cell %d: %w", i+1, outcome.Err))
		}
		cells = append(cells, cell)
	}
	report := struct {
		Title string       `json:"title"`
		Cells []cellReport `json:"cells"`
	}{book.Title, cells}
	return errors.Join(append(failures, s.printJSON(report))...)
}
