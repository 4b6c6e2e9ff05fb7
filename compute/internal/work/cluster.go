package work

import (
	"context"
	"sync"
	"time"

	"github.com/fiberlift/fiberlift/compute/run"
)

// Cluster runs batches of pieces on other machines.
type Cluster = run.Cluster

// sharing divides the pieces of a job between this machine, which counts up, and a cluster, which counts down.
type sharing struct {
	start time.Time

	mu sync.Mutex
	// The pieces low ≤ i < high are nobody's yet.
	low, high int
	finished  int
	running   map[int]context.CancelFunc
}

func newSharing(n int) *sharing {
	return &sharing{start: time.Now(), high: n, running: map[int]context.CancelFunc{}}
}

// begin marks piece i as running here, in a context that ends if the cluster finishes it first.
func (s *sharing) begin(ctx context.Context, i int) (_ context.Context, end func()) {
	ctx, cancel := context.WithCancel(ctx)
	s.mu.Lock()
	defer s.mu.Unlock()
	s.low, s.running[i] = max(s.low, i+1), cancel
	return ctx, func() {
		cancel()
		s.mu.Lock()
		defer s.mu.Unlock()
		s.finished++
		delete(s.running, i)
	}
}

// take gives the cluster a share of the free pieces that is worth at least patience, going by the pace so far.
func (s *sharing) take(slots int, patience time.Duration) (from, to int, ok bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	least := 1 + int(float64(s.finished)*patience.Seconds()/max(time.Since(s.start).Seconds(), 1e-9))
	free := s.high - s.low
	if free < least {
		return 0, 0, false
	}
	// Shares shrink towards the end, so that all machines finish at about the same time.
	to = s.high
	s.high -= max(least, free/(4*slots))
	return s.high, to, true
}

// lend calls send for shares of the pieces, from when the cluster's patience has passed until stop is called.
// A slot whose batch fails is given no other, and its pieces are left to this machine.
func (s *sharing) lend(ctx context.Context, cluster Cluster, send func(ctx context.Context, from, to int) error) (stop func()) {
	ctx, cancel := context.WithCancel(ctx)
	var senders sync.WaitGroup
	for range cluster.Slots() {
		senders.Go(func() {
			for ctx.Err() == nil {
				select {
				case <-ctx.Done():
					return
				case <-time.After(time.Until(s.start.Add(cluster.Patience()))):
				}
				from, to, ok := s.take(cluster.Slots(), cluster.Patience())
				if !ok || send(ctx, from, to) != nil {
					return
				}
				s.overtake(from, to)
			}
		})
	}
	if cluster.Patience() == 0 {
		senders.Wait()
	}
	return func() {
		cancel()
		senders.Wait()
	}
}

// overtake stops the pieces from ≤ i < to that are running here.
func (s *sharing) overtake(from, to int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for i, cancel := range s.running {
		if from <= i && i < to {
			cancel()
		}
	}
}
