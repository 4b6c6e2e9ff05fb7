//go:build linux

package main

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/fiberlift/fiberlift/compute"
)

func TestAPermalinkCanBeCited(t *testing.T) {
	t.Parallel()
	s := newServer(t, "--url=https://math.example.edu/fiberlift")
	id := s.submit(`{"op":"groebner","matrix":[[1,2,3]]}`)
	s.done(id)
	computed := decode[struct{ Computed time.Time }](t, s.expect(200, "GET", results+"/"+id, "").body).Computed
	if time.Since(computed).Abs() > time.Hour {
		t.Errorf("it was computed at %v", computed)
	}
	page := s.expect(200, "GET", "/r/"+id, "").body
	for _, want := range []string{
		computed.Format("2 January 2006"), "engine " + compute.EngineVersion, `Gr{\&#34;o}bner`, `\url{https://math.example.edu/fiberlift/r/` + id + "}",
	} {
		contains(t, page, want)
	}
}

func TestACorrectedResultStaysAndSaysSo(t *testing.T) {
	unlessShort(t)
	s := newStoppedServer(t)
	const query = `SELECT id, engine, json_type(CAST(body AS TEXT), '$.chain') IS NOT NULL FROM results WHERE status = 'done'`
	stored := unpack(t, "testdata/format-1", s.db, query)[0]
	s.start()
	var fromChain string
	for _, row := range stored {
		id, hasChain := row[0], row[2] == "1"
		page := s.expect(200, "GET", "/r/"+id, "").body
		contains(t, page, "engine 1.")
		if hasChain {
			fromChain = id
			contains(t, page, "has corrected this kind of result")
		} else if strings.Contains(page, "a chain had not") {
			t.Errorf("result %s has no chain to correct", id)
		}
	}
	before := s.done(fromChain)
	contains(t, s.expect(200, "GET", results+"/"+fromChain, "").body, `"correction":"Engine 1`)
	again := s.expect(200, "POST", "/r/"+fromChain+"/again", "").Request.URL.Path
	contains(t, s.done(strings.TrimPrefix(again, "/r/")), fmt.Sprintf(`"engine":%q`, compute.EngineVersion))
	if strings.Contains(s.expect(200, "GET", again, "").body, "has corrected") || s.done(fromChain) != before {
		t.Error("the new result is said to be wrong, or the old one has changed")
	}
}

func TestASnapshotShowsTheResultsOfItsInputForGood(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	c := s.newCell("graver")
	s.expect(200, "POST", c.path+"/run", "")
	s.expect(200, "POST", c.path+"/save", `{"version":1,"fields":{"matrix":"1 2 3 4"}}`)
	eventually(t, "the cell is at rest", func() bool { return !c.state().Busy })
	contains(t, s.expect(200, "GET", c.notebook, "").body, "Stale")
	snapshot := cell{server: s, notebook: s.expect(200, "POST", c.notebook+"/snapshot", "").Request.URL.Path}
	eventually(t, "the snapshot is at rest", func() bool { return !snapshot.state().Busy })

	s.expect(200, "POST", c.notebook+"/delete", "")
	if home := s.expect(200, "POST", snapshot.notebook+"/delete", "").body; strings.Contains(home, `href="`+snapshot.notebook) {
		t.Error("the snapshot is still listed")
	}
	page := s.expect(200, "GET", snapshot.notebook, "", "Cookie", "fiberlift_key=a-reader").body
	contains(t, page, "15 moves")
	if strings.Contains(strings.ToLower(page), "stale") {
		t.Error("the snapshot is stale")
	}
	s.expect(200, "POST", snapshot.notebook+"/restore", "")
	contains(t, s.expect(200, "GET", "/", "").body, `href="`+snapshot.notebook)
}

func TestTheOwnerOfASnapshotCanEndItsJob(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	c := s.newCell("graver")
	s.expect(200, "POST", c.path+"/save", `{"version":1,"fields":{"source":"model","model":"[12][13][23]","levels":"6"}}`)
	s.expect(200, "POST", c.path+"/run", "")
	id := s.await("job started", 1).Result
	snapshot := s.expect(200, "POST", c.notebook+"/snapshot", "").Request.URL.Path
	s.expect(200, "POST", c.notebook+"/delete", "")
	if r := s.report(id); r.Status == "cancelled" {
		t.Error("the snapshot has lost its job with its notebook")
	}
	s.expect(200, "POST", snapshot+"/delete", "")
	contains(t, s.finished(id).Status, "cancelled")
}
