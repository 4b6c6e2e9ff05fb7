package work

import (
	"encoding/json"
	"sync"
	"sync/atomic"
)

// outcomes holds what the pieces of a job have given so far, and keeps it in a checkpoint.
type outcomes[Out any] struct {
	outs []atomic.Pointer[Out]

	mu    sync.Mutex
	saver *Saver
}

// resumeOutcomes starts from the pieces that an earlier run of the same job has finished.
func resumeOutcomes[Out any](o Options, kind string, job any, n int) (*outcomes[Out], error) {
	found := &outcomes[Out]{outs: make([]atomic.Pointer[Out], n)}
	if o.Checkpoints == nil || n < 2 {
		return found, nil
	}
	encoded, err := json.Marshal(job)
	if err != nil {
		return found, nil // A job that cannot be told from others goes without a checkpoint.
	}
	found.saver = o.Saver("pieces 1", kind, n, string(encoded))
	var saved map[int][]byte
	if resumed, err := found.saver.Resume(&saved); !resumed {
		return found, err
	}
	for i, data := range saved {
		if out := new(Out); json.Unmarshal(data, out) == nil {
			found.outs[i].Store(out)
		}
	}
	return found, nil
}

func (c *outcomes[Out]) has(i int) bool { return c.outs[i].Load() != nil }

// add takes the outcomes of the pieces from one on.
func (c *outcomes[Out]) add(from int, outs ...Out) error {
	for i := range outs {
		c.outs[from+i].CompareAndSwap(nil, &outs[i])
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.saver.Offer(c.state)
}

func (c *outcomes[Out]) state() any {
	saved := map[int][]byte{}
	for i := range c.outs {
		if out := c.outs[i].Load(); out != nil {
			saved[i], _ = json.Marshal(out) // What is not saved is computed again.
		}
	}
	return saved
}

func (c *outcomes[Out]) list() []Out {
	list := make([]Out, len(c.outs))
	for i := range list {
		list[i] = *c.outs[i].Load()
	}
	return list
}
