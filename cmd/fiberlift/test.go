package main

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/format"
)

type testCommand struct {
	Table string `arg:"" help:"A CSV, TSV, xlsx or text file, or - for standard input."`

	Model       string   `placeholder:"MODEL" help:"[Hair Eye][Sex], ~ Hair*Eye + Sex, independence, conditional-independence, no-three-way, symmetry, quasi-symmetry, linear-by-linear, hardy-weinberg or logistic(Y ~ X). Without a model, the table is only shown."`
	Design      string   `placeholder:"FILE" help:"In place of a model, a matrix of sufficient statistics with a column for each count of the table, in its order."`
	Against     string   `placeholder:"MODEL" help:"A larger model, inside which the first is tested (default: the saturated one)."`
	Statistic   string   `placeholder:"NAME" help:"g2 (the default), x2 or probability."`
	Alternative string   `placeholder:"SIDE" help:"less or greater, where one parameter is tested (default: two-sided)."`
	Confidence  float64  `placeholder:"LEVEL" help:"The level of that parameter's interval (default: 0.95)."`
	Zeros       []string `placeholder:"CELLS" sep:"none" help:"Structural zeros: 'Sex=Male, Pregnant=Yes', diagonal, or missing for the cells without a count. May be repeated."`

	tableFlags

	Steps        steps   `group:"chain" placeholder:"N" help:"Steps of all chains together, such as 1e7 (default: until the error is small)."`
	Chains       int     `group:"chain" placeholder:"N" help:"The number of chains (default: 4)."`
	Seed         int64   `group:"chain" placeholder:"N" help:"The seed of the chains (default: 0)."`
	ForceChain   bool    `group:"chain" help:"Run the chains even if the fiber is small enough to enumerate."`
	BasisSeconds float64 `group:"chain" placeholder:"S" help:"Time to find a Markov basis, before part of one must do (default: a fixed amount of work)."`

	CellBounds bool   `group:"output" help:"Find the smallest and largest count of each cell in the fiber."`
	Samples    *int   `group:"output" placeholder:"N" help:"The number of sampled tables (default: 100)."`
	SamplesOut string `group:"output" placeholder:"FILE" help:"Write the sampled tables to FILE, as CSV."`
	CellsOut   string `group:"output" placeholder:"FILE" help:"Write the fitted values and residuals to FILE, as CSV."`
	JSON       bool   `group:"output" help:"Print the result as JSON."`
}

// steps is a flag such as 500000 or 2.5e6.
type steps int

func (n *steps) UnmarshalText(text []byte) error {
	value, err := strconv.ParseFloat(string(text), 64)
	if err != nil || value != math.Trunc(value) || math.Abs(value) > 1<<53 {
		return fmt.Errorf("%.40q is not a number of steps such as 500000 or 1e7", text)
	}
	*n = steps(value)
	return nil
}

func (c *testCommand) Run(s *session) error {
	if err := c.checkOutputs(); err != nil {
		return err
	}
	table, err := c.read(s)
	if err != nil {
		return c.explain(err)
	}
	if c.Model == "" && c.Design == "" {
		describeTable(s, table)
		return badInput("give a model with --model, such as independence or [%s]", strings.Join(table.Variables, "]["))
	}
	request, err := c.request(s, table)
	if err != nil {
		return err
	}
	tested, err := request.TestedTable()
	if err != nil {
		return err
	}
	if s.verbose() {
		fmt.Fprintf(s.stderr, "%s\n", table.Describe())
		printFlat(s.stderr, tested, func(cell int) string { return fmt.Sprint(tested.Counts[cell]) })
	}
	// A notice may be the only sign that the file was not meant as it was read, so even a quiet run gives it.
	printNotices(s, request.Notes)

	result, err := s.compute(request)
	if err != nil {
		return err
	}
	printNotices(s, result.Notices[len(request.Notes):])
	if err := s.save(c.outputs(result.ExactTest)...); err != nil {
		return err
	}
	if c.writesStdout() {
		return printTest(s.stderr, result)
	} else if !c.JSON {
		return printTest(s.stdout, result)
	}
	if result.Trust == compute.Conditional {
		s.warn("%s", result.Reason)
	}
	return s.printJSON(result)
}

func (c *testCommand) request(s *session, table *format.Table) (request compute.Request, err error) {
	if c.Design == "" {
		request, err = table.Request()
	} else {
		design, readErr := c.readDesign(s)
		if readErr != nil {
			return request, readErr
		}
		request, err = table.DesignRequest(design)
	}
	if err != nil {
		return request, c.explain(err)
	}
	request.Statistic, request.Alternative, request.Confidence = c.Statistic, c.Alternative, c.Confidence
	request.Steps, request.Chains, request.Seed = int(c.Steps), c.Chains, c.Seed
	request.ForceChain, request.BasisSeconds, request.CellBounds, request.Samples = c.ForceChain, c.BasisSeconds, c.CellBounds, c.Samples
	return request, c.explain(request.Validate())
}

func (c *testCommand) readDesign(s *session) (compute.Matrix, error) {
	switch {
	case c.Model != "":
		return nil, badInput("give --model or --design, not both")
	case c.Design == "-" && c.Table == "-":
		return nil, badInput("only one of the table and the design can come from standard input")
	}
	data, err := s.readFile(c.Design)
	if err != nil {
		return nil, err
	}
	text, err := format.Decode(data, "")
	if err != nil {
		return nil, inFile(c.Design, err)
	}
	design, err := format.ParseMatrix(text.Content)
	return design, inFile(c.Design, err)
}

// checkOutputs refuses before the test what could not be delivered after it.
func (c *testCommand) checkOutputs() error {
	switch {
	case sameFile(c.SamplesOut, c.CellsOut):
		return badInput("--samples-out and --cells-out name the same file")
	case c.JSON && c.writesStdout():
		return badInput("--json prints to standard output, so a CSV file cannot go there too")
	}
	for _, o := range c.outputs(nil) {
		if o.path != "-" && (sameFile(o.path, c.Table) || sameFile(o.path, c.Design)) {
			return badInput("%s is an input of the test, and would be overwritten", o.path)
		} else if err := checkWritable(o.path); err != nil {
			return err
		}
	}
	return nil
}

func (c *testCommand) writesStdout() bool { return c.SamplesOut == "-" || c.CellsOut == "-" }

func (c *testCommand) outputs(t *compute.ExactTest) []output {
	return slices.DeleteFunc([]output{
		{path: c.SamplesOut, write: func(w io.Writer, _ format.Listing) error { return format.WriteSampledTables(w, t) }},
		{path: c.CellsOut, write: func(w io.Writer, _ format.Listing) error { return format.WriteTestedCells(w, &t.Table) }},
	}, func(o output) bool { return o.path == "" })
}
