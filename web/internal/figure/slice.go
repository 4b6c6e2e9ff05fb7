package figure

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/digits"
)

// slice keeps the nodes whose entries past the fourth have the chosen values or, failing that, the commonest.
func (f *Figure) slice(nodes []Node) []Node {
	total := len(nodes)
	var held []string
	for j := solidEntries; j < len(nodes[0].Table); j++ {
		counts := map[string]int{}
		var values compute.Vector
		for _, n := range nodes {
			counts[n.Table[j].String()]++
			if counts[n.Table[j].String()] == 1 {
				values = append(values, n.Table[j])
			}
		}
		slices.SortFunc(values, compute.Int.Cmp)
		value := slices.MaxFunc(values, func(a, b compute.Int) int { return counts[a.String()] - counts[b.String()] })
		if k := j - solidEntries; k < len(f.State.Slice) && counts[f.State.Slice[k].String()] > 0 {
			value = f.State.Slice[k]
		}
		choice := Choice{Name: "slice", Label: "Slice at " + subscripted("x", j+1), Value: value.String()}
		for _, x := range values {
			choice.Options = append(choice.Options, Option{x.String(), Typeset(x.String()) + " (" + digits.Counted(counts[x.String()], "point") + ")"})
		}
		f.Choices, held = append(f.Choices, choice), append(held, subscripted("x", j+1)+" = "+Typeset(value.String()))
		nodes = slices.DeleteFunc(nodes, func(n Node) bool { return !n.Table[j].Equal(value) })
	}
	f.Notes = append(f.Notes, fmt.Sprintf("This is the slice %s, with %s of the %s. Moves that leave the slice are not drawn. "+
		"Colours and the verdict come from all points.", strings.Join(held, ", "), digits.Grouped(len(nodes)), digits.Counted(total, "point")))
	return nodes
}

// keepCentre drops all but the nodes around the middle one, if there are too many to draw.
func (f *Figure) keepCentre(nodes []Node) []Node {
	total := len(nodes)
	if total <= maxLatticePoints {
		return nodes
	}
	centre := nodes[total/2].Table
	distance := func(n Node) compute.Int { return n.Table.Sub(centre).Dot(n.Table.Sub(centre)) }
	reach := make(compute.Vector, total)
	for i, n := range nodes {
		reach[i] = distance(n)
	}
	slices.SortFunc(reach, compute.Int.Cmp)
	nodes = slices.DeleteFunc(nodes, func(n Node) bool { return distance(n).Cmp(reach[nearestPoints]) > 0 })
	f.Notes = append(f.Notes, fmt.Sprintf("Of %s, the %s around the middle are drawn and the others are left out. "+
		"Colours and the verdict come from all points.", digits.Counted(total, "point"), digits.Grouped(len(nodes))))
	return nodes
}
