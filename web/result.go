package web

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"net/http"

	"github.com/labstack/echo/v4"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/digits"
	"github.com/fiberlift/fiberlift/internal/paging"
	"github.com/fiberlift/fiberlift/store"
	"github.com/fiberlift/fiberlift/web/templates"
)

// result returns a finished result as it is stored: without its long lists of moves.
func (s *Server) result(ctx context.Context, id string) (*templates.Result, error) {
	stored, err := s.store.Result(ctx, id)
	if err != nil {
		return nil, err
	}
	return readResult(stored)
}

func readResult(stored store.Result) (*templates.Result, error) {
	switch {
	case stored.Status == store.Failed:
		return nil, failureError(stored.Failure)
	case stored.Status != store.Done:
		return nil, echo.NewHTTPError(http.StatusConflict, "This computation is "+string(stored.Status)+".")
	}
	r := &templates.Result{ID: stored.ID}
	err := json.Unmarshal(stored.Body, &r.Result)
	return r, err
}

func failureError(f store.Failure) error {
	return &compute.InputError{Field: f.Field, Message: f.Message}
}

// maxWholeEntries bounds the moves that a step or a later cell takes from a result.
const maxWholeEntries = 30_000_000

// wholeResult returns a result as it was computed: with every list of moves that is within the request's max_moves.
func (s *Server) wholeResult(ctx context.Context, id string) (*compute.Result, error) {
	r, err := s.result(ctx, id)
	if err != nil {
		return nil, err
	}
	entries := 0.0
	for path, part := range pagedParts(r.Result) {
		count, _ := part.Count.Int64()
		entries += float64(count) * float64(part.Length)
		if entries > maxWholeEntries {
			return nil, &compute.LimitError{Message: fmt.Sprintf("The moves have more than %s entries, which is the limit for passing them on. "+
				"Download them from the permalink.", digits.Grouped(maxWholeEntries))}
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
		moves = append(moves, move)
		if len(moves) >= n {
			break
		}
	}
	return moves, nil
}
