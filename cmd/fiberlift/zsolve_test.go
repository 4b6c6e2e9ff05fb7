package main

import (
	"strings"
	"testing"

	"github.com/fiberlift/fiberlift/internal/oracle"
)

func TestSystemsAreWrittenWhole(t *testing.T) {
	for name, c := range map[string]struct {
		line        string
		files, want oracle.Files
		warning     string
	}{
		"no solution": {"zsolve", oracle.Files{"mat": "1 2 2 4", "rhs": "1 1 5"}, oracle.Files{"zinhom": "0 2\n", "zhom": "0 2\n", "zfree": "1 2\n2 -1\n"}, ""},
		"large entries": {"zsolve -p32", oracle.Files{"mat": "1 2 1 -100000000000000000000", "rhs": "1 1 1", "sign": "1 2 + h"},
			oracle.Files{"zinhom": "1 2\n1 0\n", "zhom": "1 2\n100000000000000000000 1\n", "zfree": "0 2\n"}, ""},
		"the longest":      {"zsolve -m", oracle.Files{"mat": "1 3 1 2 -3", "rhs": "1 1 7", "sign": "1 3 1 1 1"}, oracle.Files{"maxnorm": "1 3\n7 0 0\n"}, ""},
		"a bound in vain":  {"zsolve", oracle.Files{"mat": "1 2 1 -1", "lb": "1 2 * 0"}, oracle.Files{"zfree": "1 2\n1 1\n"}, "p.lb: entry 2 has no effect"},
		"a bound past 0":   {"zsolve", oracle.Files{"mat": "1 1 1", "rhs": "1 1 1", "sign": "1 1 2", "lb": "1 1 5"}, oracle.Files{"zinhom": "1 1\n1\n"}, "no bound at all"},
		"a sign replaced":  {"zsolve", oracle.Files{"mat": "1 1 1", "rhs": "1 1 -1", "sign": "1 1 1", "lb": "1 1 -3"}, oracle.Files{"zinhom": "1 1\n-1\n"}, "takes the place"},
		"relations":        {"rays -m -o maxinter", oracle.Files{"mat": "1 2 2 -1", "rel": "1 1 >"}, oracle.Files{"ray": "2 2\n1 0\n1 2\n", "qfree": "0 2\n"}, ""},
		"a sparse lattice": {"circuits", oracle.Files{"lat": "1 2 -2 4"}, oracle.Files{"cir": "1 2\n2 -4\n"}, ""},
		"right sides":      {"qsolve", oracle.Files{"mat": "1 2 1 1", "rhs": "1 1 1"}, oracle.Files{"qfree": "1 2\n1 -1\n"}, "p.rhs has no effect"},
	} {
		t.Run(name, func(t *testing.T) {
			project := newProject(t, c.files)
			out := fiberlift(t, "", append(strings.Fields(c.line), project)...)
			out.expect(t, statusDone, c.warning)
			if c.warning == "" && out.stderr != "" {
				t.Errorf("it says %s", out.stderr)
			}
			for extension, want := range c.want {
				if got := content(t, project+"."+extension); got != want {
					t.Errorf(".%s is %q, want %q", extension, got, want)
				}
			}
		})
	}
}
