package main

import (
	"fmt"
	"math"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/format"
	"github.com/fiberlift/fiberlift/internal/vectors"
)

type ppiCommand struct {
	N            int  `arg:"" help:"The largest part. The identities are the Graver basis of the matrix (1 2 … N)."`
	BinaryOutput bool `group:"4ti2" short:"b" help:"Write ppiN.dat: N and then the entries, a signed byte each."`
}

func (c *ppiCommand) Run(s *session) error {
	switch {
	case c.N < 1:
		return badInput("N is %d, but the largest part must be at least 1", c.N)
	case c.N > math.MaxInt8:
		return pastLimit("N is %d, and the limit is %d; the number of identities nearly doubles with each step", c.N, math.MaxInt8)
	}
	parts := make(compute.Vector, c.N)
	for i := range parts {
		parts[i] = compute.NewInt(int64(i + 1))
	}
	request := compute.Request{Op: "graver", Matrix: compute.Matrix{parts}, MaxMoves: new(0)}
	p := &project{name: fmt.Sprint("ppi", c.N), request: request}
	if err := checkWritable(p.path("gra")); err != nil {
		return err
	}
	result, err := s.solve(p)
	if err != nil {
		return err
	}
	identities := vectors.Map(format.ListMoves(s.ctx, result), vectors.EndingPositive)
	outputs := []output{
		{p.path("gra"), identities, format.Write4ti2},
		{p.path("mat"), format.ListRows(request.Matrix, c.N), format.Write4ti2},
	}
	if c.BinaryOutput {
		outputs = []output{{p.path("dat"), identities, format.Write4ti2Bytes}}
	}
	if err := s.save(outputs...); err != nil {
		return err
	}
	s.reportSaved(p, result, outputs)
	return nil
}
