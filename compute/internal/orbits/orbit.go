package orbits

import (
	"cmp"
	"context"
	"encoding/binary"
	"iter"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/automorphism"
)

// Orbit is an orbit of fibers that have several components. Its moves lead from the first component to each other one.
type Orbit struct {
	Counts
	// Tables has a table in each component of one fiber.
	Tables []Table
}

// Degree returns the degree of the moves.
func (o *Orbit) Degree() int { return len(o.Tables[0]) }

// orbit returns the orbit of the fiber of t, or nil if that has one component.
func (s *tableSearch) orbit(ctx context.Context, t Table, canonizer *automorphism.Canonizer) (*Orbit, error) {
	connected, err := s.isConnected(ctx, t)
	if connected || err != nil {
		return nil, cmp.Or(err, s.spend(ctx))
	}
	components, err := s.components(ctx, t)
	if err != nil {
		return nil, err
	}
	_, stabilizer := canonizer.Key(t)
	o := &Orbit{Counts: Counts{Fibers: s.Group.Order().Div(stabilizer)}}
	for _, c := range components {
		o.Tables = append(o.Tables, c.least)
		o.Components = append(o.Components, c.tables)
	}
	return o, s.spend(ctx)
}

// OrbitOf returns the orbit of the fiber of t, or nil if that has one component.
func (c *Configuration) OrbitOf(ctx context.Context, t Table) (*Orbit, error) {
	return c.newTableSearch().orbit(ctx, t, c.Group.Canonizer())
}

// Fibers yields, for each fiber of an orbit, a table in each of its components, with the columns in any order.
// They are valid only until the next fiber. It remembers the margins of the fibers of this one orbit.
func (c *Configuration) Fibers(o *Orbit) iter.Seq[[]Table] {
	return func(yield func([]Table) bool) {
		degree, margins := o.Degree(), make([]int, len(c.rows))
		var key []byte
		setKey := func(columns []int) {
			c.setMargins(margins, columns[:degree])
			key = key[:0]
			for _, x := range margins {
				key = binary.AppendVarint(key, int64(x))
			}
		}
		first := slices.Concat(o.Tables...)
		setKey(first)
		seen, image := map[string]bool{string(key): true}, make([]int, len(first))
		for queue := [][]int{first}; len(queue) > 0; queue = queue[1:] {
			if !yield(slices.Collect(slices.Chunk(queue[0], degree))) {
				return
			}
			for _, p := range c.Group.Generators {
				for k, j := range queue[0] {
					image[k] = p[j]
				}
				setKey(image)
				if !seen[string(key)] {
					seen[string(key)] = true
					queue = append(queue, slices.Clone(image))
				}
			}
		}
	}
}

// Moves yields m⁺ and m⁻ for every move of an orbit, as [Configuration.Fibers] yields tables.
func (c *Configuration) Moves(o *Orbit) iter.Seq2[Table, Table] {
	return func(yield func(plus, minus Table) bool) {
		for tables := range c.Fibers(o) {
			for _, minus := range tables[1:] {
				if !yield(tables[0], minus) {
					return
				}
			}
		}
	}
}
