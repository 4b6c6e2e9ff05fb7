package fibers

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/fiber"
	"github.com/fiberlift/fiberlift/compute/internal/inequality"
	"github.com/fiberlift/fiberlift/compute/internal/input"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/shadow"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/compute/run"
)

const chosenFiber = "No fiber was named, so a small one was chosen. "

// namedFiber is the one fiber that an input is about, with what is known of it so far.
type namedFiber struct {
	detail *FiberDetail
	// family has the moves. The points are its own unless there are inequalities.
	family       fiber.Family
	inequalities *inequality.Fiber
	n            int
	phi          integer.Matrix
	moves        fiberMoves
	// chosen says that the input named no fiber.
	chosen bool
}

// name checks the moves of an input, and finds the fiber that it names or chooses one.
func (in Input) name(ctx context.Context, o work.Options) (f *namedFiber, err error) {
	f = &namedFiber{detail: &FiberDetail{Table: in.Point, Margins: in.Margins}, moves: fiberMoves{list: in.Moves, all: true}}
	if f.phi, err = in.fiberMap(); err != nil {
		return nil, err
	}
	if input.HasRelations(in.Relations) {
		err = in.readInequalities(ctx, f)
	} else {
		f.family, err = input.Fibers(ctx, in.Source)
		f.chosen = len(in.Point) == 0 && in.Margins == nil
	}
	if err != nil {
		return nil, err
	}
	f.n = f.family.N
	if err := input.CheckMovesOf(ctx, f.family, "moves", in.Moves); err != nil || !f.chosen {
		return f, err
	}
	if f.moves.list == nil {
		if f.moves, err = in.wholeBasis(ctx, f.phi, nil, o); err != nil {
			return nil, err
		}
	}
	o.Report(work.Progress{Stage: "choosing a fiber"})
	if f.inequalities != nil {
		return f, f.chooseSides(ctx)
	}
	f.detail.Table, err = f.family.Example(ctx, f.moves.list, f.phi)
	return f, err
}

func (in Input) readInequalities(ctx context.Context, f *namedFiber) error {
	typed, n, err := input.CheckSystem(in.Relations, in.Lattice)
	if err != nil {
		return err
	}
	f.chosen = !input.HasSides(typed, in.RightSides)
	named, read, err := input.InequalityFiber(ctx, in.Relations, in.Lattice, in.RightSides, in.Point)
	if err != nil {
		return err
	}
	f.inequalities, f.family = &named, fiber.Family{Lattice: named.Lattice, N: n}
	f.detail.System = &FiberSystem{InequalitySystem: *read, RightSides: named.Sides}
	return nil
}

// chooseSides takes right sides whose fiber shows why the moves are needed.
func (f *namedFiber) chooseSides(ctx context.Context) error {
	named := f.inequalities
	slacks, err := named.Slacks(ctx)
	if err != nil {
		return err
	}
	slack, err := slacks.Example(ctx, lattice.Map(f.moves.list, named.D.Apply), nil)
	if errors.As(err, new(*fiber.InfiniteError)) {
		slack, err = make(integer.Vector, slacks.N), nil // Listing this one tells the user the ray.
	}
	if err == nil && named.Origin != nil {
		named.Sides = named.D.Apply(named.Origin).Sub(slack)
		f.detail.System.RightSides = named.Sides
	}
	return err
}

// list returns the points, and notes a table and the margins.
func (f *namedFiber) list(ctx context.Context, limit int, o work.Options) (points integer.Matrix, err error) {
	d := f.detail
	if f.inequalities != nil {
		points, err = f.inequalities.Points(ctx, limit, o)
	} else {
		points, err = f.family.List(ctx, d.Table, d.Margins, limit, o)
	}
	if err != nil {
		return nil, err
	}
	if _, inside := slices.BinarySearchFunc(points, d.Table, integer.Vector.Cmp); len(points) > 0 && !inside {
		d.Table = points[0]
	}
	if f.inequalities == nil || len(points) == 0 {
		return points, f.noteMargins(ctx)
	}
	whole, err := f.inequalities.Polytope(ctx, d.Table, lattice.Identity(f.n))
	if errors.As(err, new(*run.LimitError)) {
		return points, nil
	} else if err != nil {
		return nil, err
	}
	d.System.Polytope = describePolytope(whole, integer.Matrix{})
	return points, nil
}

func (f *namedFiber) noteMargins(ctx context.Context) error {
	d, b := f.detail, f.family.B
	if b == nil {
		return nil
	}
	if d.Margins == nil {
		d.Margins = b.Apply(d.Table)
	}
	rank, err := lattice.Rank(ctx, b)
	d.FreeMargins = rank == len(b)
	return err
}

// polytope returns the image under φ of the real points of a fiber that is not empty.
func (f *namedFiber) polytope(ctx context.Context) (*shadow.Polytope, error) {
	if f.inequalities != nil {
		return f.inequalities.Polytope(ctx, f.detail.Table, f.phi)
	}
	return polytopeOf(ctx, f.family, f.detail.Table, f.phi)
}

// reason adds to the account of a method what was chosen for the user, and how inequalities were read.
func (f *namedFiber) reason(method string) string {
	if f.chosen {
		method = chosenFiber + method
	}
	if f.moves.improvised && len(f.moves.list) > 0 {
		method += " A basis for all fibers takes long to find, so the moves were chosen to connect this one."
	}
	return method + f.detail.System.reading()
}

// reading says how inequalities that were typed as text were read. It writes ≤ where that spares the first minus sign.
func (s *FiberSystem) reading() string {
	if s == nil || s.Variables == nil {
		return ""
	}
	var relations []string
	for i, row := range s.Inequalities[:min(len(s.Inequalities), 50)] {
		side, sign := s.RightSides[i], "≥"
		if row[lattice.Lead(row)].Sign() < 0 {
			row, side, sign = row.Neg(), side.Neg(), "≤"
		}
		var terms []string
		for _, j := range lattice.Support(row) {
			coefficient := row[j].String()
			if row[j].Abs().Equal(integer.New(1)) {
				coefficient = strings.TrimSuffix(coefficient, "1")
			}
			terms = append(terms, coefficient+s.Variables[j])
		}
		relations = append(relations, fmt.Sprintf("%s %s %v", strings.ReplaceAll(strings.Join(terms, " + "), "+ -", "− "), sign, side))
	}
	return fmt.Sprintf(" The coordinates are %.200s, and the inequalities were read as %.400s.",
		strings.Join(s.Variables, ", "), cmp.Or(strings.Join(relations, ", "), "none"))
}
