package jobs

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/fiberlift/fiberlift/internal/worker"
	"github.com/fiberlift/fiberlift/store"
)

func TestMain(m *testing.M) {
	worker.Become()
	os.Exit(m.Run())
}

func TestLanesAreSharedFairly(t *testing.T) {
	for _, test := range []struct {
		name    string
		running load
		long    bool
		want    string
	}{
		{"the oldest goes first", load{}, false, "a"},
		{"the visitor with the fewest goes first", load{"a": 1}, false, "b"},
		{"a full lane takes nobody", load{"c": 4}, false, ""},
		{"anyone gets the last quick place", load{"a": 2, "b": 1}, false, "b"},
		{"the last long place is kept for a newcomer", load{"a": 2, "b": 1}, true, ""},
		{"a newcomer gets it", load{"a": 3}, true, "b"},
	} {
		waiting := []*job{{visitor: "other lane", long: !test.long}, {visitor: "a", long: test.long}, {visitor: "b", long: test.long}}
		got := ""
		if next := test.running.next(waiting, 4, test.long); next != nil {
			got = next.visitor
		}
		if got != test.want {
			t.Errorf("%s: got %q, want %q", test.name, got, test.want)
		}
	}
}

// The test moves the jobs itself, where a server goes by the clock.
func TestASmallJobPassesLongOnes(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	defer cancel()
	db, err := store.Open(ctx, filepath.Join(t.TempDir(), "test.db"))
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	q := Start(db, Config{Workers: 1})
	defer q.Stop()
	submit := func(text string, until store.Status) string {
		id, err := q.Submit(ctx, Checked(text), "the test")
		for status := store.Queued; status != until && err == nil; time.Sleep(5 * time.Millisecond) {
			status, err = db.Status(ctx, id)
		}
		if err != nil {
			t.Fatal(err)
		}
		return id
	}
	var long [2]string
	for i := range long {
		long[i] = submit(fmt.Sprintf(`{"op":"graver","model":"[12][13][23]","levels":[6],"max_moves":%d}`, i), store.Running)
		q.mu.Lock()
		j := q.jobs[long[i]]
		q.mu.Unlock()
		q.changeLane(j)
	}
	submit(`{"op":"graver","matrix":[[1,2,3]]}`, store.Done)
	for i, want := range []store.Status{store.Running, store.Queued} {
		if got, err := db.Status(ctx, long[i]); got != want {
			t.Errorf("long job %d is %s, want %s: %v", i+1, got, want, err)
		}
	}
}
