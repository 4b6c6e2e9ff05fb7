// Package lifting builds bases along a linear map (§3), and those of systems of inequalities (§2.2).
package lifting

import (
	"cmp"
	"context"
	"fmt"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/input"
	"github.com/fiberlift/fiberlift/compute/internal/lift"
	"github.com/fiberlift/fiberlift/compute/internal/report"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/compute/run"
)

// Input asks for a basis that is built along a linear map. It has a source, or inequalities with or without a lattice.
type Input struct {
	core.Source
	core.Relations
	// Map is φ, with a column for each column of B. Set it, Maps or Separator.
	Map integer.Matrix `json:"map"`
	// Maps is a chain of maps, each defined on the image of the one before.
	Maps []integer.Matrix `json:"maps"`
	// Separator lists variables of a model, counted from 1. It stands for the map to their margin.
	Separator []int `json:"separator"`
	// Costs are the rows of the preorder. With ImageCosts, a preorder on the image, they compare points with the same image.
	Costs      core.Costs `json:"costs"`
	ImageCosts core.Costs `json:"image_costs"`
	// ProjectedBasis is the user's own PF basis. It is taken on trust.
	ProjectedBasis integer.Matrix `json:"projected_basis"`
	// Method is "auto" (the default), "direct" or "lift": how the PF basis is found.
	Method string `json:"method"`
	core.Listing
}

func (in Input) image() input.Image {
	return input.Image{Costs: in.ImageCosts, Basis: in.ProjectedBasis, Method: in.Method}
}

// Check refuses a bad input quickly.
func (in Input) Check() error {
	if err := input.CheckShapes(in); err != nil {
		return err
	}
	typed, n, err := input.CheckEither(in.Source, in.Relations)
	if err != nil {
		return err
	}
	chain, err := in.chain(n)
	if err := cmp.Or(err, input.CheckWidth("costs", in.Costs, n)); err != nil {
		return input.ExplainWidth(typed, err)
	}
	if len(chain) > 1 && (in.ProjectedBasis != nil || in.Method == "direct") {
		return fault.Input("maps", "a chain of maps serves to find the PF basis, so it does not go with projected_basis or the method direct")
	}
	return in.image().Check(len(chain[0]))
}

// Lift builds a Markov or Gröbner basis from a kernel basis and the lifts of a PF basis (Theorem 16).
func Lift(ctx context.Context, in Input, options run.Options) (*Result, error) {
	if err := in.Check(); err != nil {
		return nil, err
	}
	o, limit := work.From(options), report.LimitOf(in.Listing)
	p, then, read, err := in.projection(ctx)
	if err != nil {
		return nil, err
	}
	plan, err := in.image().Plan(ctx, in.Costs, p.Image)
	if err != nil {
		return nil, err
	}
	if len(in.ImageCosts) > 0 {
		if plan.Costs, err = lift.Compatible(ctx, p.Map, p.Image, input.Preorder(in.ImageCosts), plan.Costs); err != nil {
			return nil, err
		}
	}
	l, err := p.Lift(ctx, plan, then, o)
	if err != nil {
		return nil, input.ExplainCosts(err)
	}
	result := &Result{System: read}
	result.Basis, result.Parts = describe(limit, l)
	if result.Minimized, err = limit.Minimize(ctx, &result.Basis, p.System, l.Moves(), o); err != nil {
		return nil, err
	}
	return result, nil
}

// projection returns the fibers with their first map, and the further maps.
func (in Input) projection(ctx context.Context) (p *lift.Projection, then []integer.Matrix, read *core.InequalitySystem, err error) {
	s := lift.System{NonNegative: true}
	var b integer.Matrix
	switch {
	case input.HasRelations(in.Relations):
		s, read, err = input.System(ctx, in.Relations, in.Lattice)
	case len(in.Lattice) > 0:
		s.Lattice, err = input.LatticeOf(ctx, in.Source)
	default:
		b, err = input.MatrixOf(in.Source)
	}
	if err != nil {
		return nil, nil, nil, err
	}
	chain, err := in.chain(max(s.Lattice.N, b.Width()))
	if err != nil {
		return nil, nil, nil, err
	}
	if b != nil {
		p, err = lift.OfMatrix(ctx, b, chain[0], b.Width())
	} else {
		p, err = lift.New(ctx, s, chain[0])
	}
	return p, chain[1:], read, err
}

// maxChain bounds a chain of maps, each of which nests the result one level deeper.
const maxChain = 50

// chain returns the one or more maps to lift along, the first of which has n columns.
func (in Input) chain(n int) ([]integer.Matrix, error) {
	switch given := min(len(in.Map), 1) + min(len(in.Maps), 1) + min(len(in.Separator), 1); {
	case given == 0:
		return nil, fault.Input("map", "give the map to lift along, as a matrix with %d columns", n)
	case given > 1:
		return nil, fault.Input("map", "give only one of map, maps and separator")
	case len(in.Map) > 0:
		return []integer.Matrix{in.Map}, input.CheckMap("map", in.Map, n)
	case len(in.Separator) > 0:
		phi, err := input.SeparatorMap(in.Source, in.Separator)
		return []integer.Matrix{phi}, err
	case len(in.Maps) > maxChain:
		return nil, fault.Limit("the chain has %d maps; the limit is %d", len(in.Maps), maxChain)
	}
	for i, phi := range in.Maps {
		if err := input.CheckMap(fmt.Sprintf("maps[%d]", i+1), phi, n); err != nil {
			return nil, err
		}
		n = len(phi)
	}
	return in.Maps, nil
}
