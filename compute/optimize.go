package compute

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/fiberlift/fiberlift/compute/internal/completion"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/program"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

func init() {
	register(Operation{
		Name:    "optimize",
		Title:   "Integer program",
		Summary: "A point of least cost in a fiber, found by following the arrows of a Gröbner basis.",
		Fields:  []string{"matrix", "lattice", "model", "levels", "costs", "point", "margins"},
		Example: Request{
			Op:     "optimize",
			Matrix: NewMatrix([][]int64{{1, 1, 1, 1}, {1, 5, 10, 25}}),
			Costs:  NewCosts(NewMatrix([][]int64{{0, 1, 0, 1}})),
			Point:  NewVector(4, 4, 0, 3),
		},
		check: checkOptimize,
		run:   runOptimize,
	})
}

// Optimum is the outcome of an integer program.
type Optimum struct {
	// Status is "optimal", "infeasible" or "unbounded".
	Status string `json:"status"`
	// Point is a minimum, and Value has its cost under each cost row.
	Point Vector     `json:"point,omitempty"`
	Value []Rational `json:"value,omitempty"`
	// Start is the first point of the fiber that was known, and Path leads from it to Point.
	Start Vector `json:"start,omitempty"`
	Path  []Step `json:"path,omitempty"`
	// PathCut says that the path was too long to list, and stops short of Point.
	PathCut bool `json:"path_cut,omitempty"`
	// Ray, if the program is unbounded, can be added to Start for ever and lowers the cost each time.
	Ray Vector `json:"ray,omitempty"`
}

// Step adds a move a number of times, and arrives at a point with a value.
type Step struct {
	Move  Vector     `json:"move"`
	Times Int        `json:"times"`
	Point Vector     `json:"point"`
	Value []Rational `json:"value"`
}

func checkOptimize(r *Request) error {
	if err := r.checkSource(); err != nil {
		return err
	}
	switch {
	case len(r.Costs) == 0:
		return fault.Input("costs", "give at least one row of costs to minimize")
	case (len(r.Point) > 0) == (len(r.Margins) > 0):
		return fault.Input("point", "give either a point to start from or the margins, which name the fiber")
	}
	return cmp.Or(r.checkMargins(), checkLength("point", r.Point, r.columns()), checkWidth("costs", r.Costs, r.columns()))
}

func runOptimize(ctx context.Context, r *Request, o work.Options) (*Result, error) {
	l, err := r.lattice(ctx)
	if err != nil {
		return nil, err
	}
	start, obstacle, err := r.feasiblePoint(ctx, l, o)
	if err != nil {
		return nil, err
	}
	if start == nil {
		return &Result{Summary: "Infeasible: the fiber is empty", Trust: Proved, Reason: obstacle, Optimum: &Optimum{Status: "infeasible"}}, nil
	}
	descend, reason := r.followArrows, "No arrow of a Gröbner basis leads down from this point, so it is a minimum (def:MB-GB)."
	if len(l.Basis) > maxArrowRank {
		descend, reason = r.followRelaxation, "By a Gröbner basis, no point of a relaxation of the fiber is cheaper, and this one lies in the fiber. "+
			"The path is a conformal sum, so none of its steps rises (lem:conformal-redundancy)."
	}
	optimum := &Optimum{Status: "optimal", Start: start, Point: start}
	err = descend(ctx, completion.Problem{Lattice: l, Truncation: completion.Truncation{Point: start}}, optimum, o)
	if unbounded, ok := errors.AsType[*completion.UnboundedError](err); ok {
		return &Result{
			Summary: "Unbounded: the fiber is infinite and has no minimum", Trust: Proved,
			Reason:  fmt.Sprintf("Adding %v stays in the fiber and lowers the cost, for ever.", unbounded.Ray),
			Optimum: &Optimum{Status: "unbounded", Start: start, Ray: unbounded.Ray},
		}, nil
	} else if err != nil {
		return nil, err
	}
	optimum.Value = r.Costs.at(optimum.Point)
	values := make([]string, len(optimum.Value))
	for i, x := range optimum.Value {
		values[i] = x.String()
	}
	return &Result{
		Summary: fmt.Sprintf("Optimal, with value %s, proved", strings.Join(values, ", then ")), Trust: Proved,
		Reason: reason, Optimum: optimum,
	}, nil
}

// feasiblePoint returns a point of the request's fiber, or nil and the reason why there is none.
func (r *Request) feasiblePoint(ctx context.Context, l lattice.Lattice, o work.Options) (point Vector, obstacle string, err error) {
	if point = r.Point; len(point) == 0 {
		b, err := r.matrix()
		if err != nil {
			return nil, "", err
		}
		solver, err := lattice.NewSolver(ctx, lattice.Transpose(b, l.N), len(b))
		if err != nil {
			return nil, "", err
		}
		var solvable bool
		if point, solvable = solver.Solve(r.Margins); !solvable {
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

const (
	// maxPathSteps bounds the steps that a result lists.
	maxPathSteps = 1000
	// maxArrowRank is the largest rank of a lattice whose whole Gröbner basis is computed for one program.
	maxArrowRank = 20
)

func (r *Request) step(optimum *Optimum, move Vector, times Int) {
	optimum.Point = optimum.Point.Add(move.Scale(times))
	optimum.Path = append(optimum.Path, Step{move, times, optimum.Point, r.Costs.at(optimum.Point)})
}

// followArrows moves optimum.Point to the sink along the arrows of the reduced Gröbner basis.
func (r *Request) followArrows(ctx context.Context, p completion.Problem, optimum *Optimum, o work.Options) error {
	costs := r.preorder()
	basis, err := completion.Groebner(ctx, p, Matrix(costs), o)
	for ; err == nil; err = ctx.Err() {
		move, times := program.SteepestArrow(basis, costs, optimum.Point)
		if move == nil {
			break
		}
		if optimum.PathCut = len(optimum.Path) == maxPathSteps; optimum.PathCut {
			optimum.Point, err = completion.NormalForm(ctx, p, basis, optimum.Point)
			break
		}
		r.step(optimum, move, times)
	}
	return err
}

// followRelaxation finds the minimum first, and then a path to it by circuits that are conformal to what is left of the
// way. One that rose could be left out, to reach a lower point. A rest that holds no whole circuit is the last step.
func (r *Request) followRelaxation(ctx context.Context, p completion.Problem, optimum *Optimum, o work.Options) error {
	minimum, err := program.Minimize(ctx, p, r.Costs.integral(), o)
	if err != nil {
		return err
	}
	equations, err := lattice.Kernel(ctx, p.Lattice.Basis, p.Lattice.N)
	if err != nil {
		return err
	}
	for !optimum.Point.Equal(minimum) {
		rest := minimum.Sub(optimum.Point)
		move, times, err := program.ConformalStep(ctx, p.Lattice, equations.Basis, rest)
		if err != nil {
			return err
		}
		if len(optimum.Path) == maxPathSteps-1 {
			move, times = rest, NewInt(1)
		}
		r.step(optimum, move, times)
	}
	return nil
}
