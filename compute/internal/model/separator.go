package model

// maxSeparators bounds the search in graphs that have exponentially many.
const maxSeparators = 2_000

// neighbours returns the variables outside s that share a facet with one in s.
func (p *piece) neighbours(s set) set {
	var near set
	for _, face := range p.faces {
		if face&s != 0 {
			near |= face
		}
	}
	return near &^ s
}

// parts returns the connected components of what is left without s.
func (p *piece) parts(s set) []set {
	var parts []set
	for rest := p.all() &^ s; rest != 0; {
		var part set
		for more := rest & -rest; more != 0; more = p.neighbours(part) & rest {
			part |= more
		}
		parts = append(parts, part)
		rest &^= part
	}
	return parts
}

// separators lists the minimal separators of the graph of the complex (Berry, Bordat and Cogis, "Generating All the
// Minimal Separators of a Graph"). Each makes the model a toric fiber product (Proposition 38).
func (p *piece) separators() []set {
	var found []set
	seen := map[set]bool{}
	around := func(s set) {
		for _, part := range p.parts(s) {
			if separator := p.neighbours(part); !seen[separator] {
				seen[separator] = true
				found = append(found, separator)
			}
		}
	}
	for v := range p.Levels {
		around(1<<v | p.neighbours(1<<v))
	}
	for i := 0; i < len(found) && len(found) < maxSeparators; i++ {
		for _, v := range found[i].members() {
			around(found[i] | p.neighbours(1<<v))
		}
	}
	return found
}
