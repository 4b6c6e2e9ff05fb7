package systems

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/circuit"
	"github.com/fiberlift/fiberlift/compute/internal/input"
	"github.com/fiberlift/fiberlift/compute/internal/report"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/compute/run"
	"github.com/fiberlift/fiberlift/internal/digits"
)

// Cone is a homogeneous system. The support of a solution is the columns that are not free and in which it is not 0,
// with the inequalities that it satisfies strictly.
type Cone struct {
	core.Source
	// Relations has "<", ">" or "=", the default, for each row of the matrix, meaning row·x ≤ 0, ≥ 0 or = 0.
	Relations []string `json:"relations"`
	// Signs has one of the Sign constants of package core for each column.
	Signs []int `json:"signs"`
	core.Listing
}

// RaysInput asks for the extreme rays of a cone. The default sign is SignPlus. SignBoth cuts the cone in two, along
// that coordinate, and asks for the rays of both halves.
type RaysInput struct{ Cone }

// CircuitsInput asks for the solutions of minimal support, with one of each pair ±m. The default sign is SignBoth.
type CircuitsInput struct{ Cone }

// Generators are the solutions of minimal support, as the shortest lattice vectors in their directions.
type Generators struct {
	core.Basis
	// FreePart is a basis of the solutions whose support is empty. The others are determined only up to these.
	FreePart integer.Matrix
}

// Check refuses a bad input quickly.
func (in RaysInput) Check() error { return in.check("rays") }

// Check refuses a bad input quickly.
func (in CircuitsInput) Check() error { return in.check("circuits") }

func (c Cone) check(op string) error {
	if err := cmp.Or(input.CheckShapes(c), input.CheckSource(c.Source)); err != nil {
		return err
	}
	return cmp.Or(
		input.CheckRelations(c.Relations, c.Matrix),
		input.CheckLength("signs", c.Signs, input.Columns(c.Source)),
		input.CheckSigns(op, c.Signs, core.SignMinus, core.SignBoth),
	)
}

// Rays finds the extreme rays of a cone.
func Rays(ctx context.Context, in RaysInput, options run.Options) (*Generators, error) {
	if err := in.Check(); err != nil {
		return nil, err
	}
	p, err := in.problem(ctx, core.SignPlus)
	if err != nil {
		return nil, err
	}
	p.WithNegatives = true
	reason := "The double description method finds every extreme ray, in exact arithmetic. Each solution is a non-negative rational combination of them"
	if slices.Contains(p.Signs, circuit.Both) {
		reason = "The double description method finds the extreme rays of the solutions in each orthant, in exact arithmetic. " +
			"Each solution is a non-negative rational combination of those of its orthant"
	}
	return in.generators(ctx, p, "extreme ray", reason, options)
}

// Circuits finds the solutions whose support holds that of no other.
func Circuits(ctx context.Context, in CircuitsInput, options run.Options) (*Generators, error) {
	if err := in.Check(); err != nil {
		return nil, err
	}
	p, err := in.problem(ctx, core.SignBoth)
	if err != nil {
		return nil, err
	}
	const reason = "The double description method finds every solution of minimal support, in exact arithmetic. One of each pair ±m is listed"
	return in.generators(ctx, p, "circuit", reason, options)
}

func (c Cone) problem(ctx context.Context, defaultSign int) (p circuit.Problem, err error) {
	p.Lattice, p.Inequalities, err = input.Cone(ctx, c.Source, c.Relations)
	for j := range input.Columns(c.Source) {
		p.Signs = append(p.Signs, circuit.Sign(entryOr(c.Signs, j, defaultSign)))
	}
	return p, err
}

// generators solves p. The reason lacks its full stop.
func (c Cone) generators(ctx context.Context, p circuit.Problem, noun, reason string, options run.Options) (*Generators, error) {
	found, err := circuit.Solve(ctx, p, work.From(options))
	if err != nil {
		return nil, err
	}
	summary := counted(found.Vectors.Len(), noun)
	if len(found.Free) > 0 {
		summary += fmt.Sprintf(" and a free part of rank %d", len(found.Free))
		reason += ", up to the free part"
	}
	set := report.LimitOf(c.Listing).Packed(found.Vectors.All, found.Vectors.Degrees, p.N)
	claim := report.ClaimOf(summary+", proved", core.Proved, reason+".")
	return &Generators{core.Basis{Claim: claim, MoveSet: set}, found.Free}, nil
}

// counted starts a summary, as in "No circuits" and "1,953 circuits".
func counted(count int, noun string) string {
	if count == 0 {
		return "No " + noun + "s"
	}
	return digits.Counted(count, noun)
}

// entryOr returns entry j of a list, or the default if the list is not given.
func entryOr[E any](list []E, j int, otherwise E) E {
	if len(list) == 0 {
		return otherwise
	}
	return list[j]
}
