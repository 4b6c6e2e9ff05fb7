package compute

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/fiber"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/lift"
	"github.com/fiberlift/fiberlift/compute/internal/product"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/internal/digits"
)

// productFibers gives the projected fibers of the factors of a toric fiber product.
type productFibers struct {
	columns *product.Product
	sources []fiberSource
	maps    []Matrix
	moves   []Matrix
	// pf are the images of the moves, and lifts has the image of each move of each factor, counted from 1.
	pf    Matrix
	lifts [][]int
}

func checkProductFiber(r *Request) error {
	for name, value := range r.fields() {
		if !value.IsZero() && slices.Contains([]string{"matrix", "lattice", "model", "levels", "moves", "costs", "map", "separator"}, name) {
			return fault.Input(name, "with factors, give only a point or margins, and factor_moves")
		}
	}
	n, _, err := r.checkProduct()
	if err == nil && r.FactorMoves != nil {
		err = checkPerFactor("factor_moves", r.FactorMoves, r.Factors)
	}
	if err != nil || r.Margins == nil {
		return cmp.Or(err, checkLength("point", r.Point, n))
	}
	rows := 0
	for _, f := range r.Factors {
		rows += len(f.Matrix)
	}
	return checkMarginCount(r.Margins, rows)
}

func (r *Request) productFibers() (*productFibers, error) {
	factors, t, err := r.factors()
	if err != nil {
		return nil, err
	}
	p := &productFibers{moves: r.FactorMoves}
	for _, f := range factors {
		p.sources = append(p.sources, fiberSource{b: f.Matrix, n: len(f.Grading)})
		p.maps = append(p.maps, product.GradingMap(f.Grading, t))
	}
	p.columns, err = product.Columns(factors, t)
	return p, err
}

func runProductFiber(ctx context.Context, r *Request, o work.Options) (*Result, error) {
	p, err := r.productFibers()
	if err != nil {
		return nil, err
	}
	if err := p.findMoves(ctx, r, o); err != nil {
		return nil, err
	}
	off, err := r.switchedOff(len(p.pf))
	if err != nil {
		return nil, err
	}
	d := &FiberDetail{Table: r.Point, Margins: r.Margins, PFMoves: p.pf, FactorMoves: p.moves, AllMoves: true}
	if d.Margins == nil {
		if len(d.Table) == 0 {
			if d.Table, err = p.tellingTable(ctx, o); err != nil {
				return nil, err
			}
		}
		d.Margins = p.margins(d.Table)
	}
	fibers, images, err := p.project(ctx, d.Margins, off, r.MaxSize, o)
	if err != nil {
		return nil, err
	}
	for k, image := range images {
		factor, err := image.describe(ctx, p.sources[k], fibers[k], p.maps[k])
		if err != nil {
			return nil, err
		}
		d.Factors = append(d.Factors, factor)
	}

	shared, err := intersect(ctx, images)
	if err != nil {
		return nil, err
	}
	var tables Matrix // one of each factor, all with the same image
	if len(shared.Points) > 0 {
		for k, image := range images {
			u, _ := slices.BinarySearchFunc(image.Points, shared.Points[0], Vector.Cmp)
			tables = append(tables, fibers[k][slices.Index(image.Of, u)])
		}
		if len(d.Table) == 0 {
			d.Table = p.glue(tables)
		}
	}
	source, phi := p.sideBySide()
	if d.Projection, err = shared.describe(ctx, source, Matrix{slices.Concat(tables...)}, phi); err != nil {
		return nil, err
	}
	return r.fiberResult(d, &d.Projection.FiberGraph, shared.Points, intersectionSummary(d.Projection)), nil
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

// findMoves checks the request's moves or, without any, takes each factor's lifts of a PFI basis.
func (p *productFibers) findMoves(ctx context.Context, r *Request, o work.Options) error {
	for k, moves := range p.moves {
		if err := p.sources[k].checkMoves(ctx, fmt.Sprintf("factor_moves[%d]", k+1), moves); err != nil {
			return err
		}
	}
	if p.moves == nil {
		pieces, err := r.productPieces(ctx, o.Within("finding moves"))
		if err != nil {
			return err
		}
		for _, steps := range pieces.Steps {
			lifts := Matrix{}
			for _, step := range steps {
				lifts = append(lifts, step.Lifts...)
			}
			p.moves = append(p.moves, lifts)
		}
	}
	p.pf, p.lifts = pfMoves(p.moves, p.maps)
	return nil
}

// productPieces computes in the factors alone, unless their projected fibers cannot be described.
func (r *Request) productPieces(ctx context.Context, o work.Options) (*product.Pieces, error) {
	whole, _, err := r.product(ctx)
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

// margins returns the margins of all factors for a table of the product.
func (p *productFibers) margins(table Vector) (margins Vector) {
	for k, s := range p.sources {
		part := make(Vector, s.n)
		for column, j := range p.columns.Psi(k) {
			part[j] = part[j].Add(table[column])
		}
		margins = append(margins, s.b.Apply(part)...)
	}
	return margins
}

// project lists the fiber of each factor, and projects its graph without the PF moves that are off.
func (p *productFibers) project(
	ctx context.Context, margins Vector, off []bool, limit int, o work.Options,
) (fibers []Matrix, images []imageGraph, err error) {
	for k, s := range p.sources {
		points, err := s.list(ctx, nil, margins[:len(s.b)], limit, o)
		if err != nil {
			return nil, nil, err
		}
		image, err := imageOf(ctx, points, func(visit func(fiber.Edge, bool)) error {
			return fiber.NewGraph(points, p.moves[k]).Edges(ctx, func(e fiber.Edge) {
				g := p.lifts[k][e.Move]
				visit(e, g > 0 && !off[g-1])
			})
		}, p.maps[k], p.lifts[k])
		if err != nil {
			return nil, nil, err
		}
		fibers, images, margins = append(fibers, points), append(images, image), margins[len(s.b):]
	}
	return fibers, images, nil
}

// intersect keeps the points and edges that all graphs have. The points are the projected fiber of the product
// (Lemma 31).
func intersect(ctx context.Context, graphs []imageGraph) (imageGraph, error) {
	shared := imageGraph{edges: map[fiber.Edge]bool{}}
	position := make([]map[int]int, len(graphs)) // of a graph's points among the shared ones
	for k := range position {
		position[k] = map[int]int{}
	}
	for _, u := range graphs[0].Points {
		if err := ctx.Err(); err != nil {
			return shared, err
		}
		var found []int
		for _, g := range graphs {
			if i, ok := slices.BinarySearchFunc(g.Points, u, Vector.Cmp); ok {
				found = append(found, i)
			}
		}
		if len(found) == len(graphs) {
			for k, i := range found {
				position[k][i] = len(shared.Points)
			}
			shared.Points = append(shared.Points, u)
		}
	}
	votes := map[fiber.Edge]int{}
	for k, g := range graphs {
		for e, on := range g.edges {
			if err := ctx.Err(); err != nil {
				return shared, err
			}
			from, hasFrom := position[k][e.From]
			to, hasTo := position[k][e.To]
			if e.From, e.To = from, to; hasFrom && hasTo {
				if votes[e]++; votes[e] == len(graphs) {
					shared.edges[e] = on // All factors switch a PF move together.
				}
			}
		}
	}
	return shared, nil
}

// glue returns a table of the product that has these tables of the factors, as in the proof of Lemma 31.
// Where one table has less in a class than another, it is padded.
func (p *productFibers) glue(tables Matrix) Vector {
	glued, left := make(Vector, p.columns.N), tables.Clone()
	for class := range p.maps[0] {
		for {
			tuple := make([]int, len(left))
			var amount Int
			for k, table := range left {
				tuple[k] = lattice.Lead(p.maps[k][class])
				for j, x := range table {
					if x.Sign() > 0 && !p.maps[k][class][j].IsZero() {
						if tuple[k] = j; amount.IsZero() || x.Cmp(amount) < 0 {
							amount = x
						}
						break
					}
				}
			}
			if amount.IsZero() {
				break
			}
			column := p.columns.Column(tuple)
			glued[column] = glued[column].Add(amount)
			for k, j := range tuple {
				left[k][j] = left[k][j].Sub(amount)
			}
		}
	}
	return glued
}

// sideBySide returns the fibers whose points are a table of each factor, all with the same image, and the map to it.
func (p *productFibers) sideBySide() (all fiberSource, phi Matrix) {
	for _, s := range p.sources {
		all.n += s.n
	}
	start := 0
	place := func(row Vector) Vector {
		wide := make(Vector, all.n)
		copy(wide[start:], row)
		return wide
	}
	phi = lattice.Map(p.maps[0], place)
	for k, s := range p.sources {
		all.b = append(all.b, lattice.Map(s.b, place)...)
		for class, row := range p.maps[k] {
			all.b = append(all.b, place(row).Sub(phi[class]))
		}
		start += s.n
	}
	return all, phi
}
