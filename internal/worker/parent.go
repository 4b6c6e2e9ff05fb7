package worker

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"sync"
	"time"
)

// parent is a [compute.Cluster] that passes batches to the process that started this one. So that process owns every
// Slurm job of a computation, and can end them all when a node dies.
type parent struct {
	out   *lines
	slots int
	// maxBatch is 0 if there is no bound.
	maxBatch int

	mu      sync.Mutex
	answers []chan []byte // by the number of the batch, which counts from 1
}

func (p *parent) Slots() int { return p.slots }

// Patience is a few times what srun takes to start a process on an idle cluster.
func (p *parent) Patience() time.Duration { return time.Second }

func (p *parent) Compute(ctx context.Context, batch []byte) ([]byte, error) {
	if p.maxBatch > 0 && len(batch) > p.maxBatch {
		return nil, errors.New("the batch is too large to pass on")
	}
	answered := make(chan []byte, 1)
	p.mu.Lock()
	p.answers = append(p.answers, answered)
	number := len(p.answers)
	p.mu.Unlock()
	if err := p.out.send(event{Batch: &numberedBatch{number, batch}}); err != nil {
		return nil, err
	}
	select {
	case answer := <-answered:
		if answer == nil {
			return nil, errors.New("the cluster gave no answer")
		}
		return answer, nil
	case <-ctx.Done():
		return nil, errors.Join(ctx.Err(), p.out.send(event{Recall: number}))
	}
}

// listen hands out the answers to batches until the input ends, and returns why it did.
func (p *parent) listen(in *json.Decoder) error {
	for {
		var answer numberedBatch
		if err := in.Decode(&answer); err != nil {
			return fmt.Errorf("the worker lost its parent: %w", err)
		}
		p.mu.Lock()
		p.answers[answer.Number-1] <- answer.Data
		p.mu.Unlock()
	}
}
