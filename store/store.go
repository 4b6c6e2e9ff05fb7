// Package store keeps notebooks, cells and results in one SQLite file. It knows nothing of mathematics:
// requests, results and the content of cells are bytes to it.
package store

import (
	"context"
	"crypto/rand"
	"database/sql"
	"errors"
	"strings"
	"sync/atomic"
	"syscall"

	"github.com/mattn/go-sqlite3"
)

var (
	// ErrNotFound means that there is no such result, notebook or cell, or that it was deleted.
	ErrNotFound = errors.New("not found")
	// ErrConflict means that someone else changed a thing since the caller read it.
	ErrConflict = errors.New("changed by someone else")
)

// Full reports whether err says that the disk, or the user's share of it, has no room. The change was then not made.
func Full(err error) bool {
	if failure, ok := errors.AsType[sqlite3.Error](err); ok {
		if failure.Code == sqlite3.ErrFull {
			return true
		}
		err = failure.SystemErrno
	}
	return errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT) || errors.Is(err, syscall.EFBIG)
}

// Busy reports whether err says that another process held the database for too long. The change was then not made.
func Busy(err error) bool {
	failure, ok := errors.AsType[sqlite3.Error](err)
	return ok && (failure.Code == sqlite3.ErrBusy || failure.Code == sqlite3.ErrLocked)
}

// Store is an open database. It is safe for concurrent use.
type Store struct {
	// SQLite takes one writer at a time, so writers queue for one connection while readers go side by side.
	writer, readers *sql.DB
	lock            *sql.DB
	quota           atomic.Int64
	path            string
}

// Ping reports whether the database answers.
func (s *Store) Ping(ctx context.Context) error { return s.readers.PingContext(ctx) }

// newID returns 100 random bits as 20 characters that survive being printed and typed.
func newID() string { return strings.ToLower(rand.Text()[:20]) }

func (s *Store) transact(ctx context.Context, steps func(*sql.Tx) error) error {
	tx, err := s.writer.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	defer tx.Rollback() //nolint:errcheck // It fails only after a commit.
	if err := steps(tx); err != nil {
		return err
	}
	return tx.Commit()
}

// list runs a query, and scans each row into the places that fields names.
func list[T any](ctx context.Context, s *Store, fields func(*T) []any, query string, args ...any) ([]T, error) {
	rows, err := s.readers.QueryContext(ctx, query, args...)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var items []T
	for rows.Next() {
		var item T
		if err := rows.Scan(fields(&item)...); err != nil {
			return nil, err
		}
		items = append(items, item)
	}
	return items, rows.Err()
}

// found turns the absence of a row into ErrNotFound.
func found(err error) error {
	if errors.Is(err, sql.ErrNoRows) {
		return ErrNotFound
	}
	return err
}

type executor interface {
	ExecContext(ctx context.Context, query string, args ...any) (sql.Result, error)
}

// change runs a statement that must change a row, and returns unchanged if it does not.
func change(ctx context.Context, db executor, unchanged error, query string, args ...any) error {
	outcome, err := db.ExecContext(ctx, query, args...)
	if err != nil {
		return err
	}
	if n, err := outcome.RowsAffected(); err != nil || n > 0 {
		return err
	}
	return unchanged
}
