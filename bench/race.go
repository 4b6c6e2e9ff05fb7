package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/format"
	"github.com/fiberlift/fiberlift/internal/oracle"
)

// track is where one problem is raced. Its files are those of the project p in folder.
type track struct {
	fiberlift, folder string
	timeout           time.Duration
	runs              int
}

// result is one row of a table.
type result struct {
	rival, ours usage
	// size counts the vectors of the answer.
	size int
	note string
}

func (t track) write(name, text string) error {
	return os.WriteFile(filepath.Join(t.folder, name), []byte(text), 0o600)
}

// side is one program's part in a race: its command line, and the file of vectors that it leaves.
type side struct {
	command []string
	output  string
	// read is nil for one of 4ti2's matrix files.
	read func(text []byte) (compute.Matrix, error)
}

func (s side) vectors(text []byte) (compute.Matrix, error) {
	if s.read != nil {
		return s.read(text)
	}
	vectors, _, err := format.Read4ti2[compute.Vector](string(text), format.Integer)
	return vectors, err
}

// run measures one side and takes its output away, so that the other side cannot be credited with it.
func (t track) run(ctx context.Context, s side) (usage, compute.Matrix, error) {
	used, err := t.measure(ctx, s.command)
	if err != nil || used.timedOut {
		return used, nil, err
	}
	path := filepath.Join(t.folder, s.output)
	text, err := os.ReadFile(path)
	if err = errors.Join(err, os.Remove(path)); err != nil {
		return used, nil, err
	}
	vectors, err := s.vectors(text)
	return used, vectors, err
}

// race runs our side, and then the variants of the rival until one gives the same vectors, as far as key tells them
// apart. It returns the index of that variant.
func (t track) race(ctx context.Context, ours side, rivals []side, key func(compute.Vector) string) (r result, variant int, err error) {
	var got, want compute.Matrix
	if r.ours, got, err = t.run(ctx, ours); err != nil {
		return r, 0, err
	}
	for variant, rival := range rivals {
		if r.rival, want, err = t.run(ctx, rival); err != nil {
			continue
		}
		r.size = max(len(got), len(want))
		if r.ours.timedOut || r.rival.timedOut {
			r.note = "not compared"
			return r, variant, nil
		}
		if slices.Equal(sortedKeys(got, key), sortedKeys(want, key)) {
			return r, variant, nil
		}
		err = fmt.Errorf("the answers differ: %d vectors against the rival's %d", len(got), len(want))
	}
	return r, 0, err
}

func sortedKeys(vectors compute.Matrix, key func(compute.Vector) string) []string {
	keys := make([]string, len(vectors))
	for i, v := range vectors {
		keys[i] = key(v)
	}
	slices.Sort(keys)
	return keys
}

// invariant returns what all right answers of a command share about a move. Minimal Markov bases differ, but have as
// many moves in each fiber; a move outside the kernel would have two different margins.
func invariant(command string, m matrix) func(compute.Vector) string {
	switch command {
	case "markov":
		a := compute.NewMatrix(m)
		return func(v compute.Vector) string { return a.Apply(v.Plus()).String() + a.Apply(v.Minus()).String() }
	case "graver":
		return func(v compute.Vector) string { return max(v.String(), v.Neg().String()) }
	}
	return compute.Vector.String
}

func (t track) ourSide(command, threads string, arguments ...string) side {
	line := append([]string{t.fiberlift, command, "-q", "--no-checkpoint", "--threads", threads}, arguments...)
	return side{command: line, output: "p." + oracle.Outputs[command]}
}

// bareMatrix returns the arguments that give the project to the direct engine, even if it is the matrix of a model.
func bareMatrix(command string) []string {
	if command == "markov" {
		return []string{"--method=direct", "p"}
	}
	return []string{"p"}
}

// against4ti2 races the fastest precision of 4ti2 that gives the right answer.
func (t track) against4ti2(ctx context.Context, command string, r rung, arguments ...string) (result, error) {
	if err := t.write("p.mat", oracle.Matrix(r.matrix)); err != nil {
		return result{}, err
	}
	ours, precisions := t.ourSide(command, "1", arguments...), []string{"32", "64", oracle.ArbitraryPrecision(command)}
	var rivals []side
	for _, precision := range precisions {
		rivals = append(rivals, side{command: []string{"4ti2-" + command, "-q", "-p", precision, "p"}, output: ours.output})
	}
	outcome, variant, err := t.race(ctx, ours, rivals, invariant(command, r.matrix))
	if variant > 0 {
		outcome.note += " 4ti2 needs -p " + precisions[variant]
	}
	return outcome, err
}

func raceModel(ctx context.Context, t track, r rung) (result, error) {
	return t.against4ti2(ctx, "markov", r, "--model", r.model, "--levels", r.levels, "--out", "p.mar")
}

func raceThreads(ctx context.Context, t track, r rung) (result, error) {
	if err := t.write("p.mat", oracle.Matrix(r.matrix)); err != nil {
		return result{}, err
	}
	two, one := t.ourSide(r.command, "2", bareMatrix(r.command)...), t.ourSide(r.command, "1", bareMatrix(r.command)...)
	return t.raceInTurns(ctx, two, one, compute.Vector.String)
}

// raceInTurns is for sides whose ratio is small beside the noise of a shared machine. The fastest turn of each counts.
func (t track) raceInTurns(ctx context.Context, ours, rival side, key func(compute.Vector) string) (result, error) {
	best, _, err := t.race(ctx, ours, []side{rival}, key)
	for round := 1; round < min(t.runs, 3) && err == nil; round++ {
		var next result
		next, _, err = t.race(ctx, ours, []side{rival}, key)
		best.ours, best.rival = faster(best.ours, next.ours), faster(best.rival, next.rival)
	}
	return best, err
}

func raceNormaliz(ctx context.Context, t track, r rung) (result, error) {
	request, err := semigroupRequest(r.matrix)
	if err = errors.Join(err, t.write("p.json", request), t.write("p.in", oracle.NormalizInput(transposed(r.matrix)))); err != nil {
		return result{}, err
	}
	ours := t.ourSemigroup("p.json")
	normaliz := side{command: []string{"normaliz", "-x=1", "--gen", "p"}, output: "p.gen"}
	return t.raceInTurns(ctx, ours, normaliz, compute.Vector.String)
}
