package web

import (
	"context"
	"encoding/json"
	"errors"
	"iter"
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/paging"
	"github.com/fiberlift/fiberlift/store"
	"github.com/fiberlift/fiberlift/web/templates"
)

// result returns a finished result as it is stored: without its long lists of moves.
func (s *Server) result(ctx context.Context, id string) (*templates.Result, error) {
	stored, err := s.store.Result(ctx, id)
	switch {
	case err != nil:
		return nil, err
	case stored.Status == store.Failed:
		return nil, failureError(stored.Failure)
	case stored.Status != store.Done:
		return nil, echo.NewHTTPError(http.StatusConflict, "This computation is "+string(stored.Status)+".")
	}
	r := &templates.Result{ID: id}
	return r, json.Unmarshal(stored.Body, &r.Result)
}

func failureError(f store.Failure) error {
	return &compute.InputError{Field: f.Field, Message: f.Message}
}

// maxWholeEntries bounds the moves that the server holds at once for one answer.
const maxWholeEntries = 30_000_000

// wholeResult returns a result as it was computed: with every list of moves that is within the request's max_moves.
func (s *Server) wholeResult(ctx context.Context, id string) (*compute.Result, error) {
	r, err := s.result(ctx, id)
	if err != nil {
		return nil, err
	}
	limit := compute.NewInt(compute.DefaultMaxMoves)
	if r.Request.MaxMoves != nil {
		limit = compute.NewInt(int64(*r.Request.MaxMoves))
	}
	entries := 0.0
	for path, part := range paging.Parts(r.Result) {
		if part.MoveSet == nil || part.Moves != nil || part.Count.Cmp(limit) > 0 {
			continue
		}
		count, _ := part.Count.Int64()
		if entries += float64(count) * float64(part.Length); entries > maxWholeEntries {
			return nil, &compute.LimitError{Message: "The moves are too many for one JSON value. Download them from the permalink, or lower max_moves."}
		}
		if part.Moves, err = s.someMoves(ctx, id, path, part.MoveSet, 0, int(count)); err != nil {
			return nil, err
		}
	}
	return r.Result, nil
}

// storedMoves yields the moves of a part from an index on. It yields store.ErrNotFound if only their orbits are stored.
func (s *Server) storedMoves(ctx context.Context, id, path string, set *compute.MoveSet, from int) iter.Seq2[compute.Vector, error] {
	return paging.Moves(set, from, func(index int) (paging.Page, error) {
		page, err := s.store.MovePage(ctx, id, path, index)
		return paging.Page(page), err
	})
}

// someMoves returns up to n moves of a part from an index on, or nil if only their orbits are stored.
func (s *Server) someMoves(ctx context.Context, id, path string, set *compute.MoveSet, from, n int) (compute.Matrix, error) {
	moves := compute.Matrix{}
	for move, err := range s.storedMoves(ctx, id, path, set, from) {
		if errors.Is(err, store.ErrNotFound) {
			return nil, nil
		} else if err != nil {
			return nil, err
		}
		if moves = append(moves, move); len(moves) >= n {
			break
		}
	}
	return moves, nil
}
