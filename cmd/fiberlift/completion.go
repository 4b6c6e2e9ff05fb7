package main

import (
	"io"

	"github.com/fiberlift/fiberlift/internal/format"
)

// The commands in this file are those that 4ti2 builds on its completion procedure, and they share its flags.

type precisionFlag struct {
	Precision string `group:"4ti2" short:"p" default:"arb" enum:"32,64,arb,arbitrary,gmp" help:"No effect: arithmetic is always exact."`
}

type truncationFlag struct {
	Truncation string `group:"4ti2" short:"t" default:"weight" enum:"ip,lp,weight,none" help:"With none, PROJECT.zsol does not truncate the basis."`
}

func (f truncationFlag) truncate(p *project) {
	if f.Truncation == "none" {
		p.request.TruncateTo = nil
	}
}

type outputFrequencyFlag struct {
	OutputFreq uint `group:"4ti2" short:"f" placeholder:"N" help:"No effect."`
}

type completionFlags struct {
	precisionFlag
	truncationFlag
	outputFrequencyFlag
	Algorithm      string `group:"4ti2" short:"a" placeholder:"ALG" help:"No effect."`
	Generation     string `group:"4ti2" short:"g" placeholder:"ALG" help:"No effect."`
	Minimal        string `group:"4ti2" short:"m" default:"yes" enum:"yes,no" help:"No effect: the basis is made minimal either way."`
	AutoReduceFreq uint   `group:"4ti2" short:"r" placeholder:"N" help:"No effect."`
}

// truncatedFlags are those of a basis that may be truncated.
type truncatedFlags struct {
	sourceFlags
	degreeFlag
	basisFlags
	completionFlags
}

func (f truncatedFlags) run(s *session, kind projectKind, method string) error {
	p, err := f.load(s, kind)
	if err != nil {
		return err
	}
	p.request.Method, p.request.MaxDegree = method, f.MaxDegree
	f.truncate(p)
	return f.deliver(s, kind, p, nil)
}

type markovCommand struct {
	truncatedFlags
	Method string `placeholder:"auto|direct|lift" help:"Whether to decompose a model or its design matrix: direct never does, and lift, for --model, must."`
}

func (c *markovCommand) Run(s *session) error { return c.run(s, markovKind, c.Method) }

type groebnerCommand struct{ truncatedFlags }

func (c *groebnerCommand) Run(s *session) error { return c.run(s, groebnerKind, "") }

type walkCommand struct {
	projectArgument
	basisFlags
	precisionFlag
	truncationFlag
	outputFrequencyFlag
}

// Run completes the starting basis, which generates the ideal, under the new costs. So it needs no starting costs.
func (c *walkCommand) Run(s *session) error {
	p, err := s.readProject(walkKind, c.Project)
	if err != nil {
		return err
	}
	c.truncate(p)
	return c.deliver(s, walkKind, p, nil)
}

type projectArgument struct {
	Project string `arg:"" help:"The name of 4ti2's files, without .mat or .lat."`
}

type zbasisCommand struct {
	projectArgument
	basisFlags
	precisionFlag
}

func (c *zbasisCommand) Run(s *session) error {
	p, err := s.readProject(zbasisKind, c.Project)
	if err != nil {
		return err
	}
	return c.deliver(s, zbasisKind, p, nil)
}

type normalformCommand struct {
	projectArgument
	precisionFlag
}

func (c *normalformCommand) Run(s *session) error {
	return s.reduce(normalformKind, c.Project, format.Write4ti2)
}

type minimizeCommand struct {
	projectArgument
	completionFlags
}

// Run heads the file with the length of the point alone, as 4ti2 does.
func (c *minimizeCommand) Run(s *session) error {
	return s.reduce(minimizeKind, c.Project, format.Write4ti2Vector)
}

// reduce runs a command whose result is points.
func (s *session) reduce(kind projectKind, name string, write func(io.Writer, format.Listing) error) error {
	p, err := s.readProject(kind, name)
	if err != nil {
		return err
	}
	if err := checkWritable(p.path(kind.output)); err != nil {
		return err
	}
	result, err := s.solve(p)
	if err != nil {
		return err
	}
	points := output{p.path(kind.output), format.ListRows(result.NormalForms, p.columns), write}
	if err := s.save(points); err != nil {
		return err
	}
	s.reportSaved(p, result, []output{points})
	return nil
}
