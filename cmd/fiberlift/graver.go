package main

import (
	"slices"

	"github.com/alecthomas/kong"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/format"
	"github.com/fiberlift/fiberlift/internal/vectors"
)

// orthantFlags are the flags of graver and hilbert.
type orthantFlags struct {
	degreeFlag
	zsolveFlags
}

// zsolveFlags are those that 4ti2's zsolve shares with its graver and hilbert.
type zsolveFlags struct {
	precisionFlag
	Maxnorm bool          `group:"4ti2" short:"m" help:"Write the vectors of the largest 1-norm to PROJECT.maxnorm."`
	Backup  optionalValue `group:"4ti2" short:"b" help:"No effect: a long run writes checkpoints anyway."`
	Resume  bool          `group:"4ti2" short:"r" help:"No effect: a run resumes from its checkpoints anyway."`
	Update  int           `group:"4ti2" short:"u" type:"counter" help:"No effect."`
	Verbose int           `group:"4ti2" short:"v" type:"counter" help:"No effect."`
	Log     int           `group:"4ti2" short:"l" type:"counter" help:"No effect: no log is written."`
	NoLog   bool          `group:"4ti2" short:"n" help:"No effect."`
}

// optionalValue is a flag that may have a value joined to it, as in -b, -b60 and --backup=60. The value is dropped.
type optionalValue bool

func (optionalValue) IsBool() bool { return true }

func (o *optionalValue) Decode(ctx *kong.DecodeContext) error {
	if next := ctx.Scan.Peek().Type; next == kong.FlagValueToken || next == kong.ShortFlagTailToken {
		ctx.Scan.Pop()
	}
	*o = true
	return nil
}

type graverCommand struct {
	sourceFlags
	basisFlags
	orthantFlags
}

func (c *graverCommand) Run(s *session) error {
	p, err := c.load(s, graverKind)
	if err != nil {
		return err
	}
	if s.linked {
		// 4ti2's clients read the free part from .gra, and from no other file.
		c.list = func(result *compute.Result) format.Listing {
			return vectors.Concat(format.ListMoves(s.ctx, result), format.ListRows(freePart(result), p.columns))
		}
	}
	return c.run(s, graverKind, p, c.basisFlags)
}

type hilbertCommand struct {
	projectArgument
	basisFlags
	orthantFlags
}

func (c *hilbertCommand) Run(s *session) error {
	p, err := s.readProject(hilbertKind, c.Project)
	if err != nil {
		return err
	}
	return c.run(s, hilbertKind, p, c.basisFlags)
}

func (f orthantFlags) run(s *session, kind projectKind, p *project, basis basisFlags) error {
	p.request.MaxDegree = f.MaxDegree
	if s.linked {
		s.dropBoundsPastZero(p)
	}
	if f.Maxnorm && p.name == "" {
		return badInput("--maxnorm writes PROJECT.maxnorm, so it needs a project")
	}
	return basis.deliver(s, kind, p, func(result *compute.Result) ([]output, error) {
		var outputs []output
		// An empty free part is written where a client expects the file, or where an old one would pass for it.
		if slices.Contains(p.request.Signs, compute.SignFree) || p.has("zfree") {
			outputs = append(outputs, output{p.path("zfree"), format.ListRows(freePart(result), p.columns), format.Write4ti2})
		}
		if !f.Maxnorm {
			return outputs, nil
		}
		longest, err := vectors.Longest(format.ListMoves(s.ctx, result))
		return append(outputs, output{p.path("maxnorm"), format.ListRows(longest, p.columns), format.Write4ti2}), err
	})
}

func freePart(result *compute.Result) compute.Matrix {
	if result.Primitives == nil {
		return nil
	}
	return result.FreePart
}
