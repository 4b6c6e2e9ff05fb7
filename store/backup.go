package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"time"

	"github.com/mattn/go-sqlite3"
)

// Backup writes the database at path, as it is at one moment, to a file that does not exist yet.
// A server may be using the database meanwhile. The file appears whole or not at all.
func Backup(ctx context.Context, path, to string) error {
	if _, err := os.Lstat(to); err == nil {
		return fmt.Errorf("%s exists already", to)
	}
	if _, err := os.Stat(path); err != nil {
		return err
	}
	db := connectToRead(path)
	defer db.Close()
	partial := to + ".partial-" + newID()
	if err := createPrivate(partial); err != nil {
		return err
	}
	defer os.Remove(partial)
	// The copy reaches the disk as surely as the connection's own writes would.
	if _, err := db.ExecContext(ctx, `PRAGMA synchronous = FULL; VACUUM INTO ?`, partial); err != nil {
		return fmt.Errorf("copying %s: %w", path, err)
	}
	return renameDurably(partial, to)
}

// renameDurably also syncs the folder, without which a loss of power can undo the renaming.
func renameDurably(from, to string) error {
	if err := os.Rename(from, to); err != nil {
		return err
	}
	if runtime.GOOS == "windows" {
		return nil // It cannot sync a folder.
	}
	folder, err := os.Open(filepath.Dir(to))
	if err != nil {
		return err
	}
	return errors.Join(folder.Sync(), folder.Close())
}

// Restore replaces the database at path by a backup, whether or not a server is using it.
// It returns the file in which it kept what was there, or "" if there was nothing.
func Restore(ctx context.Context, path, from string) (kept string, err error) {
	staged := path + ".restoring-" + newID()
	defer os.Remove(staged)
	if err := stage(ctx, from, staged); err != nil {
		return "", fmt.Errorf("backup %s: %w", from, err)
	}
	kept = path + ".before-restore-" + time.Now().UTC().Format("20060102-150405.000")
	held, err := lock(ctx, path)
	if errors.Is(err, errInUse) {
		return kept, replaceInUse(ctx, path, staged, kept)
	} else if err != nil {
		return "", err
	}
	defer held.Close()
	// Renaming needs nothing of the old database, which may be damaged beyond reading.
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		defer func() { kept = "" }()
	}
	for _, suffix := range []string{"", "-wal", "-shm"} {
		if err := os.Rename(path+suffix, kept+suffix); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return "", err
		}
	}
	return kept, renameDurably(staged, path)
}

// stage copies a backup, checks the copy, and brings its schema up to date.
func stage(ctx context.Context, from, to string) error {
	if err := Backup(ctx, from, to); err != nil {
		return err
	}
	if version, err := inspect(ctx, to); err != nil {
		return err
	} else if version == 0 {
		return errors.New("it is empty")
	}
	db := connect(to, "_synchronous=FULL", 1)
	defer db.Close()
	var verdict string
	if err := db.QueryRowContext(ctx, `PRAGMA integrity_check(1)`).Scan(&verdict); err != nil {
		return err
	} else if verdict != "ok" {
		return fmt.Errorf("it is damaged: %s", verdict)
	}
	if err := migrate(ctx, db); err != nil {
		return err
	}
	// A server may still be running such a job, and must not add its later pages to the backup's earlier ones.
	return change(ctx, db, nil, `UPDATE results SET status = 'queued' WHERE status = 'running'`)
}

// replaceInUse overwrites a database in one transaction, which its server sees like any other.
func replaceInUse(ctx context.Context, path, staged, kept string) error {
	if _, err := inspect(ctx, path); err != nil {
		return fmt.Errorf("database %s: %w", path, err)
	}
	if err := Backup(ctx, path, kept); err != nil {
		return err
	}
	return withDriver(ctx, connect(path, "_synchronous=FULL", 1), func(live *sqlite3.SQLiteConn) error {
		return withDriver(ctx, connectToRead(staged), func(source *sqlite3.SQLiteConn) error {
			transfer, err := live.Backup("main", source, "main")
			if err != nil {
				return err
			}
			// A step gives up, without an error, if the server writes for longer than the connection waits.
			for done := false; !done && err == nil; {
				done, err = transfer.Step(-1)
				if !done && err == nil {
					err = ctx.Err()
				}
			}
			return errors.Join(err, transfer.Finish())
		})
	})
}

// withDriver calls use with a connection of db, and then closes db.
func withDriver(ctx context.Context, db *sql.DB, use func(*sqlite3.SQLiteConn) error) error {
	defer db.Close()
	conn, err := db.Conn(ctx)
	if err != nil {
		return err
	}
	defer conn.Close()
	return conn.Raw(func(driver any) error { return use(driver.(*sqlite3.SQLiteConn)) })
}
