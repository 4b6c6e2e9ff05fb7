package figure

import (
	"cmp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/fiberlift/fiberlift/compute"
)

// Shape says how a vector is written as a table: in rows of Columns entries, with a gap after each Block of them.
type Shape struct {
	Columns int `json:"columns"`
	Block   int `json:"block"`
}

// shapeOf lets the first half of a model's variables run down and the others across. Without levels, a long vector wraps.
func shapeOf(n int, levels []int) Shape {
	if len(levels) == 0 {
		rows := (n + 7) / 8
		if n > 64 {
			rows = (n + 15) / 16
		}
		columns := max(1, (n+rows-1)/max(1, rows))
		return Shape{columns, columns}
	}
	s := Shape{1, levels[len(levels)-1]}
	for _, level := range levels[len(levels)/2:] {
		s.Columns *= level
	}
	return s
}

// Rows cuts a list, with one item for each cell, into the rows of the table.
func Rows[T any](s Shape, cells []T) [][]T { return slices.Collect(slices.Chunk(cells, s.Columns)) }

// StartsBlock reports whether a gap comes before this column.
func (s Shape) StartsBlock(column int) bool { return column > 0 && column%s.Block == 0 }

// Text writes a table on one line, as 1 0 / 0 1.
func (s Shape) Text(table compute.Vector) string {
	var text strings.Builder
	for j, x := range table {
		if j > 0 && j%s.Columns == 0 {
			text.WriteString(" / ")
		} else if j > 0 {
			text.WriteByte(' ')
		}
		text.WriteString(x.String())
	}
	return Typeset(text.String())
}

// Describe says in words what a node is.
func (d *Drawing) Describe(n Node) string {
	text := d.Layers[n.Layer].Shape.Text(n.Table)
	if n.Remark != "" {
		text += ", " + n.Remark
	}
	return text
}

// The measures of a card, in pixels.
const (
	digitWidth  = TextSize / 2
	cellGap     = 4.8
	blockGap    = 7.0
	rowHeight   = TextSize
	cardPadding = 5.0
)

// gapsBefore is the room between the blocks of a card before a column. Pairs are not set apart, or they would read as numbers.
func (s Shape) gapsBefore(column int) float64 {
	if s.Block <= 2 {
		return 0
	}
	return float64(column/s.Block) * blockGap
}

// cardSize returns the size of a card that holds any of these tables.
func cardSize(s Shape, tables compute.Matrix) r2.Vec {
	digits := 1
	for _, table := range tables {
		for _, x := range table {
			digits = max(digits, len(x.String()))
		}
	}
	rows := (tables.Width() + s.Columns - 1) / s.Columns
	gap := cellGap
	if digits > 1 || s.Columns < 8 { // Only single digits in long rows can do with so little.
		gap = 1.5 * cellGap
	}
	return r2.Vec{
		X: float64(s.Columns)*(float64(digits)*digitWidth+gap) + s.gapsBefore(s.Columns-1) + 2*cardPadding,
		Y: float64(rows)*rowHeight + 2*cardPadding,
	}
}

// CardCell returns the centre of cell j, measured from the centre of its card.
func (d *Drawing) CardCell(j int) r2.Vec {
	s := d.Layers[0].Shape
	width := (d.Card.X - 2*cardPadding - s.gapsBefore(s.Columns-1)) / float64(s.Columns)
	row, column := j/s.Columns, j%s.Columns
	return r2.Vec{
		X: -d.Card.X/2 + cardPadding + (float64(column)+0.5)*width + s.gapsBefore(column),
		Y: -d.Card.Y/2 + cardPadding + (float64(row)+0.5)*rowHeight,
	}
}

// Mark returns where the mark of a node lies, measured from the node, and its radius. A card has one on a corner, if there
// are components to tell apart.
func (d *Drawing) Mark(n Node) (r2.Vec, float64) {
	switch {
	case d.Card.X == 0:
		return r2.Vec{}, cmp.Or(n.Radius, d.Radius)
	case d.Layers[0].Components == 1:
		return r2.Vec{}, 0
	}
	return r2.Vec{X: -d.Card.X/2 + 1, Y: -d.Card.Y/2 + 1}, 4.5
}

// SinkRing returns half the size of the ring around a sink, and the radius of its corners.
func (d *Drawing) SinkRing() (half r2.Vec, corner float64) {
	if d.Card.X == 0 {
		r := d.Radius*1.4 + 3
		return r2.Vec{X: r, Y: r}, r
	}
	return r2.Vec{X: d.Card.X/2 + 5, Y: d.Card.Y/2 + 5}, 10
}
