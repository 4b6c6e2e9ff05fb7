package store

import (
	"context"
	"database/sql"
)

// A holder's name may be an address or a key, so it is hashed, and differently for each result.
func hashHolder(id, holder string) []byte { return hashKey(id + "\n" + holder) }

func hold(ctx context.Context, tx *sql.Tx, id, holder string) error {
	if holder == "" {
		return change(ctx, tx, nil, `UPDATE results SET held = 1 WHERE id = ? AND `+unfinished, id)
	}
	return change(ctx, tx, nil, `INSERT OR IGNORE INTO holds (result_id, holder) SELECT id, ? FROM results WHERE id = ? AND `+unfinished,
		hashHolder(id, holder), id)
}

// Release withdraws the hold that submissions without a holder put on a result.
func (s *Store) Release(ctx context.Context, id string) error {
	return change(ctx, s.writer, nil, `UPDATE results SET held = 0 WHERE id = ? AND held AND `+unfinished, id)
}

// ReleaseHolder withdraws the hold of one holder on a result, and leaves those of others.
func (s *Store) ReleaseHolder(ctx context.Context, id, holder string) error {
	return change(ctx, s.writer, nil, `DELETE FROM holds WHERE result_id = ? AND holder = ?`, id, hashHolder(id, holder))
}

// Holds reports whether a holder waits for a result.
func (s *Store) Holds(ctx context.Context, id, holder string) (holds bool, err error) {
	err = s.readers.QueryRowContext(ctx, `SELECT EXISTS (SELECT 1 FROM holds WHERE result_id = ? AND holder = ?)`,
		id, hashHolder(id, holder)).Scan(&holds)
	return holds, err
}

func dropHolds(ctx context.Context, tx *sql.Tx, id string) error {
	return change(ctx, tx, nil, `DELETE FROM holds WHERE result_id = ?`, id)
}

// CancelUnwanted cancels an unfinished result unless it is held or a cell points at it.
func (s *Store) CancelUnwanted(ctx context.Context, id string) error {
	return s.giveUp(ctx, id, Cancelled, Failure{}, `NOT held AND NOT EXISTS (SELECT 1 FROM holds WHERE result_id = results.id) AND NOT EXISTS (
		SELECT 1 FROM cells JOIN notebooks ON notebooks.id = notebook_id
		WHERE result_id = results.id AND cells.deleted_at IS NULL AND notebooks.deleted_at IS NULL)`)
}
