package store

import (
	"context"
	"database/sql"
	"time"
)

// Purge removes for good the notebooks and cells that were deleted before a time. Their results stay.
func (s *Store) Purge(ctx context.Context, before time.Time) error {
	return s.transact(ctx, func(tx *sql.Tx) error {
		return change(ctx, tx, nil, `DELETE FROM notebooks WHERE deleted_at < ?; DELETE FROM cells WHERE deleted_at < ?`,
			before.Unix(), before.Unix())
	})
}
