package figure

import (
	"strings"

	"github.com/fiberlift/fiberlift/compute"
)

// maxSubjectEntries bounds the margins, or the table, that a caption spells out.
const maxSubjectEntries = 36

func subjectOf(r *compute.Result) string {
	d := r.Fiber
	of := ""
	if r.Request.Model != "" {
		of = " of " + modelOf(r).String()
	}
	switch {
	case d.System != nil:
		return inequalitySubject(r)
	case stepsMargins(r) && len(d.Margins) <= maxSubjectEntries:
		return "The fiber" + of + " with margins " + Typeset(d.Margins.String()) + "."
	case d.Table != nil && len(d.Table) <= maxSubjectEntries:
		return "The fiber" + of + " through " + inOneLine(shapeOf(len(d.Table), modelOf(r).Levels), d.Table) + "."
	case of != "":
		return "A fiber" + of + "."
	}
	return ""
}

// inOneLine writes a table for a caption, which may break only between its rows.
func inOneLine(shape Shape, table compute.Vector) string {
	var rows []string
	for _, row := range Rows(shape, table) {
		rows = append(rows, strings.ReplaceAll(joined(row), ",", ",\u00a0"))
	}
	return Typeset("(" + strings.Join(rows, "; ") + ")")
}

func boundsSubject(sliders []Slider) string {
	var bounds []string
	for _, s := range sliders {
		bounds = append(bounds, strings.ReplaceAll(Typeset(s.Lower.String()+" ≤ "+s.Sum+" ≤ "+s.Upper.String()), " ", "\u00a0"))
	}
	if bounds == nil || len(bounds) > maxNamedBounds {
		return ""
	}
	return "Bounds: " + strings.Join(bounds, ", ") + "."
}
