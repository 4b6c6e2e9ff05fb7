package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/fiberlift/fiberlift/internal/oracle"
)

func TestMain(m *testing.M) {
	if len(os.Args) > 2 && os.Args[1] == measureFlag {
		os.Exit(measureChild(os.Args[2:]))
	}
	os.Exit(m.Run())
}

func TestMatricesHaveKnownMarkovBases(t *testing.T) {
	for _, c := range []struct {
		rung           rung
		columns, moves int
	}{
		{model("no three-way", triangle, 3, 3, 3), 27, 81},
		{clawTree(3, 2, 2), 16, 34},
		{birkhoff(3), 6, 1},
		{magicSquares(3), 9, 4},
		{rationalNormalCurve(5), 5, 6},
	} {
		moves := oracle.FourTiTwo[matrix](t, "markov", oracle.Files{"mat": oracle.Matrix(c.rung.matrix)})
		if len(c.rung.matrix[0]) != c.columns || len(moves) != c.moves {
			t.Errorf("%s has %d columns and %d moves", c.rung.name, len(c.rung.matrix[0]), len(moves))
		}
	}
}

// A script stands in for the command line, so that the test decides whether its answer is right.
func TestAnswersAreCompared(t *testing.T) {
	oracle.Need4ti2(t)
	if testing.Short() {
		t.Skip("starts many processes")
	}
	for _, c := range []struct{ script, want string }{
		{"echo 2 3  -2 1 0  1 1 -1 > p.mar", "Geometric mean"},
		{"echo 2 3  -2 1 0  0 3 -2 > p.mar", "the answers differ"},
		{"echo 2 3  -2 1 0  3 -1 0 > p.mar", "the answers differ"},
		{"echo broken >&2; exit 1", "broken"},
	} {
		program := filepath.Join(t.TempDir(), "fiberlift")
		if err := os.WriteFile(program, []byte("#!/bin/sh\n"+c.script), 0o700); err != nil {
			t.Fatal(err)
		}
		markov := ladders()[0]
		markov.rungs = []rung{partitionIdentities(3)}
		var out strings.Builder
		err := bench{Fiberlift: program, Timeout: time.Minute}.run(t.Context(), &out, []ladder{markov})
		if !strings.Contains(out.String(), c.want) || (err == nil) != (c.want == "Geometric mean") {
			t.Errorf("%s: %v\n%s", c.script, err, &out)
		}
	}
}
