package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/digits"
	"github.com/fiberlift/fiberlift/internal/format"
	"github.com/fiberlift/fiberlift/internal/limit"
)

type degreeFlag struct {
	MaxDegree int `placeholder:"D" help:"Give only the moves of degree at most D."`
}

// basisFlags say what becomes of a set of moves.
type basisFlags struct {
	Out       string     `group:"output" short:"o" placeholder:"FILE" help:"Write every move to FILE, or to standard output for -."`
	Orbits    string     `group:"output" placeholder:"FILE" help:"Write one move of each orbit to FILE."`
	Format    string     `group:"output" default:"4ti2" enum:"${formats}" help:"The format of those files: ${enum}."`
	JSON      bool       `group:"output" help:"Print the result as JSON."`
	MaxMoves  *int       `group:"output" placeholder:"N" help:"List at most N moves in JSON (default 10000) or as tableaux (default 12)."`
	MaxOutput limit.Size `group:"output" default:"50G" help:"Refuse to write a listing larger than this."`
	// list, if set, gives the vectors of --out in place of the result's moves.
	list func(*compute.Result) format.Listing
}

func formatNames() string {
	var names []string
	for _, export := range format.Exports() {
		names = append(names, export.Name)
	}
	return strings.Join(names, ",")
}

// deliver computes a set of moves and writes it where the flags say. more gives further files of a project.
func (f basisFlags) deliver(s *session, kind projectKind, p *project, more func(*compute.Result) ([]output, error)) error {
	if err := f.settle(kind, p); err != nil {
		return err
	}
	f.warnOfExtensions(s)
	start := time.Now()
	result, err := s.solve(p)
	if err != nil {
		f.deliverPart(s, p, time.Since(start))
		return err
	}
	var further []output
	if more != nil && p.name != "" {
		further, err = more(result)
		if err != nil {
			return err
		}
	}
	return f.present(s, p, result, further)
}

func (f basisFlags) present(s *session, p *project, result *compute.Result, further []output) error {
	outputs, err := f.outputs(s, result)
	if err != nil {
		return err
	}
	outputs = append(outputs, further...)
	if err := s.save(outputs...); err != nil {
		return err
	}
	switch {
	case f.JSON:
		return s.printJSON(result)
	case len(outputs) == 0:
		return f.printBasis(s, result)
	}
	s.reportSaved(p, result, outputs)
	return nil
}

// settle fills in the default output, and refuses before the computation what could not be delivered after it.
func (f *basisFlags) settle(kind projectKind, p *project) error {
	switch {
	case f.JSON && (f.Out == "-" || f.Orbits == "-"):
		return badInput("--json prints to standard output, so the moves cannot go there too")
	case f.MaxMoves != nil && *f.MaxMoves < 0:
		return badInput("--max-moves: %d is negative", *f.MaxMoves)
	case sameFile(f.Out, f.Orbits):
		return badInput("--out and --orbits name the same file")
	case f.Format != "4ti2" && f.Out == "" && f.Orbits == "":
		return badInput("--format needs --out FILE, or --out - for standard output")
	case slices.ContainsFunc(p.read, func(path string) bool { return sameFile(path, f.Out) || sameFile(path, f.Orbits) }):
		return badInput("the output would replace a file that is read: %s", strings.Join(p.read, ", "))
	case f.Out == "" && f.Orbits == "" && p.name != "":
		f.Out = p.path(kind.output)
	}
	if f.JSON {
		p.request.MaxMoves = f.MaxMoves
	} else {
		p.request.MaxMoves = new(0) // the moves are streamed
	}
	return errors.Join(checkWritable(f.Out), checkWritable(f.Orbits))
}

// warnOfExtensions notices an output such as moves.csv, whose name alone does not choose the format.
func (f basisFlags) warnOfExtensions(s *session) {
	for _, path := range []string{f.Out, f.Orbits} {
		for _, export := range format.Exports() {
			if f.Format == "4ti2" && export.Name != f.Format && strings.EqualFold(filepath.Ext(path), "."+export.Extension) {
				s.warn("%s is written in 4ti2's format; for %s, add --format %s", path, export.Title, export.Name)
			}
		}
	}
}

func (f basisFlags) outputs(s *session, result *compute.Result) ([]output, error) {
	exports := format.Exports()
	export := exports[slices.IndexFunc(exports, func(e format.Export) bool { return e.Name == f.Format })]
	var outputs []output
	if f.Out != "" {
		moves := format.ListMoves(s.ctx, result)
		if f.list != nil {
			moves = f.list(result)
		}
		if err := f.checkRoom(result, limit.Size(export.LeastSize(moves))); err != nil {
			return nil, err
		}
		outputs = append(outputs, output{f.Out, moves, export.Write})
	}
	if f.Orbits != "" {
		orbits := format.ListOrbits(s.ctx, result)
		if size := limit.Size(export.LeastSize(orbits)); size > f.MaxOutput {
			return nil, pastLimit("the orbits would take at least %v, and --max-output is %v; --json gives them as tableaux", size, f.MaxOutput)
		}
		outputs = append(outputs, output{f.Orbits, orbits, export.Write})
	}
	return outputs, nil
}

// checkRoom refuses a listing of this size if it is past --max-output or would not fit on the disk.
func (f basisFlags) checkRoom(result *compute.Result, size limit.Size) error {
	obstacle := fmt.Sprintf("--max-output is %v", f.MaxOutput)
	if size <= f.MaxOutput {
		free, known := freeSpace(filepath.Dir(f.Out))
		if !known || size <= free || isStream(f.Out) {
			return nil
		}
		obstacle = fmt.Sprintf("the disk has %v free", free)
	}
	offer := "--json gives their number by degree"
	if len(result.Orbits) > 0 {
		offer = fmt.Sprintf("in place of --out, --orbits FILE writes one move of each of the %s orbits, and --json gives their sizes", digits.Grouped(len(result.Orbits)))
	}
	return pastLimit("the %s moves would take at least %v, and %s; %s", digits.Grouped(result.Count), size, obstacle, offer)
}

// reportSaved says which files were read and written, so that a forgotten .zsol or .lat does not go unnoticed.
func (s *session) reportSaved(p *project, result *compute.Result, outputs []output) {
	s.note("%s\n%s", result.Summary, result.Reason)
	if result.ModelReport != nil && result.Plan != nil {
		s.note("Route: %s", result.Plan.RouteName())
	} else if result.Structure != nil {
		s.note("Route: %s", result.Structure.Plan.RouteName())
	}
	if len(p.read) > 0 {
		s.note("Read %s", strings.Join(p.read, ", "))
	}
	s.reportWritten(outputs)
}
