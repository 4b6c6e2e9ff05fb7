package input

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/lift"
	"github.com/fiberlift/fiberlift/compute/run"
)

// Image is what the user says of the image ℤᵗ of a lifting or a product.
type Image struct {
	Costs  core.Costs
	Basis  integer.Matrix
	Method string
}

// Check refuses what does not fit an image of t coordinates.
func (im Image) Check(t int) error {
	const wrongWidth = "each row has %d entries, but %d are needed, one for each coordinate of the image"
	switch {
	case len(im.Costs) > 0 && len(im.Costs[0]) != t:
		return fault.Input("image_costs", wrongWidth, len(im.Costs[0]), t)
	case len(im.Basis) > 0 && im.Basis.Width() != t:
		return fault.Input("projected_basis", wrongWidth, im.Basis.Width(), t)
	case !slices.Contains([]string{"", "auto", "lift", "direct"}, im.Method):
		return fault.Input("method", "%.40q is not a method; choose auto, lift or direct", im.Method)
	case im.Method == "direct" && im.Basis != nil:
		return fault.Input("projected_basis", "give either projected_basis or the method direct, not both")
	}
	return nil
}

// Plan returns the way to the PF basis that the user asks for. Of a supplied basis it checks what can be checked
// quickly: its moves must generate the image.
func (im Image) Plan(ctx context.Context, costs core.Costs, image lattice.Lattice) (lift.Plan, error) {
	plan := lift.Plan{Costs: Preorder(costs), Insist: im.Method == "lift"}
	if im.Method == "direct" {
		plan.Route = lift.Direct
	}
	if im.Basis == nil {
		return plan, nil
	}
	plan.Route, plan.Basis = lift.Supplied, im.Basis
	if err := CheckImageMoves(ctx, plan.Basis, image); err != nil {
		return plan, err
	}
	at, err := lift.Outside(ctx, image.Basis, plan.Basis, image.N)
	if at >= 0 {
		return plan, &run.InputError{Field: "projected_basis", Witness: image.Basis[at],
			Message: fmt.Sprintf("these moves cannot connect the projected fibers: %v is the image of a move, but no sum of them", image.Basis[at])}
	}
	return plan, err
}

// CheckImageMoves refuses the first of the user's PF moves that is not in φ(L).
func CheckImageMoves(ctx context.Context, moves integer.Matrix, image lattice.Lattice) error {
	at, err := lift.Outside(ctx, moves, image.Basis, image.N)
	if at >= 0 {
		message := fmt.Sprintf("row %d, %v, is not the image of any move", at+1, moves[at])
		return &run.InputError{Field: "projected_basis", Witness: moves[at], Message: message}
	}
	return err
}

// ExplainCosts turns an error about incompatible preorders into one for the user.
func ExplainCosts(err error) error {
	if e, ok := errors.AsType[*lift.IncompatibleError](err); ok {
		which := "the map"
		if e.Depth > 0 {
			which = fmt.Sprintf("map %d of the chain", e.Depth+1)
		}
		return &run.InputError{Field: "costs", Witness: integer.Matrix{e.Up, e.Down}, Message: fmt.Sprintf("no preorder on the image of %s is "+
			"compatible with these costs: %v. Put rows that order the image first, or give image_costs", which, e)}
	}
	return err
}
