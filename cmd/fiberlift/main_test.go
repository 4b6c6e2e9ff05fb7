package main

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fiberlift/fiberlift/internal/oracle"
)

type outcome struct {
	status         int
	stdout, stderr string
}

// fiberlift runs the command line within the test's process.
func fiberlift(t *testing.T, stdin string, args ...string) outcome {
	t.Helper()
	return invoke(t.Context(), stdin, append([]string{"fiberlift"}, args...)...)
}

func invoke(ctx context.Context, stdin string, args ...string) outcome {
	var stdout, stderr strings.Builder
	status := execute(ctx, args, strings.NewReader(stdin), &stdout, &stderr)
	return outcome{status, stdout.String(), stderr.String()}
}

// expect fails unless the run ended with this status and said each of the phrases on stderr.
func (o outcome) expect(t *testing.T, status int, phrases ...string) {
	t.Helper()
	if o.status != status {
		t.Fatalf("exit status %d, want %d; stderr: %s", o.status, status, o.stderr)
	}
	for _, phrase := range phrases {
		if !strings.Contains(o.stderr, phrase) {
			t.Errorf("stderr lacks %q: %s", phrase, o.stderr)
		}
	}
}

// newProject writes the files of a project into a new folder and returns the project's name.
func newProject(t *testing.T, files oracle.Files) string {
	t.Helper()
	name := filepath.Join(t.TempDir(), "p")
	for extension, text := range files {
		if err := os.WriteFile(strings.TrimSuffix(name+"."+extension, "."), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return name
}

func content(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestHelpAndVersion(t *testing.T) {
	for _, c := range []struct{ line, want string }{
		{"fiberlift --help", "normalform"},
		{"fiberlift --version", "engine"},
		{"fiberlift run -h", "operations"},
		{"/opt/bin/4ti2-markov -h", "--model"},
		{"4ti2_graver --version", "engine"},
		{"hilbert.exe -h", "PROJECT.maxnorm"},
	} {
		out := invoke(t.Context(), "", strings.Fields(c.line)...)
		if out.status != statusDone || out.stderr != "" || !strings.Contains(out.stdout, c.want) {
			t.Errorf("%s: %+v", c.line, out)
		}
	}
}

func TestBadUsage(t *testing.T) {
	for line, want := range map[string]string{
		"":                            "give a command: markov, groebner",
		"circuit p":                   `"circuit" is not a command`,
		"markov [1][2] --levels 2":    "a model goes after --model",
		"markov":                      "needs a PROJECT",
		"markov --frobnicate p":       "--frobnicate",
		"markov -p 16 p":              "--precision",
		"markov nowhere":              "neither nowhere.mat nor nowhere.lat exists",
		"markov p --model [1][2]":     "not both",
		"markov --threads=-1 p":       "--threads",
		"markov --time-limit soon p":  "not a time",
		"markov --memory-limit 500 p": "not a size with a unit",
		"run nowhere.json":            "nowhere.json",
	} {
		t.Run(line, func(t *testing.T) { fiberlift(t, "", strings.Fields(line)...).expect(t, statusBadInput, want) })
	}
}
