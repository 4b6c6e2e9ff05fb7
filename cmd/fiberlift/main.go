// Fiberlift computes Markov, Gröbner and Graver bases from the command line. It reads and writes 4ti2's files, and
// called through a link named markov or 4ti2-markov it acts as that command. See docs/command-line.md.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"

	"github.com/alecthomas/kong"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/limit"
	"github.com/fiberlift/fiberlift/internal/version"
	"github.com/fiberlift/fiberlift/internal/worker"
)

// The exit statuses.
const (
	statusDone     = 0
	statusFailed   = 1
	statusBadInput = 2
	statusLimit    = 3
)

func main() {
	worker.Become()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second Ctrl-C then ends the program at once
	os.Exit(execute(ctx, os.Args, os.Stdin, os.Stdout, os.Stderr))
}

// grammar is the command line, less the commands that addCommand brings.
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
	Run        runCommand        `cmd:"" help:"Run a JSON request or an exported notebook, and print the result as JSON."`
}

// addedCommands make a fresh command each, since parsing writes to it.
var addedCommands []func() kong.Option

// addCommand is called from the init function of a command's file. The type of the command has kong's tags and a
// method Run(*session) error.
func addCommand[C any](name, help string, _ *C) {
	addedCommands = append(addedCommands, func() kong.Option { return kong.DynamicCommand(name, help, "", new(C)) })
}

// execute runs the command line args, which start with the program's name, and returns the exit status.
func execute(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	var (
		line     grammar
		answered bool // by --help or --version
	)
	options := []kong.Option{
		kong.Name("fiberlift"),
		kong.Description("Markov, Gröbner and Graver bases, directly or by lifting."),
		kong.Writers(stdout, stderr),
		kong.Exit(func(int) { answered = true }),
		kong.Vars{"version": version.String(), "formats": formatNames()},
		kong.ExplicitGroups(flagGroups),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, WrapUpperBound: 110}),
	}
	for _, command := range addedCommands {
		options = append(options, command())
	}
	args = append(linkedCommand(args[0]), args[1:]...)
	parsed, err := kong.Must(&line, options...).Parse(args)
	switch {
	case answered:
		return statusDone
	case err != nil:
		fmt.Fprintf(stderr, "fiberlift: %v\nRun \"fiberlift --help\" or \"fiberlift COMMAND --help\" for the usage.\n", err)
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

// linkedCommand returns the command that a link's name stands for: markov for markov, 4ti2-markov and 4ti2_markov.
func linkedCommand(program string) []string {
	name := strings.TrimSuffix(strings.ToLower(filepath.Base(program)), ".exe")
	name = strings.TrimPrefix(strings.TrimPrefix(name, "4ti2-"), "4ti2_")
	if slices.ContainsFunc(projectKinds, func(k projectKind) bool { return k.op == name }) {
		return []string{name}
	}
	return nil
}

func exitStatus(err error) int {
	_, limit := errors.AsType[*compute.LimitError](err)
	_, input := errors.AsType[*compute.InputError](err)
	switch {
	case limit, errors.Is(err, syscall.ENOSPC):
		return statusLimit
	case input, errors.Is(err, fs.ErrNotExist), errors.Is(err, syscall.EISDIR):
		return statusBadInput
	}
	return statusFailed
}

// badInput returns an error that ends the program with statusBadInput.
func badInput(format string, args ...any) error {
	return &compute.InputError{Message: fmt.Sprintf(format, args...)}
}

// pastLimit returns an error that ends the program with statusLimit.
func pastLimit(format string, args ...any) error {
	return &compute.LimitError{Message: fmt.Sprintf(format, args...)}
}

// inFile puts the name of a file before an error about its content. It passes nil on.
func inFile(path string, err error) error {
	switch {
	case err == nil:
		return nil
	case path == "-":
		path = "standard input"
	}
	return fmt.Errorf("%s: %w", path, err)
}
