package product

import (
	"encoding/binary"
	"slices"
)

// The points at which a lift of a move g starts and ends.
const (
	start = iota
	end
)

// Points numbers the points of the projected fibers in which the lifts of one move g lie, each by its offset from the
// start of its lift.
type Points map[string]int

// NewPoints returns the numbering for a move that leads from one margin to another.
func NewPoints(from, to []int) Points {
	return Points{offset(from, from): start, offset(to, from): end}
}

// Number returns the number of a margin in the projected fiber of a lift that starts at origin.
func (p Points) Number(margin, origin []int) int {
	key := offset(margin, origin)
	point, known := p[key]
	if !known {
		point = len(p)
		p[key] = point
	}
	return point
}

func offset(to, from []int) string {
	key := make([]byte, 0, len(to))
	for class := range to {
		key = binary.AppendVarint(key, int64(to[class]-from[class]))
	}
	return string(key)
}

// Shadow is the projection of the fiber in which a lift m of a factor starts. It may hold only a part of that fiber,
// with both ends of m: seeing less only finds fewer detours.
type Shadow struct {
	// Margin is φ(m⁺).
	Margin []int
	// cells has, for each point and each class, a bit for each cell that the tables over that point use. Cells past the
	// 64th of a class are left out.
	cells  [][]uint64
	points []int
	// bits numbers the cells within their class, and sizes counts them.
	bits  map[int]int
	sizes []int
}

// NewShadow returns a shadow without points.
func NewShadow(margin []int) *Shadow {
	return &Shadow{Margin: margin, bits: map[int]int{}, sizes: make([]int, len(margin))}
}

// Add notes that a table over the point uses a cell of the class.
func (s *Shadow) Add(point, class, cell int) {
	s.addPoint(point)
	bit, known := s.bits[cell]
	if !known {
		bit = s.sizes[class]
		s.bits[cell] = bit
		s.sizes[class]++
	}
	s.cells[point][class] |= 1 << bit
}

func (s *Shadow) addPoint(point int) {
	if s.has(point) {
		return
	}
	s.cells = append(s.cells, make([][]uint64, max(0, point+1-len(s.cells)))...)
	s.cells[point] = make([]uint64, len(s.Margin))
	s.points = append(s.points, point)
}

func (s *Shadow) has(point int) bool { return point < len(s.cells) && s.cells[point] != nil }

// EndsShareCell reports whether tables over both ends of the lift can use one cell.
func (s *Shadow) EndsShareCell() bool { return shareCell([]*Shadow{s}, s.Margin, start, end) }

// shareCell reports whether, however the lifts are padded to this margin, two tables of the product over the points a
// and b have a cell in common. They do if there is a class in which each factor has a common cell or a row of padding.
func shareCell(shadows []*Shadow, margin []int, a, b int) bool {
classes:
	for class, count := range margin {
		for _, s := range shadows {
			if s.Margin[class] >= count && s.cells[a][class]&s.cells[b][class] == 0 {
				continue classes
			}
		}
		return true
	}
	return false
}

// DetourSearch finds the choices of lifts whose glues are all redundant in a Markov basis, from the fibers of the
// factors alone. The fibers of the product must be finite.
//
// Kernel moves join the tables over one point of a projected fiber. Two tables with a cell in common are joined by
// induction on the degree. A detour leads from the start of a glue to its end by steps of these two kinds.
type DetourSearch struct {
	// Shadows has one lift of each factor.
	Shadows []*Shadow
	open    []int
}

// Finds reports whether a detour serves every glue of the lifts, padded to this margin.
func (d *DetourSearch) Finds(margin []int) bool {
	d.open = append(d.open[:0], start)
	for _, point := range d.Shadows[0].points {
		if point != start && !slices.ContainsFunc(d.Shadows[1:], func(s *Shadow) bool { return !s.has(point) }) {
			d.open = append(d.open, point)
		}
	}
	// The points before reached are those that a detour gets to.
	for from, reached := 0, 1; from < reached; from++ {
		if shareCell(d.Shadows, margin, d.open[from], end) {
			return true
		}
		for k := reached; k < len(d.open); k++ {
			if shareCell(d.Shadows, margin, d.open[from], d.open[k]) {
				d.open[reached], d.open[k] = d.open[k], d.open[reached]
				reached++
			}
		}
	}
	return false
}
