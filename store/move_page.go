package store

import (
	"context"
	"database/sql"
)

// MovePage is a run of the moves of a result, kept apart from its body.
type MovePage struct {
	// Part names the set of moves within the result, and First counts the moves of that set before this page.
	Part  string `json:"part"`
	First int    `json:"first"`
	Moves []byte `json:"moves"`
}

// AddMovePage adds a page to a running result.
func (s *Store) AddMovePage(ctx context.Context, id string, page MovePage) error {
	return s.grow(ctx, func(tx *sql.Tx) error {
		return change(ctx, tx, nil, `INSERT INTO move_pages (result_id, part, first, moves)
			SELECT id, ?, ?, ? FROM results WHERE id = ? AND status = 'running'`, page.Part, page.First, page.Moves, id)
	})
}

// MovePage returns the last page of a part that starts at or before the move with this index, counted from 0.
func (s *Store) MovePage(ctx context.Context, id, part string, index int) (MovePage, error) {
	page := MovePage{Part: part}
	err := s.readers.QueryRowContext(ctx, `SELECT first, moves FROM move_pages
		WHERE result_id = ? AND part = ? AND first <= ? ORDER BY first DESC LIMIT 1`, id, part, index).Scan(&page.First, &page.Moves)
	return page, found(err)
}

func dropMovePages(ctx context.Context, tx *sql.Tx, id string) error {
	return change(ctx, tx, nil, `DELETE FROM move_pages WHERE result_id = ?`, id)
}
