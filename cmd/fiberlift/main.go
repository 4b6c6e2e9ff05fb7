// Fiberlift computes Markov, Gröbner and Graver bases from the command line. It reads and writes 4ti2's files, and
// called through a link named markov or 4ti2-markov it acts as that command. See docs/command-line.md.
package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"

	"github.com/alecthomas/kong"

	"github.com/fiberlift/fiberlift/internal/limit"
	"github.com/fiberlift/fiberlift/internal/version"
	"github.com/fiberlift/fiberlift/internal/worker"
)

func main() {
	worker.Become()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second Ctrl-C then ends the program at once
	os.Exit(execute(ctx, os.Args, os.Stdin, os.Stdout, os.Stderr))
}

// grammar is the command line. Each command has a method Run(*session) error.
type grammar struct {
	globalFlags
	Version kong.VersionFlag `help:"Print the version."`

	Markov     markovCommand     `cmd:"" help:"Compute a minimal Markov basis: PROJECT.mar, or that of a model."`
	Groebner   groebnerCommand   `cmd:"" help:"Compute a reduced Gröbner basis: PROJECT.gro."`
	Graver     graverCommand     `cmd:"" help:"Compute the Graver basis: PROJECT.gra."`
	Hilbert    hilbertCommand    `cmd:"" help:"Compute the Hilbert basis of a cone: PROJECT.hil."`
	Zbasis     zbasisCommand     `cmd:"" help:"Compute a basis of the integer kernel: PROJECT.lat."`
	Normalform normalformCommand `cmd:"" help:"Reduce the points of PROJECT.feas by PROJECT.gro: PROJECT.nf."`
	Minimize   minimizeCommand   `cmd:"" help:"Minimize PROJECT.cost on the fiber of PROJECT.zsol: PROJECT.min."`
	Test       testCommand       `cmd:"" help:"Test a log-linear model on a table exactly."`
	Run        runCommand        `cmd:"" help:"Run a JSON request or an exported notebook, and print the result as JSON."`
}

var flagGroups = []kong.Group{
	{Key: "model", Title: "A hierarchical model, in place of PROJECT:"},
	{Key: "output", Title: "Output:"},
	{Key: "table", Title: "Reading the table:"},
	{Key: "chain", Title: "The chains:"},
	{Key: "4ti2", Title: "Flags of 4ti2:"},
}

// execute runs the command line args, which start with the program's name, and returns the exit status.
func execute(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	var (
		line     grammar
		answered bool // by --help or --version
	)
	parser := kong.Must(&line,
		kong.Name("fiberlift"),
		kong.Description("Markov, Gröbner and Graver bases, directly or by lifting."),
		kong.Writers(stdout, stderr),
		kong.Exit(func(int) { answered = true }),
		kong.Vars{"version": version.String(), "formats": formatNames()},
		kong.ExplicitGroups(flagGroups),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, WrapUpperBound: 110}),
	)
	args = append(linkedCommand(args[0]), args[1:]...)
	parsed, err := parser.Parse(args)
	switch {
	case answered:
		return statusDone
	case err != nil:
		fmt.Fprintf(stderr, "fiberlift: %v\nRun \"fiberlift --help\" or \"fiberlift COMMAND --help\" for the usage.\n", explainUsage(parser, args, err))
		return statusBadInput
	}
	if line.Threads > 0 {
		// This bounds the garbage collector too.
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(min(int(line.Threads), runtime.GOMAXPROCS(0))))
	}
	limited, release := limit.Caps{Time: line.TimeLimit, Memory: line.MemoryLimit}.Watch(ctx)
	defer release()
	s := &session{ctx: limited, unlimited: ctx, globalFlags: line.globalFlags, stdin: stdin, stdout: stdout, stderr: stderr}
	if err := s.run(parsed.Run); err != nil {
		fmt.Fprintf(stderr, "fiberlift: %v\n", err)
		return exitStatus(err)
	}
	return statusDone
}

// explainUsage lists the commands in place of an error about a missing or unknown one.
func explainUsage(parser *kong.Kong, args []string, err error) error {
	var commands []string
	for _, command := range parser.Model.Children {
		commands = append(commands, command.Name)
	}
	switch {
	case len(args) == 0:
		return fmt.Errorf("give a command: %s", strings.Join(commands, ", "))
	case !strings.HasPrefix(args[0], "-") && !slices.Contains(commands, args[0]):
		return fmt.Errorf("%.40q is not a command; choose one of %s", args[0], strings.Join(commands, ", "))
	}
	return err
}

// linkedCommand returns the command that a link's name stands for: markov for markov, 4ti2-markov and 4ti2_markov.
func linkedCommand(program string) []string {
	name := strings.TrimSuffix(strings.ToLower(filepath.Base(program)), ".exe")
	name = strings.TrimPrefix(strings.TrimPrefix(name, "4ti2-"), "4ti2_")
	if slices.ContainsFunc(projectKinds, func(k projectKind) bool { return k.op == name }) {
		return []string{name}
	}
	return nil
}
