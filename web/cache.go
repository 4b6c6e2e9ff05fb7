package web

import "sync"

// cache keeps values that never change, up to a limit in bytes. When it is full it drops some at random.
type cache struct {
	limit int

	mu     sync.Mutex
	size   int
	values map[string][]byte
}

// get returns the value of a key, which it has produced if it does not hold it.
func (c *cache) get(key string, produce func() ([]byte, error)) ([]byte, error) {
	c.mu.Lock()
	value, held := c.values[key]
	c.mu.Unlock()
	if held {
		return value, nil
	}
	value, err := produce()
	if err == nil && len(value) <= c.limit/8 {
		c.put(key, value)
	}
	return value, err
}

func (c *cache) put(key string, value []byte) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.values == nil {
		c.values = map[string][]byte{}
	}
	for old, dropped := range c.values {
		if c.size+len(value) <= c.limit {
			break
		}
		c.size -= len(dropped)
		delete(c.values, old)
	}
	c.size += len(value) - len(c.values[key])
	c.values[key] = value
}
