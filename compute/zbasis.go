package compute

import (
	"context"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

func init() {
	register(Operation{
		Name:    "zbasis",
		Title:   "Lattice basis",
		Summary: "Short moves of which every move is an integer combination; they need not connect the fibers.",
		Fields:  []string{"matrix", "lattice", "model", "levels"},
		Example: Request{Op: "zbasis", Matrix: NewMatrix([][]int64{{1, 1, 1, 1}, {0, 1, 2, 3}})},
		check:   (*Request).checkSource,
		run:     runZBasis,
	})
}

func runZBasis(ctx context.Context, r *Request, _ work.Options) (*Result, error) {
	l, err := r.lattice(ctx)
	if err != nil {
		return nil, err
	}
	reason := "Exact unimodular row operations give a basis of the lattice. It need not be a Markov basis."
	return r.newMoveSet(lattice.Unsigned(l.Basis), l.N, "direct", true).result(Proved, reason), nil
}
