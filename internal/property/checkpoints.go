package property

import (
	"maps"
	"time"
)

// Checkpoints is a store in memory that asks for every checkpoint, and keeps a copy of all after each save.
type Checkpoints struct {
	Now     map[string][]byte
	Earlier []map[string][]byte
}

// Load returns what was last saved under a key.
func (c *Checkpoints) Load(key string) ([]byte, error) { return c.Now[key], nil }

// Interval is 0.
func (c *Checkpoints) Interval() time.Duration { return 0 }

// Save needs Now to be set.
func (c *Checkpoints) Save(key string, state []byte) error {
	c.Now[key] = state
	c.Earlier = append(c.Earlier, maps.Clone(c.Now))
	return nil
}
