package product

import (
	"context"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// Glue is one glue of a move of each factor, with the padding that each of those moves was given.
type Glue struct {
	Paddings lattice.Matrix
	Move     lattice.Vector
}

// GlueMoves returns Glues(m₁, …, m_r) of §4.3 for moves with the same image, or a limit error if they are more than limit.
func (p *Product) GlueMoves(ctx context.Context, moves lattice.Matrix, limit int) (glues []Glue, err error) {
	tableaux := make([]move, len(moves))
	for i, m := range moves {
		one, err := p.tableaux(i, lattice.Matrix{m})
		if err != nil {
			return nil, err
		}
		tableaux[i] = one[0]
	}
	padded, err := p.pad(tableaux)
	if err != nil {
		return nil, err
	}
	seen := map[string]bool{}
	all := &gluer{Product: p}
	err = all.eachChoice(ctx, padded, func(chosen []move) error {
		paddings := make(lattice.Matrix, len(chosen))
		for i, m := range chosen {
			paddings[i] = move{plus: m.plus}.vector(len(moves[i])).Sub(moves[i].Plus())
		}
		for joined := range p.everyJoin(chosen) {
			v := joined.vector(p.N)
			if seen[v.String()] {
				continue
			} else if len(glues) == limit {
				return fault.Limit("these moves have more than %d glues; choose moves of lower degree, or raise max_moves", limit)
			}
			seen[v.String()], glues = true, append(glues, Glue{paddings, v})
		}
		return ctx.Err()
	})
	return glues, err
}
