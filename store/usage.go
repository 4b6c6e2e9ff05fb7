package store

import (
	"cmp"
	"context"
	"slices"
	"time"
)

// Usage says what takes the space of a database.
type Usage struct {
	// Used is what counts towards the quota. Free is room within the file that new data takes first.
	Used, Free int64
	// Results and Notebooks list all of each, the largest first. Deleted notebooks count until they are purged.
	Results, Notebooks []Item
}

// Item is a result or a notebook with the bytes that it holds.
type Item struct {
	ID string
	// Label is the status of a result or the title of a notebook.
	Label string
	Bytes int64

	created int64
}

// Created is the time at which the item was made.
func (i Item) Created() time.Time { return time.Unix(i.created, 0) }

func (i *Item) fields() []any { return []any{&i.ID, &i.Label, &i.created, &i.Bytes} }

const selectResultItems = `SELECT id, status, created_at, length(request) + coalesce(length(body), 0) +
	(SELECT coalesce(sum(length(moves)), 0) FROM move_pages WHERE result_id = results.id) FROM results`

// Usage measures the database.
func (s *Store) Usage(ctx context.Context) (u Usage, err error) {
	if err := s.readers.QueryRowContext(ctx, `SELECT (`+selectUsed+`), freelist_count * page_size FROM pragma_freelist_count, pragma_page_size`).
		Scan(&u.Used, &u.Free); err != nil {
		return u, err
	}
	if u.Results, err = list(ctx, s, (*Item).fields, selectResultItems); err != nil {
		return u, err
	}
	u.Notebooks, err = list(ctx, s, (*Item).fields, `SELECT id, title, created_at,
		(SELECT coalesce(sum(length(content)), 0) FROM cells WHERE notebook_id = notebooks.id) FROM notebooks`)
	largestFirst := func(a, b Item) int { return cmp.Compare(b.Bytes, a.Bytes) }
	slices.SortStableFunc(u.Results, largestFirst)
	slices.SortStableFunc(u.Notebooks, largestFirst)
	return u, err
}
