//go:build linux

package main

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/notebook"
	"github.com/fiberlift/fiberlift/internal/paging"
	"github.com/fiberlift/fiberlift/store"
)

// BenchmarkLoad has 50 clients, which never pause, use a server with 10,000 notebooks and a long job. Of 100 requests,
// 90 are for permalinks, 8 for notebooks, and 2 are edits. Each notebook has a result of its own, so most permalinks
// are drawn afresh. Run it with -benchtime=20000x, which is the number of requests.
func BenchmarkLoad(b *testing.B) {
	const notebooks, clients = 10_000, 50
	s := newServer(b)
	var models []string
	for _, op := range compute.Operations() {
		example, _ := json.Marshal(op.Example)
		models = append(models, s.submit(string(example)))
	}
	for _, id := range models {
		s.done(id)
	}
	s.stop(syscall.SIGTERM)
	permalinks, pages := fill(b, s.db, models, notebooks)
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

// fill stores n notebooks, each with a copy of one of the results, and returns the paths of the copies and notebooks.
func fill(b *testing.B, path string, models []string, n int) (permalinks, pages []string) {
	ctx := b.Context()
	must := func(err error) {
		if err != nil {
			b.Fatal(err)
		}
	}
	db, err := store.Open(ctx, path)
	must(err)
	defer db.Close()
	for i := range n {
		model, err := db.Result(ctx, models[i%len(models)])
		must(err)
		// Results are shared only within one engine.
		id, err := db.Submit(ctx, store.Submission{Engine: fmt.Sprint("copy ", i), Request: model.Request})
		must(err)
		must(db.Start(ctx, id))
		for part := range paging.Parts(new(decode[compute.Result](b, string(model.Body)))) {
			if page, err := db.MovePage(ctx, model.ID, part, 0); err == nil {
				must(db.AddMovePage(ctx, id, page))
			}
		}
		must(db.Finish(ctx, id, model.Body))
		cell := notebook.FromRequest(decode[compute.Request](b, string(model.Request)))
		content, _ := json.Marshal(cell)
		page, err := db.CreateNotebook(ctx, store.Notebook{Title: fmt.Sprint("Notebook ", i)},
			[]store.Cell{{ID: cell.ID, Content: content, Run: store.Run{ResultID: id}}}, fmt.Sprint("key ", i))
		must(err)
		permalinks, pages = append(permalinks, "/r/"+id), append(pages, "/n/"+page)
	}
	return permalinks, pages
}
