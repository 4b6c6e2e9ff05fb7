package vectors

import (
	"slices"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/format"
)

// Map lists f of each vector. f must keep the length, and not raise the degree.
func Map(l format.Listing, f func(compute.Vector) compute.Vector) format.Listing {
	all := l.Vectors
	l.Vectors = func(yield func(compute.Vector, error) bool) {
		for v, err := range all {
			if err == nil {
				v = f(v)
			}
			if !yield(v, err) {
				return
			}
		}
	}
	return l
}

// Concat lists the vectors of a, and then those of b.
func Concat(a, b format.Listing) format.Listing {
	both := a
	both.Count = a.Count.Add(b.Count)
	if b.Degree.Cmp(a.Degree) > 0 {
		both.Degree = b.Degree
	}
	both.Vectors = func(yield func(compute.Vector, error) bool) {
		for _, part := range []format.Listing{a, b} {
			for v, err := range part.Vectors {
				if !yield(v, err) {
					return
				}
			}
		}
	}
	return both
}

// Longest returns the vectors of the largest 1-norm.
func Longest(l format.Listing) (compute.Matrix, error) {
	var (
		longest compute.Matrix
		largest compute.Int
	)
	for v, err := range l.Vectors {
		if err != nil {
			return nil, err
		}
		norm := Norm(v)
		if norm.Cmp(largest) > 0 {
			longest, largest = nil, norm
		}
		if norm.Equal(largest) {
			longest = append(longest, slices.Clone(v))
		}
	}
	return longest, nil
}
