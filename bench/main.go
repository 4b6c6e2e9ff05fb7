// Bench runs Fiberlift beside 4ti2 and Normaliz on ladders of problems, checks that their answers agree, and prints
// time, peak memory and the ratios as Markdown tables. From the root of the repository:
//
//	go run ./bench                     # every ladder
//	go run ./bench markov --only claw  # some rungs of one
//
// It needs Linux or macOS, and the Debian packages 4ti2 and normaliz or their like.
package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/alecthomas/kong"
)

type bench struct {
	Ladders   []string      `arg:"" optional:"" enum:"${ladders}" help:"Any of ${ladders} (default: all)."`
	Only      string        `placeholder:"TEXT" help:"Run only the problems with this text in their name."`
	Long      bool          `help:"Add the problems that take the peer many minutes."`
	Timeout   time.Duration `default:"10m" help:"End a single run after this time."`
	Runs      int           `default:"5" help:"Repeat a quick run up to this often, and count the fastest."`
	Fiberlift string        `type:"existingfile" placeholder:"PROGRAM" help:"Use this program, instead of building cmd/fiberlift."`
}

func main() {
	if len(os.Args) > 2 && os.Args[1] == measureFlag {
		os.Exit(measureChild(os.Args[2:]))
	}
	var names []string
	for _, l := range ladders() {
		names = append(names, l.name)
	}
	var b bench
	parsed := kong.Parse(&b, kong.Name("bench"), kong.Vars{"ladders": strings.Join(names, ",")},
		kong.Description("Runs Fiberlift beside 4ti2 and Normaliz, and prints time, memory and the ratios."))
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := b.run(ctx, os.Stdout, ladders())
	stop()
	parsed.FatalIfErrorf(err)
}

func (b bench) run(ctx context.Context, w io.Writer, all []ladder) error {
	scratch, err := os.MkdirTemp("", "fiberlift-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	if b.Fiberlift == "" {
		b.Fiberlift = filepath.Join(scratch, "fiberlift")
		build := exec.CommandContext(ctx, "go", "build", "-o", b.Fiberlift, "github.com/fiberlift/fiberlift/cmd/fiberlift")
		if output, err := build.CombinedOutput(); err != nil {
			return fmt.Errorf("building the command line: %w\n%s", err, output)
		}
	}
	fmt.Fprintln(w, describeMachine())
	ran, failed := 0, 0
	for _, l := range all {
		l.rungs = slices.DeleteFunc(l.rungs, func(r rung) bool { return r.long && !b.Long || !strings.Contains(r.name, b.Only) })
		if len(l.rungs) == 0 || len(b.Ladders) > 0 && !slices.Contains(b.Ladders, l.name) {
			continue
		}
		t := startTable(w, l)
		for _, r := range l.rungs {
			folder, err := os.MkdirTemp(scratch, "")
			if err != nil {
				return err
			}
			result, err := l.race(ctx, track{b.Fiberlift, folder, b.Timeout, b.Runs}, r)
			if ctx.Err() != nil {
				return ctx.Err()
			}
			if ran++; err != nil {
				failed++
			}
			t.add(r.name, result, err)
			os.RemoveAll(folder)
		}
		t.finish()
	}
	switch {
	case ran == 0:
		return fmt.Errorf("no problem has %q in its name", b.Only)
	case failed > 0:
		return fmt.Errorf("%d of %d problems failed", failed, ran)
	}
	return nil
}
