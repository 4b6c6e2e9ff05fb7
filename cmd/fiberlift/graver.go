package main

import (
	"cmp"
	"slices"

	"github.com/alecthomas/kong"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/format"
)

// orthantFlags are the flags of graver and hilbert.
type orthantFlags struct {
	degreeFlag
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
	if f.Maxnorm && p.name == "" {
		return badInput("--maxnorm writes PROJECT.maxnorm, so it needs a project")
	}
	return basis.deliver(s, kind, p, func(result *compute.Result) ([]output, error) {
		var outputs []output
		// An empty free part is written where a client expects the file, or where an old one would pass for it.
		if slices.Contains(p.request.Signs, compute.SignFree) || p.has("zfree") {
			free := cmp.Or(result.Primitives, &compute.Primitives{}).FreePart
			outputs = append(outputs, output{p.path("zfree"), format.ListRows(free, p.columns), format.Write4ti2})
		}
		if !f.Maxnorm {
			return outputs, nil
		}
		longest, err := longestVectors(format.ListMoves(s.ctx, result))
		return append(outputs, output{p.path("maxnorm"), format.ListRows(longest, p.columns), format.Write4ti2}), err
	})
}

// longestVectors returns the vectors of the largest 1-norm.
func longestVectors(l format.Listing) (compute.Matrix, error) {
	var (
		longest compute.Matrix
		largest compute.Int
	)
	for v, err := range l.Vectors {
		if err != nil {
			return nil, err
		}
		var norm compute.Int
		for _, x := range v {
			norm = norm.Add(x.Abs())
		}
		if norm.Cmp(largest) > 0 {
			longest, largest = nil, norm
		}
		if norm.Equal(largest) {
			longest = append(longest, slices.Clone(v))
		}
	}
	return longest, nil
}
