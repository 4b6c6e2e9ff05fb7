package figure

import "slices"

// A colour stands for a component of the layer that the headline speaks of, in every panel. So that it stays with its
// component when a switch changes, the state names one point of each colour, and a component takes the first colour
// whose point it holds. The others take the free colours, from the largest down.

// maxKeptColours is the number of components that differ in colour or shape.
const maxKeptColours = 35

// colour gives each component of a layer its colour and its mark.
func (f *Figure) colour(layer int) {
	parts := f.members(layer)
	tints := f.keptTints(layer, parts)
	largestFirst := true
	for k, part := range parts {
		tint := tints[k]
		largestFirst = largestFirst && tint == k
		for _, i := range part {
			f.Nodes[i].Tint, f.Nodes[i].Mark = tint, tint
		}
		if len(parts) > 1 && tint < maxKeptColours {
			f.colours = append(f.colours, make([]int, max(0, tint+1-len(f.colours)))...)
			f.colours[tint] = f.keptPoint(tint, part)
		}
	}
	f.State.Colours = f.colours
	if largestFirst {
		f.State.Colours = nil
	}
}

// keptTints returns the colour of each part.
func (f *Figure) keptTints(layer int, parts [][]int) []int {
	if len(parts) == 1 {
		return []int{0}
	}
	l := f.Layers[layer]
	kept, taken := map[int]int{}, map[int]bool{}
	for tint, point := range f.State.Colours[:min(len(f.State.Colours), maxKeptColours)] {
		if point <= l.first || point > l.end {
			continue
		}
		component := f.Nodes[point-1].Component
		if _, has := kept[component]; !has {
			kept[component], taken[tint] = tint, true
		}
	}
	tints, free := make([]int, len(parts)), 0
	for k, part := range parts {
		tint, has := kept[f.Nodes[part[0]].Component]
		if !has {
			for taken[free] {
				free++
			}
			tint, taken[free] = free, true
		}
		tints[k] = tint
	}
	return tints
}

// keptPoint returns the point, from 1, that a colour follows: the same as before, if the part holds it.
func (f *Figure) keptPoint(tint int, part []int) int {
	if before := f.State.Colours; tint < len(before) && slices.Contains(part, before[tint]-1) {
		return before[tint]
	}
	return part[0] + 1
}

// colourAbove gives each point of a fiber the colour of the node below it. Where several components lie over one, their
// marks differ.
func (f *Figure) colourAbove(layer int, below func(node int) int) {
	over := map[int]int{}
	for _, part := range f.members(layer) {
		image := f.Nodes[below(part[0])]
		for _, i := range part {
			f.Nodes[i].Tint, f.Nodes[i].Mark = image.Tint, image.Mark+over[image.Component]
		}
		over[image.Component]++
	}
}
