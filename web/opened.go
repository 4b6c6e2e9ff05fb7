package web

import (
	"context"
	"time"

	"github.com/fiberlift/fiberlift/store"
)

// noteOpened keeps a result from being pruned. The reader does not wait for that, since the database may be busy or full.
func (s *Server) noteOpened(ctx context.Context, id string) {
	opened, err := s.store.Opened(ctx, id)
	if opened || err != nil {
		return
	}
	_, due := s.opening.LoadOrStore(id, true)
	if !due {
		go s.markOpened(id)
	}
}

func (s *Server) markOpened(id string) {
	err := s.store.MarkOpened(context.Background(), id)
	if store.Full(err) || store.Busy(err) {
		time.AfterFunc(revisit, func() { s.markOpened(id) })
		return
	}
	s.opening.Delete(id)
}
