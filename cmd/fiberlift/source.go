package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fiberlift/fiberlift/compute"
)

// sourceFlags name a project or a model.
type sourceFlags struct {
	Project string `arg:"" optional:"" help:"The name of 4ti2's files, without .mat or .lat."`
	Model   string `group:"model" placeholder:"'[12][13][23]'" help:"The model in bracket notation."`
	Levels  levels `group:"model" placeholder:"3,3,4" help:"The levels of each variable, or one number for all."`
}

// levels is a flag such as 3,3,4 or 3x3x4.
type levels []int

func (l *levels) UnmarshalText(text []byte) error {
	*l = nil
	for word := range strings.FieldsFuncSeq(string(text), func(r rune) bool { return strings.ContainsRune(", x×", r) }) {
		n, err := strconv.Atoi(word)
		if err != nil {
			return fmt.Errorf("%.40q is not a number of levels; write them as 3,3,4", word)
		}
		*l = append(*l, n)
	}
	return nil
}

// load returns the project that the flags name. A model is a project without a name or files.
func (f sourceFlags) load(s *session, kind projectKind) (*project, error) {
	switch {
	case f.Project == "" && f.Model == "":
		return nil, badInput("%s needs a PROJECT, or --model and --levels", kind.command)
	case f.Model == "" && strings.HasPrefix(f.Project, "[") && strings.HasSuffix(f.Project, "]"):
		return nil, badInput("a model goes after --model, as in: %s --model '%s' --levels 3", kind.command, f.Project)
	case f.Project == "":
		return &project{
			request: compute.Request{Op: kind.command, Model: f.Model, Levels: f.Levels},
			paths:   map[string]string{"model": "--model", "levels": "--levels"},
		}, nil
	case f.Model != "" || f.Levels != nil:
		return nil, badInput("give either the project %s or --model and --levels, not both; a model needs quotes around it, and levels have no spaces", f.Project)
	}
	return s.readProject(kind, f.Project)
}

// solve computes the project's result. An error names the file or flag from which the faulty field came.
func (s *session) solve(p *project) (*compute.Result, error) {
	if err := s.openCheckpoints(p.name); err != nil {
		return nil, err
	}
	result, err := s.compute(p.request)
	if fault, ok := errors.AsType[*compute.InputError](err); ok && fault.Field != "" {
		place, ok := p.paths[fault.Field]
		if !ok && slices.Contains([]string{"method", "max_degree", "max_moves"}, fault.Field) {
			place, ok = "--"+strings.ReplaceAll(fault.Field, "_", "-"), true
		}
		if ok {
			return nil, badInput("%s: %s%s", place, fault.Message, s.wordsOf4ti2(fault))
		}
	}
	return result, err
}

// wordsOf4ti2 returns the line by which 4ti2's clients recognise this fault, if they are the callers and there is one.
func (s *session) wordsOf4ti2(fault *compute.InputError) string {
	if _, hasRay := fault.Witness.(compute.Vector); s.linked && fault.Field == "costs" && hasRay {
		return "\nCost function is not bounded."
	}
	return ""
}
