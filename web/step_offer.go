package web

import (
	"context"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/web/templates"
)

// A step is a computation that follows naturally from a result, one click away.
type step struct {
	// Name tells the step from the others of the same result, and Label is the text of its button.
	Name, Label string
	// Request is called only once the button is pressed.
	Request func(context.Context, *Server) (compute.Request, error)
}

// fixedStep is a step whose request is known before its button is pressed.
func fixedStep(name, label string, next compute.Request) step {
	return step{name, label, func(context.Context, *Server) (compute.Request, error) { return next, nil }}
}

// stepTo is a fixed step that is named after its operation.
func stepTo(next compute.Request) step { return fixedStep(next.Op, describeKind(next.Op).Title, next) }

// derivedStep is a step whose request follows from the whole result, with its moves.
func derivedStep(r *templates.Result, name, label string, derive func(whole *compute.Result) compute.Request) step {
	return step{name, label, func(ctx context.Context, s *Server) (compute.Request, error) {
		whole, err := s.wholeResult(ctx, r.ID)
		if err != nil {
			return compute.Request{}, err
		}
		return derive(whole), nil
	}}
}

// stepsAfter lists the steps that a result offers.
func stepsAfter(r *templates.Result) []step {
	if steps := kindOf(r.Request.Op).steps; steps != nil {
		return steps(r)
	}
	return nil
}

// sameSource starts a request about the matrix, lattice, model or inequalities of another.
func sameSource(op string, asked *compute.Request) compute.Request {
	return compute.Request{
		Op: op, Matrix: asked.Matrix, Lattice: asked.Lattice, Model: asked.Model, Levels: asked.Levels,
		Inequalities: asked.Inequalities, System: asked.System,
	}
}
