// Fiberlift computes Markov, Gröbner and Graver bases from the command line. It reads and writes 4ti2's files, and
// called through a link named markov or 4ti2-markov it acts as that command. See docs/command-line.md.
package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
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

// grammar is the part of the command line that all commands share.
type grammar struct {
	globalFlags
	Version kong.VersionFlag `help:"Print the version."`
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
	args, linked := arguments(args)
	parser := kong.Must(&line, append(commandOptions(args),
		kong.Name("fiberlift"),
		kong.Description("Markov, Gröbner and Graver bases, directly or by lifting."),
		kong.Writers(stdout, stderr),
		kong.Exit(func(int) { answered = true }),
		kong.Vars{"version": version.String(), "formats": formatNames()},
		kong.ExplicitGroups(flagGroups),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, WrapUpperBound: 110}),
	)...)
	if linked {
		args = spellOutFlags(parser, args)
	}
	parsed, err := parser.Parse(args)
	switch {
	case answered:
		return statusDone
	case err != nil:
		fmt.Fprintf(stderr, "fiberlift: %v\nRun \"fiberlift --help\" or \"fiberlift COMMAND --help\" for the usage.\n", explainUsage(args, err))
		return statusBadInput
	}
	if line.Threads > 0 {
		// This bounds the garbage collector too.
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(min(int(line.Threads), runtime.GOMAXPROCS(0))))
	}
	limited, release := limit.Caps{Time: line.TimeLimit, Memory: line.MemoryLimit}.Watch(ctx)
	defer release()
	s := &session{ctx: limited, unlimited: ctx, globalFlags: line.globalFlags, linked: linked, stdin: stdin, stdout: stdout, stderr: stderr}
	if err := s.run(parsed.Run); err != nil {
		fmt.Fprintf(stderr, "fiberlift: %v\n", err)
		return exitStatus(err)
	}
	return statusDone
}
