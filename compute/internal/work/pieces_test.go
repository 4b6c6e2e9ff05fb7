package work

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

// fakeCluster runs a batch in this process, after before has had its say.
type fakeCluster struct {
	slots    int
	patience time.Duration
	before   func(context.Context) error
	batches  atomic.Int64
}

func (c *fakeCluster) Slots() int              { return cmp.Or(c.slots, 3) }
func (c *fakeCluster) Patience() time.Duration { return c.patience }

func (c *fakeCluster) Compute(ctx context.Context, batch []byte) ([]byte, error) {
	c.batches.Add(1)
	if c.before != nil {
		if err := c.before(ctx); err != nil {
			return nil, err
		}
	}
	return RunBatch(ctx, batch, Options{})
}

type multiples struct {
	Factor, FailAt int
	// here is nil on the cluster.
	here func(ctx context.Context, i int) error
}

var errPiece = errors.New("a piece failed")

var multiply = NewPieces("test", func(ctx context.Context, job multiples, i int, _ Options) (int, error) {
	if job.here != nil {
		if err := job.here(ctx, i); err != nil {
			return 0, err
		}
	}
	if i == job.FailAt {
		return 0, errPiece
	}
	return i * job.Factor, nil
})

func TestPiecesGiveTheSameWhateverTheClusterDoes(t *testing.T) {
	want := make([]int, 100)
	for i := range want {
		want[i] = 3 * i
	}
	hang := func(ctx context.Context) error { <-ctx.Done(); return ctx.Err() }
	for name, test := range map[string]struct {
		cluster *fakeCluster
		here    func(context.Context, int) error
	}{
		"takes all":  {&fakeCluster{}, func(context.Context, int) error { return errors.New("not to be computed here") }},
		"races":      {&fakeCluster{patience: 1}, nil},
		"is broken":  {&fakeCluster{before: func(context.Context) error { return errors.New("no nodes") }}, nil},
		"never ends": {&fakeCluster{patience: 1, before: hang}, nil},
	} {
		got, err := multiply.Each(t.Context(), Options{Cluster: test.cluster}, multiples{3, -1, test.here}, 100)
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("a cluster that %s: %v, %v", name, got, err)
		}
	}
}

func TestTheClusterOvertakesASlowPiece(t *testing.T) {
	sent, caughtUp := make(chan struct{}), make(chan struct{})
	// One slot takes the last piece and no other, whichever side starts first.
	cluster := &fakeCluster{slots: 1, patience: 1, before: func(context.Context) error {
		close(sent)
		<-caughtUp
		return nil
	}}
	got, err := multiply.Each(t.Context(), Options{Threads: 1, Cluster: cluster}, multiples{5, -1, func(ctx context.Context, i int) error {
		if i == 0 {
			<-sent
			return nil
		}
		close(caughtUp)
		<-ctx.Done()
		return ctx.Err()
	}}, 2)
	if err != nil || !slices.Equal(got, []int{0, 5}) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestAnErrorOnTheClusterIsFoundAgainHere(t *testing.T) {
	if _, err := multiply.Each(t.Context(), Options{Cluster: &fakeCluster{}}, multiples{FailAt: 7}, 10); !errors.Is(err, errPiece) {
		t.Errorf("got %v", err)
	}
}

type memory struct{ states sync.Map }

func (*memory) Interval() time.Duration { return 0 }

func (m *memory) Save(key string, state []byte) error {
	m.states.Store(key, state)
	return nil
}

func (m *memory) Load(key string) ([]byte, error) {
	state, _ := m.states.Load(key)
	data, _ := state.([]byte)
	return data, nil
}

func TestFinishedPiecesOutliveTheirRun(t *testing.T) {
	o := Options{Threads: 1, Checkpoints: &memory{}}
	run := func(factor, killAt int) (outs, computed []int) {
		outs, _ = multiply.Each(t.Context(), o, multiples{factor, -1, func(_ context.Context, i int) error {
			if i >= killAt {
				return errPiece
			}
			computed = append(computed, i)
			return nil
		}}, 5)
		return outs, computed
	}
	run(3, 3)
	if outs, computed := run(3, 5); !slices.Equal(outs, []int{0, 3, 6, 9, 12}) || !slices.Equal(computed, []int{3, 4}) {
		t.Errorf("the second run computed the pieces %v, and gave %v", computed, outs)
	}
	if outs, _ := run(2, 5); !slices.Equal(outs, []int{0, 2, 4, 6, 8}) {
		t.Errorf("another job gave %v", outs)
	}
	cluster := &fakeCluster{}
	o.Cluster = cluster
	if outs, _ := run(3, 0); len(outs) != 5 || cluster.batches.Load() != 0 {
		t.Errorf("a finished job gave %v, and sent %d batches", outs, cluster.batches.Load())
	}
}

func TestSmallWorkIsNotSent(t *testing.T) {
	cluster := &fakeCluster{patience: time.Hour}
	if _, err := multiply.Each(t.Context(), Options{Cluster: cluster}, multiples{FailAt: -1}, 1000); err != nil || cluster.batches.Load() != 0 {
		t.Errorf("%d batches were sent: %v", cluster.batches.Load(), err)
	}
	// At 600 pieces an hour, 400 are not worth an hour's patience, and a share of 4,400 has at least 600.
	for n, want := range map[int]bool{1000: false, 5000: true} {
		s := newSharing(n)
		s.start, s.low, s.finished = time.Now().Add(-time.Hour), 600, 600
		if from, to, ok := s.take(8, time.Hour); ok != want || ok && (to != n || to-from < 550) {
			t.Errorf("of %d pieces, %d to %d were taken: %v", n, from, to, ok)
		}
	}
}
