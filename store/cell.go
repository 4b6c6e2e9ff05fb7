package store

import (
	"context"
	"database/sql"
	"errors"
)

// Cell is what a user typed into one cell of a notebook, with its last run.
type Cell struct {
	// ID is unique within the notebook.
	ID      string
	Content []byte
	// Version rises with each change of Content.
	Version int
	// Pending means that the cell is to be run as soon as the cells that it uses are done.
	Pending bool
	Run
	// Status is that of the run's result, or empty if there is none.
	Status Status
}

// Run is the outcome of running a cell: a result, which may be unfinished, or a failure.
type Run struct {
	// Stamp identifies the input that was run.
	Stamp    string
	ResultID string
	Failure  Failure
}

// Cells lists the cells of a notebook in order. The failure of a cell's result counts as the cell's own.
func (s *Store) Cells(ctx context.Context, notebook string) ([]Cell, error) {
	fields := func(c *Cell) []any {
		return []any{&c.ID, &c.Content, &c.Version, &c.Pending, &c.Stamp, &c.ResultID, &c.Status, &c.Failure.Message, &c.Failure.Field}
	}
	return list(ctx, s, fields, `
		SELECT c.id, content, version, pending, stamp, coalesce(r.id, ''), coalesce(r.status, ''),
			coalesce(r.error, c.error), coalesce(r.error_field, c.error_field)
		FROM cells c LEFT JOIN results r ON r.id = result_id
		WHERE notebook_id = ? AND deleted_at IS NULL ORDER BY position`, notebook)
}

func insertCell(ctx context.Context, tx *sql.Tx, notebook string, position int, c Cell) error {
	_, err := tx.ExecContext(ctx, `INSERT INTO cells (notebook_id, id, position, content, pending, stamp, result_id, error, error_field)
		VALUES (?, ?, ?, ?, ?, ?, nullif(?, ''), ?, ?)`,
		notebook, c.ID, position, c.Content, c.Pending, c.Stamp, c.ResultID, c.Failure.Message, c.Failure.Field)
	return err
}

// AddCell puts a cell after the one with the id after, or last if there is no such cell.
func (s *Store) AddCell(ctx context.Context, notebook, after string, cell Cell) error {
	return s.edit(ctx, notebook, func(tx *sql.Tx) error {
		var position int
		if err := tx.QueryRowContext(ctx, `SELECT 1 + coalesce(max(position) FILTER (WHERE id = ?), max(position), 0)
			FROM cells WHERE notebook_id = ?`, after, notebook).Scan(&position); err != nil {
			return err
		}
		if _, err := tx.ExecContext(ctx, `UPDATE cells SET position = position + 1 WHERE notebook_id = ? AND position >= ?`,
			notebook, position); err != nil {
			return err
		}
		if err := insertCell(ctx, tx, notebook, position, cell); err != nil {
			return err
		}
		return s.checkQuota(ctx, tx, 0)
	})
}

// SaveCell replaces the content of a cell and raises its version by one.
// It returns ErrConflict if the cell is no longer at this version, or is deleted.
func (s *Store) SaveCell(ctx context.Context, notebook, id string, version int, content []byte) error {
	return s.edit(ctx, notebook, func(tx *sql.Tx) error {
		var was int
		err := tx.QueryRowContext(ctx, `SELECT length(content) FROM cells
			WHERE notebook_id = ? AND id = ? AND version = ? AND deleted_at IS NULL`, notebook, id, version).Scan(&was)
		if errors.Is(err, sql.ErrNoRows) {
			return ErrConflict
		} else if err != nil {
			return err
		}
		err = change(ctx, tx, nil, `UPDATE cells SET content = ?, version = version + 1 WHERE notebook_id = ? AND id = ?`, content, notebook, id)
		if err != nil || len(content) <= was {
			return err
		}
		return s.checkQuota(ctx, tx, 0)
	})
}

// MoveCell swaps a cell with the one above or below it. At the end of the list it does nothing.
func (s *Store) MoveCell(ctx context.Context, notebook, id string, down bool) error {
	direction := -1
	if down {
		direction = 1
	}
	return s.edit(ctx, notebook, func(tx *sql.Tx) error {
		var from, to int
		err := tx.QueryRowContext(ctx, `SELECT a.position, b.position FROM cells a JOIN cells b USING (notebook_id)
			WHERE notebook_id = ?1 AND a.id = ?2 AND b.deleted_at IS NULL AND (b.position - a.position) * ?3 > 0
			ORDER BY b.position * ?3 LIMIT 1`, notebook, id, direction).Scan(&from, &to)
		if errors.Is(err, sql.ErrNoRows) {
			return nil
		} else if err != nil {
			return err
		}
		return change(ctx, tx, nil, `UPDATE cells SET position = ?1 + ?2 - position WHERE notebook_id = ?3 AND position IN (?1, ?2)`,
			from, to, notebook)
	})
}

// DeleteCell hides a cell until RestoreCell. It returns ErrConflict if the cell is no longer at this version.
func (s *Store) DeleteCell(ctx context.Context, notebook, id string, version int) error {
	return s.edit(ctx, notebook, func(tx *sql.Tx) error {
		return change(ctx, tx, ErrConflict, `UPDATE cells SET deleted_at = unixepoch(), pending = 0
			WHERE notebook_id = ? AND id = ? AND version = ?`, notebook, id, version)
	})
}

// RestoreCell puts a deleted cell back in its place.
func (s *Store) RestoreCell(ctx context.Context, notebook, id string) error {
	return s.edit(ctx, notebook, func(tx *sql.Tx) error {
		return change(ctx, tx, ErrNotFound, `UPDATE cells SET deleted_at = NULL WHERE notebook_id = ? AND id = ?`, notebook, id)
	})
}

// MarkPending marks cells as waiting to be run.
func (s *Store) MarkPending(ctx context.Context, notebook string, ids []string) error {
	return s.edit(ctx, notebook, func(tx *sql.Tx) error {
		for _, id := range ids {
			if err := change(ctx, tx, nil, `UPDATE cells SET pending = 1 WHERE notebook_id = ? AND id = ?`, notebook, id); err != nil {
				return err
			}
		}
		return nil
	})
}

// SetRun records the Run of a cell, which then is no longer pending.
// It does nothing if the cell has been saved since it was read, for then the run may be of the wrong input.
func (s *Store) SetRun(ctx context.Context, notebook string, c Cell) error {
	return change(ctx, s.writer, nil, `UPDATE cells SET pending = 0, stamp = ?, result_id = nullif(?, ''), error = ?, error_field = ?
		WHERE notebook_id = ? AND id = ? AND version = ?`, c.Stamp, c.ResultID, c.Failure.Message, c.Failure.Field, notebook, c.ID, c.Version)
}

// CellBytes returns the size of the content of the cells that [Store.Cells] would read.
func (s *Store) CellBytes(ctx context.Context, notebook string) (size int, err error) {
	err = s.readers.QueryRowContext(ctx, `SELECT coalesce(sum(length(content)), 0) FROM cells WHERE notebook_id = ? AND deleted_at IS NULL`,
		notebook).Scan(&size)
	return size, err
}
