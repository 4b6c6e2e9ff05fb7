package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fiberlift/fiberlift/internal/oracle"
)

const (
	twistedCubic = "2 4\n1 1 1 1\n0 1 2 3\n"
	cubicMoves   = "3 4\n1 -1 -1 1\n1 -2 1 0\n0 1 -2 1\n"
	coins        = "2 4\n1 1 1 1\n1 5 10 25\n"
)

func TestProjects(t *testing.T) {
	for name, c := range map[string]struct {
		line        string
		files, want oracle.Files
	}{
		"markov":             {"markov", oracle.Files{"mat": twistedCubic}, oracle.Files{"mar": cubicMoves}},
		"a bare file":        {"markov", oracle.Files{"": twistedCubic}, oracle.Files{"mar": cubicMoves}},
		"saved on Windows":   {"markov", oracle.Files{"mat": "\ufeff" + strings.ReplaceAll(twistedCubic, "\n", "\r\n")}, oracle.Files{"mar": cubicMoves}},
		"4ti2's flags":       {"markov -parb -a fifo -g hybrid -t lp -m no -r 10 -f 5", oracle.Files{"mat": twistedCubic}, oracle.Files{"mar": cubicMoves}},
		"no moves":           {"markov", oracle.Files{"mat": "2 2 1 0 0 1"}, oracle.Files{"mar": "0 2\n"}},
		"no rows":            {"markov", oracle.Files{"mat": "0 2"}, oracle.Files{"mar": "2 2\n1 0\n0 1\n"}},
		"an empty lattice":   {"markov", oracle.Files{"lat": "0 3"}, oracle.Files{"mar": "0 3\n"}},
		"the lattice wins":   {"markov", oracle.Files{"mat": "1 2 1 1", "lat": "1 2 2 -2"}, oracle.Files{"mar": "1 2\n2 -2\n"}},
		"weights":            {"markov", oracle.Files{"mat": twistedCubic, "weights": "1 4 0 1 2 3", "weights.max": "1 1 2"}, oracle.Files{"mar": "1 4\n1 -2 1 0\n"}},
		"a fiber":            {"markov", oracle.Files{"mat": "1 3 1 2 9", "zsol": "1 3 3 0 0"}, oracle.Files{"mar": "1 3\n2 -1 0\n"}},
		"no truncation":      {"groebner -t none", oracle.Files{"mat": "1 2 1 9", "zsol": "1 2 3 0"}, oracle.Files{"gro": "1 2\n-9 1\n"}},
		"a degree":           {"graver --max-degree 2", oracle.Files{"mat": twistedCubic}, oracle.Files{"gra": cubicMoves}},
		"fractional costs":   {"groebner", oracle.Files{"mat": "1 2 1 1", "cost": "1 2 1/2 0.4"}, oracle.Files{"gro": "1 2\n1 -1\n"}},
		"zbasis":             {"zbasis --precision=64", oracle.Files{"mat": "1 2 4 6", "lat": "stale"}, oracle.Files{"lat": "1 2\n3 -2\n"}},
		"graver's flags":     {"graver -p gmp -m -b60 -r -uu -vv --log=2 -n", oracle.Files{"mat": "1 3 1 2 3"}, oracle.Files{"maxnorm": "1 3\n0 3 -2\n"}},
		"a free part":        {"hilbert", oracle.Files{"mat": "1 2 1 -1", "sign": "1 2 0 0"}, oracle.Files{"hil": "0 2\n", "zfree": "1 2\n1 1\n"}},
		"an old free part":   {"hilbert", oracle.Files{"mat": "1 2 1 -1", "zfree": "1 2 1 1"}, oracle.Files{"hil": "1 2\n1 1\n", "zfree": "0 2\n"}},
		"minimize":           {"minimize", oracle.Files{"mat": coins, "cost": "1 4 0 1 0 1", "zsol": "4\n4 4 0 3"}, oracle.Files{"min": "4\n4 1 4 2\n"}},
		"a negative start":   {"minimize", oracle.Files{"mat": "1 3 1 2 3", "cost": "1 3 1 2 2", "zsol": "1 3 9 -1 0"}, oracle.Files{"min": "3\n1 0 2\n"}},
		"the costs orient":   {"normalform", oracle.Files{"mat": "1 2 1 2", "cost": "1 2 1 0", "gro": "1 2 -2 1", "feas": "2 2 7 0 0 1"}, oracle.Files{"nf": "2 2\n1 3\n0 1\n"}},
		"nothing to go with": {"normalform", oracle.Files{"mat": "1 1 1", "gro": "0 1", "feas": "0 1"}, oracle.Files{"nf": "0 1\n"}},
	} {
		t.Run(name, func(t *testing.T) {
			project := newProject(t, c.files)
			if out := fiberlift(t, "", append(strings.Fields(c.line), "-q", project)...); out != (outcome{}) {
				t.Fatalf("%+v", out)
			}
			for extension, want := range c.want {
				if got := content(t, project+"."+extension); got != want {
					t.Errorf(".%s is %q, want %q", extension, got, want)
				}
			}
		})
	}
}

func TestBadProjectsAreNamedAndLeaveTheOutputAlone(t *testing.T) {
	for _, c := range []struct {
		command string
		files   oracle.Files
		want    string
	}{
		{"markov", oracle.Files{"mat": "2 3\n1 2 3\n4 5"}, "p.mat: line 3 has 2 entries"},
		{"markov", oracle.Files{"mat": "1 2\n1 0.5"}, `p.mat: line 2: "0.5" is not an integer`},
		{"markov", oracle.Files{"mat": "1 0"}, "p.mat: the header announces no columns"},
		{"markov", oracle.Files{"mat": coins, "rel": "1 2 < <"}, "p.rel"},
		{"markov", oracle.Files{"mat": coins, "sign": "1 4 1 1 2 1"}, "p.sign: entry 3 is 2"},
		{"markov", oracle.Files{"mat": coins, "sign": "1 3 1 1 1"}, "p.sign: there are 3 entries, but 4 are needed"},
		{"markov", oracle.Files{"mat": coins, "weights": "1 4 1 1 1 1"}, "p.weights.max, which does not exist"},
		{"markov", oracle.Files{"mat": coins, "weights": "1 4 1 1 1 1", "weights.max": "1 2 1 1"}, "p.weights.max: there are 2 entries"},
		{"markov", oracle.Files{"mat": coins, "lat": "1 4 1 -1 0 0"}, "p.lat: row 1 is not in the kernel"},
		{"markov", oracle.Files{"mat": coins, "lat": "1 2 1 -1"}, "p.lat: there are 2 columns"},
		{"groebner", oracle.Files{"mat": coins, "mar": "1 4 1 -1 0 0"}, "p.mar: row 1 is not in the kernel"},
		{"groebner", oracle.Files{"mat": "1 2 1 -1", "cost": "1 2 -1 0"}, "p.cost: the cost is unbounded"},
		{"graver", oracle.Files{"mat": coins, "lb": "1 4 * 1 * *"}, "p.lb: entry 2 is 1"},
		{"hilbert", oracle.Files{"mat": coins, "rhs": "1 2 1 1"}, "p.rhs"},
		{"hilbert", oracle.Files{"mat": coins, "rel": "1 1 <"}, "p.rel: there are 1 entries"},
		{"zbasis", oracle.Files{}, "p.mat, which does not exist"},
		{"minimize", oracle.Files{"mat": coins, "zsol": "1 4 1 1 1 1"}, "p.cost, which does not exist"},
		{"minimize", oracle.Files{"mat": "1 2 2 3", "cost": "1 2 1 1", "zsol": "1 2 -1 1"}, "p.zsol: the fiber is empty"},
		{"normalform", oracle.Files{"mat": "1 2 1 1", "gro": "1 2 1 1", "feas": "1 2 1 1"}, "p.gro: row 1 is not in the kernel"},
		{"normalform", oracle.Files{"mat": "1 2 1 1", "gro": "1 2 1 -1", "feas": "1 2 1 -1"}, "p.feas: row 1 is in no fiber"},
	} {
		t.Run(c.want, func(t *testing.T) {
			output := oracle.Outputs[c.command]
			c.files[output] = "earlier"
			project := newProject(t, c.files)
			fiberlift(t, "", c.command, project).expect(t, statusBadInput, c.want)
			if left, _ := os.ReadDir(filepath.Dir(project)); content(t, project+"."+output) != "earlier" || len(left) != len(c.files) {
				t.Errorf("the folder was changed: %v", left)
			}
		})
	}
}

func TestFilesThatBearOnTheAnswerAreMentioned(t *testing.T) {
	project := newProject(t, oracle.Files{"mat": coins, "zsol": "1 4 9 9 9 9", "ub": "1 4 1 1 1 1"})
	fiberlift(t, "", "markov", "--progress", project).expect(t, statusDone, "p.zsol", "checked", "p.mar")
	fiberlift(t, "", "markov", "-q", project).expect(t, statusDone, "p.ub has no effect")
	fiberlift(t, "", "markov", "-q", project+".mat").expect(t, statusDone, "p.cost")
	project = newProject(t, oracle.Files{"mat": "1 3 1 1 1", "lat": "1 3 1 -1 0"})
	fiberlift(t, "", "graver", "-q", project).expect(t, statusDone, "only a part of the kernel")
}

func TestALinkActsAsItsCommand(t *testing.T) {
	for _, link := range []string{"markov", "/usr/local/bin/4ti2-markov", "4ti2_markov"} {
		project := newProject(t, oracle.Files{"mat": twistedCubic})
		invoke(t.Context(), "", link, project).expect(t, statusDone)
		if got := content(t, project+".mar"); got != cubicMoves {
			t.Errorf("%s wrote %q", link, got)
		}
	}
}
