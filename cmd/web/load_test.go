//go:build linux

package main

import (
	"database/sql"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/fiberlift/fiberlift/compute"
)

// BenchmarkLoad has 50 clients, which never pause, use a server with 10,000 notebooks and a long job. Of 100 requests,
// 90 are for permalinks, 8 for notebooks, and 2 are edits. Each notebook has a result of its own, so most permalinks
// are drawn afresh. Run it with -benchtime=20000x, which is the number of requests.
func BenchmarkLoad(b *testing.B) {
	const notebooks, clients = 10_000, 50
	s := newServer(b)
	for _, op := range compute.Operations() {
		example, _ := json.Marshal(op.Example)
		c := cell{server: s, notebook: s.expect(200, "POST", "/r/"+s.submit(string(example))+"/fork", "").Request.URL.Path}
		eventually(b, op.Name+" is done", func() bool { return !c.state().Busy })
	}
	s.stop(syscall.SIGTERM)
	permalinks, pages := multiply(b, s.db, notebooks)
	s.start()
	long := s.submit(endless(0))
	s.await("job started", 1)

	times, turns := make([][]time.Duration, clients), make(chan struct{})
	var running sync.WaitGroup
	for client := range clients {
		own, version, random := s.newCell("text"), 1, rand.New(rand.NewPCG(1, uint64(client)))
		time.Sleep(50 * time.Millisecond) // All clients are one visitor, whose changes are limited.
		running.Go(func() {
			for range turns {
				var a answer
				var err error
				switch start, choice := time.Now(), random.IntN(100); {
				case choice < 90:
					a, err = s.try("GET", permalinks[random.IntN(notebooks)], "")
					times[client] = append(times[client], time.Since(start))
				case choice < 98:
					a, err = s.try("GET", pages[random.IntN(notebooks)], "")
				default:
					a, err = own.write(version, fmt.Sprint("edit ", version))
					version++
				}
				if err != nil || a.StatusCode != 200 {
					b.Errorf("a request failed: %v %.300s", err, a.body)
				}
			}
		})
	}
	for b.Loop() {
		turns <- struct{}{}
	}
	close(turns)
	running.Wait()

	if r := s.report(long); r.Status != "running" {
		b.Errorf("the long job is %s: %s", r.Status, r.Error)
	}
	all := slices.Sorted(slices.Values(slices.Concat(times...)))
	for _, percent := range []int{50, 99} {
		b.ReportMetric(all[len(all)*percent/100].Seconds()*1000, fmt.Sprintf("p%d-ms", percent))
	}
	b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "requests/s")
	b.ReportMetric(0, "ns/op")
}

// multiply stores n copies of the notebooks of a database, with their results, and returns the paths of both.
func multiply(b *testing.B, path string, n int) (permalinks, pages []string) {
	db, _ := sql.Open("sqlite3", path)
	defer db.Close()
	if _, err := db.Exec(`BEGIN;
		CREATE TEMP TABLE copies AS
			WITH RECURSIVE numbers (i) AS (VALUES (0) UNION ALL SELECT i + 1 FROM numbers WHERE i + 1 < ?)
			SELECT 'copy' || i AS copy, id AS cell, content, stamp, result_id AS result
			FROM numbers JOIN cells ON cells.rowid = 1 + i % (SELECT count(*) FROM cells);
		INSERT INTO results (id, fingerprint, status, engine, request, body)
			SELECT copy, randomblob(32), status, engine, request, body FROM copies JOIN results ON id = result;
		INSERT INTO move_pages SELECT copy, part, first, moves FROM copies JOIN move_pages ON result_id = result;
		INSERT INTO notebooks (id, title) SELECT copy, copy FROM copies;
		INSERT INTO edit_keys SELECT randomblob(32), copy FROM copies;
		INSERT INTO cells (notebook_id, id, position, content, stamp, result_id) SELECT copy, cell, 1, content, stamp, copy FROM copies;
		COMMIT`, n); err != nil {
		b.Fatal(err)
	}
	for i := range n {
		permalinks, pages = append(permalinks, fmt.Sprint("/r/copy", i)), append(pages, fmt.Sprint("/n/copy", i))
	}
	return permalinks, pages
}
