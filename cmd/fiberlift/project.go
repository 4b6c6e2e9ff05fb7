package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/format"
	"github.com/fiberlift/fiberlift/internal/vectors"
)

// projectKind says what one of 4ti2's commands does with the files of a project, which it calls by their extensions.
// The files of other commands, such as a .cost beside markov, have no bearing on its answer.
type projectKind struct {
	command, output string
	// operation is that of the request, where it has another name than the command.
	operation string
	// reads are honoured where they exist, and needs must exist.
	reads, needs []string
	// refuses pose a problem that the command does not solve.
	refuses []string
	// passes look as if they restricted the answer. 4ti2 passes over them in silence, and we with a warning.
	passes []string
}

var (
	markovKind = projectKind{command: "markov", output: "mar",
		reads:   []string{"lat", "sign", "weights", "zsol"},
		refuses: []string{"rel", "rhs"}, passes: []string{"lb", "ub"}}
	groebnerKind = projectKind{command: "groebner", output: "gro",
		reads:   []string{"lat", "sign", "weights", "zsol", "cost", "mar"},
		refuses: []string{"rel", "rhs"}, passes: []string{"lb", "ub"}}
	graverKind = projectKind{command: "graver", output: "gra",
		reads:   []string{"lat", "sign", "lb", "ub"},
		refuses: []string{"rel", "rhs"}, passes: []string{"weights"}}
	hilbertKind = projectKind{command: "hilbert", output: "hil",
		reads:   []string{"lat", "sign", "rel", "ub"},
		refuses: []string{"lb", "rhs"}, passes: []string{"weights"}}
	zbasisKind     = projectKind{command: "zbasis", output: "lat", passes: []string{"rel"}}
	normalformKind = projectKind{command: "normalform", output: "nf",
		reads: []string{"lat", "sign", "cost"}, needs: []string{"gro", "feas"},
		refuses: []string{"rel", "rhs"}, passes: []string{"lb", "ub"}}
	minimizeKind = projectKind{command: "minimize", output: "min",
		reads: []string{"lat", "sign"}, needs: []string{"cost", "zsol"},
		refuses: []string{"rel", "rhs"}, passes: []string{"lb", "ub", "weights"}}
	zsolveKind = projectKind{command: "zsolve", output: "zinhom",
		reads: []string{"lat", "sign", "rel", "rhs", "lb", "ub"}}
	raysKind = projectKind{command: "rays", output: "ray",
		reads: []string{"lat", "sign", "rel"}, passes: []string{"rhs", "lb", "ub"}}
	circuitsKind = projectKind{command: "circuits", output: "cir",
		reads: []string{"lat", "sign", "rel"}, passes: []string{"rhs", "lb", "ub"}}
	qsolveKind = projectKind{command: "qsolve", operation: "rays", output: "qhom",
		reads: []string{"lat", "sign", "rel"}, passes: []string{"rhs", "lb", "ub"}}
	walkKind = projectKind{command: "walk", operation: "groebner", output: "gro",
		reads: []string{"lat", "sign", "weights", "zsol", "cost"}, needs: []string{"gro.start"},
		refuses: []string{"rel", "rhs"}, passes: []string{"lb", "ub"}}
)

// project is a request that was read from 4ti2's files.
type project struct {
	name    string
	request compute.Request
	// columns is the length of a move, which an empty file states too.
	columns int
	// paths gives the file of each field of the request.
	paths map[string]string
	read  []string
}

func (p *project) path(extension string) string { return p.name + "." + extension }

func (p *project) has(extension string) bool {
	_, err := os.Lstat(p.path(extension))
	return !errors.Is(err, fs.ErrNotExist)
}

func (s *session) readProject(kind projectKind, name string) (*project, error) {
	p := &project{name: name, request: compute.Request{Op: cmp.Or(kind.operation, kind.command)}, paths: map[string]string{}}
	files, err := p.files(kind)
	if err != nil {
		return nil, err
	}
	for _, f := range files {
		text, err := s.readText(f.path)
		if err != nil {
			return nil, err
		}
		field, err := p.fill(f.extension, text.Content)
		if err != nil {
			return nil, inFile(f.path, err)
		}
		p.paths[field], p.read = f.path, append(p.read, f.path)
	}
	for _, extension := range kind.passes {
		if p.has(extension) {
			s.warn("%s has no effect on %s, as in 4ti2", p.path(extension), kind.command)
		}
	}
	if stem, ok := strings.CutSuffix(name, ".mat"); ok && p.paths["matrix"] == name {
		s.warn("the project is named %s; to use %s.cost, %s.sign and so on, name it %s", name, stem, stem, stem)
	}
	return p, s.preferLattice(p)
}

type projectFile struct{ extension, path string }

// files lists what is to be read, starting with the matrix or lattice.
func (p *project) files(kind projectKind) ([]projectFile, error) {
	var files []projectFile
	switch bare, err := os.Stat(p.name); {
	case p.has("mat"):
		files = append(files, projectFile{"mat", p.path("mat")})
	case err == nil && !bare.IsDir() && strings.HasSuffix(p.name, ".lat"):
		return nil, badInput("%s would be read as a matrix; name the project without .lat", p.name)
	case err == nil && !bare.IsDir():
		files = append(files, projectFile{"mat", p.name})
	case !slices.Contains(kind.reads, "lat"):
		return nil, badInput("%s needs %s, which does not exist", kind.command, p.path("mat"))
	case !p.has("lat"):
		return nil, badInput("neither %s nor %s exists", p.path("mat"), p.path("lat"))
	}
	for _, extension := range kind.refuses {
		if p.has(extension) {
			return nil, badInput("%s does not take %s; move the file away, or write its conditions into the matrix", kind.command, p.path(extension))
		}
	}
	wanted := slices.DeleteFunc(slices.Clone(kind.reads), func(extension string) bool { return !p.has(extension) })
	needs := kind.needs
	if slices.Contains(wanted, "weights") {
		needs = append(slices.Clone(needs), "weights.max")
	}
	for _, extension := range needs {
		if !p.has(extension) {
			return nil, badInput("%s needs %s, which does not exist", kind.command, p.path(extension))
		}
	}
	for _, extension := range append(wanted, needs...) {
		files = append(files, projectFile{extension, p.path(extension)})
	}
	return files, nil
}

// fill reads the text of one file into the request, and returns the JSON name of the field.
func (p *project) fill(extension, text string) (field string, err error) {
	r := &p.request
	switch extension {
	case "mat":
		r.Matrix, err = p.source(text)
		return "matrix", err
	case "lat":
		r.Lattice, err = p.source(text)
		return "lattice", err
	case "cost":
		r.Costs, _, err = format.Read4ti2[[]compute.Rational](text, format.Rational)
		return "costs", err
	case "sign":
		r.Signs, err = format.Read4ti2Row(text, format.SignIn4ti2)
		return "signs", err
	case "rel":
		r.Relations, err = format.Read4ti2Row(text, format.RelationIn4ti2)
		return "relations", err
	case "rhs":
		r.RightSides, err = format.Read4ti2Row(text, format.Integer)
		return "right_sides", err
	case "lb":
		r.LowerBounds, err = format.Read4ti2Row(text, format.Bound)
		return "lower_bounds", err
	case "ub":
		r.UpperBounds, err = format.Read4ti2Row(text, format.Bound)
		return "upper_bounds", err
	case "weights":
		r.Weights, _, err = format.Read4ti2[compute.Vector](text, format.Integer)
		return "weights", err
	case "weights.max":
		r.MaxWeights, err = format.Read4ti2Row(text, format.Integer)
		return "max_weights", err
	case "zsol":
		if r.Op == "minimize" {
			r.Point, err = format.Read4ti2Row(text, format.Integer)
			return "point", err
		}
		r.TruncateTo, err = format.Read4ti2Row(text, format.Integer)
		return "truncate_to", err
	case "mar", "gro.start":
		r.Generators, _, err = format.Read4ti2[compute.Vector](text, format.Integer)
		return "generators", err
	case "gro":
		r.Basis, _, err = format.Read4ti2[compute.Vector](text, format.Integer)
		return "basis", err
	case "feas":
		r.Points, _, err = format.Read4ti2[compute.Vector](text, format.Integer)
		return "points", err
	}
	return "", fmt.Errorf("no field of a request takes a .%s file", extension)
}

// source reads a matrix or a lattice. A request has no width without a row, so no rows become one row of zeros.
func (p *project) source(text string) (compute.Matrix, error) {
	rows, columns, err := format.Read4ti2[compute.Vector](text, format.Integer)
	switch {
	case err != nil:
		return nil, err
	case columns == 0:
		return nil, badInput("the header announces no columns")
	case p.columns != 0 && columns != p.columns:
		return nil, badInput("there are %d columns, but %s has %d", columns, p.paths["matrix"], p.columns)
	case len(rows) == 0:
		rows = compute.Matrix{make(compute.Vector, columns)}
	}
	p.columns = columns
	return rows, nil
}

// preferLattice lets the lattice stand where a project has a matrix too, as in 4ti2, unless it is of another matrix.
func (s *session) preferLattice(p *project) error {
	r := &p.request
	if r.Matrix == nil || r.Lattice == nil {
		return nil
	}
	if path := cmp.Or(p.paths["relations"], p.paths["right_sides"]); path != "" {
		return badInput("%s belongs to the rows of %s, so %s cannot be used; move it away", path, p.paths["matrix"], p.paths["lattice"])
	}
	if i := vectors.FirstOutsideKernel(r.Lattice, r.Matrix); i >= 0 {
		return badInput("%s: row %d is not in the kernel of %s; move away the file that is out of date", p.paths["lattice"], i+1, p.paths["matrix"])
	}
	kernel, err := s.compute(compute.Request{Op: "zbasis", Matrix: r.Matrix})
	if err != nil {
		return err
	}
	if kernel.Count.Cmp(compute.NewInt(int64(len(r.Lattice)))) > 0 {
		s.warn("%s is used, though it generates only a part of the kernel of %s", p.paths["lattice"], p.paths["matrix"])
	}
	r.Matrix = nil
	return nil
}
