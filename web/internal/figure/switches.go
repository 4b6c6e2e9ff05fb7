package figure

import (
	"fmt"
	"maps"
	"strconv"
	"strings"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/digits"
)

// maxSwitches bounds the switches of one group.
const maxSwitches = 200

// SwitchGroup is one way to divide the moves, such as by degree.
type SwitchGroup struct {
	Title    string
	Switches []Switch
	// Levels are those of the model whose cells the moves count, if there is one.
	Levels []int
	Note   string
}

// Switch turns some moves on and off.
type Switch struct {
	Label string
	// Move, if set, is shown for all of them. Detail counts what they do in this figure.
	Move   compute.Vector
	Detail string
	// Look is that of its edges. It is zero outside the leading group.
	Look  Look
	Moves Set
	// On is true if none of them is off.
	On bool
	// Orbit is set if one can ask for bounds that only this orbit connects.
	Orbit int
}

func newSwitch(label string, moves, off Set) Switch {
	s := Switch{Label: label, Moves: moves, On: true}
	for k := range moves {
		s.On = s.On && !off[k]
	}
	return s
}

// Switched returns the state in which some moves are on or off, and the components keep their colours.
func (f *Figure) Switched(moves Set, on bool) State {
	s := f.State
	s.Off, s.Colours = Set{}, f.colours
	maps.Copy(s.Off, f.Off)
	for k := range moves {
		if on {
			delete(s.Off, k)
		} else {
			s.Off[k] = true
		}
	}
	return s
}

// OffInShort says what is off: by the names of the leading switches if those say it all, and else by numbers.
func (f *Figure) OffInShort() string {
	var names []string
	named := Set{}
	for _, s := range f.leading {
		if !s.On {
			names = append(names, s.Label)
			maps.Copy(named, s.Moves)
		}
	}
	if len(names) > maxShortSpans || !maps.Equal(named, f.Off) {
		return f.Off.inShort()
	}
	return strings.Join(names, ", ")
}

// lead adds the group of switches whose colours the edges take. Where colours are scarce, those in use get them first.
func (f *Figure) lead(g SwitchGroup, used func(position int) bool) {
	colour := 0
	scarce := len(g.Switches) > len(moveColours)
	for _, inUse := range []bool{true, false} {
		for k, s := range g.Switches {
			if s.Look.Kind == "" && (!scarce || used(k) == inUse) {
				g.Switches[k].Look = Look{Move, colour}
				colour++
			}
		}
	}
	f.leading = g.Switches
	f.addSwitches(g)
}

func (f *Figure) addSwitches(g SwitchGroup) {
	if extra := len(g.Switches) - maxSwitches; extra > 0 {
		g.Switches, g.Note = g.Switches[:maxSwitches], fmt.Sprintf("%s more are not listed. %s", digits.Grouped(extra), g.Note)
	}
	if len(g.Switches) > 0 {
		f.Switches = append(f.Switches, g)
	}
}

// maxLeadingOrbits bounds the orbits that lead, since each shows a tableau.
const maxLeadingOrbits = 4

// switchMoves offers the moves by degree, by orbit and singly. The finest of these that has a colour for each switch leads.
func (f *Figure) switchMoves(d *compute.FiberDetail, levels []int) {
	byDegree := SwitchGroup{Title: "By degree"}
	byDegree.Switches = f.switchesBy(d.Moves, func(m compute.FiberMove) string { return "degree " + m.Move.Degree().String() })
	for k := range byDegree.Switches {
		byDegree.Switches[k].Move = nil
	}
	byOrbit := SwitchGroup{Title: "By orbit", Levels: levels}
	if len(d.Moves) > 0 && d.Moves[0].Orbit > 0 {
		byOrbit.Switches = f.switchesBy(d.Moves, func(m compute.FiberMove) string { return "orbit " + strconv.Itoa(m.Orbit) })
	}
	singly := SwitchGroup{Title: "Singly", Levels: levels}
	singly.Switches = f.switchesBy(d.Moves, func(m compute.FiberMove) string { return "move " + strconv.Itoa(m.Index) })
	if len(singly.Switches) < len(d.Moves) || !d.AllMoves {
		singly.Note = "Moves that have no edge in this fiber are not listed."
	}
	groups := []SwitchGroup{byDegree, byOrbit, singly}
	switch orbits := len(byOrbit.Switches); {
	case orbits == 0 && len(singly.Switches) <= len(moveColours):
		singly.Title = "Moves"
		groups = []SwitchGroup{singly, byDegree}
	case orbits > 0 && orbits <= maxLeadingOrbits:
		groups = []SwitchGroup{byOrbit, byDegree, singly}
	}
	f.lead(groups[0], func(int) bool { return true })
	for _, g := range groups[1:] {
		if len(g.Switches) > 1 || g.Title != byDegree.Title {
			f.addSwitches(g)
		}
	}
}

// switchesBy makes one switch of all moves with the same label, if any of them has an edge.
func (f *Figure) switchesBy(moves []compute.FiberMove, label func(compute.FiberMove) string) (switches []Switch) {
	var labels []string
	classes := map[string][]compute.FiberMove{}
	for _, m := range moves {
		name := label(m)
		if classes[name] == nil {
			labels = append(labels, name)
		}
		classes[name] = append(classes[name], m)
	}
	for _, name := range labels {
		members, edges := Set{}, 0
		for _, m := range classes[name] {
			members[m.Index] = true
			edges += m.Edges
		}
		s := newSwitch(name, members, f.Off)
		s.Move, s.Detail = classes[name][0].Move, digits.Counted(edges, "edge")
		if len(members) > 1 {
			s.Detail = digits.Counted(len(members), "move") + ", " + strings.ReplaceAll(s.Detail, " ", "\u00a0")
		}
		if edges > 0 {
			switches = append(switches, s)
		}
	}
	return switches
}
