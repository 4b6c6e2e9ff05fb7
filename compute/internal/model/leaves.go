package model

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/automorphism"
	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/orbits"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// followLeaf is the [follower] of the routes that need no smaller model.
func followLeaf(ctx context.Context, choice choice, plan *Plan, c *census) error {
	switch choice.route {
	case Trivial:
		plan.Explanation = "The margins fix either the whole table or only its total."
		return c.add(ctx, blank(1, len(c.Levels)))
	case Cycles:
		plan.Theorem = "thm:mb2xpxq"
		plan.Explanation = "In a triangle with a binary variable, the moves are the cycles through the levels of the other two."
		return c.addCycles(ctx)
	case Slices:
		plan.Theorem = "the finiteness theorem of Hoşten and Sullivant"
		plan.Explanation = fmt.Sprintf("The moves are stacks of slices along %s, of the same few types for any number of its levels.", c.name(choice.separator))
		return c.addSlices(ctx, choice.separator.members()[0])
	}
	return c.addFromDesign(ctx, plan)
}

const directExplanation = "The direct engine works on the design matrix."

// DirectPlan is the plan of a model that the direct engine is asked to take as a whole.
func (m *Model) DirectPlan() *Plan {
	return &Plan{Model: m, Route: Direct, Explanation: directExplanation, Cost: m.piece().directCost()}
}

// binaryCorner returns a binary variable if the model is a triangle that has one, and else unset.
func (p *piece) binaryCorner() int {
	if !slices.Equal(p.faces, []set{0b011, 0b101, 0b110}) || len(p.Levels) != 3 {
		return unset
	}
	return slices.Index(p.Levels, 2)
}

// addCycles adds the fiber of f_{i,j} for each length (Theorem 40).
func (c *census) addCycles(ctx context.Context) error {
	b := c.binaryCorner()
	columns := []int{b, (b + 1) % 3, (b + 2) % 3}
	longest := min(c.Levels[columns[1]], c.Levels[columns[2]])
	if 2*longest > MaxTableauRows {
		return fault.Limit("%s has moves of degree %d; the limit is %d", c, 2*longest, MaxTableauRows)
	}
	for k := 2; k <= longest; k++ {
		var cycle tableau
		for i := range k {
			cycle = append(cycle, []int{0, i, i}, []int{1, i, (i + 1) % k})
		}
		t := blank(2*k, 3)
		setColumns(t, columns, cycle)
		if err := c.add(ctx, t); err != nil {
			return err
		}
	}
	return nil
}

// design returns the design matrix. Without a facet, the total is still fixed.
func (p *piece) design() lattice.Matrix {
	return append(p.Design(), p.MarginMap(nil)...)
}

func (p *piece) kernel(ctx context.Context) (lattice.Lattice, error) {
	if err := p.CheckSize(maxDirectCells, maxDirectEntries); err != nil {
		return lattice.Lattice{}, err
	}
	return lattice.Kernel(ctx, p.design(), p.Cells())
}

func (p *piece) directBasis(ctx context.Context, o work.Options) (lattice.Matrix, error) {
	kernel, err := p.kernel(ctx)
	if err != nil {
		return nil, err
	}
	outcome, err := orbits.DirectRival(kernel, 0, o).Run(ctx)
	if err != nil {
		return nil, err
	}
	return outcome.List.Matrix(), nil
}

// addFromDesign lets the direct engine race the search by orbits, unless the model is too small for that to pay.
func (c *census) addFromDesign(ctx context.Context, plan *Plan) error {
	kernel, err := c.kernel(ctx)
	if err != nil {
		return err
	}
	rivals := []orbits.Rival{orbits.DirectRival(kernel, 0, c.options)}
	var configuration *orbits.Configuration
	if c.directCost() > leastSearchedCost {
		configuration, err = orbits.New(ctx, c.design(), c.Cells())
		if err != nil {
			return err
		} else if configuration != nil {
			rivals = append(configuration.Rivals(0, c.options), rivals...)
		}
	}
	outcome, err := budget.Race(ctx, rivals...)
	if err != nil {
		return err
	}
	if outcome.List != nil {
		plan.Explanation = directExplanation
		return c.addBasis(ctx, outcome.List.Matrix())
	}
	plan.Route, plan.Explanation = Symmetry, orbits.SearchExplanation
	return c.addOrbits(ctx, configuration.Group, outcome.Orbits)
}

// addOrbits adds fibers from the orbits of the design matrix until all are accounted for. That takes more than one of
// each if the matrix has symmetries that the complex has not. Random ones then lead to the others.
func (c *census) addOrbits(ctx context.Context, group *automorphism.Group, found []*orbits.Orbit) error {
	canonizer, missing := group.Canonizer(), map[string]lattice.Int{}
	keyOf := func(t orbits.Table) string {
		key, _ := canonizer.Key(t)
		return string(key)
	}
	for _, o := range found {
		missing[keyOf(o.Tables[0])] = o.Fibers
	}
	random := rand.New(rand.NewPCG(0, 0))
	for left := slices.Clone(found); len(left) > 0; {
		element, before := group.Random(random), len(c.orbits)
		for _, o := range left {
			var t tableau
			for _, index := range o.Tables[0] {
				t = append(t, c.Cell(int(element[index])))
			}
			if err := c.add(ctx, t); err != nil {
				return err
			}
		}
		if err := c.flush(ctx); err != nil {
			return err
		}
		for _, o := range c.orbits[before:] {
			var t orbits.Table
			for _, cell := range o.tables[0] {
				t = append(t, c.Index(cell))
			}
			key := keyOf(t)
			missing[key] = missing[key].Sub(o.Fibers)
		}
		left = slices.DeleteFunc(left, func(o *orbits.Orbit) bool { return missing[keyOf(o.Tables[0])].Sign() <= 0 })
	}
	return nil
}

// addBasis adds the fibers of a minimal basis. Once the orbits found account for all its moves, the rest can bring no
// new one; taking the moves in a scattered order gets there early.
func (c *census) addBasis(ctx context.Context, moves lattice.Matrix) error {
	count := lattice.NewInt(len(moves))
	order := rand.New(rand.NewPCG(0, 0)).Perm(len(moves))
	for batch := range slices.Chunk(order, 16) {
		for _, i := range batch {
			c.pending = append(c.pending, c.Tableau(moves[i].Plus()))
		}
		err := c.flush(ctx)
		if err != nil || c.moves.Equal(count) {
			return err
		}
	}
	if !c.moves.Equal(count) {
		return fmt.Errorf("model: the engine gives %s moves for %s, but its fibers need %s", count, c, c.moves)
	}
	return nil
}
