package product

import (
	"context"
	"encoding/binary"
	"errors"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/fiber"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/lift"
)

// A fiber is looked at only this far, and only in its first 64 classes. Seeing less of it only finds fewer detours.
const (
	maxTables    = 5000
	maxWaypoints = 64
)

// The points at which a lift of g starts and ends.
const (
	start = iota
	end
)

// detours finds the choices of lifts of one move g whose glues are all redundant in a Markov basis, such as those of
// ex:badglue, from the fibers of the factors alone. The fibers of the product must be finite.
//
// Kernel moves join the tables over one point of a projected fiber. Two tables with a cell in common are joined by
// induction on the degree. A detour leads from the start of a glue to its end by steps of these two kinds.
type detours struct {
	*Whole
	// points numbers the points of the projected fibers, each by its offset from the start.
	points  map[string]int
	shadows map[shadowKey]*shadow
}

type shadowKey struct {
	factor  *lift.Projection
	tableau string
}

// shadow is the projection of the fiber in which a move of a factor starts.
type shadow struct {
	counts []int // φ(m⁺)
	// at has the place of each point in shared, counted from 1, or 0 if it is not in the projected fiber.
	at []uint8
	// shared has, for two points, a bit for each class in which tables over them have a column in common.
	shared [][]uint64
}

func (w *Whole) newDetours(g lattice.Vector) *detours {
	return &detours{w, map[string]int{make(lattice.Vector, len(g)).String(): start, g.Neg().String(): end}, map[shadowKey]*shadow{}}
}

// among returns a test for a detour that serves every glue of a choice of one move from the list of each factor.
func (d *detours) among(ctx context.Context, lists [][]move) (func(choice []int) bool, error) {
	if d == nil {
		return func([]int) bool { return false }, nil
	}
	shadows := make([][]*shadow, len(lists))
	for i, list := range lists {
		for _, m := range list {
			var text []byte
			for _, j := range m.plus {
				text = binary.AppendUvarint(text, uint64(j))
			}
			key := shadowKey{d.Projections[i], string(text)}
			if d.shadows[key] == nil {
				s, err := d.newShadow(ctx, i, m)
				if err != nil {
					return nil, err
				}
				d.shadows[key] = s
			}
			shadows[i] = append(shadows[i], d.shadows[key])
		}
	}
	s := &search{chosen: make([]*shadow, len(lists)), padded: make([]uint64, len(lists))}
	return func(choice []int) bool {
		for i, k := range choice {
			s.chosen[i] = shadows[i][k]
		}
		return s.findsDetour()
	}, nil
}

func (d *detours) newShadow(ctx context.Context, factor int, m move) (*shadow, error) {
	s := &shadow{counts: d.classCounts(factor, m.plus)}
	n, phi := len(d.gradings[factor]), d.Projections[factor].Map
	first := move{plus: m.plus}.vector(n)
	origin := phi.Apply(first)
	var used [][]bool // by place and column
	see := func(table lattice.Vector) {
		key := phi.Apply(table).Sub(origin).String()
		point, known := d.points[key]
		if !known {
			point, d.points[key] = len(d.points), len(d.points)
		}
		if s.place(point) < 0 {
			used = append(used, make([]bool, n))
			s.at = append(s.at, make([]uint8, max(0, point+1-len(s.at)))...)
			s.at[point] = uint8(len(used))
		}
		for j, x := range table {
			used[s.place(point)][j] = used[s.place(point)][j] || !x.IsZero()
		}
	}
	see(first)
	see(move{plus: m.minus}.vector(n))
	f, err := fiber.OfPoint(ctx, d.Factors[factor].Matrix, first)
	if _, infinite := errors.AsType[*fiber.InfiniteError](err); infinite {
		f = &fiber.Fiber{}
	} else if err != nil {
		return nil, err
	}
	tables := 0
	for table, err := range f.All(ctx) {
		if err != nil {
			return nil, err
		}
		if tables++; tables > maxTables || len(used) == maxWaypoints {
			break
		}
		see(table)
	}
	s.shared = sharedClasses(used, d.gradings[factor])
	return s, nil
}

func sharedClasses(used [][]bool, grading []int) [][]uint64 {
	shared := make([][]uint64, len(used))
	for a := range used {
		shared[a] = make([]uint64, len(used))
		for j, class := range grading {
			for b := 0; used[a][j] && b < len(used); b++ {
				if used[b][j] {
					shared[a][b] |= 1 << class
				}
			}
		}
	}
	return shared
}

func (s *shadow) place(point int) int {
	if point >= len(s.at) {
		return -1
	}
	return int(s.at[point]) - 1
}

// search looks for a detour in the intersection of the chosen shadows.
type search struct {
	chosen []*shadow
	// padded has a bit for each class in which the move of a factor needs padding.
	padded []uint64
	open   []int
}

func (s *search) findsDetour() bool {
	clear(s.padded)
	for class := range min(64, len(s.chosen[0].counts)) {
		most := 0
		for _, one := range s.chosen {
			most = max(most, one.counts[class])
		}
		for i, one := range s.chosen {
			if one.counts[class] < most {
				s.padded[i] |= 1 << class
			}
		}
	}
	s.open = s.open[:0]
	for point := range s.chosen[0].at {
		if !slices.ContainsFunc(s.chosen, func(one *shadow) bool { return one.place(point) < 0 }) {
			s.open = append(s.open, point)
		}
	}
	// The points before reached are those that a detour gets to; the start is the first.
	for from, reached := 0, 1; from < reached; from++ {
		for k := reached; k < len(s.open); k++ {
			if !s.share(s.open[from], s.open[k]) {
				continue
			}
			if s.open[k] == end {
				return true
			}
			s.open[reached], s.open[k] = s.open[k], s.open[reached]
			reached++
		}
	}
	return false
}

// share reports whether tables of the product over two points have a cell in common. They do if there is a class in
// which each factor has a common column or a row of padding.
func (s *search) share(a, b int) bool {
	classes := ^uint64(0)
	for i, one := range s.chosen {
		classes &= one.shared[one.place(a)][one.place(b)] | s.padded[i]
	}
	return classes != 0
}
