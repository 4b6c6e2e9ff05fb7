package systems

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/diophantine"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/input"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/report"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/compute/run"
	"github.com/fiberlift/fiberlift/internal/digits"
)

// ZSolveInput asks for the integer solutions of a system.
type ZSolveInput struct {
	core.Source
	// Relations has "<", ">" or "=", the default, for each row of the matrix, meaning row·x ≤, ≥ or = its right side.
	Relations []string `json:"relations"`
	// RightSides has an entry for each row of the matrix, or each margin of the model. The default is 0.
	RightSides integer.Vector `json:"right_sides"`
	// Signs has one of the Sign constants of package core for each column. The default is SignFree.
	Signs []int `json:"signs"`
	// LowerBounds and UpperBounds bound each entry, together with its sign. A nil entry is no bound.
	LowerBounds []*integer.Int `json:"lower_bounds"`
	UpperBounds []*integer.Int `json:"upper_bounds"`
	core.Listing
}

// Solutions describes all integer solutions of a system. Each is one of Minimal, plus a sum of some of Homogeneous,
// plus an integer combination of FreePart; and each such vector that keeps to the bounds is a solution.
type Solutions struct {
	core.Claim
	// Minimal is empty exactly if there is no solution.
	Minimal core.Basis
	// Homogeneous solves the system with 0 for the right sides. It has both m and −m where both are allowed.
	Homogeneous core.Basis
	FreePart    integer.Matrix
}

// Check refuses a bad input quickly.
func (in ZSolveInput) Check() error {
	if err := cmp.Or(input.CheckShapes(in), Cone{Source: in.Source, Relations: in.Relations, Signs: in.Signs}.check("zsolve")); err != nil {
		return err
	}
	n := input.Columns(in.Source)
	return cmp.Or(
		input.CheckLength("lower_bounds", in.LowerBounds, n),
		input.CheckLength("upper_bounds", in.UpperBounds, n),
		in.checkRightSides(),
	)
}

func (in ZSolveInput) checkRightSides() error {
	switch {
	case len(in.RightSides) == 0:
		return nil
	case len(in.Lattice) > 0:
		return fault.Input("right_sides", "right sides belong to the rows of a matrix, and a lattice is given")
	}
	rows, err := input.MatrixOf(in.Source)
	if err == nil && len(rows) != len(in.RightSides) {
		return fault.Input("right_sides", "there are %d entries, but %d are needed, one for each row", len(in.RightSides), len(rows))
	}
	return err
}

// ZSolve finds all integer solutions of a system.
func ZSolve(ctx context.Context, in ZSolveInput, options run.Options) (*Solutions, error) {
	if err := in.Check(); err != nil {
		return nil, err
	}
	s, err := in.system(ctx)
	if err != nil {
		return nil, err
	}
	found, err := diophantine.Solve(ctx, s, work.From(options))
	if err != nil {
		return nil, err
	}
	part := func(vectors *lattice.List, noun, reason string) core.Basis {
		set := report.LimitOf(in.Listing).Stream(vectors.All, vectors.Len(), s.N, "direct", true)
		return core.Basis{Claim: report.ClaimOf(counted(vectors.Len(), noun), core.Proved, reason), MoveSet: set}
	}
	return &Solutions{
		Claim:       claimOf(found, s.IsTruncated()),
		Minimal:     part(found.Minimal, "minimal solution", "The solutions that are no conformal sum of another and a homogeneous one."),
		Homogeneous: part(found.Homogeneous, "homogeneous generator", "The solutions for right sides of 0 that are no conformal sum of two others."),
		FreePart:    found.Free,
	}, nil
}

func (in ZSolveInput) system(ctx context.Context) (s diophantine.System, err error) {
	n := input.Columns(in.Source)
	if len(in.Lattice) > 0 {
		s.Lattice, err = input.LatticeOf(ctx, in.Source)
	} else {
		s.Lattice = lattice.Lattice{N: n, Basis: lattice.Identity(n)}
		s.Equations, s.Inequalities, err = in.rows()
	}
	for j := range n {
		lower, upper := entryOr(in.LowerBounds, j, nil), entryOr(in.UpperBounds, j, nil)
		switch sign := entryOr(in.Signs, j, core.SignFree); {
		case sign == core.SignFree && lower == nil && upper == nil:
			s.AddFreeColumn()
			continue
		case sign == core.SignPlus && (lower == nil || lower.Sign() < 0):
			lower = new(integer.Int)
		case sign == core.SignMinus && (upper == nil || upper.Sign() > 0):
			upper = new(integer.Int)
		}
		s.AddColumn(lower, upper)
	}
	return s, err
}

// rows returns each row of the matrix, followed by the negative of its right side.
func (in ZSolveInput) rows() (equations, inequalities integer.Matrix, err error) {
	matrix, err := input.MatrixOf(in.Source)
	rows := make(integer.Matrix, len(matrix))
	for i, row := range matrix {
		constant := entryOr(in.RightSides, i, integer.Int{}).Neg()
		rows[i] = slices.Concat(row, integer.Vector{constant})
	}
	equations, inequalities = input.SplitRows(rows, in.Relations)
	return equations, inequalities, err
}

// claimOf sums up a solution. With truncated, a sum of solutions may leave the bounds.
func claimOf(found diophantine.Solution, truncated bool) core.Claim {
	const method = "Project-and-lift, a triangulation or a listing of the polytope, whichever finishes first, finds every minimal solution, in exact arithmetic"
	minimal, generators := found.Minimal.Len(), found.Homogeneous.Len()
	switch {
	case minimal == 0:
		return report.ClaimOf("No integer solution, proved", core.Proved, method+", and there is none.")
	case generators == 0 && len(found.Free) == 0:
		return report.ClaimOf("Exactly "+digits.Counted(minimal, "integer solution")+", proved", core.Proved, method+", and there are no others.")
	}
	summary := digits.Counted(minimal, "minimal solution")
	form := "one of those"
	if generators > 0 {
		summary += ", " + digits.Counted(generators, "homogeneous generator")
		form += ", plus any sum of homogeneous generators"
	}
	if len(found.Free) > 0 {
		summary += fmt.Sprintf(", a free part of rank %d", len(found.Free))
		form += ", plus any integer combination of the free part"
	}
	if truncated && generators > 0 {
		form += ", as long as the result keeps to the bounds"
	}
	return report.ClaimOf(summary+", proved", core.Proved, method+". The integer solutions are: "+form+".")
}
