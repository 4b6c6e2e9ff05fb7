package orbits

import (
	"context"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/bitset"
	"github.com/fiberlift/fiberlift/compute/internal/fiber"
)

// component is a class of tables of a fiber, where tables are joined if they share a column.
type component struct {
	least  Table // in lexicographic order
	tables int
}

// isConnected reports whether the fiber of t has one component. It passes over the tables that can tell nothing new.
func (s *tableSearch) isConnected(ctx context.Context, t Table) (bool, error) {
	reached := bitset.New(s.N)
	var apart []Table
	join := func(table Table) bool {
		if !slices.ContainsFunc(table, reached.Has) {
			return false
		}
		for _, j := range table {
			reached.Add(j)
		}
		return true
	}
	for _, j := range t {
		reached.Add(j)
	}
	err := s.each(ctx, t, reached, func(table Table) bool {
		joined := join(table)
		if !joined {
			apart = append(apart, slices.Clone(table))
		}
		return true
	})
	for before := 0; len(apart) != before; {
		before = len(apart)
		apart = slices.DeleteFunc(apart, join)
	}
	return len(apart) == 0, err
}

// components returns those of the fiber of t, in the order of their least tables.
func (s *tableSearch) components(ctx context.Context, t Table) ([]component, error) {
	forest := fiber.NewForest(s.N)
	startingAt := map[int]component{}
	var sorted Table
	err := s.each(ctx, t, nil, func(table Table) bool {
		sorted = append(sorted[:0], table...)
		slices.Sort(sorted)
		for _, j := range sorted[1:] {
			forest.Join(sorted[0], j)
		}
		c := startingAt[sorted[0]]
		if c.least == nil || slices.Compare(sorted, c.least) < 0 {
			c.least = slices.Clone(sorted)
		}
		c.tables++
		startingAt[sorted[0]] = c
		return true
	})
	var components []component
	place := map[int]int{}
	for j, class := range forest.Partition().Of {
		c, starts := startingAt[j]
		if !starts {
			continue
		}
		if i, known := place[class]; known {
			components[i].tables += c.tables
			continue
		}
		place[class] = len(components)
		components = append(components, c)
	}
	return components, err
}
