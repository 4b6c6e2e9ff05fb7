//go:build linux

package main

import (
	"bytes"
	"database/sql"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// run runs the program to its end, and returns what it wrote.
func run(t *testing.T, status int, args ...string) string {
	t.Helper()
	command := program(args...)
	out, _ := command.CombinedOutput()
	if got := command.ProcessState.ExitCode(); got != status {
		t.Fatalf("%v: exit status %d, want %d: %s", args, got, status, out)
	}
	return string(out)
}

func TestBackupAndRestoreWhileServing(t *testing.T) {
	unlessShort(t)
	s := newServer(t)
	c, old, long := s.newCell("text"), s.submit(small(0)), s.submit(endless(0))
	result := s.done(old)
	_, _ = c.write(1, "before the backup")
	backup := filepath.Join(t.TempDir(), "a backup?.db")
	run(t, 0, "--db", s.db, "backup", backup)
	contains(t, run(t, 1, "--db", s.db, "backup", backup), "exists already")

	_, _ = c.write(2, "after the backup")
	s.expect(200, "POST", results+"/"+long+"/cancel", "")
	later := s.submit(small(1))
	s.done(later)
	words := strings.Fields(run(t, 0, "restore", backup, "--db", s.db))
	contains(t, c.exported(), "before the backup")
	s.expect(404, "GET", "/r/"+later, "")
	eventually(t, "the job that was running at the backup runs again", func() bool {
		started := s.find("job started")
		return started[len(started)-1].Result == long
	})
	if s.done(old) != result {
		t.Error("a restored result has changed")
	}

	// What the restore replaced can itself be restored, here over a database that is ruined.
	s.stop(syscall.SIGTERM)
	if err := os.WriteFile(s.db, bytes.Repeat([]byte("ruin"), 5000), 0o600); err != nil {
		t.Fatal(err)
	}
	run(t, 0, "restore", words[len(words)-1], "--db", s.db)
	s.start()
	contains(t, c.exported(), "after the backup")
	s.done(later)
}

func TestDatabasesThatAreNotOursToChangeAreLeftAlone(t *testing.T) {
	unlessShort(t)
	s := newServer(t)
	id := s.submit(small(0))
	s.done(id)
	contains(t, run(t, 1, "--db", s.db, "--addr=127.0.0.1:0"), "another Fiberlift server is using it")

	folder := t.TempDir()
	newer, foreign, text := filepath.Join(folder, "newer"), filepath.Join(folder, "foreign"), filepath.Join(folder, "text")
	run(t, 0, "--db", s.db, "backup", newer)
	for path, statement := range map[string]string{
		newer:   `PRAGMA journal_mode = WAL; INSERT INTO goose_db_version (version_id, is_applied) VALUES (9999, 1)`,
		foreign: `CREATE TABLE recipes (name)`,
	} {
		db, _ := sql.Open("sqlite3", path)
		if _, err := db.Exec(statement); err != nil || db.Close() != nil {
			t.Fatal(err)
		}
	}
	_ = os.WriteFile(text, []byte(strings.Repeat("1 2 3\n", 100)), 0o600)
	for path, want := range map[string]string{newer: "a newer Fiberlift", foreign: "some other program", text: "not a database"} {
		before, _ := os.ReadFile(path)
		contains(t, run(t, 1, "--db", path, "--addr=127.0.0.1:0"), want)
		contains(t, run(t, 1, "--db", s.db, "restore", path), want)
		if after, _ := os.ReadFile(path); !bytes.Equal(before, after) {
			t.Errorf("%s was changed", path)
		}
	}
	if files, _ := os.ReadDir(folder); len(files) != 3 {
		t.Errorf("files were left beside the databases: %v", files)
	}
	s.done(id)
}

func TestUsage(t *testing.T) {
	unlessShort(t)
	contains(t, run(t, 0, "--version"), ", engine ")
	for flag, want := range map[string]string{
		"--url=example.edu/x": "is not an address", "--token=short": "could be guessed", "--memory-limit=4": "with a unit",
		"--workers=0": "at least 1", "--slurm-options=-pshort": "needs --slurm",
	} {
		contains(t, run(t, 2, flag, "--db", filepath.Join(t.TempDir(), "unused")), want)
	}
}
