package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"path/filepath"
	"strings"
)

var textbookFlags struct {
	TextbookFolder string `type:"existingdir" placeholder:"FOLDER" help:"For textbook: a folder with alligator.csv, autoworkers.csv and rochdale.csv."`
}

func init() { addMode("textbook", mode{flags: &textbookFlags, run: timeTextbook}) }

// textbookTables are public, and not kept here. Those with an expression come from R's package MASS, and the others
// from the folder, as files with a column Freq.
var textbookTables = []struct{ name, source, expression string }{
	{"housing", "Madsen (1976)", "MASS::housing"},
	{"minn38", "Venables and Ripley, package MASS", "transform(MASS::minn38, Freq = f, f = NULL)"},
	{"alligator", "Agresti, Categorical Data Analysis", ""},
	{"autoworkers", "Reiniš and others (1981)", ""},
	{"rochdale", "Whittaker (1990)", ""},
}

// timeTextbook tests the model with all two-way terms on each table, with the default options.
func timeTextbook(ctx context.Context, w io.Writer, b bench, t track) error {
	fmt.Fprint(w, "\n## Exact tests of all two-way terms\n\n| table | source | df | p | standard error | trust | s |\n|---|---|--:|--:|--:|---|--:|\n")
	var failures []error
	for _, table := range textbookTables {
		if !strings.Contains(table.name, b.Only) {
			continue
		}
		row, err := t.testTextbook(ctx, table.name+".csv", table.expression)
		if err != nil {
			row = "| | | **failed** |"
			failures = append(failures, fmt.Errorf("%s: %w", table.name, err))
		}
		fmt.Fprintf(w, "| %s | %s | %s |\n", table.name, table.source, row)
	}
	return errors.Join(failures...)
}

func (t track) testTextbook(ctx context.Context, file, expression string) (string, error) {
	path, err := t.textbookFile(ctx, file, expression)
	if err != nil {
		return "", err
	}
	used, printed, err := t.measurePrinting(ctx, t.fiberlift, "test", path, "--model", "~ .^2", "--json", "-q")
	if err != nil {
		return "", err
	}
	var result struct {
		DF            int     `json:"df"`
		P             float64 `json:"p_value"`
		StandardError float64 `json:"standard_error"`
		Trust         string  `json:"trust"`
	}
	err = json.Unmarshal(printed, &result)
	return fmt.Sprintf("%d | %.3g | %.2g | %s | %s", result.DF, result.P, result.StandardError, result.Trust, used.seconds()), err
}

func (t track) textbookFile(ctx context.Context, file, expression string) (path string, err error) {
	if expression == "" && textbookFlags.TextbookFolder == "" {
		return "", fmt.Errorf("name the folder with %s by --textbook-folder", file)
	} else if expression == "" {
		return filepath.Join(textbookFlags.TextbookFolder, file), nil
	}
	write := exec.CommandContext(ctx, "Rscript", "--vanilla", "-e", fmt.Sprintf("write.csv(%s, %q, row.names = FALSE)", expression, file))
	write.Dir = t.folder
	if output, err := write.CombinedOutput(); err != nil {
		return "", fmt.Errorf("writing the table with R: %w: %.300s", err, output)
	}
	return file, nil
}
