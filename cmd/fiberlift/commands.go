package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/alecthomas/kong"
)

// A command has a name, a line of help, and a struct of arguments and flags with a method Run(*session) error.
type command struct {
	name, help string
	grammar    any
}

// commandsOf4ti2 are the commands that a link can stand for.
func commandsOf4ti2() []command {
	return []command{
		{"markov", "Compute a minimal Markov basis: PROJECT.mar, or that of a model.", new(markovCommand)},
		{"groebner", "Compute a reduced Gröbner basis: PROJECT.gro.", new(groebnerCommand)},
		{"graver", "Compute the Graver basis: PROJECT.gra.", new(graverCommand)},
		{"hilbert", "Compute the Hilbert basis of a cone: PROJECT.hil.", new(hilbertCommand)},
		{"zbasis", "Compute a basis of the integer kernel: PROJECT.lat.", new(zbasisCommand)},
		{"normalform", "Reduce the points of PROJECT.feas by PROJECT.gro: PROJECT.nf.", new(normalformCommand)},
		{"minimize", "Minimize PROJECT.cost on the fiber of PROJECT.zsol: PROJECT.min.", new(minimizeCommand)},
		{"zsolve", "Solve a linear system in integers: PROJECT.zinhom, .zhom and .zfree.", new(zsolveCommand)},
		{"rays", "Compute the extreme rays of a cone: PROJECT.ray.", &coneCommand{kind: raysKind}},
		{"circuits", "Compute the vectors of minimal support: PROJECT.cir.", &coneCommand{kind: circuitsKind}},
		{"qsolve", "Compute the extreme rays in each orthant, with free columns by default: PROJECT.qhom.", &coneCommand{kind: qsolveKind}},
		{"walk", "Turn PROJECT.gro.start into the Gröbner basis for PROJECT.cost: PROJECT.gro.", new(walkCommand)},
		{"ppi", "Compute the primitive partition identities with parts up to N: ppiN.gra.", new(ppiCommand)},
		{"genmodel", "Write the matrix of the hierarchical model in PROJECT.mod: PROJECT.mat.", new(genmodelCommand)},
		{"gensymm", "Write generators of the symmetries of A × B × C × D tables: PROJECT.sym.", new(gensymmCommand)},
		{"output", "Convert a file of vectors, or extract some of them.", new(outputCommand)},
	}
}

func commands() []command {
	return append(commandsOf4ti2(),
		command{"test", "Test a log-linear model on a table exactly.", new(testCommand)},
		command{"run", "Run a JSON request or an exported notebook, and print the result as JSON.", new(runCommand)},
		command{"links", "Fill a folder with links by which this program stands in for 4ti2.", new(linksCommand)},
	)
}

func commandNames(list []command) []string {
	names := make([]string, len(list))
	for i, c := range list {
		names[i] = c.name
	}
	return names
}

// commandOptions gives the parser the command that args start with, or else all. Preparing all of them takes longer
// than a small computation, and clients make thousands of those.
func commandOptions(args []string) []kong.Option {
	list := commands()
	if len(args) > 0 {
		if i := slices.Index(commandNames(list), args[0]); i >= 0 {
			list = list[i : i+1]
		}
	}
	var options []kong.Option
	for _, c := range list {
		options = append(options, kong.DynamicCommand(c.name, c.help, "", c.grammar))
	}
	return options
}

// explainUsage lists the commands in place of an error about a missing or unknown one.
func explainUsage(args []string, err error) error {
	names := commandNames(commands())
	switch {
	case len(args) == 0:
		return fmt.Errorf("give a command: %s", strings.Join(names, ", "))
	case !strings.HasPrefix(args[0], "-") && !slices.Contains(names, args[0]):
		return fmt.Errorf("%.40q is not a command; choose one of %s", args[0], strings.Join(names, ", "))
	}
	return err
}

// arguments returns what follows the program's name. If that name is markov, 4ti2-markov or 4ti2_markov, and so on,
// the program is linked: the command comes first, and empty arguments, which R's clients pass, are dropped.
func arguments(line []string) (args []string, linked bool) {
	name := strings.TrimSuffix(strings.ToLower(filepath.Base(line[0])), ".exe")
	name = strings.TrimPrefix(strings.TrimPrefix(name, "4ti2-"), "4ti2_")
	if !slices.Contains(commandNames(commandsOf4ti2()), name) {
		return line[1:], false
	}
	args = append([]string{name}, line[1:]...)
	return slices.DeleteFunc(args, func(arg string) bool { return arg == "" }), true
}

// spellOutFlags completes each long flag that is the start of just one of 4ti2's, as --prec is. 4ti2 takes those.
func spellOutFlags(parser *kong.Kong, args []string) []string {
	known := map[string]bool{}
	of4ti2 := []string{"quiet", "help", "version"}
	for _, flag := range slices.Concat(parser.Model.Flags, parser.Model.Children[0].Flags) {
		known[flag.Name] = true
		if flag.Group != nil && flag.Group.Key == "4ti2" {
			of4ti2 = append(of4ti2, flag.Name)
		}
	}
	for i, arg := range args {
		if arg == "--" {
			break
		}
		flag, isLong := strings.CutPrefix(arg, "--")
		start, _, _ := strings.Cut(flag, "=")
		matches := slices.DeleteFunc(slices.Clone(of4ti2), func(name string) bool { return !strings.HasPrefix(name, start) })
		if isLong && !known[start] && len(matches) == 1 {
			args[i] = "--" + matches[0] + flag[len(start):]
		}
	}
	return args
}
