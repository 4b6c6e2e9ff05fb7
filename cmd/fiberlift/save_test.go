package main

import (
	"context"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/oracle"
)

func decoded(t *testing.T, out outcome) (result compute.Result) {
	t.Helper()
	if err := json.Unmarshal([]byte(out.stdout), &result); err != nil {
		t.Fatalf("%v: %+v", err, out)
	}
	return result
}

func TestAModelIsShownAsTableaux(t *testing.T) {
	for _, method := range []string{"auto", "direct"} {
		out := fiberlift(t, "", "markov", "--model", "[Hair][Eye]", "--levels", "2x2", "--method", method)
		out.expect(t, statusDone)
		for _, want := range []string{"1 move of degree 2, minimal, proved", "Hair Eye       Hair Eye", "[    1   1 ]", "[    2   1 ]"} {
			if !strings.Contains(out.stdout, want) {
				t.Errorf("%s lacks %q:\n%s", method, want, out.stdout)
			}
		}
	}
}

func TestOutStreamsMoreMovesThanJSONLists(t *testing.T) {
	path := filepath.Join(t.TempDir(), "moves")
	out := fiberlift(t, "", "markov", "--model", "[1][2]", "--levels", "4,5", "--out", path, "--json", "--max-moves", "10")
	result, moves := decoded(t, out), oracle.Parse[compute.Matrix](t, content(t, path))
	if result.Count.String() != "60" || result.Moves != nil || len(moves) != 60 {
		t.Errorf("%v moves counted, %d listed and %d written", result.Count, len(result.Moves), len(moves))
	}
	if out := fiberlift(t, "", "markov", "--model", "[1][2]", "--levels", "2", "--out", "-", "--format", "csv"); !strings.HasPrefix(out.stdout, "x_1_1,") {
		t.Errorf("%+v", out)
	}
}

func TestAListingTooLargeIsRefusedAndItsOrbitsAreWritten(t *testing.T) {
	path := filepath.Join(t.TempDir(), "moves")
	model := []string{"markov", "--model", "[12][23]", "--levels", "3,2,4"}
	fiberlift(t, "", append(model, "--out", path, "--max-output", "1K")...).expect(t, statusLimit, "36 moves would take at least 1.7 KB", "--orbits")
	if _, err := os.Stat(path); err == nil {
		t.Error("a file was written")
	}
	fiberlift(t, "", append(model, "--orbits", path)...).expect(t, statusDone)
	if orbits := oracle.Parse[compute.Matrix](t, content(t, path)); len(orbits) != 1 || orbits[0].Degree().String() != "2" {
		t.Errorf("the orbits are %v", orbits)
	}
}

func TestOutputsThatCannotBeDeliveredAreRefused(t *testing.T) {
	project := newProject(t, oracle.Files{"mat": twistedCubic})
	for flags, want := range map[string]string{
		"--out " + project + ".mat":      "would replace a file that is read",
		"--out " + project + "/no/such":  "cannot write",
		"--out " + filepath.Dir(project): "is a directory",
		"--out - --json":                 "standard output",
		"--format csv":                   "--format needs --out",
		"--max-degree=-1":                "--max-degree: -1 is negative",
		"--out " + project + ".a --orbits " + filepath.Dir(project) + "/./p.a": "the same file",
		"--max-moves=-1": "--max-moves: -1 is negative",
		"--method fast":  "--method:",
	} {
		fiberlift(t, "", append([]string{"markov", project}, strings.Fields(flags)...)...).expect(t, statusBadInput, want)
	}
}

func TestAnExtensionOfAnotherFormatGetsAWarning(t *testing.T) {
	project := newProject(t, oracle.Files{"mat": twistedCubic})
	fiberlift(t, "", "markov", "-q", project, "--out", project+".csv").expect(t, statusDone, "add --format csv")
	if out := fiberlift(t, "", "markov", "-q", project, "--out", project+".csv", "--format", "csv"); out.stderr != "" {
		t.Errorf("got %s", out.stderr)
	}
}

func TestOutputKeepsLinksAndPermissions(t *testing.T) {
	project := newProject(t, oracle.Files{"mat": twistedCubic, "target": "earlier"})
	if err := os.Symlink(project+".target", project+".mar"); err != nil {
		t.Skip("this system has no symbolic links")
	}
	fiberlift(t, "", "markov", project).expect(t, statusDone)
	if info, _ := os.Stat(project + ".target"); content(t, project+".target") != cubicMoves || info.Mode().Perm() != 0o600 {
		t.Errorf("the target is %v", info)
	}
}

// endless is a project that no machine finishes, though its moves of low degree are easy.
func endless(t *testing.T) string {
	row := make([]int, 60)
	for i := range row {
		row[i] = i + 1
	}
	return newProject(t, oracle.Files{"mat": oracle.Row(row), "gra": "earlier"})
}

func TestAStoppedRunLeavesTheOutputAlone(t *testing.T) {
	project := endless(t)
	fiberlift(t, "", "graver", project, "--time-limit", "50ms").expect(t, statusLimit, "time limit of 50ms")
	fiberlift(t, "", "graver", project, "--memory-limit", "1M").expect(t, statusLimit, "memory limit of 1 MB")
	ctx, interrupt := context.WithCancel(t.Context())
	interrupt()
	invoke(ctx, "", "graver", project).expect(t, statusFailed, "interrupted")
	if got := content(t, project+".gra"); got != "earlier" {
		t.Errorf("the output is %q", got)
	}
}

func TestARunResumesFromItsCheckpoint(t *testing.T) {
	project := newProject(t, oracle.Files{"mat": "3 9\n1 1 1 1 1 1 1 1 1\n0 1 2 3 4 5 6 7 9\n4 0 7 1 3 9 2 2 5"})
	fresh := fiberlift(t, "", "markov", project, "--out", "-")
	// The listing is refused after the computation, so its checkpoints stay.
	fiberlift(t, "", "markov", project, "--checkpoint-every", "1ns", "--max-output", "0.1K").expect(t, statusLimit)
	fiberlift(t, "", "markov", "--progress", project).expect(t, statusDone, "Resuming from")
	if _, err := os.Stat(project + ".checkpoint"); err == nil || content(t, project+".mar") != fresh.stdout {
		t.Errorf("the checkpoint is left (%v), or the basis differs", err == nil)
	}
}

func TestAPartialBasisGoesToItsOwnFile(t *testing.T) {
	project := newProject(t, oracle.Files{"mat": twistedCubic})
	ctx, stop := context.WithCancelCause(t.Context())
	stop(pastLimit("a limit"))
	s := &session{ctx: ctx, unlimited: t.Context(), stderr: io.Discard}
	p, err := s.withoutLimits().readProject(graverKind, project)
	if err != nil {
		t.Fatal(err)
	}
	p.request.MaxDegree = 3
	basisFlags{Out: project + ".gra", Format: "4ti2", MaxOutput: 1 << 20}.deliverPart(s, p, time.Hour)
	if got := content(t, project+".gra.partial"); got != cubicMoves {
		t.Errorf("the moves of degree 2 are %q", got)
	}
}

func TestRun(t *testing.T) {
	const request = `{"op": "markov", "matrix": [[1, 1, 1, 1], [0, 1, 2, 3]]}`
	if result := decoded(t, fiberlift(t, "\ufeff"+request, "run", "-")); result.Count.String() != "3" {
		t.Errorf("%+v", result)
	}
	fiberlift(t, `{"op": "markov", "matrx": []}`, "run", "-").expect(t, statusBadInput, `standard input: unknown field "matrx"`)
	fiberlift(t, "{\n\"op\":,", "run", "-").expect(t, statusBadInput, "line 2")
}

func TestRunGoesOnPastAFailedCell(t *testing.T) {
	out := fiberlift(t, `{"format": "fiberlift-notebook", "version": 1, "title": "T", "cells": [
		{"id": "a", "kind": "text", "fields": {"text": "Hello"}},
		{"id": "b", "kind": "markov", "fields": {"source": "matrix", "matrix": "1 x"}},
		{"id": "c", "kind": "markov", "fields": {"source": "matrix", "matrix": "1 2 3"}}]}`, "run", "-")
	out.expect(t, statusBadInput, "cell 2: matrix")
	var report struct{ Cells []cellReport }
	if err := json.Unmarshal([]byte(out.stdout), &report); err != nil || len(report.Cells) != 3 {
		t.Fatalf("%v: %s", err, out.stdout)
	}
	if report.Cells[1].Error == "" || report.Cells[2].Result.Count.String() != "2" {
		t.Errorf("%+v", report)
	}
}
