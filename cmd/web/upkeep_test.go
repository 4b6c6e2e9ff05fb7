//go:build linux

package main

import (
	"fmt"
	"os"
	"strings"
	"syscall"
	"testing"

	"github.com/fiberlift/fiberlift/internal/property"
)

func TestRemovedLinksAnswerGone(t *testing.T) {
	unlessShort(t)
	s := newServer(t)
	c := s.newCell("graver")
	s.expect(200, "POST", c.path+"/run", "")
	eventually(t, "the cell has run", func() bool { return c.state().Result != "" })
	id := c.state().Result
	snapshot := s.expect(200, "POST", c.notebook+"/snapshot", "").Request.URL.Path
	s.expect(200, "GET", "/r/"+id, "")
	s.expect(200, "GET", c.path+"?region=output&result="+id, "")

	contains(t, run(t, 0, "--db", s.db, "remove", s.url+c.notebook+"?view=read"), "/r/"+id)
	s.expect(410, "GET", c.notebook, "")
	s.expect(410, "GET", c.notebook+"/export", "")
	contains(t, s.expect(200, "GET", snapshot, "").body, "/r/"+id)

	run(t, 0, "--db", s.db, "remove", id)
	for _, path := range []string{"/r/" + id, "/r/" + id + "/result.json", "/r/" + id + "/moves/4ti2", results + "/" + id} {
		s.expect(410, "GET", path, "")
	}
	s.expect(410, "POST", "/r/"+id+"/fork", "")
	contains(t, s.expect(200, "GET", snapshot, "").body, "has removed the result")
	// The server had this result in its cache.
	contains(t, s.expect(200, "GET", strings.Replace(c.path, c.notebook, snapshot, 1)+"?region=output&result="+id, "").body, "has removed")
	contains(t, run(t, 1, "--db", s.db, "remove", id), "there is no result or notebook")
	contains(t, run(t, 1, "--db", s.db, "remove", "/r/short"), "neither a link")

	long := s.submit(endless(0))
	worker := s.await("job started", 2)
	run(t, 0, "--db", s.db, "remove", "/r/"+long)
	eventually(t, "its worker has ended", func() bool { return !alive(worker.PID) })
}

func TestPruneSparesWhatIsOpenedOrReferredTo(t *testing.T) {
	unlessShort(t)
	s := newServer(t)
	unseen, opened, linked, inCell := s.submit(paged(0)), s.submit(small(1)), s.submit(small(2)), s.submit(`{"op":"graver","matrix":[[1,2]]}`)
	s.await("job finished", 4)
	unfinished := s.submit(endless(0))
	s.expect(200, "GET", "/r/"+opened, "")
	_, _ = s.newCell("text").write(1, "See [this](https://example.edu/r/"+linked+").")
	s.expect(200, "POST", s.expect(200, "POST", "/r/"+inCell+"/fork", "").Request.URL.Path+"/delete", "")

	eventually(t, "one result could be pruned", func() bool {
		return strings.Contains(run(t, 0, "--db", s.db, "prune", "--older-than=1ns", "--dry-run"), "Would remove 1 result,")
	})
	usage := run(t, 0, "--db", s.db, "usage", "--top=1")
	for _, want := range []string{"5 results", "1 never opened", "2 notebooks", "/r/" + unseen} {
		contains(t, usage, want)
	}
	contains(t, run(t, 0, "--db", s.db, "prune"), "Removed 0 results")
	contains(t, run(t, 0, "--db", s.db, "prune", "--older-than=1ns"), "Removed 1 result,")
	s.expect(410, "GET", "/r/"+unseen, "")
	for _, id := range []string{opened, linked, inCell, unfinished} {
		s.expect(200, "GET", "/r/"+id, "")
	}
	if again := s.submit(paged(0)); again == unseen {
		t.Error("the request has the link that was removed")
	}
}

func TestTheQuotaRefusesGrowthUntilThereIsRoom(t *testing.T) {
	unlessShort(t)
	s := newServer(t, "--quota=2M")
	text, before := s.newCell("text"), s.submit(small(0))
	s.done(before)
	save := func(status, version, bytes int) string {
		return s.expect(status, "POST", text.path+"/save", fmt.Sprintf(`{"version":%d,"fields":{"text":%q}}`, version, strings.Repeat("x", bytes))).body
	}
	contains(t, save(507, 1, 2<<20), "quota")
	save(200, 1, 1700<<10)
	waiting := s.submit(identities)
	s.awaitStage(waiting, "quota")
	contains(t, s.expect(503, "GET", "/healthz", "").body, "quota")
	s.expect(200, "GET", text.notebook, "")
	if s.submit(small(0)) != before {
		t.Error("a stored result is not shared")
	}

	run(t, 0, "--db", s.db, "remove", text.notebook)
	s.done(waiting)
	s.expect(200, "GET", "/healthz", "")
	run(t, 0, "--db", s.db, "compact")
	if size := property.Must(os.Stat(s.db)).Size(); size > 1500<<10 {
		t.Errorf("the compacted file takes %d bytes", size)
	}
	s.done(s.submit(small(1)))
	s.stop(syscall.SIGTERM)
	checkIntegrity(t, s.db)
}
