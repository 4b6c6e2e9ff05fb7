package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/fnv"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/fiberlift/fiberlift/compute"
)

// hunt looks for small inputs on which Fiberlift is far slower than a peer. It compares processor time, so that it can
// share the machine.
type hunt struct {
	Count int           `name:"hunt-count" default:"200" help:"hunt: draw this many inputs of each shape."`
	First int           `name:"hunt-first" help:"hunt: start at the input with this number."`
	Peer  time.Duration `name:"hunt-peer" default:"2s" help:"hunt: pass over an input that no peer finishes in this time."`
	Keep  string        `name:"hunt-keep" type:"existingdir" placeholder:"FOLDER" help:"hunt: save the inputs that miss the bound here."`
}

func init() {
	h := &hunt{}
	addMode("hunt", mode{flags: h, run: h.run})
}

// bound is the time that Fiberlift may take on an input.
func bound(peer time.Duration) time.Duration { return 2*peer + 100*time.Millisecond }

// patience is how many times its bound Fiberlift is left to run.
const patience = 10

// A finding is the outcome on one input.
type finding struct {
	name       string
	peer, ours time.Duration
	unfinished bool
	err        error
}

func (f finding) share() float64 { return f.ours.Seconds() / bound(f.peer).Seconds() }

func (f finding) misses() bool { return f.err != nil || f.unfinished || f.share() > 1 }

func (h *hunt) run(ctx context.Context, w io.Writer, b bench, t track) error {
	fmt.Fprintln(w, "\n## Hunt for cliffs, processor time on one thread\n\nThe bound is twice the time of the fastest peer, plus 0.1 s.")
	fmt.Fprintln(w, "\n| shape | inputs | over the bound | worst input | peer, s | Fiberlift, s | share of the bound |\n|---|--:|--:|---|--:|--:|--:|")
	var misses []finding
	for _, s := range shapes() {
		if !slices.ContainsFunc(strings.Split(b.Only, ","), func(part string) bool { return strings.Contains(s.name, part) }) {
			continue
		}
		found, err := h.search(ctx, t, s)
		if err != nil {
			return err
		}
		if len(found) == 0 {
			fmt.Fprintf(w, "| %s | 0 | | | | | |\n", s.name)
			continue
		}
		count, worst := len(found), slices.MaxFunc(found, func(a, b finding) int { return cmp.Compare(a.share(), b.share()) })
		found = slices.DeleteFunc(found, func(f finding) bool { return !f.misses() })
		fmt.Fprintf(w, "| %s | %d | %d | %s |\n", s.name, count, len(found), worst.cells())
		misses = append(misses, found...)
	}
	return reportMisses(w, misses)
}

func (f finding) cells() string {
	more := ""
	if f.unfinished {
		more = "> "
	}
	return fmt.Sprintf("%s | %.3f | %s%.3f | %s%.2f", f.name, f.peer.Seconds(), more, f.ours.Seconds(), more, f.share())
}

// reportMisses lists the inputs over the bound, and fails for wrong answers.
func reportMisses(w io.Writer, misses []finding) error {
	if len(misses) == 0 {
		return nil
	}
	slices.SortStableFunc(misses, func(a, b finding) int { return cmp.Compare(b.share(), a.share()) })
	fmt.Fprintln(w, "\n| input | peer, s | Fiberlift, s | share of the bound |\n|---|--:|--:|--:|")
	var failures []error
	for _, f := range misses {
		fmt.Fprintf(w, "| %s |\n", f.cells())
		if f.err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", f.name, f.err))
		}
	}
	return errors.Join(failures...)
}

// search returns a finding for each input of a shape that some peer finishes.
func (h *hunt) search(ctx context.Context, t track, s shape) (found []finding, err error) {
	seed := fnv.New64a()
	seed.Write([]byte(s.name))
	for number := h.First; number < h.First+h.Count; number++ {
		in := s.draw(dice{rand.NewPCG(seed.Sum64(), uint64(number))})
		name := fmt.Sprintf("%s-%d", s.name, number)
		if err := in.save(t.folder, name); err != nil {
			return nil, err
		}
		f, raced := h.race(ctx, t, in, name)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if raced {
			found = append(found, f)
		}
		if raced && f.misses() && h.Keep != "" {
			if err := in.save(h.Keep, name); err != nil {
				return nil, err
			}
		}
	}
	return found, nil
}

// race reports false if no peer finishes.
func (h *hunt) race(ctx context.Context, t track, in input, name string) (f finding, raced bool) {
	var want attempt
	limit := h.Peer
	for _, peer := range in.peers(name) {
		if a := t.attempt(ctx, peer, limit); a.err == nil && (!raced || a.processor < want.processor) {
			want, raced, limit = a, true, min(limit, 2*a.elapsed)
		}
	}
	if !raced {
		return f, false
	}
	got := t.attempt(ctx, in.ours(t, name), patience*bound(want.elapsed))
	f = finding{name: name, peer: want.processor, ours: got.processor, unfinished: errors.Is(got.err, context.DeadlineExceeded)}
	switch {
	case f.unfinished:
	case got.err != nil:
		f.err = got.err
	case !in.agree(got.vectors, want.vectors):
		f.err = fmt.Errorf("the answers differ: %d vectors against the peer's %d", len(got.vectors), len(want.vectors))
	}
	return f, true
}

// An attempt is one run of one side.
type attempt struct {
	processor, elapsed time.Duration
	vectors            compute.Matrix
	err                error
}

// attempt starts the program itself and does not measure memory, which halves the cost of a tiny input.
func (t track) attempt(ctx context.Context, s side, limit time.Duration) (a attempt) {
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	child, start := exec.CommandContext(ctx, s.command[0], s.command[1:]...), time.Now()
	child.Dir = t.folder
	text, err := child.Output()
	a.elapsed = time.Since(start)
	if state := child.ProcessState; state != nil {
		a.processor = state.UserTime() + state.SystemTime()
	}
	if err != nil {
		a.err = errors.Join(ctx.Err(), err)
		return a
	}
	if s.output != standardOutput {
		path := filepath.Join(t.folder, s.output)
		text, err = os.ReadFile(path)
		a.err = errors.Join(err, os.Remove(path))
	}
	if a.err == nil {
		a.vectors, a.err = s.vectors(text)
	}
	return a
}
