package store

import (
	"errors"
	"path/filepath"
	"testing"
	"time"
)

func TestOnlyTheSameEngineSharesAResult(t *testing.T) {
	ctx := t.Context()
	s, err := Open(ctx, filepath.Join(t.TempDir(), "test.db"))
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	submit := func(engine string) string {
		id, err := s.Submit(ctx, Submission{Engine: engine, Request: []byte("request")})
		if err != nil {
			t.Fatal(err)
		}
		return id
	}
	wrong := submit("1")
	if err := errors.Join(s.Start(ctx, wrong), s.Finish(ctx, wrong, []byte("a wrong answer"))); err != nil {
		t.Fatal(err)
	}
	failed := submit("2")
	if submit("1") != wrong || failed == wrong {
		t.Error("results are not shared by engine")
	}
	if err := s.Fail(ctx, failed, Failure{Message: "out of memory"}); err != nil || submit("2") == failed {
		t.Errorf("a failure is shared: %v", err)
	}
	if r, err := s.Result(ctx, wrong); string(r.Body) != "a wrong answer" {
		t.Errorf("the old permalink now has %q: %v", r.Body, err)
	}
}

func TestPurgeRemovesOnlyWhatWasDeletedLongAgo(t *testing.T) {
	ctx := t.Context()
	s, err := Open(ctx, filepath.Join(t.TempDir(), "test.db"))
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	cells := []Cell{{ID: "a", Content: []byte("a")}, {ID: "b", Content: []byte("b")}}
	kept, _ := s.CreateNotebook(ctx, Notebook{}, cells, "key")
	deleted, _ := s.CreateNotebook(ctx, Notebook{}, cells, "key")
	if err := errors.Join(s.DeleteNotebook(ctx, deleted), s.DeleteCell(ctx, kept, "a", 1)); err != nil {
		t.Fatal(err)
	}
	for _, test := range []struct {
		age                    time.Duration
		notebooks, cells, keys int
	}{{time.Hour, 2, 4, 2}, {-time.Hour, 1, 1, 1}} {
		got := test
		err := errors.Join(s.Purge(ctx, time.Now().Add(-test.age)), s.readers.QueryRow(`SELECT (SELECT count(*) FROM notebooks),
			(SELECT count(*) FROM cells), (SELECT count(*) FROM edit_keys)`).Scan(&got.notebooks, &got.cells, &got.keys))
		if err != nil || got != test {
			t.Errorf("left are %+v, want %+v: %v", got, test, err)
		}
	}
}

func TestAJobThatRunsThroughARestoreStoresNoResultWithMissingPages(t *testing.T) {
	ctx, path, backup := t.Context(), filepath.Join(t.TempDir(), "test.db"), filepath.Join(t.TempDir(), "backup.db")
	s, err := Open(ctx, path)
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	id, err := s.Submit(ctx, Submission{Request: []byte("request")})
	if err := errors.Join(err, s.Start(ctx, id), Backup(ctx, path, backup), s.AddMovePage(ctx, id, MovePage{Moves: []byte("lost")})); err != nil {
		t.Fatal(err)
	}
	_, err = Restore(ctx, path, backup)
	if err := errors.Join(err, s.Finish(ctx, id, []byte("body"))); err != nil {
		t.Fatal(err)
	}
	if status, err := s.Status(ctx, id); status != Queued {
		t.Errorf("the result is %s: %v", status, err)
	}
}
