package compute

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/lift"
	"github.com/fiberlift/fiberlift/compute/internal/order"
	"github.com/fiberlift/fiberlift/compute/internal/relation"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

func init() {
	register(Operation{
		Name:    "lift",
		Title:   "Lifting",
		Summary: "A Markov or Gröbner basis built along a linear map, from a kernel basis and the lifts of a projected fiber basis.",
		Fields: []string{"matrix", "lattice", "model", "levels", "inequalities", "system", "map", "maps", "separator",
			"costs", "image_costs", "projected_basis", "method"},
		Example: Request{
			Op:     "lift",
			Matrix: NewMatrix([][]int64{{1, 1, 1, 1}, {0, 0, 1, 2}}),
			Map:    NewMatrix([][]int64{{1, 0, 0, 0}, {0, 1, 1, 0}, {0, 0, 0, 1}}),
		},
		check: checkLift,
		run:   runLift,
	})
}

func (r *Request) hasSystem() bool { return r.System != "" || len(r.Inequalities) > 0 }

func checkLift(r *Request) (err error) {
	var typed *relation.System
	var n int
	switch {
	case !r.hasSystem():
		if err = r.checkSource(); err == nil {
			n = r.columns()
		}
	case len(r.Matrix) > 0 || r.Model != "" || len(r.Levels) > 0:
		err = fault.Input("inequalities", "inequalities go with a lattice or with nothing, not with a matrix or a model")
	default:
		typed, n, err = r.checkSystem()
	}
	if err != nil {
		return err
	}
	chain, err := r.chain(n)
	if err = cmp.Or(err, checkWidth("costs", r.Costs, n)); err != nil {
		return explainWidth(typed, err)
	}
	if len(chain) > 1 && (r.ProjectedBasis != nil || r.Method == "direct") {
		return fault.Input("maps", "a chain of maps serves to find the PF basis, so it does not go with projected_basis or the method direct")
	}
	return r.checkImage(len(chain[0]))
}

// checkImage checks the fields that concern the image ℤᵗ of a lifting or a product.
func (r *Request) checkImage(t int) error {
	const wrongWidth = "each row has %d entries, but %d are needed, one for each coordinate of the image"
	switch {
	case len(r.ImageCosts) > 0 && len(r.ImageCosts[0]) != t:
		return fault.Input("image_costs", wrongWidth, len(r.ImageCosts[0]), t)
	case len(r.ProjectedBasis) > 0 && r.ProjectedBasis.Width() != t:
		return fault.Input("projected_basis", wrongWidth, r.ProjectedBasis.Width(), t)
	case !slices.Contains([]string{"", "auto", "lift", "direct"}, r.Method):
		return fault.Input("method", "%.40q is not a method; choose auto, lift or direct", r.Method)
	case r.Method == "direct" && r.ProjectedBasis != nil:
		return fault.Input("projected_basis", "give either projected_basis or the method direct, not both")
	}
	return nil
}

// projection returns the fibers of a lift request with its first map, and the further maps.
func (r *Request) projection(ctx context.Context) (p *lift.Projection, then []Matrix, report *InequalitySystem, err error) {
	s := lift.System{NonNegative: true}
	var b Matrix
	switch {
	case r.hasSystem():
		s, report, err = r.system(ctx)
	case len(r.Lattice) > 0:
		s.Lattice, err = r.lattice(ctx)
	default:
		b, err = r.matrix()
	}
	if err != nil {
		return nil, nil, nil, err
	}
	chain, err := r.chain(max(s.Lattice.N, b.Width()))
	if err != nil {
		return nil, nil, nil, err
	}
	if b != nil {
		p, err = lift.OfMatrix(ctx, b, chain[0], b.Width())
	} else {
		p, err = lift.New(ctx, s, chain[0])
	}
	return p, chain[1:], report, err
}

// liftPlan returns the way to the PF basis that the request asks for. Of a supplied basis it checks what can be checked
// quickly: its moves must generate the image.
func (r *Request) liftPlan(ctx context.Context, image lattice.Lattice) (lift.Plan, error) {
	plan := lift.Plan{Costs: r.preorder(), Insist: r.Method == "lift"}
	if r.Method == "direct" {
		plan.Route = lift.Direct
	}
	if r.ProjectedBasis == nil {
		return plan, nil
	}
	plan.Route, plan.Basis = lift.Supplied, r.ProjectedBasis
	at, err := lift.Outside(ctx, plan.Basis, image.Basis, image.N)
	if at >= 0 {
		return plan, &InputError{Field: "projected_basis", Witness: plan.Basis[at],
			Message: fmt.Sprintf("row %d, %v, is not the image of any move", at+1, plan.Basis[at])}
	} else if err != nil {
		return plan, err
	}
	if at, err = lift.Outside(ctx, image.Basis, plan.Basis, image.N); at >= 0 {
		return plan, &InputError{Field: "projected_basis", Witness: image.Basis[at],
			Message: fmt.Sprintf("these moves cannot connect the projected fibers: %v is the image of a move, but no sum of them", image.Basis[at])}
	}
	return plan, err
}

func runLift(ctx context.Context, r *Request, o work.Options) (*Result, error) {
	p, then, report, err := r.projection(ctx)
	if err != nil {
		return nil, err
	}
	plan, err := r.liftPlan(ctx, p.Image)
	if err != nil {
		return nil, err
	}
	if len(r.ImageCosts) > 0 {
		if plan.Costs, err = lift.Compatible(ctx, p.Map, p.Image, order.Preorder(r.ImageCosts.integral()), plan.Costs); err != nil {
			return nil, err
		}
	}
	l, err := p.Lift(ctx, plan, then, o)
	if err != nil {
		return nil, explainCosts(err)
	}
	result := r.liftingResult(l)
	result.System = report
	return result, r.addMinimized(ctx, result, p.System, l.Moves(), o)
}

// explainCosts turns an error about incompatible preorders into one for the user.
func explainCosts(err error) error {
	if e, ok := errors.AsType[*lift.IncompatibleError](err); ok {
		which := "the map"
		if e.Depth > 0 {
			which = fmt.Sprintf("map %d of the chain", e.Depth+1)
		}
		return &InputError{Field: "costs", Witness: Matrix{e.Up, e.Down}, Message: fmt.Sprintf("no preorder on the image of %s is "+
			"compatible with these costs: %v. Put rows that order the image first, or give image_costs", which, e)}
	}
	return err
}
