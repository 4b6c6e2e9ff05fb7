package main

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/format"
)

func describeTable(s *session, table *format.Table) {
	fmt.Fprintln(s.stderr, table.Describe())
	for v, name := range table.Variables {
		printVariable(s.stderr, name, table.Levels(v))
	}
	printNotices(s, table.Notices)
}

func printNotices(s *session, notices []string) {
	for _, notice := range notices {
		fmt.Fprintf(s.stderr, "fiberlift: note: %s\n", notice)
	}
}

func printVariable(w io.Writer, name string, levels []string) {
	fmt.Fprintf(w, "  %s (%d): %s\n", name, len(levels), format.Levels(levels))
}

// printTested comes first in a report, so that a table that was misread shows before its p-value does.
func printTested(w io.Writer, t *compute.TestedTable) {
	fmt.Fprintf(w, "Tested: %s.\n", format.TableSize(t))
	for _, variable := range t.Variables {
		printVariable(w, variable.Name, variable.Labels)
	}
}

func printTest(w io.Writer, result *compute.Result) error {
	t := result.ExactTest
	var b strings.Builder
	printTested(&b, &t.Table)
	fmt.Fprintf(&b, "\n%s.\n\n", result.Summary)
	fmt.Fprintf(&b, "  statistic     %s = %.4f, df = %d\n", t.StatisticSymbol(), t.Statistic, t.DF)
	fmt.Fprintf(&b, "  exact         p %s\n", t.PText())
	fmt.Fprintf(&b, "  asymptotic    p %s\n", t.AsymptoticText())
	if t.Chain != nil {
		fmt.Fprintf(&b, "  95%% interval  %.4g to %.4g\n  seed          %d\n", t.Chain.Interval[0], t.Chain.Interval[1], t.Seed)
	}
	if t.Parameter != nil {
		fmt.Fprintf(&b, "\nThe %v.\n", t.Parameter)
	}
	fmt.Fprintf(&b, "\nTrust: %s. %s\n", result.Trust, result.Reason)
	for _, warning := range t.Warnings {
		fmt.Fprintf(&b, "Warning: %s\n", warning)
	}
	if t.Table.Lower != nil {
		b.WriteString("\nThe smallest and largest count of each cell:\n")
		printFlat(&b, &t.Table, func(cell int) string { return fmt.Sprintf("%d–%d", t.Table.Lower[cell], t.Table.Upper[cell]) })
	}
	_, err := io.WriteString(w, b.String())
	return err
}

// maxPrintedCells keeps a large table from filling the terminal.
const maxPrintedCells = 400

// printFlat prints a table with its last variable across.
func printFlat(w io.Writer, t *compute.TestedTable, value func(cell int) string) {
	if len(t.Counts) > maxPrintedCells {
		fmt.Fprintf(w, "  %d cells, too many to print; --cells-out writes them to a file.\n", len(t.Counts))
		return
	}
	out := tabwriter.NewWriter(w, 0, 0, 2, ' ', tabwriter.AlignRight)
	last := len(t.Variables) - 1
	across := t.Variables[last]
	for _, variable := range t.Variables[:last] {
		fmt.Fprintf(out, "%s\t", variable.Name)
	}
	fmt.Fprintf(out, "%s:\t%s\t", across.Name, strings.Join(across.Labels, "\t"))
	for cell := range t.Counts {
		if cell%len(across.Labels) == 0 {
			fmt.Fprintf(out, "\n%s\t", strings.Join(append(t.Labels(cell)[:last], ""), "\t"))
		}
		if t.Structural(cell) {
			fmt.Fprint(out, "-\t")
		} else {
			fmt.Fprintf(out, "%s\t", value(cell))
		}
	}
	fmt.Fprint(out, "\n\n")
	out.Flush()
}
