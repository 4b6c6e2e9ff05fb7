package store

import (
	"context"
	"database/sql"
	"errors"
	"os"
)

// ErrQuota means that a change was not made because it would take the database past its quota.
var ErrQuota = errors.New("the database has reached its quota")

// SetQuota bounds the bytes that results and notebooks take; 0 means no bound. Changes that add nothing still go through.
func (s *Store) SetQuota(bytes int64) { s.quota.Store(bytes) }

const selectUsed = `SELECT (page_count - freelist_count) * page_size FROM pragma_page_count, pragma_freelist_count, pragma_page_size`

// checkQuota returns ErrQuota unless the database, as tx has it, leaves so many bytes to spare.
func (s *Store) checkQuota(ctx context.Context, tx *sql.Tx, spare int64) error {
	quota := s.quota.Load()
	if quota == 0 {
		return nil
	}
	var used int64
	if err := tx.QueryRowContext(ctx, selectUsed).Scan(&used); err != nil {
		return err
	}
	if used+spare > quota {
		return ErrQuota
	}
	return nil
}

// grow runs steps in one transaction, which is undone if it ends past the quota.
func (s *Store) grow(ctx context.Context, steps func(*sql.Tx) error) error {
	return s.transact(ctx, func(tx *sql.Tx) error {
		if err := steps(tx); err != nil {
			return err
		}
		return s.checkQuota(ctx, tx, 0)
	})
}

// leastRoom is enough for a small request and its result.
const leastRoom = 128 << 10

// CheckRoom returns the error that a small change would meet: one for which [Full] or [Busy] holds, ErrQuota, or nil.
func (s *Store) CheckRoom(ctx context.Context) error {
	// SQLite writes over its old log for a while after the disk has filled, so a new file is tried as well.
	probe := s.path + "-probe"
	err := os.WriteFile(probe, make([]byte, leastRoom), 0o600)
	_ = os.Remove(probe) // Another check may have removed it.
	if err != nil {
		return err
	}
	return s.transact(ctx, func(tx *sql.Tx) error {
		// This writes a page and changes nothing.
		if _, err := tx.ExecContext(ctx, `PRAGMA user_version = 0`); err != nil {
			return err
		}
		return s.checkQuota(ctx, tx, leastRoom)
	})
}

// Compact gives the room of what was removed back to the disk. Changes wait meanwhile, and it needs free room of up to
// twice the size of what is kept.
func (s *Store) Compact(ctx context.Context) error {
	_, err := s.writer.ExecContext(ctx, `VACUUM; PRAGMA wal_checkpoint(TRUNCATE)`)
	return err
}
