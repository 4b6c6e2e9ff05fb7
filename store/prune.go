package store

import (
	"context"
	"database/sql"
	"errors"
	"regexp"
	"slices"
	"time"
)

// Opened reports whether a result is safe from [Store.Prune] for having been opened.
func (s *Store) Opened(ctx context.Context, id string) (opened bool, err error) {
	err = s.readers.QueryRowContext(ctx, `SELECT NOT EXISTS (SELECT 1 FROM unopened WHERE result_id = ?)`, id).Scan(&opened)
	return opened, err
}

// MarkOpened records that someone has opened a result.
func (s *Store) MarkOpened(ctx context.Context, id string) error {
	return change(ctx, s.writer, nil, `DELETE FROM unopened WHERE result_id = ?`, id)
}

// A deleted cell counts, since it can be restored.
const prunable = `finished_at <= ?1 AND id IN (SELECT result_id FROM unopened WHERE asked_at <= ?1)
	AND NOT EXISTS (SELECT 1 FROM cells WHERE result_id = results.id)`

// Prunable lists the results that were never opened, that were last asked for and finished no later than a time, and
// that no cell shows or links to.
func (s *Store) Prunable(ctx context.Context, until time.Time) ([]Item, error) {
	items, err := list(ctx, s, (*Item).fields, selectResultItems+` WHERE `+prunable, until.Unix())
	if err != nil {
		return nil, err
	}
	linked, err := s.linkedResults(ctx)
	return slices.DeleteFunc(items, func(item Item) bool { return linked[item.ID] }), err
}

var permalink = regexp.MustCompile(`/r/([a-z0-9]{20})`)

func (s *Store) linkedResults(ctx context.Context) (map[string]bool, error) {
	rows, err := s.readers.QueryContext(ctx, `SELECT content FROM cells`)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	linked := map[string]bool{}
	for rows.Next() {
		var content sql.RawBytes
		if err := rows.Scan(&content); err != nil {
			return nil, err
		}
		for _, match := range permalink.FindAllSubmatch(content, -1) {
			linked[string(match[1])] = true
		}
	}
	return linked, rows.Err()
}

// Prune removes the results that [Store.Prunable] lists, and returns them. Each goes in a transaction of its own, so that
// a server is not kept waiting and a nearly full disk is enough.
func (s *Store) Prune(ctx context.Context, until time.Time) (pruned []Item, err error) {
	items, err := s.Prunable(ctx, until)
	if err != nil {
		return nil, err
	}
	for _, item := range items {
		err := s.transact(ctx, func(tx *sql.Tx) error {
			// It may have been opened since it was listed.
			if err := tx.QueryRowContext(ctx, `SELECT id FROM results WHERE `+prunable+` AND id = ?2`, until.Unix(), item.ID).Scan(&item.ID); err != nil {
				return err
			}
			return removeResult(ctx, tx, item.ID)
		})
		if err == nil {
			pruned = append(pruned, item)
		} else if !errors.Is(err, sql.ErrNoRows) {
			return pruned, err
		}
	}
	return pruned, nil
}
