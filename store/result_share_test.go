package store

import (
	"path/filepath"
	"testing"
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
	if err := s.Finish(ctx, wrong, []byte("a wrong answer")); err != nil {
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
