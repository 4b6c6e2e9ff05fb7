package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/fiberlift/fiberlift/internal/oracle"
)

// inFolder runs one of 4ti2's commands in a new folder that holds these files, and returns the words of every file
// afterwards. With peer, it is 4ti2's own.
func inFolder(t *testing.T, peer bool, files map[string]string, line string) map[string][]string {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, text := range files {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	args := strings.Fields("4ti2-" + line)
	if peer {
		_ = exec.Command(args[0], args[1:]...).Run() // its output fails after some flags, with the file written
	} else {
		invoke(t.Context(), "", args...).expect(t, statusDone)
	}
	entries, _ := os.ReadDir(".")
	after := map[string][]string{}
	for _, entry := range entries {
		after[entry.Name()] = strings.Fields(content(t, entry.Name()))
	}
	return after
}

func sameFilesAs4ti2(t *testing.T, files map[string]string, line string) {
	t.Helper()
	got, want := inFolder(t, false, files, line), inFolder(t, true, files, line)
	if len(got) == len(files) || fmt.Sprint(got) != fmt.Sprint(want) {
		t.Errorf("%s:\n got %v\nwant %v", line, got, want)
	}
}

const someMoves = "4 4\n1 -2 1 0\n0 1 -1 0\n-1 0 0 -3\n1 2 0 0\n"

func TestOutputWritesWhat4ti2Does(t *testing.T) {
	oracle.Need4ti2(t)
	for _, flags := range []string{
		"--binomials", "--maple --transpose", "--cocoa", "--mathematica", "--macaulay2", "--0-1", "--positive",
		"--degree 4", "--degree 2 3", "--3way 2 1 2", "--nonzero-at 3", "--remcol 2", "--bin",
	} {
		sameFilesAs4ti2(t, map[string]string{"p.gra": someMoves}, "output "+flags+" p.gra")
	}
	sameFilesAs4ti2(t, map[string]string{"p": someMoves, "p.vars": "1 4 a b c d"}, "output --binomials p")
	sameFilesAs4ti2(t, map[string]string{"p": "0 4"}, "output --binomials --maple p")
}

func TestOutputCountsAndExtracts(t *testing.T) {
	file := newProject(t, oracle.Files{"": someMoves})
	out := fiberlift(t, "", "output", "--sum", "--degree", "--support", "3", file)
	want := "[1 1 0 -3]\nNorm = 2,   number of elements = 1\nNorm = 3,   number of elements = 1\nNorm = 4,   number of elements = 2\n"
	if out.stdout != want || content(t, file+".supp.3") != "1 4\n1 -2 1 0\n" {
		t.Errorf("%+v", out)
	}
	for flags, want := range map[string]string{
		"": "say what to make", "--nonzero-at 5": "no column 5", "--3way 2 2 2": "do not fill", "--3way 4": "three sides",
		"--degree 1 2 3": "two ends", "--maple --fox": "--fox",
	} {
		fiberlift(t, "", slices.Concat([]string{"output"}, strings.Fields(flags), []string{file})...).expect(t, statusBadInput, want)
	}
}

func TestGenmodelWritesWhat4ti2Does(t *testing.T) {
	oracle.Need4ti2(t)
	random := rand.New(rand.NewPCG(1, 2))
	for range 20 {
		variables, facets := 1+random.IntN(4), 1+random.IntN(3)
		text := fmt.Sprintln(variables)
		for range variables {
			text += fmt.Sprintln(1 + random.IntN(3))
		}
		text += fmt.Sprintln(facets)
		for range facets {
			facet := random.Perm(variables)[:random.IntN(variables+1)]
			text += fmt.Sprintln(len(facet))
			for _, v := range facet {
				text += fmt.Sprintln(v + 1)
			}
		}
		sameFilesAs4ti2(t, map[string]string{"p.mod": text}, "genmodel -q p")
	}
}

func TestGenmodelNamesWhatIsWrong(t *testing.T) {
	for text, want := range map[string]string{
		"2\n2 2\n1\n1 3":   "p.mod: line 4: there is no variable 3",
		"2\n2 2\n1\n2 1 1": "variable 1 twice",
		"2\n2 2\n2\n1 1":   "line 4: the file ends where the size of a facet",
		"2\n2 x":           `line 2: "x" is not a number of levels`,
		"2\n2 0\n0":        "variable 2 has 0 levels",
	} {
		fiberlift(t, "", "genmodel", newProject(t, oracle.Files{"mod": text})).expect(t, statusBadInput, want)
	}
	fiberlift(t, "", "genmodel", newProject(t, oracle.Files{"mod": "2 99999 99999 0"})).expect(t, statusLimit, "cells")
	fiberlift(t, "", "genmodel", newProject(t, oracle.Files{"mod": "3\n3 6\n2\n1 1\n1 2"})).expect(t, statusDone, "levels [3 6 2]")
}

func TestGensymmWritesWhat4ti2Does(t *testing.T) {
	oracle.Need4ti2(t)
	for _, sides := range []string{"3 3 3 1", "2 3 1 1", "4 4 1 1", "3 2 2 1", "2 3 4 2", "3 3 2 2", "2 3 2 3"} {
		sameFilesAs4ti2(t, nil, "gensymm -q "+sides+" p")
	}
}

func TestPPIFindsWhat4ti2Does(t *testing.T) {
	oracle.Need4ti2(t)
	rows := func(peer bool) (all []string) {
		files := inFolder(t, peer, nil, "ppi 7")
		for row := range slices.Chunk(files["ppi7.gra"][2:], 7) {
			all = append(all, fmt.Sprint(row))
		}
		slices.Sort(all)
		return append(all, files["ppi7.mat"]...)
	}
	if got, want := rows(false), rows(true); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if got := inFolder(t, false, nil, "ppi -b 2")["ppi2.dat"]; !slices.Equal(got, []string{"\x02\xfe\x01"}) {
		t.Errorf("the binary file is %q", got)
	}
}
