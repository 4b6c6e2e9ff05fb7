package store

import (
	"context"
	"database/sql"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"

	"github.com/mattn/go-sqlite3"
	"github.com/pressly/goose/v3"
)

//go:embed migrations/*.sql
var migrations embed.FS

var errInUse = errors.New("another Fiberlift server is using it")

// Open opens or creates the database at path and brings its schema up to date. It refuses, without changing it, a
// database that is open already, that a newer version wrote, or that is not Fiberlift's.
func Open(ctx context.Context, path string) (_ *Store, err error) {
	s := &Store{path: path}
	defer func() {
		if err != nil {
			err = errors.Join(fmt.Errorf("database %s: %w", path, err), s.Close())
		}
	}()
	err = createPrivate(path)
	if errors.Is(err, fs.ErrExist) {
		_, err = inspect(ctx, path)
	}
	if err != nil {
		return nil, err
	}
	if s.lock, err = lock(ctx, path); err != nil {
		return nil, err
	}
	s.connect()
	if err := migrate(ctx, s.writer); err != nil {
		return nil, err
	}
	return s, nil
}

func (s *Store) connect() {
	s.writer = connect(s.path, "_journal_mode=WAL&_synchronous=FULL&_txlock=immediate", 1)
	s.readers = connect(s.path, "_query_only=on", 8)
}

// OpenShared opens a database of this version's format for upkeep, whether or not a server is using it.
func OpenShared(ctx context.Context, path string) (*Store, error) {
	if _, err := os.Stat(path); err != nil {
		return nil, err
	}
	version, err := inspect(ctx, path)
	if err != nil {
		return nil, fmt.Errorf("database %s: %w", path, err)
	}
	if version != schemaVersion() {
		return nil, fmt.Errorf("database %s: it has an earlier format; start this version's server once to bring it up to date", path)
	}
	s := &Store{path: path}
	s.connect()
	return s, nil
}

// OpenToRead opens a database that a server has open, for a process that only reads it.
func OpenToRead(path string) *Store {
	db := connect(path, "mode=ro", 1)
	return &Store{writer: db, readers: db, path: path}
}

// Path returns the path that the database was opened by.
func (s *Store) Path() string { return s.path }

// Close closes the database.
func (s *Store) Close() (err error) {
	for _, db := range []*sql.DB{s.readers, s.writer, s.lock} {
		if db != nil {
			err = errors.Join(err, db.Close())
		}
	}
	return err
}

// createPrivate makes an empty file that only its owner can read, and its folder. SQLite would let everyone read it.
func createPrivate(path string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return err
	}
	return file.Close()
}

func connect(path, options string, connections int) *sql.DB {
	// Opening fails only for want of the driver.
	db, _ := sql.Open("sqlite3", "file:"+(&url.URL{Path: path}).EscapedPath()+"?"+options+"&_busy_timeout=10000&_foreign_keys=on")
	db.SetMaxOpenConns(connections)
	db.SetMaxIdleConns(connections)
	return db
}

// connectToRead opens a database so that nothing in it changes and no file is left beside it.
func connectToRead(path string) *sql.DB {
	// The last connection that can write removes the write-ahead log, but first copies it into the database.
	if _, err := os.Stat(path + "-wal"); err == nil {
		return connect(path, "mode=ro", 1)
	}
	return connect(path, "mode=rw", 1)
}

// lock holds an empty database beside the real one, which is a lock on every system and ends with the process.
// It waits a little, for a server that is on its way out.
func lock(ctx context.Context, path string) (*sql.DB, error) {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	db := connect(path+"-lock", "_busy_timeout=500&_journal_mode=OFF", 1)
	_, err := db.ExecContext(ctx, `BEGIN EXCLUSIVE`)
	if failure, ok := errors.AsType[sqlite3.Error](err); ok && failure.Code == sqlite3.ErrBusy {
		err = errInUse
	}
	if err != nil {
		return nil, errors.Join(err, db.Close())
	}
	return db, nil
}

func schema(db *sql.DB) (*goose.Provider, error) {
	files, err := fs.Sub(migrations, "migrations")
	if err != nil {
		return nil, err
	}
	return goose.NewProvider(goose.DialectSQLite3, db, files)
}

// schemaVersion is the number of the last migration. They count from 1.
func schemaVersion() int64 {
	files, _ := migrations.ReadDir("migrations") // The folder is embedded.
	return int64(len(files))
}

func migrate(ctx context.Context, db *sql.DB) error {
	provider, err := schema(db)
	if err == nil {
		_, err = provider.Up(ctx)
	}
	return err
}

// inspect returns the version of a database's schema, 0 if it has none yet, or why this program must leave it alone.
func inspect(ctx context.Context, path string) (version int64, err error) {
	db := connectToRead(path)
	defer db.Close()
	var others, versions, results int
	if err := db.QueryRowContext(ctx, `SELECT count(*) FILTER (WHERE name != ?1), count(*) FILTER (WHERE name = ?1),
		count(*) FILTER (WHERE name = 'results') FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite%'`,
		goose.DefaultTablename).Scan(&others, &versions, &results); err != nil {
		return 0, err
	}
	if versions > 0 {
		if err := db.QueryRowContext(ctx, `SELECT coalesce(max(version_id), 0) FROM `+goose.DefaultTablename).Scan(&version); err != nil {
			return 0, err
		}
	}
	switch known := schemaVersion(); {
	case version > known:
		return 0, fmt.Errorf("a newer Fiberlift wrote it (its schema is version %d, and this program knows %d); it was left as it is", version, known)
	case others > 0 && (version == 0 || results == 0):
		return 0, errors.New("it is some other program's; it was left as it is")
	}
	return version, nil
}
