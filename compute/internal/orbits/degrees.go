package orbits

import (
	"context"
	"slices"
)

// AddDegrees examines all fibers up to a degree. Each is a fiber of the degree before with a further column.
// The census must be new.
func (c *Census) AddDegrees(ctx context.Context, degree int) error {
	tables := []Table{nil} // one for each orbit of the last degree
	c.onNew = func(t Table) { tables = append(tables, t) }
	defer func() { c.onNew = nil }()
	for range degree {
		shorter := tables
		tables = nil
		for _, t := range shorter {
			for j := range c.N {
				if err := c.Add(ctx, append(slices.Clip(t), j)); err != nil {
					return err
				}
			}
		}
		if err := c.flush(ctx); err != nil {
			return err
		}
	}
	return nil
}
