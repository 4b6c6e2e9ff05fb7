package store

import (
	"context"
	"database/sql"
	"time"
)

// Notebook is the head of an ordered list of cells.
type Notebook struct {
	ID    string
	Title string
	// Frozen marks a snapshot, which nobody can change.
	Frozen bool

	updated int64
}

// Updated is the time of the last edit.
func (n Notebook) Updated() time.Time { return time.Unix(n.updated, 0) }

func (n *Notebook) fields() []any { return []any{&n.ID, &n.Title, &n.Frozen, &n.updated} }

const selectNotebooks = `SELECT id, title, frozen, updated_at FROM notebooks WHERE deleted_at IS NULL`

// CreateNotebook stores a notebook with its cells under a new id, which it returns. Whoever shows key owns it.
func (s *Store) CreateNotebook(ctx context.Context, n Notebook, cells []Cell, key string) (string, error) {
	id := newID()
	return id, s.grow(ctx, func(tx *sql.Tx) error {
		if _, err := tx.ExecContext(ctx, `INSERT INTO notebooks (id, title, frozen) VALUES (?, ?, ?)`, id, n.Title, n.Frozen); err != nil {
			return err
		}
		for i, cell := range cells {
			if err := insertCell(ctx, tx, id, i+1, cell); err != nil {
				return err
			}
		}
		return addKey(ctx, tx, id, key)
	})
}

// Notebook returns the notebook with this id.
func (s *Store) Notebook(ctx context.Context, id string) (n Notebook, err error) {
	err = s.readers.QueryRowContext(ctx, selectNotebooks+` AND id = ?`, id).Scan(n.fields()...)
	return n, s.foundOrRemoved(ctx, id, err)
}

// Notebooks lists the notebooks that a key owns, the last edited first.
func (s *Store) Notebooks(ctx context.Context, key string) ([]Notebook, error) {
	return list(ctx, s, (*Notebook).fields, selectNotebooks+`
		AND NOT unlisted AND id IN (SELECT notebook_id FROM edit_keys WHERE key_hash = ?) ORDER BY updated_at DESC, rowid DESC`, hashKey(key))
}

// Rename changes the title from was. It returns ErrConflict if someone has made it a third one meanwhile.
func (s *Store) Rename(ctx context.Context, id, was, title string) error {
	return s.edit(ctx, id, func(tx *sql.Tx) error {
		return change(ctx, tx, ErrConflict, `UPDATE notebooks SET title = ?1 WHERE id = ?2 AND title IN (?1, ?3)`, title, id, was)
	})
}

// DeleteNotebook hides a notebook from everyone, until RestoreNotebook. The permalinks of its results stay.
func (s *Store) DeleteNotebook(ctx context.Context, id string) error {
	return change(ctx, s.writer, ErrNotFound, `UPDATE notebooks SET deleted_at = unixepoch() WHERE id = ?`, id)
}

// UnlistNotebook takes a notebook out of what Notebooks lists, until RestoreNotebook. It can still be read.
func (s *Store) UnlistNotebook(ctx context.Context, id string) error {
	return change(ctx, s.writer, ErrNotFound, `UPDATE notebooks SET unlisted = 1 WHERE id = ?`, id)
}

// RestoreNotebook undoes DeleteNotebook and UnlistNotebook.
func (s *Store) RestoreNotebook(ctx context.Context, id string) error {
	return change(ctx, s.writer, ErrNotFound, `UPDATE notebooks SET deleted_at = NULL, unlisted = 0 WHERE id = ?`, id)
}

// edit runs steps in one transaction, if the notebook exists and is not frozen.
func (s *Store) edit(ctx context.Context, id string, steps func(*sql.Tx) error) error {
	return s.transact(ctx, func(tx *sql.Tx) error {
		if err := change(ctx, tx, ErrNotFound,
			`UPDATE notebooks SET updated_at = unixepoch() WHERE id = ? AND NOT frozen AND deleted_at IS NULL`, id); err != nil {
			return err
		}
		return steps(tx)
	})
}
