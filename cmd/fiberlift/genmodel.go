package main

import (
	"github.com/fiberlift/fiberlift/internal/format"
	"github.com/fiberlift/fiberlift/internal/multiway"
)

type genmodelCommand struct {
	Project string `arg:"" help:"The name of the model's file, without .mod."`
}

// Help follows the summary of the command.
func (*genmodelCommand) Help() string {
	return "The file has the number of variables, their levels, the number of facets, and for each facet its size and " +
		"its variables. In the matrix the first variable runs fastest, as in 4ti2; with --model it is the last."
}

func (c *genmodelCommand) Run(s *session) error {
	path := c.Project + ".mod"
	text, err := s.readText(path)
	if err != nil {
		return err
	}
	model, err := format.Read4ti2Model(text.Content)
	if err != nil {
		return inFile(path, err)
	}
	if model.UnreadLine > 0 {
		s.warn("%s: the model ends before the file does, on line %d; it was read as the levels %v and the facets %v",
			path, model.UnreadLine, model.Levels, model.Facets)
	}
	margins, err := multiway.Margins(model.Levels, model.Facets)
	if err != nil {
		return inFile(path, err)
	}
	return s.saveAndReport(output{c.Project + ".mat", margins, format.Write4ti2})
}

type gensymmCommand struct {
	A       int    `arg:"" help:"The levels of the first variable."`
	B       int    `arg:"" help:"Those of the second."`
	C       int    `arg:"" help:"Those of the third."`
	D       int    `arg:"" help:"Those of the fourth; 1 for three-way tables."`
	Project string `arg:"" help:"The name of the file to write, without .sym."`
}

func (c *gensymmCommand) Run(s *session) error {
	generators, err := multiway.Symmetries([]int{c.A, c.B, c.C, c.D})
	if err != nil {
		return err
	}
	return s.saveAndReport(output{c.Project + ".sym", generators, format.Write4ti2})
}
