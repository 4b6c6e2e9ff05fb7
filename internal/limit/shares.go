package limit

import (
	"context"
	"sync"

	"golang.org/x/sync/semaphore"
)

type visitorKey struct{}

// WithVisitor returns a context whose work counts as one visitor's.
func WithVisitor(ctx context.Context, visitor string) context.Context {
	return context.WithValue(ctx, visitorKey{}, visitor)
}

// Visitor returns the visitor of a context, or "" if it has none.
func Visitor(ctx context.Context) string {
	visitor, _ := ctx.Value(visitorKey{}).(string)
	return visitor
}

// Shares is a semaphore of which no one visitor can hold all.
type Shares struct {
	all  *semaphore.Weighted
	each int64

	mu       sync.Mutex
	visitors map[string]*share
}

type share struct {
	*semaphore.Weighted
	// users counts the calls that hold some of it or wait for it.
	users int
}

// NewShares returns so many units in all, of which a visitor holds at most each.
func NewShares(all, each int64) *Shares {
	return &Shares{all: semaphore.NewWeighted(all), each: each, visitors: map[string]*share{}}
}

// Take waits until the visitor of ctx can have n units. They are given back by the first call of release.
func (s *Shares) Take(ctx context.Context, n int64) (release func(), err error) {
	visitor := Visitor(ctx)
	own := s.enter(visitor)
	if err := own.Acquire(ctx, n); err != nil {
		s.leave(visitor)
		return nil, err
	}
	releaseOwn := func() {
		own.Release(n)
		s.leave(visitor)
	}
	if err := s.all.Acquire(ctx, n); err != nil {
		releaseOwn()
		return nil, err
	}
	return sync.OnceFunc(func() {
		s.all.Release(n)
		releaseOwn()
	}), nil
}

func (s *Shares) enter(visitor string) *share {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.visitors[visitor] == nil {
		s.visitors[visitor] = &share{Weighted: semaphore.NewWeighted(s.each)}
	}
	s.visitors[visitor].users++
	return s.visitors[visitor]
}

func (s *Shares) leave(visitor string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.visitors[visitor].users--
	if s.visitors[visitor].users == 0 {
		delete(s.visitors, visitor)
	}
}
