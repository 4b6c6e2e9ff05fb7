package main

import (
	"slices"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/format"
	"github.com/fiberlift/fiberlift/internal/vectors"
)

type zsolveCommand struct {
	projectArgument
	jsonFlag
	zsolveFlags
}

type jsonFlag struct {
	JSON bool `group:"output" help:"Print the result as JSON too."`
}

func (c *zsolveCommand) Run(s *session) error {
	p, err := s.readProject(zsolveKind, c.Project)
	if err != nil {
		return err
	}
	s.dropBoundsPastZero(p)
	s.settleSignsAndBounds(p)
	return c.deliverFiles(s, zsolveKind, p, func(result *compute.Result) ([]output, error) {
		minimal, homogeneous := format.ListMoves(s.ctx, result.Inhomogeneous), format.ListMoves(s.ctx, result.Homogeneous)
		free := format.ListRows(freePart(result), p.columns)
		outputs := []output{
			{p.path("zinhom"), minimal, format.Write4ti2},
			{p.path("zhom"), homogeneous, format.Write4ti2},
			{p.path("zfree"), free, format.Write4ti2},
		}
		if !c.Maxnorm {
			return outputs, nil
		}
		longest, err := vectors.Longest(vectors.Concat(minimal, homogeneous))
		return append(outputs, output{p.path("maxnorm"), format.ListRows(longest, p.columns), format.Write4ti2}), err
	})
}

// deliverFiles solves a project, and saves the files that are made of its result.
func (f jsonFlag) deliverFiles(s *session, kind projectKind, p *project, files func(*compute.Result) ([]output, error)) error {
	if !f.JSON {
		p.request.MaxMoves = new(0) // the vectors are streamed
	}
	if err := checkWritable(p.path(kind.output)); err != nil {
		return err
	}
	result, err := s.solve(p)
	if err != nil {
		return err
	}
	outputs, err := files(result)
	if err != nil {
		return err
	}
	if err := s.save(outputs...); err != nil {
		return err
	}
	if f.JSON {
		return s.printJSON(result)
	}
	s.reportSaved(p, result, outputs)
	return nil
}

// dropBoundsPastZero follows 4ti2, for which a positive lower bound or a negative upper one means that there is none.
func (s *session) dropBoundsPastZero(p *project) {
	drop := func(field string, bounds []*compute.Int, sign int) {
		isPast := func(bound *compute.Int) bool { return bound != nil && bound.Sign() == sign }
		if first := slices.IndexFunc(bounds, isPast); first >= 0 {
			s.warn("%s: entry %d is %v, which excludes 0; as in 4ti2, such an entry means no bound at all", p.paths[field], first+1, bounds[first])
		}
		for j, bound := range bounds {
			if isPast(bound) {
				bounds[j] = nil
			}
		}
	}
	drop("lower_bounds", p.request.LowerBounds, 1)
	drop("upper_bounds", p.request.UpperBounds, -1)
}

// settleSignsAndBounds turns 4ti2's rules into those of a request, in which signs and bounds all hold. In 4ti2 a free
// column has no bounds, and a file of bounds takes the place of the signs on its side.
func (s *session) settleSignsAndBounds(p *project) {
	r := &p.request
	if r.Signs == nil {
		r.Signs = make([]int, p.columns)
	}
	settle := func(field string, bounds []*compute.Int, replacedSign int) {
		ignored, replaced := 0, 0
		for j, bound := range slices.Backward(bounds[:min(len(bounds), len(r.Signs))]) {
			switch {
			case r.Signs[j] == compute.SignFree && bound != nil:
				bounds[j], ignored = nil, j+1
			case r.Signs[j] == replacedSign && (bound == nil || !bound.IsZero()):
				r.Signs[j], replaced = compute.SignBoth, j+1
			}
		}
		if ignored > 0 {
			s.warn("%s: entry %d has no effect, as in 4ti2, since its column is free; give it the sign 2 in %s", p.paths[field], ignored, p.path("sign"))
		}
		if replaced > 0 {
			s.warn("%s: as in 4ti2, entry %d takes the place of the sign %d of its column", p.paths[field], replaced, replacedSign)
		}
	}
	settle("lower_bounds", r.LowerBounds, compute.SignPlus)
	settle("upper_bounds", r.UpperBounds, compute.SignMinus)
}
