package main

import (
	"context"
	"io"
	"maps"
	"slices"

	"github.com/alecthomas/kong"
)

// mode is a part of the benchmark that runs only when it is named. It lives in a file of its own, whose init calls
// addMode.
type mode struct {
	// flags is nil or points to a struct of the mode's own flags, in kong's tags. Their names begin with the mode's.
	flags any
	// run prints Markdown to w. The track has the built command line and an empty folder.
	run func(ctx context.Context, w io.Writer, b bench, t track) error
}

var modes = map[string]mode{}

func addMode(name string, m mode) { modes[name] = m }

// addLadder adds a mode that races the rungs of one ladder.
func addLadder(name string, build func() ladder) {
	addMode(name, mode{run: func(ctx context.Context, w io.Writer, b bench, t track) error {
		return b.climb(ctx, w, t, []ladder{build()})
	}})
}

func modeNames() []string { return slices.Sorted(maps.Keys(modes)) }

func modeFlags() (flags kong.Plugins) {
	for _, name := range modeNames() {
		if own := modes[name].flags; own != nil {
			flags = append(flags, own)
		}
	}
	return flags
}
