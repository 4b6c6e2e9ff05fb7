package fibers

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/fiber"
	"github.com/fiberlift/fiberlift/compute/internal/input"
	"github.com/fiberlift/fiberlift/compute/internal/lift"
	"github.com/fiberlift/fiberlift/compute/internal/pfi"
	"github.com/fiberlift/fiberlift/compute/internal/product"
	"github.com/fiberlift/fiberlift/compute/internal/shadow"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/internal/digits"
)

func (in Input) checkFactors() error {
	for name, value := range input.Fields(&in) {
		if !value.IsZero() && slices.Contains([]string{"matrix", "lattice", "model", "levels", "moves", "costs", "map", "separator", "inequalities", "system", "right_sides"}, name) {
			return fault.Input(name, "with factors, give only a point or margins, and factor_moves")
		}
	}
	n, _, err := input.Product{Factors: in.Factors}.Check()
	if err == nil && in.FactorMoves != nil {
		err = input.CheckPerFactor("factor_moves", in.FactorMoves, in.Factors)
	}
	if err != nil || in.Margins == nil {
		return cmp.Or(err, input.CheckLength("point", in.Point, n))
	}
	rows := 0
	for _, f := range in.Factors {
		rows += len(f.Matrix)
	}
	return input.CheckMarginCount(in.Margins, rows)
}

func (in Input) productFiber(ctx context.Context, o work.Options) (*Result, error) {
	p, err := in.factors(ctx, o)
	if err != nil {
		return nil, err
	}
	off, err := in.switchedOff(len(p.PF))
	if err != nil {
		return nil, err
	}
	d := &FiberDetail{Table: in.Point, Margins: in.Margins, PFMoves: p.PF, FactorMoves: p.Moves, AllMoves: true}
	if d.Margins == nil {
		if len(d.Table) == 0 {
			o.Report(work.Progress{Stage: "choosing a fiber"})
			if d.Table, err = p.Example(ctx, maxDrawnPoints, core.MaxEntries); err != nil {
				return nil, err
			}
		}
		d.Margins = p.Margins(d.Table)
	}
	fibers, images, err := p.Project(ctx, d.Margins, off, in.maxSize(), core.MaxEntries, o)
	if err != nil {
		return nil, err
	}
	for k, image := range images {
		factor, err := describeImage(ctx, image, func() (*shadow.Polytope, error) { return polytopeOf(ctx, p.Fibers[k], fibers[k][0], p.Maps[k]) })
		if err != nil {
			return nil, err
		}
		d.Factors = append(d.Factors, factor)
	}

	shared, err := fiber.Intersect(ctx, images)
	if err != nil {
		return nil, err
	}
	var tables integer.Matrix // one of each factor, all with the same image
	if len(shared.Points) > 0 {
		for k, image := range images {
			u, _ := slices.BinarySearchFunc(image.Points, shared.Points[0], integer.Vector.Cmp)
			tables = append(tables, fibers[k][slices.Index(image.Of, u)])
		}
		if len(d.Table) == 0 {
			d.Table = p.Glue(tables)
		}
	}
	source, phi := p.SideBySide()
	polytope := func() (*shadow.Polytope, error) { return polytopeOf(ctx, source, slices.Concat(tables...), phi) }
	if d.Projection, err = describeImage(ctx, shared, polytope); err != nil {
		return nil, err
	}
	reason := listedReason
	if len(in.Point) == 0 && in.Margins == nil {
		reason = chosenFiber + reason
	}
	return fiberResult(d, &d.Projection.FiberGraph, shared.Points, intersectionSummary(d.Projection), reason), nil
}

func intersectionSummary(p *ProjectedFiber) string {
	meet := "The projected fibers meet in " + digits.Counted(p.Size, "point") + p.holesPhrase()
	switch p.Components {
	case 0:
		return "The projected fibers do not meet"
	case 1:
		return meet + ", connected: the moves project compatibly here"
	}
	return fmt.Sprintf("%s, in %s: the moves lack the compatible projection property", meet, digits.Counted(p.Components, "component"))
}

// factors returns the factors with the given moves or, without any, with their lifts of a PFI basis.
func (in Input) factors(ctx context.Context, o work.Options) (*pfi.Factors, error) {
	given := input.Product{Factors: in.Factors}
	factors, t, err := given.Repeated()
	if err != nil {
		return nil, err
	}
	for k, moves := range in.FactorMoves {
		if err := input.CheckMoves(ctx, core.Source{Matrix: factors[k].Matrix}, fmt.Sprintf("factor_moves[%d]", k+1), moves); err != nil {
			return nil, err
		}
	}
	if in.FactorMoves != nil {
		return pfi.New(factors, t, in.FactorMoves)
	}
	pieces, err := productPieces(ctx, given, o.Within("finding moves"))
	if err != nil {
		return nil, err
	}
	moves := slices.Repeat([]integer.Matrix{{}}, len(factors))
	for k, steps := range pieces.Steps {
		for _, step := range steps {
			moves[k] = append(moves[k], step.Lifts...)
		}
	}
	return pfi.New(factors, t, moves)
}

// productPieces computes in the factors alone, unless their projected fibers cannot be described.
func productPieces(ctx context.Context, given input.Product, o work.Options) (*product.Pieces, error) {
	whole, _, err := given.Multiply(ctx)
	if err != nil {
		return nil, err
	}
	pieces, err := whole.Pieces(ctx, o)
	if !errors.Is(err, lift.ErrUndescribed) {
		return pieces, err
	}
	basis, err := whole.Basis(ctx, product.Plan{Plan: lift.Plan{Route: lift.Direct}}, o)
	if err != nil {
		return nil, err
	}
	return &basis.Pieces, nil
}
