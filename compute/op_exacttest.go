package compute

import "github.com/fiberlift/fiberlift/compute/exacttest"

func init() {
	register(Operation{
		Name:    "exact-test",
		Title:   "Exact test",
		Summary: "Test a log-linear model on a table of counts, by enumerating its fiber or by walking on it.",
		Example: Request{
			Op:        "exact-test",
			Model:     "independence",
			Variables: []Variable{{Name: "Poured", Labels: []string{"milk", "tea"}}, {Name: "Guessed", Labels: []string{"milk", "tea"}}},
			Counts:    NewVector(3, 1, 1, 3),
		},
	}, exacttest.Run, testResult)
}

// These types are documented in package exacttest.
type (
	// Variable is a variable of a table.
	Variable = exacttest.Variable
	// Cell is a cell of a table.
	Cell = exacttest.Cell
	// ExactTest is the outcome of an exact test.
	ExactTest = exacttest.ExactTest
	// Histogram has bins of one width.
	Histogram = exacttest.Histogram
	// Enumeration describes a fiber that was listed in full.
	Enumeration = exacttest.Enumeration
	// ChainReport describes the chains that sampled a fiber.
	ChainReport = exacttest.ChainReport
	// Parameter is the estimate of the one parameter that was tested.
	Parameter = exacttest.Parameter
	// TestedTable is the table as it was tested, after summing over the variables that the model leaves out.
	TestedTable = exacttest.TestedTable
)

// The limits of an exact test.
const (
	// MaxTotal, which is 10¹², bounds the sum of the counts.
	MaxTotal = exacttest.MaxTotal
	// MaxTestCells bounds the cells of the table, once it is summed over the variables that the model leaves out.
	MaxTestCells = exacttest.MaxTestCells
)

func testResult(t *exacttest.Result) *Result {
	return claiming(t.Claim, Result{ExactTest: &t.ExactTest})
}

// TestedTable returns the table that a request for an exact test is about, without what takes a computation.
func (r Request) TestedTable() (*TestedTable, error) {
	return inputOf[exacttest.Input](&r).TestedTable()
}

// ParseFacets reads the model of an exact test on a table with these variables: in brackets, as an R formula, or by
// its name. It returns the maximal facets, each listing its variables by their position from 1. For a model that is not
// hierarchical, each variable that it is about stands alone.
func ParseFacets(text string, variables []string) ([][]int, error) {
	return exacttest.ParseFacets(text, variables)
}
