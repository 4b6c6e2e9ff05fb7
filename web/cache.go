package web

import (
	"bytes"
	"crypto/sha256"
	"io"
	"sync"
)

// cache keeps values that never change, up to a limit in bytes. When it is full it drops some at random.
type cache struct {
	limit int

	mu     sync.Mutex
	size   int
	values map[[sha256.Size]byte][]byte
}

// maxCached is the size of the largest value that is kept.
const maxCached = 1 << 20

// write writes the value of a key, which it has produced if it does not hold it. A nil cache holds nothing.
func (c *cache) write(key string, w io.Writer, produce func(io.Writer) error) error {
	if c == nil {
		return produce(w)
	}
	digest := sha256.Sum256([]byte(key)) // A key holds a query, which may be far longer than the value.
	c.mu.Lock()
	value, held := c.values[digest]
	c.mu.Unlock()
	if held {
		_, err := w.Write(value)
		return err
	}
	var produced shortCopy
	err := produce(io.MultiWriter(w, &produced))
	if err == nil && produced.size <= maxCached {
		c.put(digest, bytes.Clone(produced.data))
	}
	return err
}

// shortCopy counts what is written to it, and keeps it if that is short enough for the cache.
type shortCopy struct {
	data []byte
	size int
}

func (c *shortCopy) Write(p []byte) (int, error) {
	c.size += len(p)
	if c.size <= maxCached {
		c.data = append(c.data, p...)
	}
	return len(p), nil
}

func (c *cache) put(key [sha256.Size]byte, value []byte) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.values == nil {
		c.values = map[[sha256.Size]byte][]byte{}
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
