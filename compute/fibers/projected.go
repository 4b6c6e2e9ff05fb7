package fibers

import (
	"cmp"
	"context"
	"errors"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/fiber"
	"github.com/fiberlift/fiberlift/compute/internal/input"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/shadow"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/compute/run"
	"github.com/fiberlift/fiberlift/internal/digits"
)

const (
	// maxListedAbove is the size up to which the fiber above is listed and drawn.
	maxListedAbove = 2_000
	// listingBudget is the work that is spent on finding out whether it is that small.
	listingBudget = 100 * budget.Millisecond
)

// ProjectedInput names a fiber and a map. Without Point and Margins a small fiber is chosen.
type ProjectedInput struct {
	core.Source
	// Relations, in place of a matrix or model, has inequalities Du ≥ c. RightSides is c, and overrides the numbers in a text.
	core.Relations
	RightSides integer.Vector `json:"right_sides"`
	// Map is φ. Separator, a list of variables from 1, stands for the map to their margin.
	Map       integer.Matrix `json:"map"`
	Separator []int          `json:"separator"`
	// Point is a table, and Margins its image under B. Either names the fiber.
	Point   integer.Vector `json:"point"`
	Margins integer.Vector `json:"margins"`
	// Moves are moves above: an edge below needs one of them to apply to some table. ProjectedBasis has moves of the image
	// instead. With both nil, moves are computed.
	Moves          integer.Matrix `json:"moves"`
	ProjectedBasis integer.Matrix `json:"projected_basis"`
	// WithoutMoves switches moves off: those of [FiberDetail.Moves] by their index or, if there are none, its PFMoves.
	WithoutMoves []int `json:"without_moves"`
	// MaxSize bounds the lattice points of the polytope of the image; 0 means a million, or fewer for long tables.
	MaxSize int `json:"max_size"`
}

func (in ProjectedInput) above() Input {
	return Input{
		Source: in.Source, Relations: in.Relations, RightSides: in.RightSides, Point: in.Point, Margins: in.Margins,
		Moves: in.Moves, Map: in.Map, Separator: in.Separator, WithoutMoves: in.WithoutMoves, MaxSize: in.MaxSize,
	}
}

// Check refuses a bad input quickly.
func (in ProjectedInput) Check() error {
	if err := cmp.Or(input.CheckShapes(in), in.above().Check()); err != nil {
		return err
	}
	switch phi, err := in.above().fiberMap(); {
	case err != nil:
		return err
	case phi == nil && in.Model != "":
		return fault.Input("separator", "give the variables to whose margin the fiber is projected, or a map")
	case phi == nil:
		return fault.Input("map", "give the map along which the fiber is projected")
	case in.Moves != nil && in.ProjectedBasis != nil:
		return fault.Input("projected_basis", "give either moves above or moves of the image, not both")
	default:
		return input.Image{Basis: in.ProjectedBasis}.Check(len(phi))
	}
}

// Projected finds the image of a fiber with its holes, and says whether moves connect it. The fiber may be far too large to list.
func Projected(ctx context.Context, in ProjectedInput, options run.Options) (*Result, error) {
	if err := in.Check(); err != nil {
		return nil, err
	}
	o, above := work.From(options), in.above()
	f, err := above.name(ctx, o)
	if err != nil {
		return nil, err
	}
	if f.inequalities != nil {
		points, err := f.list(ctx, min(above.maxSize(), core.MaxEntries/f.n), o)
		if err != nil {
			return nil, err
		}
		return in.ofPoints(ctx, f, points, o)
	}
	points, err := budget.Within(ctx, listingBudget, func(ctx context.Context) (integer.Matrix, error) { return f.list(ctx, maxListedAbove, o) })
	if errors.Is(err, budget.ErrSpent) || errors.As(err, new(*run.LimitError)) {
		return in.unlisted(ctx, f, o)
	} else if err != nil {
		return nil, err
	}
	return in.ofPoints(ctx, f, points, o)
}

// ofPoints projects a fiber that was listed.
func (in ProjectedInput) ofPoints(ctx context.Context, f *namedFiber, points integer.Matrix, o work.Options) (*Result, error) {
	images, err := fiber.Project(ctx, points, f.phi)
	if err != nil {
		return nil, err
	}
	if in.ProjectedBasis == nil {
		if err := in.above().describeFiber(ctx, f, points, o); err != nil {
			return nil, err
		}
		return projectedResult(f, images.Points, listedReason), nil
	}
	l, err := f.family.Moves(ctx)
	if err != nil {
		return nil, err
	}
	if err := input.CheckImageMoves(ctx, in.ProjectedBasis, lattice.Lattice{N: len(f.phi), Basis: lattice.Map(l.Basis, f.phi.Apply)}); err != nil {
		return nil, err
	}
	f.moves = fiberMoves{list: in.ProjectedBasis, all: true}
	graph, err := in.stepsBelow(ctx, f, images.Points)
	if err != nil {
		return nil, err
	}
	graph.Of = images.Of
	if f.detail.Projection, err = describeImage(ctx, graph, func() (*shadow.Polytope, error) { return f.polytope(ctx) }); err != nil {
		return nil, err
	}
	return projectedResult(f, images.Points, listedReason), nil
}

// stepsBelow joins the points of the image that differ by one of f.moves, which are moves of the image.
func (in ProjectedInput) stepsBelow(ctx context.Context, f *namedFiber, points integer.Matrix) (fiber.Image, error) {
	off, err := in.above().switchedOff(len(f.moves.list))
	if err != nil {
		return fiber.Image{}, err
	}
	f.detail.PFMoves, f.detail.AllMoves = f.moves.list, f.moves.all
	return fiber.NewImage(points, fiber.NewGraph(points, f.moves.list).Switched(ctx, off))
}

func projectedResult(f *namedFiber, points integer.Matrix, method string) *Result {
	p := f.detail.Projection
	summary := "The projected fiber has " + digits.Counted(p.Size, "point") + p.holesPhrase()
	switch p.Components {
	case 0:
		summary = "The projected fiber is empty"
	case 1:
		summary += ", and is connected"
	default:
		summary += ", and is not connected: " + digits.Counted(p.Components, "component")
	}
	return fiberResult(f.detail, &p.FiberGraph, points, summary, f.reason(method))
}
