package worker

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/fiberlift/fiberlift/compute"
)

// relay has the batches of one worker computed by further workers, and passes the answers back.
type relay struct {
	job     Job
	ctx     context.Context
	cancel  context.CancelFunc
	answers *lines
	running sync.WaitGroup

	mu      sync.Mutex
	recalls map[int]context.CancelFunc
	nodes   map[int]string
}

func (j Job) newRelay(ctx context.Context, answers *lines) *relay {
	r := &relay{job: j, answers: answers, recalls: map[int]context.CancelFunc{}, nodes: map[int]string{}}
	r.ctx, r.cancel = context.WithCancel(ctx)
	return r
}

func (r *relay) start(batch numberedBatch) {
	ctx, cancel := context.WithCancel(r.ctx)
	r.mu.Lock()
	defer r.mu.Unlock()
	r.recalls[batch.Number] = cancel

	j, t := r.job, r.job.task()
	t.Batch, j.Log, j.Progress = batch.Data, j.Log.With("batch", batch.Number), func(compute.Progress) {}
	j.AnswerPiece = nil
	var node string
	j.Started = func(place Place) error {
		j.Log.Info("pieces started", "node", place.Node, "pid", place.PID)
		r.mu.Lock()
		defer r.mu.Unlock()
		node, r.nodes[batch.Number] = place.Node, place.Node
		return nil
	}
	r.running.Go(func() {
		answer, err := j.runWithRetries(ctx, t)
		if err == nil {
			j.Log.Info("pieces finished", "node", node)
		} else if ctx.Err() == nil {
			j.Log.Warn("pieces were handed back", "cause", err)
		}
		r.recall(batch.Number)
		// This blocks until the worker reads it or is waited for, so close must not wait for it.
		go func() { _ = r.answers.send(numberedBatch{batch.Number, answer}) }()
	})
}

func (r *relay) recall(number int) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if cancel := r.recalls[number]; cancel != nil {
		cancel()
	}
	delete(r.recalls, number)
	delete(r.nodes, number)
}

// describe adds to a worker's progress where its batches are running.
func (r *relay) describe(p compute.Progress) compute.Progress {
	r.mu.Lock()
	defer r.mu.Unlock()
	if nodes := slices.Compact(slices.Sorted(maps.Values(r.nodes))); len(nodes) > 0 {
		p.Stage += fmt.Sprintf(" (with pieces on %s)", strings.Join(nodes, ", "))
	}
	return p
}

// close recalls every batch and waits for its worker to end.
func (r *relay) close() {
	r.cancel()
	r.running.Wait()
}
