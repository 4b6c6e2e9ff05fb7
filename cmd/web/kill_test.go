//go:build linux

package main

import (
	"database/sql"
	"flag"
	"fmt"
	"math/rand/v2"
	"sync"
	"syscall"
	"testing"
	"time"
)

var kills = flag.Int("kills", 3, "how many times TestKillsLoseNothing kills the server")

// paged is a request whose moves are stored in pages, so that a kill can fall between two of them.
func paged(n int) string {
	return fmt.Sprintf(`{"op":"graver","model":"[1][2]","levels":[4,5],"max_moves":%d}`, 5000+n)
}

// TestKillsLoseNothing edits and submits while the server, or now and then a worker, is killed at a random moment.
// All that the server has acknowledged must be there after each start.
func TestKillsLoseNothing(t *testing.T) {
	unlessShort(t)
	s := newServer(t, "--rate=0")
	c := s.newCell("text")
	version, text := 1, func(version int) string { return fmt.Sprintf("text of version %d.", version) }
	var submitted []string
	shown := map[string]string{}
	whole := func(result string) string {
		return fmt.Sprint(decode[struct{ Moves [][]int }](t, result).Moves)
	}
	want := whole(s.done(s.submit(paged(0))))

	random := rand.New(rand.NewPCG(8, uint64(*kills)))
	for round := range *kills {
		var clients sync.WaitGroup
		clients.Go(func() {
			for ; ; version++ {
				if a, err := c.write(version, text(version+1)); err != nil {
					return
				} else if a.StatusCode != 200 {
					t.Errorf("an edit got %s", a.body)
					return
				}
			}
		})
		clients.Go(func() {
			for n := 1; ; n++ {
				a, err := s.try("POST", results, paged(1000*round+n))
				if err != nil {
					return
				}
				id := decode[struct{ ID string }](t, a.body).ID
				for submitted = append(submitted, id); shown[id] == ""; time.Sleep(5 * time.Millisecond) {
					if a, err = s.try("GET", results+"/"+id, ""); err != nil {
						return
					}
					shown[id] = string(decode[report](t, a.body).Result)
				}
			}
		})
		// On a busy machine, too, the kill is to fall among jobs and not before the first.
		s.await("job started", len(s.find("job started"))+1)
		time.Sleep(time.Duration(random.IntN(200)) * time.Millisecond)
		if workers := s.find("job started"); random.IntN(2) == 0 && alive(workers[len(workers)-1].PID) {
			_ = syscall.Kill(workers[len(workers)-1].PID, syscall.SIGKILL)
		}
		time.Sleep(time.Duration(random.IntN(100)) * time.Millisecond)
		s.stop(syscall.SIGKILL)
		clients.Wait()
		if random.IntN(3) == 0 {
			// This one falls while the server recovers from the last.
			s.launch()
			time.Sleep(time.Duration(random.IntN(40)) * time.Millisecond)
			s.stop(syscall.SIGKILL)
		}

		s.start()
		// The edit that was on its way may have been stored or not.
		stored := c.state().Version
		if stored != version && stored != version+1 {
			t.Fatalf("round %d: the cell is at version %d, but %d was acknowledged", round, stored, version)
		}
		version = stored
		if version > 1 {
			contains(t, c.exported(), text(version))
		}
	}
	for _, id := range submitted {
		if result := s.done(id); whole(result) != want || shown[id] != "" && shown[id] != result {
			t.Errorf("result %s is not what it was or should be", id)
		}
	}
	t.Logf("%d kills; %d edits and %d jobs were acknowledged", *kills, version-1, len(submitted))
	s.stop(syscall.SIGKILL)
	checkIntegrity(t, s.db)
}

func checkIntegrity(t *testing.T, path string) {
	t.Helper()
	db, _ := sql.Open("sqlite3", path)
	defer db.Close()
	var verdict string
	if err := db.QueryRow(`PRAGMA integrity_check`).Scan(&verdict); err != nil || verdict != "ok" {
		t.Errorf("the database is damaged: %s %v", verdict, err)
	}
}
