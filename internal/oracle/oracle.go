// Package oracle runs 4ti2 and Normaliz, so that tests can compare with an independent program. Only tests and the
// benchmark use it. It is generic over entries that print and parse as decimals, such as int64 and compute.Int.
package oracle

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

// T is the part of testing.TB that rapid.T has too.
type T interface {
	Helper()
	Fatalf(format string, args ...any)
	Skipf(format string, args ...any)
}

// Files holds the text of a project's files by extension, such as "mat" and "weights.max".
type Files map[string]string

// Timeout ends a run of a peer that does not finish, with context.DeadlineExceeded.
var Timeout = time.Minute

// Need4ti2 skips the test if 4ti2 is missing. Call it before rapid.Check, inside which a skip only drops one case.
func Need4ti2(t T) {
	t.Helper()
	need(t, "4ti2-markov", "4ti2")
}

// NeedNormaliz skips the test if Normaliz is missing.
func NeedNormaliz(t T) {
	t.Helper()
	need(t, "normaliz", "normaliz")
}

func need(t T, program, debian string) {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		t.Skipf("skipped the comparison with %s, which is not installed (Debian package %s)", program, debian)
	}
}

// Matrix writes rows as a matrix file: their number and length, then the entries.
func Matrix[M ~[]V, V ~[]E, E any](rows M) string {
	width := 0
	if len(rows) > 0 {
		width = len(rows[0])
	}
	var text strings.Builder
	fmt.Fprintln(&text, len(rows), width)
	for _, row := range rows {
		for _, x := range row {
			fmt.Fprint(&text, x, " ")
		}
		text.WriteByte('\n')
	}
	return text.String()
}

// Row writes one vector as a matrix file.
func Row[V ~[]E, E any](v V) string { return Matrix([]V{v}) }

// Parse reads a matrix file and ignores whatever follows its entries.
func Parse[M ~[]V, V ~[]E, E any](t T, text string) M {
	t.Helper()
	rows, _ := parse[M](t, strings.Fields(text))
	return rows
}

func parse[M ~[]V, V ~[]E, E any](t T, words []string) (rows M, rest []string) {
	t.Helper()
	if len(words) < 2 {
		t.Fatalf("a peer wrote no matrix: %q", words)
	}
	height, _ := strconv.Atoi(words[0])
	width, _ := strconv.Atoi(words[1])
	rest = words[2:]
	if len(rest) < height*width {
		t.Fatalf("a peer wrote %d entries for a %d × %d matrix", len(rest), height, width)
	}
	rows = make(M, height)
	for i := range rows {
		if err := json.Unmarshal([]byte("["+strings.Join(rest[:width], ",")+"]"), &rows[i]); err != nil {
			t.Fatalf("row %d of a peer's matrix: %v", i+1, err)
		}
		rest = rest[width:]
	}
	return rows, rest
}

// run calls a program on a project made of files, and returns the project's files afterwards.
func run(program string, files Files, flags ...string) (Files, error) {
	dir, err := os.MkdirTemp("", "oracle")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	project := filepath.Join(dir, "p")
	for extension, text := range files {
		if err := os.WriteFile(project+"."+extension, []byte(text), 0o600); err != nil {
			return nil, err
		}
	}
	ctx, cancel := context.WithTimeout(context.Background(), Timeout)
	defer cancel()
	command := exec.CommandContext(ctx, program, append(flags, project)...)
	command.WaitDelay = time.Second
	if output, err := command.CombinedOutput(); ctx.Err() != nil {
		return nil, fmt.Errorf("%s: %w", program, ctx.Err())
	} else if err != nil {
		return nil, fmt.Errorf("%s: %w: %s", program, err, output)
	}
	entries, err := os.ReadDir(dir)
	after := Files{}
	for _, entry := range entries {
		text, err := os.ReadFile(filepath.Join(dir, entry.Name()))
		if err != nil {
			return nil, err
		}
		after[strings.TrimPrefix(entry.Name(), "p.")] = string(text)
	}
	return after, err
}
