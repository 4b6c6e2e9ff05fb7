package main

import (
	"fmt"
	"strings"

	"github.com/fiberlift/fiberlift/compute"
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
	request, err := compute.ParseRequest([]byte(text.Content))
	if err != nil {
		return inFile(c.File, err)
	}
	result, err := s.compute(request)
	if err != nil {
		return inFile(c.File, err)
	}
	return s.printJSON(result)
}
