package model

import (
	"context"
	"fmt"

	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// leaf is a piece that the planner does not decompose, in a form that travels to another machine.
type leaf struct {
	Model  Model
	Origin []int
}

func (p *piece) leaf() leaf { return leaf{p.Model, p.origin} }

// key tells apart even isomorphic leaves, so that a solution is used only where it is the one that would be computed.
func (l leaf) key() string { return fmt.Sprint(l.Origin, l.Model.Facets) }

// solveLeaves gives nil for a leaf that reaches a limit, which leaves it to the planner's other routes.
var solveLeaves = work.NewPieces("leaves", func(ctx context.Context, leaves []leaf, i int, o work.Options) (*solution, error) {
	p := leaves[i].Model.piece()
	p.origin = leaves[i].Origin
	basis, err := p.attempt(ctx, p.choices(Auto)[0], followLeaf, o)
	if isLimit(err) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	return newSolution(p, basis), nil
})

// solveAhead shares with a cluster the costly leaves that these factors are sure to need.
// On one machine they are better solved in turn, each with all the threads.
func (pl *planner) solveAhead(ctx context.Context, factors []*piece) error {
	if pl.options.Cluster == nil {
		return nil
	}
	leaves := pl.sureLeaves(factors, map[string]bool{})
	if len(leaves) < 2 {
		return nil
	}
	solutions, err := solveLeaves.Each(ctx, pl.options, leaves, len(leaves))
	for i, s := range solutions {
		pl.ahead[leaves[i].key()] = s
	}
	return err
}

// sureLeaves goes down through cones and faces only, since any other route may yet meet an obstacle.
func (pl *planner) sureLeaves(pieces []*piece, seen map[string]bool) (leaves []leaf) {
	for _, p := range pieces {
		key, _ := p.group.Canonical()
		if _, tried := pl.ahead[p.leaf().key()]; tried || seen[key] || pl.solved[key] != nil {
			continue
		}
		seen[key] = true
		choices := p.choices(Auto)
		if len(choices) == 0 {
			continue
		}
		switch first := choices[0]; first.route {
		case Direct, Slices:
			leaves = append(leaves, p.leaf())
		case Cone:
			leaves = append(leaves, pl.sureLeaves([]*piece{p.restrict((p.all() &^ first.separator).members())}, seen)...)
		case CodimensionZero:
			leaves = append(leaves, pl.sureLeaves(p.split(first.separator).factors(false), seen)...)
		}
	}
	return leaves
}
