package main

import (
	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/format"
)

// coneCommand is rays, circuits and qsolve, which share their files and flags.
type coneCommand struct {
	kind projectKind
	projectArgument
	jsonFlag
	precisionFlag
	outputFrequencyFlag
	Mat     bool   `group:"4ti2" short:"m" aliases:"matrix" help:"No effect."`
	Support bool   `group:"4ti2" short:"s" help:"No effect."`
	Order   string `group:"4ti2" short:"o" default:"maxcutoff" enum:"maxinter,minindex,maxcutoff,mincutoff" help:"No effect."`
}

func (c *coneCommand) Run(s *session) error {
	p, err := s.readProject(c.kind, c.Project)
	if err != nil {
		return err
	}
	if c.kind.command == qsolveKind.command && p.request.Signs == nil {
		p.request.Signs = make([]int, p.columns) // all free
	}
	return c.deliverFiles(s, c.kind, p, func(result *compute.Result) ([]output, error) {
		return []output{
			{p.path(c.kind.output), format.ListMoves(s.ctx, result), format.Write4ti2},
			{p.path("qfree"), format.ListRows(freePart(result), p.columns), format.Write4ti2},
		}, nil
	})
}
