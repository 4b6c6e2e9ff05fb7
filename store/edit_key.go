package store

import (
	"context"
	"crypto/sha256"
	"database/sql"
)

// Keys are long and random, so a fast hash without salt protects them as well as a slow one would.
func hashKey(key string) []byte {
	sum := sha256.Sum256([]byte(key))
	return sum[:]
}

// AddKey lets whoever shows key own a notebook. Only the key's hash is kept.
func (s *Store) AddKey(ctx context.Context, id, key string) error {
	return s.grow(ctx, func(tx *sql.Tx) error { return addKey(ctx, tx, id, key) })
}

func addKey(ctx context.Context, db executor, id, key string) error {
	return change(ctx, db, nil, `INSERT OR IGNORE INTO edit_keys (key_hash, notebook_id) VALUES (?, ?)`, hashKey(key), id)
}

// Owns reports whether key owns a notebook, even a deleted one.
func (s *Store) Owns(ctx context.Context, id, key string) (owns bool, err error) {
	err = s.readers.QueryRowContext(ctx, `SELECT EXISTS (SELECT 1 FROM edit_keys WHERE key_hash = ? AND notebook_id = ?)`,
		hashKey(key), id).Scan(&owns)
	return owns, err
}

// KeepOnlyKey revokes every other key of a notebook.
func (s *Store) KeepOnlyKey(ctx context.Context, id, key string) error {
	return change(ctx, s.writer, nil, `DELETE FROM edit_keys WHERE notebook_id = ? AND key_hash != ?`, id, hashKey(key))
}
