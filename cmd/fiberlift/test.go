package main

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/format"
)

func init() { addCommand("test", "Test a log-linear model on a table exactly.", &testCommand{}) }

type testCommand struct {
	Table string `arg:"" help:"A CSV, TSV, xlsx or text file, or - for standard input."`

	Model     string   `placeholder:"MODEL" help:"[Hair Eye][Sex], ~ Hair*Eye + Sex, independence, conditional-independence or no-three-way. Without it, the table is only shown."`
	Statistic string   `placeholder:"NAME" help:"g2 (the default), x2 or probability."`
	Zeros     []string `placeholder:"CELLS" sep:"none" help:"Structural zeros: 'Sex=Male, Pregnant=Yes', diagonal, or missing for the cells without a count. May be repeated."`

	Layout   string `placeholder:"NAME" help:"counts, observations or grid (default: as the file shows)."`
	Count    string `placeholder:"COLUMN" help:"The column of counts, if it is not named Freq, count or n."`
	Missing  string `placeholder:"HOW" help:"omit what has a missing value, or keep NA as a level (default: refuse it)."`
	Sheet    string `placeholder:"NAME" help:"The sheet of a workbook (default: the first with a table)."`
	Encoding string `placeholder:"NAME" help:"The code page of a file that is not Unicode, such as windows-1251."`

	Steps        int     `placeholder:"N" help:"Steps of all chains together (default: until the error is small)."`
	Chains       int     `placeholder:"N" help:"The number of chains (default: 4)."`
	Seed         int64   `placeholder:"N" help:"The seed of the chains (default: 0)."`
	ForceChain   bool    `help:"Run the chains even if the fiber is small enough to enumerate."`
	BasisSeconds float64 `placeholder:"S" help:"Time to find a Markov basis, before part of one must do (default: 20)."`

	CellBounds bool   `help:"Find the smallest and largest count of each cell in the fiber."`
	Samples    *int   `placeholder:"N" help:"The number of sampled tables (default: 100)."`
	SamplesOut string `placeholder:"FILE" help:"Write the sampled tables to FILE, as CSV."`
	CellsOut   string `placeholder:"FILE" help:"Write the fitted values and residuals to FILE, as CSV."`
	JSON       bool   `help:"Print the result as JSON."`
}

func (c *testCommand) Run(s *session) error {
	for _, o := range c.outputs(nil) {
		if sameFile(o.path, c.Table) {
			return badInput("%s is the table itself, and would be overwritten", o.path)
		} else if err := checkWritable(o.path); err != nil {
			return err
		}
	}
	table, err := c.read(s)
	if err != nil {
		return c.explain(err)
	}
	if c.Model == "" {
		describeTable(s, table)
		return badInput("give a model with --model, such as independence or [%s]", strings.Join(table.Variables, "]["))
	}
	request, err := table.Request()
	if err != nil {
		return c.explain(err)
	}
	request.Statistic, request.Steps, request.Chains, request.Seed = c.Statistic, c.Steps, c.Chains, c.Seed
	request.ForceChain, request.BasisSeconds, request.CellBounds, request.Samples = c.ForceChain, c.BasisSeconds, c.CellBounds, c.Samples
	if err := request.Validate(); err != nil {
		return c.explain(err)
	}
	tested, err := request.TestedTable()
	if err != nil {
		return err
	}
	if !s.Quiet {
		fmt.Fprintf(s.stderr, "%s\n", table.Describe())
		printFlat(s.stderr, tested, func(cell int) string { return fmt.Sprint(tested.Counts[cell]) })
	}
	// A notice may be the only sign that the file was not meant as it was read, so even a quiet run gives it.
	for _, notice := range request.Notes {
		fmt.Fprintf(s.stderr, "fiberlift: note: %s\n", notice)
	}

	result, err := s.compute(request)
	if err != nil {
		return err
	}
	if err := s.save(c.outputs(result.ExactTest)...); err != nil {
		return err
	}
	if !c.JSON {
		return printTest(s.stdout, result)
	}
	if result.Trust == compute.Conditional {
		s.warn("%s", result.Reason)
	}
	return s.printJSON(result)
}

func (c *testCommand) outputs(t *compute.ExactTest) []output {
	return slices.DeleteFunc([]output{
		{path: c.SamplesOut, write: func(w io.Writer, _ format.Listing) error { return format.WriteSampledTables(w, t) }},
		{path: c.CellsOut, write: func(w io.Writer, _ format.Listing) error { return format.WriteTestedCells(w, &t.Table) }},
	}, func(o output) bool { return o.path == "" })
}

func (c *testCommand) read(s *session) (*format.Table, error) {
	data, err := s.readFile(c.Table)
	if err != nil {
		return nil, err
	}
	text, notices, err := format.TableText(data, c.Sheet, c.Encoding)
	if err != nil {
		return nil, err
	}
	table, err := format.ReadTable(text, format.TableOptions{
		Layout: c.Layout, Count: c.Count, Missing: c.Missing, Model: c.Model, Zeros: strings.Join(c.Zeros, "\n"),
	})
	if err == nil {
		table.Notices = append(notices, table.Notices...)
	}
	return table, err
}

// explain names the flag that an error is about, or else the file.
func (c *testCommand) explain(err error) error {
	input, ok := errors.AsType[*compute.InputError](err)
	switch {
	case !ok:
		return err
	case input.Field == "" || input.Field == "counts":
		return inFile(c.Table, badInput("%s", input.Message))
	case input.Field == "missing" || input.Field == "layout" || input.Field == "count":
		return inFile(c.Table, badInput("%s (see --%s)", input.Message, input.Field))
	}
	return badInput("--%s: %s", strings.ReplaceAll(input.Field, "_", "-"), input.Message)
}

func describeTable(s *session, table *format.Table) {
	fmt.Fprintln(s.stderr, table.Describe())
	for v, name := range table.Variables {
		levels := table.Levels(v)
		fmt.Fprintf(s.stderr, "  %s (%d): %.100s\n", name, len(levels), strings.Join(levels, ", "))
	}
	for _, notice := range table.Notices {
		fmt.Fprintf(s.stderr, "fiberlift: note: %s\n", notice)
	}
}

func printTest(w io.Writer, result *compute.Result) error {
	t := result.ExactTest
	var b strings.Builder
	fmt.Fprintf(&b, "%s.\n\n", result.Summary)
	fmt.Fprintf(&b, "  statistic     %s = %.4f, df = %d\n", t.StatisticSymbol(), t.Statistic, t.DF)
	fmt.Fprintf(&b, "  exact         p %s\n", t.PText())
	fmt.Fprintf(&b, "  asymptotic    p %s\n", t.AsymptoticText())
	if t.Chain != nil {
		fmt.Fprintf(&b, "  95%% interval  %.4g to %.4g\n  seed          %d\n", t.Chain.Interval[0], t.Chain.Interval[1], t.Seed)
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
