// Package partition joins points into classes, by union-find.
package partition

// Partition puts each point in a class. Classes are numbered from 0 in the order of their first points.
type Partition struct {
	Of    []int
	Count int
}

// Forest builds a partition by joining classes. Each point refers to an earlier one of its class, or to itself.
type Forest []int

// NewForest returns n points, each in a class of its own.
func NewForest(n int) Forest {
	f := make(Forest, n)
	for i := range f {
		f[i] = i
	}
	return f
}

// Root returns the first point of the class of a point.
func (f Forest) Root(i int) int {
	for f[i] != i {
		f[i] = f[f[i]]
		i = f[i]
	}
	return i
}

// Join merges the classes of two points.
func (f Forest) Join(i, j int) {
	i, j = f.Root(i), f.Root(j)
	f[max(i, j)] = min(i, j)
}

// Partition returns the classes so far.
func (f Forest) Partition() Partition {
	p := Partition{Of: make([]int, len(f))}
	for i, parent := range f {
		if parent == i {
			p.Of[i] = p.Count
			p.Count++
		} else {
			p.Of[i] = p.Of[parent]
		}
	}
	return p
}
