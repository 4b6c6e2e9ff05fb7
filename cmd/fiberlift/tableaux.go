package main

import (
	"fmt"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode/utf8"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/digits"
)

const shownMoves = 12

// printBasis prints a model's basis for a reader: the summary, the counts, and the first orbits or moves as tableaux.
func (f basisFlags) printBasis(s *session, result *compute.Result) error {
	model, err := compute.ParseModel(result.Request.Model, result.Request.Levels)
	if err != nil {
		return err
	}
	var page strings.Builder
	fmt.Fprintf(&page, "%s\n%s\n", result.Summary, result.Reason)
	if len(result.ByDegree) > 0 {
		table := tabwriter.NewWriter(&page, 0, 0, 2, ' ', tabwriter.AlignRight)
		fmt.Fprint(table, "\ndegree\tmoves\t\n")
		for _, degree := range result.Degrees() {
			fmt.Fprintf(table, "%s\t%s\t\n", degree, digits.Grouped(result.ByDegree[degree]))
		}
		table.Flush()
	}
	most := shownMoves
	if f.MaxMoves != nil {
		most = *f.MaxMoves
	}
	total, noun := compute.NewInt(int64(len(result.Orbits))), "orbits"
	for i, orbit := range result.Orbits[:min(most, len(result.Orbits))] {
		fmt.Fprintf(&page, "\nOrbit %d of size %s\n%s", i+1, digits.Grouped(orbit.Size), drawMove(model, orbit.Move, orbit.Tableau))
	}
	if len(result.Orbits) == 0 {
		total, noun = result.Count, "moves"
		shown := 0
		for move, err := range result.AllMoves(s.ctx) {
			if err != nil {
				return err
			}
			shown++
			if shown > most {
				break
			}
			fmt.Fprintf(&page, "\nMove %d\n%s", shown, drawMove(model, move, nil))
		}
	}
	if total.Cmp(compute.NewInt(int64(most))) > 0 {
		fmt.Fprintf(&page, "\nShown are %s of %s %s. --max-moves N shows more, and --out FILE writes every move.\n", digits.Grouped(most), digits.Grouped(total), noun)
	}
	_, err = fmt.Fprint(s.stdout, page.String())
	return err
}

// drawMove draws a move as the difference of two tableaux, with a column for each variable and a row for each cell.
// The move is read only if its tableau is nil.
func drawMove(model *compute.Model, move compute.Vector, tableau *compute.Tableau) string {
	if tableau == nil {
		written, ok := model.Tableau(move)
		if !ok {
			return "  " + move.String() + "\n"
		}
		tableau = &written
	}
	columns := func(word func(v int) string) string {
		words := make([]string, len(model.Levels))
		for v, name := range model.Variables {
			words[v] = fmt.Sprintf("%*s", max(utf8.RuneCountInString(name), len(strconv.Itoa(model.Levels[v]))), word(v))
		}
		return strings.Join(words, " ")
	}
	row := func(cells [][]int, i int) string {
		return columns(func(v int) string {
			if i >= len(cells) {
				return ""
			}
			return strconv.Itoa(cells[i][v])
		})
	}
	var drawing strings.Builder
	names := columns(func(v int) string { return model.Variables[v] })
	fmt.Fprintf(&drawing, "    %s       %s\n", names, names)
	height := max(len(tableau.Plus), len(tableau.Minus))
	for i := range height {
		sign := " "
		if i == (height-1)/2 {
			sign = "-"
		}
		fmt.Fprintf(&drawing, "  [ %s ] %s [ %s ]\n", row(tableau.Plus, i), sign, row(tableau.Minus, i))
	}
	return drawing.String()
}
