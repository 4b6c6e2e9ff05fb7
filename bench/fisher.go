package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
)

func init() { addMode("fisher", mode{run: raceFisher}) }

// twoWayTables have their rows set off by semicolons. The first is Agresti's table of job satisfaction; the others are
// made up. The workspace is a power of ten times R's default, with which fisher.test finishes.
var twoWayTables = []struct {
	name, rows string
	workspace  float64
}{
	{"4 × 4, n = 96", "1 3 10 6; 2 3 10 7; 1 6 14 12; 0 1 9 11", 2e5},
	{"2 × 2, n = 40,000", "11000 9000; 9200 10800", 2e5},
	{"2 × 2, n = 4 million", "1000000 1030000; 1020000 990000", 2e5},
	{"2 × 3, n = 20,000", "4900 4200 900; 4300 4450 1250", 2e7},
	{"2 × 5, n = 2,205", "300 410 250 120 20; 190 480 330 60 45", 2e7},
	{"2 × 12, n = 150", "9 3 7 12 2 6 8 1 10 5 4 8; 4 8 6 5 9 7 3 6 4 11 7 5", 2e6},
	{"3 × 3, n = 332", "120 5 60; 4 30 1; 20 2 90", 2e6},
	{"3 × 5, n = 128", "14 6 9 3 11; 5 13 7 12 4; 8 9 15 5 7", 2e6},
	{"4 × 4, n = 100", "14 3 5 2; 4 12 6 3; 2 5 13 6; 3 4 5 13", 2e7},
	{"6 × 6, n = 40", "3 0 1 2 0 1; 1 3 0 0 2 1; 0 1 4 1 0 0; 2 0 1 3 1 0; 0 2 0 1 3 1; 1 0 2 0 1 2", 2e5},
}

// fisherScript prints the p-value and the seconds of the call alone, without the start of R.
const fisherScript = `x <- as.matrix(read.table("table.txt"))
start <- Sys.time()
p <- fisher.test(x, workspace = %g)$p.value
cat(sprintf("%%.15g", p), as.numeric(Sys.time() - start, units = "secs"))`

// raceFisher runs the command line beside R's fisher.test, and checks that the p-values agree.
func raceFisher(ctx context.Context, w io.Writer, b bench, t track) error {
	fmt.Fprint(w, "\n## Two-way tables\n\n| table | p | R, whole run, s | fisher.test alone, s | Fiberlift, whole run, s | speed-up over the call alone |\n")
	fmt.Fprintln(w, "|---|--:|--:|--:|--:|--:|")
	var failures []error
	for _, table := range twoWayTables {
		if !strings.Contains(table.name, b.Only) {
			continue
		}
		row, err := t.raceTwoWay(ctx, table.rows, table.workspace)
		if err != nil {
			row = "**failed** | | | |"
			failures = append(failures, fmt.Errorf("%s: %w", table.name, err))
		}
		fmt.Fprintf(w, "| %s | %s |\n", table.name, row)
	}
	return errors.Join(failures...)
}

func (t track) raceTwoWay(ctx context.Context, rows string, workspace float64) (string, error) {
	table, script := strings.ReplaceAll(rows, "; ", "\n")+"\n", fmt.Sprintf(fisherScript, workspace)
	if err := errors.Join(t.write("table.txt", table), t.write("test.R", script)); err != nil {
		return "", err
	}
	rival, printed, err := t.measurePrinting(ctx, "Rscript", "--vanilla", "test.R")
	if err != nil {
		return "", err
	}
	var want, callSeconds float64
	if _, err := fmt.Sscan(string(printed), &want, &callSeconds); err != nil {
		return "", err
	}
	ours, printed, err := t.measurePrinting(ctx, t.fiberlift, "test", "table.txt", "--model", "independence", "--statistic", "probability", "--json")
	if err != nil {
		return "", err
	}
	var result struct {
		P float64 `json:"p_value"`
	}
	if err := json.Unmarshal(printed, &result); err != nil {
		return "", err
	}
	if math.Abs(result.P/want-1) > 1e-5 {
		return "", fmt.Errorf("p = %g, but R has %g", result.P, want)
	}
	return fmt.Sprintf("%.4g | %s | %.3f | %s | %.1f×", result.P, rival.seconds(), callSeconds, ours.seconds(), callSeconds/ours.elapsed.Seconds()), nil
}

// measurePrinting measures a command that must finish, and returns what it printed.
func (t track) measurePrinting(ctx context.Context, command ...string) (usage, []byte, error) {
	used, err := t.measure(ctx, command)
	if err == nil && used.timedOut {
		err = fmt.Errorf("%s ran out of time", command[0])
	}
	if err != nil {
		return used, nil, err
	}
	printed, err := os.ReadFile(filepath.Join(t.folder, standardOutput))
	return used, printed, err
}
