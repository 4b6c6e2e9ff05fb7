package product

import (
	"context"
	"encoding/binary"
	"errors"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/fiber"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/lift"
)

// A fiber of a factor is looked at only this far.
const (
	maxTables    = 5000
	maxWaypoints = 64
)

// detours holds the shadows of the lifts of one move g in factors that are given by matrices.
type detours struct {
	*Whole
	points  Points
	shadows map[shadowKey]*Shadow
}

type shadowKey struct {
	factor  *lift.Projection
	tableau string
}

func (w *Whole) newDetours() *detours {
	return &detours{Whole: w, shadows: map[shadowKey]*Shadow{}}
}

// among returns a test for a detour that serves every glue of a choice of one move from the list of each factor.
func (d *detours) among(ctx context.Context, lists [][]move) (func(choice []int) bool, error) {
	if d == nil {
		return func([]int) bool { return false }, nil
	}
	shadows := make([][]*Shadow, len(lists))
	for i, list := range lists {
		for _, m := range list {
			s, err := d.shadow(ctx, i, m)
			if err != nil {
				return nil, err
			}
			shadows[i] = append(shadows[i], s)
		}
	}
	search := DetourSearch{Shadows: make([]*Shadow, len(lists))}
	var margin []int
	return func(choice []int) bool {
		margin = append(margin[:0], shadows[0][choice[0]].Margin...)
		for i, k := range choice {
			search.Shadows[i] = shadows[i][k]
			for class, count := range shadows[i][k].Margin {
				margin[class] = max(margin[class], count)
			}
		}
		return search.Finds(margin)
	}, nil
}

func (d *detours) shadow(ctx context.Context, factor int, m move) (s *Shadow, err error) {
	var text []byte
	for _, j := range m.plus {
		text = binary.AppendUvarint(text, uint64(j))
	}
	key := shadowKey{d.Projections[factor], string(text)}
	if d.shadows[key] == nil {
		d.shadows[key], err = d.newShadow(ctx, factor, m)
	}
	return d.shadows[key], err
}

func (d *detours) newShadow(ctx context.Context, factor int, m move) (*Shadow, error) {
	s := NewShadow(d.classCounts(factor, m.plus))
	if d.points == nil {
		d.points = NewPoints(s.Margin, d.classCounts(factor, m.minus))
	}
	grading := d.gradings[factor]
	first := move{plus: m.plus}.vector(len(grading))
	d.see(s, grading, first)
	d.see(s, grading, move{plus: m.minus}.vector(len(grading)))
	f, err := fiber.OfPoint(ctx, d.Factors[factor].Matrix, first)
	if _, infinite := errors.AsType[*fiber.InfiniteError](err); infinite {
		return s, nil
	} else if err != nil {
		return nil, err
	}
	tables := 0
	for table, err := range f.All(ctx) {
		if err != nil {
			return nil, err
		}
		tables++
		if tables > maxTables || len(s.points) == maxWaypoints {
			break
		}
		d.see(s, grading, table)
	}
	return s, budget.Spend(ctx, (100+tables)*5*len(grading))
}

// see adds a table to the shadow, unless its entries are too large to count.
func (d *detours) see(s *Shadow, grading []int, table lattice.Vector) {
	margin := make([]int, len(s.Margin))
	for j, x := range table {
		count, fits := x.Int64()
		if !fits || count > 1<<31 {
			return
		}
		margin[grading[j]] += int(count)
	}
	point := d.points.Number(margin, s.Margin)
	s.addPoint(point)
	for j, x := range table {
		if !x.IsZero() {
			s.Add(point, grading[j], j)
		}
	}
}
