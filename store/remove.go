package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
)

// ErrRemoved means that the operator has removed a result or notebook. It is also an ErrNotFound.
var ErrRemoved = fmt.Errorf("removed by the operator: %w", ErrNotFound)

// foundOrRemoved is found for a result or notebook.
func (s *Store) foundOrRemoved(ctx context.Context, id string, err error) error {
	if !errors.Is(err, sql.ErrNoRows) {
		return err
	}
	if err := s.readers.QueryRowContext(ctx, `SELECT id FROM removed WHERE id = ?`, id).Scan(&id); err != nil {
		return found(err)
	}
	return ErrRemoved
}

// RemoveResult removes a result for good, and ends its computation. The cells that showed it say so.
func (s *Store) RemoveResult(ctx context.Context, id string) error {
	return s.transact(ctx, func(tx *sql.Tx) error { return removeResult(ctx, tx, id) })
}

func removeResult(ctx context.Context, tx *sql.Tx, id string) error {
	if err := change(ctx, tx, nil, `UPDATE cells SET result_id = NULL, error = 'The operator of this server has removed the result.'
		WHERE result_id = ?`, id); err != nil {
		return err
	}
	if err := dropMovePages(ctx, tx, id); err != nil {
		return err
	}
	return removeRow(ctx, tx, "results", id)
}

// RemoveNotebook removes a notebook or snapshot for good. It returns the ids of the results of its cells, which stay.
func (s *Store) RemoveNotebook(ctx context.Context, id string) (results []string, err error) {
	results, err = list(ctx, s, func(result *string) []any { return []any{result} },
		`SELECT DISTINCT result_id FROM cells WHERE notebook_id = ? AND result_id IS NOT NULL`, id)
	if err != nil {
		return nil, err
	}
	if err := s.transact(ctx, func(tx *sql.Tx) error { return removeRow(ctx, tx, "notebooks", id) }); err != nil {
		return nil, err
	}
	for _, result := range results {
		err = errors.Join(err, s.CancelUnwanted(ctx, result))
	}
	return results, err
}

func removeRow(ctx context.Context, tx *sql.Tx, table, id string) error {
	if err := change(ctx, tx, ErrNotFound, `DELETE FROM `+table+` WHERE id = ?`, id); err != nil {
		return err
	}
	return change(ctx, tx, nil, `INSERT INTO removed (id) VALUES (?)`, id)
}
