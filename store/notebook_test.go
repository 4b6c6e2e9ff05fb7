package store_test

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fiberlift/fiberlift/store"
)

const ownerKey = "the-owners-secret-key"

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func expect(t *testing.T, err, want error) {
	t.Helper()
	if !errors.Is(err, want) {
		t.Fatalf("got %v, want %v", err, want)
	}
}

// withNotebook opens a database that holds one notebook, with the cells a, b and c.
func withNotebook(t *testing.T, frozen bool) (db *store.Store, path, id string) {
	path = filepath.Join(t.TempDir(), "odd name?#%.db")
	db, err := store.Open(t.Context(), path)
	must(t, err)
	t.Cleanup(func() { _ = db.Close() })
	id, err = db.CreateNotebook(t.Context(), store.Notebook{Title: "First", Frozen: frozen}, []store.Cell{named("a"), named("b"), named("c")}, ownerKey)
	must(t, err)
	return db, path, id
}

func named(id string) store.Cell { return store.Cell{ID: id, Content: []byte(id)} }

func expectContents(t *testing.T, db *store.Store, id, want string) {
	t.Helper()
	cells, err := db.Cells(t.Context(), id)
	must(t, err)
	var got strings.Builder
	for _, cell := range cells {
		got.Write(cell.Content)
	}
	if got.String() != want {
		t.Fatalf("the cells are %q, want %q", got.String(), want)
	}
}

func TestCellsKeepTheirOrderAcrossARestart(t *testing.T) {
	ctx := t.Context()
	db, path, id := withNotebook(t, false)
	must(t, db.AddCell(ctx, id, "a", named("x")))
	must(t, db.AddCell(ctx, id, "", named("z")))
	expectContents(t, db, id, "axbcz")
	must(t, db.DeleteCell(ctx, id, "b", 1))
	must(t, db.MoveCell(ctx, id, "c", false))
	must(t, db.MoveCell(ctx, id, "a", false))
	must(t, db.MoveCell(ctx, id, "z", true))
	expectContents(t, db, id, "acxz")
	must(t, db.RestoreCell(ctx, id, "b"))
	must(t, db.Close())

	db, err := store.Open(ctx, path)
	must(t, err)
	defer db.Close()
	expectContents(t, db, id, "acbxz")
}

func TestALateWriterIsRefused(t *testing.T) {
	ctx := t.Context()
	db, _, id := withNotebook(t, false)
	must(t, db.SaveCell(ctx, id, "a", 1, []byte("A")))
	expect(t, db.SaveCell(ctx, id, "a", 1, []byte("late")), store.ErrConflict)
	expect(t, db.DeleteCell(ctx, id, "a", 1), store.ErrConflict)
	must(t, db.DeleteCell(ctx, id, "b", 1))
	expect(t, db.SaveCell(ctx, id, "b", 1, []byte("late")), store.ErrConflict)
	expectContents(t, db, id, "Ac")
	must(t, db.Rename(ctx, id, "First", "Second"))
	expect(t, db.Rename(ctx, id, "First", "Third"), store.ErrConflict)

	must(t, db.MarkPending(ctx, id, []string{"a"}))
	must(t, db.SetRun(ctx, id, store.Cell{ID: "a", Version: 1, Run: store.Run{Stamp: "of the old content"}}))
	if cells, _ := db.Cells(ctx, id); !cells[0].Pending {
		t.Error("a run of the old content took the place of the pending one")
	}
}

func TestASnapshotCannotChange(t *testing.T) {
	ctx := t.Context()
	db, _, id := withNotebook(t, true)
	for _, err := range []error{
		db.SaveCell(ctx, id, "a", 1, []byte("A")), db.AddCell(ctx, id, "", named("x")), db.MoveCell(ctx, id, "a", true),
		db.DeleteCell(ctx, id, "a", 1), db.Rename(ctx, id, "First", "Second"), db.MarkPending(ctx, id, []string{"a"}),
	} {
		expect(t, err, store.ErrNotFound)
	}
	expectContents(t, db, id, "abc")
}

func TestKeys(t *testing.T) {
	ctx := t.Context()
	db, path, id := withNotebook(t, false)
	expectListed := func(key string, want int) {
		t.Helper()
		if listed, err := db.Notebooks(ctx, key); err != nil || len(listed) != want {
			t.Fatalf("%q lists %v (%v), want %d", key, listed, err, want)
		}
	}
	expectListed("guest", 0)
	must(t, db.AddKey(ctx, id, "guest"))
	expectListed("guest", 1)
	must(t, db.KeepOnlyKey(ctx, id, ownerKey))
	expectListed("guest", 0)
	must(t, db.DeleteNotebook(ctx, id))
	expectListed(ownerKey, 0)
	_, err := db.Notebook(ctx, id)
	expect(t, err, store.ErrNotFound)
	must(t, db.RestoreNotebook(ctx, id))
	expectListed(ownerKey, 1)

	must(t, db.Close())
	data, err := os.ReadFile(path)
	must(t, err)
	if !bytes.Contains(data, []byte(id)) || bytes.Contains(data, []byte(ownerKey)) {
		t.Error("the file should hold the notebook, and not its key")
	}
}
