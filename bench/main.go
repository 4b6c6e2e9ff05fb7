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
	"errors"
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
	Ladders   []string      `arg:"" optional:"" enum:"${ladders}" help:"Any of ${ladders} (default: the ladders, but no mode)."`
	Only      string        `placeholder:"TEXT" help:"Run only the problems with this text in their name."`
	Long      bool          `help:"Add the problems that take the peer many minutes."`
	Timeout   time.Duration `default:"10m" help:"End a single run after this time."`
	Runs      int           `default:"5" help:"Repeat a quick run up to this often, and count the fastest."`
	Fiberlift string        `type:"existingfile" placeholder:"PROGRAM" help:"Use this program, instead of building cmd/fiberlift."`
	kong.Plugins
}

func main() {
	if len(os.Args) > 2 && os.Args[1] == measureFlag {
		os.Exit(measureChild(os.Args[2:]))
	}
	var names []string
	for _, l := range ladders() {
		names = append(names, l.name)
	}
	names = append(names, modeNames()...)
	b := bench{Plugins: modeFlags()}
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
	if len(b.Ladders) > 0 {
		all = slices.DeleteFunc(all, func(l ladder) bool { return !slices.Contains(b.Ladders, l.name) })
	}
	var failures []error
	if len(all) > 0 {
		failures = append(failures, b.climb(ctx, w, track{b.Fiberlift, scratch, b.Timeout, b.Runs}, all))
	}
	for _, name := range b.Ladders {
		m, isMode := modes[name]
		if !isMode || ctx.Err() != nil {
			continue
		}
		folder, err := os.MkdirTemp(scratch, "")
		if err != nil {
			return err
		}
		failures = append(failures, m.run(ctx, w, b, track{b.Fiberlift, folder, b.Timeout, b.Runs}))
	}
	return errors.Join(failures...)
}

// climb races the chosen rungs of the ladders, each in a folder of its own within that of the track.
func (b bench) climb(ctx context.Context, w io.Writer, within track, all []ladder) error {
	ran, failed := 0, 0
	for _, l := range all {
		l.rungs = slices.DeleteFunc(l.rungs, func(r rung) bool { return r.long && !b.Long || !strings.Contains(r.name, b.Only) })
		if len(l.rungs) == 0 {
			continue
		}
		t := startTable(w, l)
		for _, r := range l.rungs {
			folder, err := os.MkdirTemp(within.folder, "")
			if err != nil {
				return err
			}
			result, err := l.race(ctx, track{b.Fiberlift, folder, b.Timeout, b.Runs}, r)
			if ctx.Err() != nil {
				return ctx.Err()
			}
			ran++
			if err != nil {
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
