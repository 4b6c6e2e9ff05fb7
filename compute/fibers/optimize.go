package fibers

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/completion"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/input"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/program"
	"github.com/fiberlift/fiberlift/compute/internal/report"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/compute/run"
)

// OptimizeInput is an integer program.
type OptimizeInput struct {
	core.Source
	// Relations, in place of a matrix or model, has inequalities Du ≥ c. RightSides is c, and overrides the numbers in a text.
	core.Relations
	RightSides integer.Vector `json:"right_sides"`
	// Costs are the rows to minimize, in order.
	Costs core.Costs `json:"costs"`
	// Point is a table to start from, and Margins its image under B. Either names the fiber.
	Point   integer.Vector `json:"point"`
	Margins integer.Vector `json:"margins"`
}

// Solution is an optimum with what is claimed of it.
type Solution struct {
	core.Claim
	Optimum
}

// Optimum is the outcome of an integer program.
type Optimum struct {
	// Status is "optimal", "infeasible" or "unbounded".
	Status string `json:"status"`
	// Point is a minimum, and Value has its cost under each cost row.
	Point integer.Vector  `json:"point,omitempty"`
	Value []core.Rational `json:"value,omitempty"`
	// Start is the first point of the fiber that was known, and Path leads from it to Point.
	Start integer.Vector `json:"start,omitempty"`
	Path  []Step         `json:"path,omitempty"`
	// PathCut says that the path was too long to list, and stops short of Point.
	PathCut bool `json:"path_cut,omitempty"`
	// Ray, if the program is unbounded, can be added to Start for ever and lowers the cost each time.
	Ray integer.Vector `json:"ray,omitempty"`
}

// Step adds a move a number of times, and arrives at a point with a value.
type Step struct {
	Move  integer.Vector  `json:"move"`
	Times integer.Int     `json:"times"`
	Point integer.Vector  `json:"point"`
	Value []core.Rational `json:"value"`
}

// Check refuses a bad input quickly.
func (in OptimizeInput) Check() error {
	if err := input.CheckShapes(in); err != nil {
		return err
	}
	typed, n, err := input.CheckEither(in.Source, in.Relations)
	switch {
	case err != nil:
		return err
	case len(in.Costs) == 0:
		return fault.Input("costs", "give at least one row of costs to minimize")
	case typed == nil && (len(in.Point) > 0) == (len(in.Margins) > 0):
		return fault.Input("point", "give either a point to start from or the margins, which name the fiber")
	case typed != nil && in.Margins != nil:
		return fault.Input("margins", "inequalities have no margins; give right_sides")
	case typed != nil && !input.HasSides(typed, in.RightSides):
		return input.MissingSides(typed)
	}
	return input.ExplainWidth(typed, cmp.Or(input.CheckSides(typed, in.RightSides), input.CheckMargins(in.Source, in.Margins),
		input.CheckLength("point", in.Point, n), input.CheckWidth("costs", in.Costs, n)))
}

// Optimize finds a point of least cost in a fiber, and a path to it that never rises.
func Optimize(ctx context.Context, in OptimizeInput, options run.Options) (*Solution, error) {
	if err := in.Check(); err != nil {
		return nil, err
	}
	o := work.From(options)
	if input.HasRelations(in.Relations) {
		return in.overInequalities(ctx, o)
	}
	l, err := input.LatticeOf(ctx, in.Source)
	if err != nil {
		return nil, err
	}
	start, obstacle, err := in.feasiblePoint(ctx, l, o)
	if err != nil {
		return nil, err
	}
	if start == nil {
		return infeasible(obstacle), nil
	}
	path, err := program.Descend(ctx, completion.Problem{Lattice: l, Truncation: completion.Truncation{Point: start}}, input.Preorder(in.Costs), o)
	if down, ok := errors.AsType[*completion.UnboundedError](err); ok {
		return unbounded(start, down.Ray), nil
	} else if err != nil {
		return nil, err
	}
	optimum := Optimum{Status: "optimal", Start: start, Point: path.End, Value: in.Costs.At(path.End), PathCut: path.Cut}
	for _, step := range path.Steps {
		optimum.Path = append(optimum.Path, Step{step.Move, step.Times, step.Point, in.Costs.At(step.Point)})
	}
	if path.ByArrows {
		return optimal(optimum, "No arrow of a Gröbner basis leads down from this point, so it is a minimum (def:MB-GB)."), nil
	}
	return optimal(optimum, relaxationReason+" The path is a conformal sum, so none of its steps rises (lem:conformal-redundancy)."), nil
}

const relaxationReason = "This point lies in the fiber, and none is cheaper: by a Gröbner basis of a relaxation or, where that finishes first, by exact branch and bound."

func (in OptimizeInput) overInequalities(ctx context.Context, o work.Options) (*Solution, error) {
	f, read, err := input.InequalityFiber(ctx, in.Relations, in.Lattice, in.RightSides, in.Point)
	if err != nil {
		return nil, err
	}
	start, minimum, err := f.Minimize(ctx, in.Costs.Integral(), o)
	var solution *Solution
	switch down, isRay := errors.AsType[*completion.UnboundedError](err); {
	case isRay:
		solution = unbounded(start, down.Ray)
	case err != nil:
		return nil, err
	case start == nil:
		solution = infeasible("No integer point satisfies the inequalities.")
	default:
		solution = optimal(Optimum{Status: "optimal", Point: minimum, Value: in.Costs.At(minimum)}, relaxationReason)
	}
	solution.Reason += (&FiberSystem{InequalitySystem: *read, RightSides: f.Sides}).reading()
	return solution, nil
}

func infeasible(reason string) *Solution {
	return &Solution{report.ClaimOf("Infeasible: the fiber is empty", core.Proved, reason), Optimum{Status: "infeasible"}}
}

func unbounded(start, ray integer.Vector) *Solution {
	reason := fmt.Sprintf("Adding %v stays in the fiber and lowers the cost, for ever.", ray)
	claim := report.ClaimOf("Unbounded: the fiber is infinite and has no minimum", core.Proved, reason)
	return &Solution{claim, Optimum{Status: "unbounded", Start: start, Ray: ray}}
}

func optimal(optimum Optimum, reason string) *Solution {
	values := make([]string, len(optimum.Value))
	for i, x := range optimum.Value {
		values[i] = x.String()
	}
	summary := fmt.Sprintf("Optimal, with value %s, proved", strings.Join(values, ", then "))
	return &Solution{report.ClaimOf(summary, core.Proved, reason), optimum}
}

// feasiblePoint returns a point of the fiber, or nil and the reason why there is none.
func (in OptimizeInput) feasiblePoint(ctx context.Context, l lattice.Lattice, o work.Options) (point integer.Vector, obstacle string, err error) {
	point = in.Point
	if len(point) == 0 {
		b, err := input.MatrixOf(in.Source)
		if err != nil {
			return nil, "", err
		}
		solver, err := lattice.NewSolver(ctx, lattice.Transpose(b, l.N), len(b))
		if err != nil {
			return nil, "", err
		}
		var solvable bool
		point, solvable = solver.Solve(in.Margins)
		if !solvable {
			return nil, "The equations have no solution in integers, of whatever sign.", nil
		}
	}
	if lattice.NonNegative(point) {
		return point, "", nil
	}
	point, feasible, err := completion.Feasible(ctx, l, point, o.Within("finding a point"))
	if !feasible {
		return nil, "Every integer solution has a negative entry.", err
	}
	return point, "", err
}
