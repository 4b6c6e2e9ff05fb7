package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fiberlift/fiberlift/internal/oracle"
)

func TestASuccessLeavesStandardErrorEmpty(t *testing.T) {
	for _, command := range []string{"markov", "groebner", "graver", "hilbert", "zbasis"} {
		project := newProject(t, oracle.Files{"mat": "1 3 4 9 -11"})
		for _, line := range [][]string{{"fiberlift", command, project}, {"4ti2-" + command, "", project, ""}} {
			if out := invoke(t.Context(), "", line...); out != (outcome{}) {
				t.Errorf("%q: %+v", line, out)
			}
		}
		fiberlift(t, "", command, "--progress", project).expect(t, statusDone, "Wrote")
	}
}

func TestALinkTakesTheStartOfAFlag(t *testing.T) {
	project := newProject(t, oracle.Files{"mat": twistedCubic})
	invoke(t.Context(), "", "markov", "--prec=64", "--qu", "--min", "no", "--out", project+".moves", project).expect(t, statusDone)
	invoke(t.Context(), "", "markov", "--a", "fifo", project).expect(t, statusBadInput, "--a")
	fiberlift(t, "", "markov", "--prec=64", project).expect(t, statusBadInput, "--prec")
}

func TestALinkHas4ti2sWordsForAnUnboundedCost(t *testing.T) {
	const words = "\nCost function is not bounded.\n"
	files := oracle.Files{"mat": "1 2 1 -1", "cost": "1 2 -1 0", "gro": "1 2 1 1", "gro.start": "1 2 1 1", "feas": "1 2 1 1"}
	for _, command := range []string{"groebner", "normalform", "walk", "minimize"} {
		if command == "minimize" {
			files["zsol"] = "1 2 1 1"
		}
		invoke(t.Context(), "", command, newProject(t, files)).expect(t, statusBadInput, words)
		if out := fiberlift(t, "", command, newProject(t, files)); strings.Contains(out.stderr, words) {
			t.Errorf("fiberlift %s says %s", command, out.stderr)
		}
	}
}

func TestOnlyALinkPutsTheFreePartIntoTheGraverBasis(t *testing.T) {
	project := newProject(t, oracle.Files{"mat": "1 3 1 2 3", "sign": "1 3 2 0 0"})
	for line, want := range map[string]string{"graver": "2 3\n1 1 -1\n0 3 -2\n", "fiberlift graver": "1 3\n1 1 -1\n"} {
		invoke(t.Context(), "", append(strings.Fields(line), project)...).expect(t, statusDone)
		if got := content(t, project+".gra"); got != want {
			t.Errorf("%s wrote %q, want %q", line, got, want)
		}
	}
}

func TestLinksComeAndGoWithoutTouchingOtherFiles(t *testing.T) {
	program := newProject(t, oracle.Files{"": "the program"})
	folder := filepath.Join(t.TempDir(), "new", "bin")
	count := func() int {
		entries, _ := os.ReadDir(folder)
		return len(entries)
	}
	all := 2 * len(commandsOf4ti2())
	for range 2 {
		if err := installLinks(folder, program); err != nil || count() != all {
			t.Fatalf("%d links, %v", count(), err)
		}
	}
	if content(t, filepath.Join(folder, "4ti2-markov")) != "the program" {
		t.Error("a link leads elsewhere")
	}

	replace := func(name, target string) {
		if err := link(target, filepath.Join(folder, name)); err != nil {
			t.Fatal(err)
		}
	}
	replace("graver", "/moved/fiberlift")
	replace("markov", newProject(t, oracle.Files{"": "another program"}))
	if removed, err := removeLinks(folder, program); err != nil || removed != all-1 || count() != 1 {
		t.Fatalf("%d removed and %d left, %v", removed, count(), err)
	}
	err := installLinks(folder, program)
	if exitStatus(err) != statusBadInput || count() != 1 || content(t, filepath.Join(folder, "markov")) != "another program" {
		t.Errorf("%d files, %v", count(), err)
	}
}

func TestThePathCommandQuotesItsFolder(t *testing.T) {
	if got, want := pathCommand("/a b/it's $x"), `export PATH='/a b/it'\''s $x':"$PATH"`; os.PathSeparator == '/' && got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
