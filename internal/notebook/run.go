package notebook

import (
	"github.com/fiberlift/fiberlift/compute"
)

// Outcome is what running a cell gave: a result or an error. Cells that are not operations have neither.
type Outcome struct {
	Result *compute.Result
	Err    error
}

// Run runs every cell in order, and goes on past those that fail.
func (n Notebook) Run(run func(compute.Request) (*compute.Result, error)) []Outcome {
	outcomes := make([]Outcome, len(n.Cells))
	results := func(i int) (*compute.Result, error) {
		if outcomes[i].Err != nil {
			return nil, n.Unavailable(i)
		}
		return outcomes[i].Result, nil
	}
	for i, cell := range n.Cells {
		if !cell.Runs() {
			continue
		}
		if request, err := n.Request(i, results); err != nil {
			outcomes[i].Err = err
		} else {
			outcomes[i].Result, outcomes[i].Err = run(request)
		}
	}
	return outcomes
}

// Unavailable is the error of a cell that needs the result of the one at this index, which has none.
func (n Notebook) Unavailable(index int) error {
	return invalid("", "this needs the result of cell %d, which has none", n.Number(index))
}
