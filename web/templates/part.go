package templates

import (
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/fiberlift/fiberlift/compute"
)

// PageSize is the number of moves or orbits on a page.
const PageSize = 24

// The notations of a page of moves.
const (
	AsOrbits   = "orbits"
	asTableaux = "tableaux"
	asVectors  = "vectors"
)

// A move is written out in full only up to maxColumns entries, and by default only up to fewColumns.
const (
	fewColumns = 24
	maxColumns = 500
)

// Part is a result, or a result within one, with a page of its moves.
type Part struct {
	*compute.Result
	// ID is that of the whole result, and Path leads from there to the part.
	ID, Path string
	// Levels are those of the model whose cells the entries of a move are, if there is one.
	Levels []int
	// Page holds the moves from the index From on, in the notation As. It is nil if only the orbits are stored.
	Page compute.Matrix
	From int
	As   string
	// Within holds the parts directly within this one, by name.
	Within map[string]Part
}

// PathTo returns the path of a part within this one.
func (p Part) PathTo(inner string) string { return strings.TrimPrefix(p.Path+"."+inner, ".") }

// notations lists the ways in which the part's moves can be shown, the best first.
func (p Part) notations() (names []string) {
	if p.Orbits != nil {
		names = append(names, AsOrbits)
	}
	switch {
	case p.Page == nil:
		return names
	case p.Length > maxColumns:
		return append(names, asTableaux)
	case p.Levels != nil || p.Length > fewColumns:
		return append(names, asTableaux, asVectors)
	}
	return append(names, asVectors, asTableaux)
}

// Notation returns the wanted notation if the part has it, and otherwise its best.
func (p Part) Notation(wanted string) string {
	names := p.notations()
	if slices.Contains(names, wanted) {
		return wanted
	}
	return append(names, "")[0]
}

// link returns the path of a page about a part of the same result: its moves, or with a suffix a download of them.
func (p Part) link(suffix, path, as string, from int) string {
	query := url.Values{}
	for name, value := range map[string]string{"part": path, "as": as, "from": strconv.Itoa(from)} {
		if value != "" && value != "0" {
			query.Set(name, value)
		}
	}
	return strings.TrimSuffix("/r/"+p.ID+"/moves"+suffix+"?"+query.Encode(), "?")
}

// degreeGroup is a run of moves or orbits of one degree on a page: those with an index from first up to end.
type degreeGroup struct {
	degree     string
	first, end int
}

func (p Part) degreeAt(index int) string {
	switch {
	case p.As != AsOrbits:
		return p.Page[index-p.From].Degree().String()
	case p.Orbits[index].Move == nil:
		return strconv.Itoa(p.Orbits[index].Degree)
	}
	return p.Orbits[index].Move.Degree().String()
}

func (p Part) groups() (groups []degreeGroup) {
	for i := p.From; i < p.total() && i-p.From < PageSize; i++ {
		if degree := p.degreeAt(i); groups == nil || groups[len(groups)-1].degree != degree {
			groups = append(groups, degreeGroup{degree: degree, first: i})
		}
		groups[len(groups)-1].end = i + 1
	}
	return groups
}

// total is the number of moves or orbits on all pages.
func (p Part) total() int {
	if p.As == AsOrbits {
		return len(p.Orbits)
	}
	if p.Page == nil {
		return 0
	}
	count, _ := p.Count.Int64()
	return int(count)
}

// firstOfDegree returns the index of the first move or orbit of a degree.
func (p Part) firstOfDegree(degree string) (index int) {
	if p.As == AsOrbits {
		for index < len(p.Orbits) && p.degreeAt(index) != degree {
			index++
		}
		return index
	}
	for _, lower := range p.Degrees() {
		if lower == degree {
			break
		}
		count, _ := p.ByDegree[lower].Int64()
		index += int(count)
	}
	return index
}

// unique reports whether every move is indispensable.
func (p Part) unique() bool {
	if s := p.Structure; s != nil && s.Indispensable != nil {
		return s.Indispensable.Equal(p.Count)
	}
	return p.ModelReport != nil && p.Indispensable != nil && p.Indispensable.Equal(p.Count)
}

func (p Part) columnName(column int) string {
	if p.Construction != nil && p.System != nil && len(p.System.Variables) == p.Length {
		return p.System.Variables[column]
	}
	return columnLabel(p.Levels, column)
}

// columnLabel names a column by its cell, or by its number.
func columnLabel(levels []int, column int) string {
	if levels == nil {
		return strconv.Itoa(column + 1)
	}
	model := compute.Model{Levels: levels}
	return model.Label(model.Cell(column))
}
