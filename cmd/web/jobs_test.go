//go:build linux

package main

import (
	"os"
	"strings"
	"syscall"
	"testing"

	"golang.org/x/sys/unix"
)

func TestAJobThatEndsBadlyShowsInItsCell(t *testing.T) {
	for _, test := range []struct {
		name, flag, want string
		act              func(cell)
	}{
		{name: "crash", want: "The computation crashed (SIGABRT", act: func(c cell) {
			// Within the race detector's own code, the signal can kill a worker outright. It then counts as lost, and starts again.
			for n := 1; n == 1 || c.state().Busy; n++ {
				_ = syscall.Kill(c.server.await("job started", n).PID, syscall.SIGABRT)
				eventually(t, "the job ends or starts again", func() bool { return !c.state().Busy || len(c.server.find("job started")) > n })
			}
		}},
		{name: "killed again and again", want: "given up after 3 attempts", act: func(c cell) {
			for n := range 3 {
				_ = syscall.Kill(c.server.await("job started", n+1).PID, syscall.SIGKILL)
			}
		}},
		{name: "cancelled", want: "Cancelled", act: func(c cell) {
			c.server.await("job started", 1)
			c.server.expect(200, "POST", c.path+"/cancel", "")
		}},
		{name: "memory", flag: "--memory-limit=24M", want: "The memory limit of 24 MB was reached."},
		{name: "time", flag: "--time-limit=100ms", want: "The time limit of 100ms was reached."},
	} {
		t.Run(test.name, func(t *testing.T) {
			t.Parallel()
			s := newServer(t, strings.Fields(test.flag)...)
			c := s.newCell("graver")
			s.expect(200, "POST", c.path+"/save", `{"version":1,"fields":{"source":"model","model":"[12][13][23]","levels":"12"}}`)
			s.expect(200, "POST", c.path+"/run", "")
			if test.act != nil {
				test.act(c)
			}
			eventually(t, "the cell is at rest", func() bool { return !c.state().Busy })
			contains(t, s.expect(200, "GET", c.notebook, "").body, test.want)
			for _, worker := range s.find("job started") {
				eventually(t, "the worker has ended", func() bool { return !alive(worker.PID) })
			}
			// Whether even a small job fits in the time depends on the machine.
			if r := s.finished(s.submit(small(0))); r.Status != "done" && test.name != "time" {
				t.Errorf("the next job is %s: %s", r.Status, r.Error)
			}
		})
	}
}

func TestEqualRequestsShareAJob(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	id := s.submit(`{"op":"graver","matrix":[[1,2,3]]}`)
	during := s.submit(`{ "matrix": [[1, 2, 3]], "op": "graver" }`)
	s.done(id)
	if after := s.submit(`{"op":"graver","matrix":[[1,2,3.0]]}`); during != id || after != id || len(s.find("job started")) != 1 {
		t.Errorf("the ids are %s, %s and %s, from the jobs %v", id, during, after, s.find("job started"))
	}
}

func TestALongJobMakesRoom(t *testing.T) {
	t.Parallel()
	s := newServer(t, "--workers=1", "--quick=50ms")
	first, second := s.submit(endless(1)), s.submit(endless(2))
	eventually(t, "the second job waits for the long lane", func() bool {
		r := s.report(second)
		return r.Status == "queued" && strings.Contains(r.Progress.Stage, "among the long computations")
	})
	s.expect(200, "POST", results+"/"+first+"/cancel", "")
	eventually(t, "the second job has its turn", func() bool { return s.report(second).Status == "running" })
}

func TestAnInterruptedJobResumesFromItsCheckpoint(t *testing.T) {
	unlessShort(t)
	s := newServer(t, "--checkpoint-every=1ms")
	id := s.submit(`{"op":"markov","model":"[12][13][23]","levels":[6],"method":"direct"}`)
	eventually(t, "there is a checkpoint", func() bool { return s.checkpoints() != nil })
	s.stop(syscall.SIGKILL)
	// Nothing but the time shows that a checkpoint was read, unless it cannot be.
	for _, file := range s.checkpoints() {
		if os.Remove(file) != nil || os.Mkdir(file, 0o700) != nil {
			t.Fatal("cannot replace", file)
		}
	}
	s.start()
	contains(t, s.finished(id).Error, "Reading a checkpoint")
	if s.checkpoints() == nil {
		t.Fatal("the failure has taken the checkpoints with it")
	}
	s.stop(syscall.SIGTERM)
	s.flags = []string{"--keep-checkpoints=1s"}
	s.start()
	eventually(t, "the checkpoints have aged out", func() bool { return s.checkpoints() == nil })
}

func TestAFullDiskIsToldAndHarmsNothing(t *testing.T) {
	unlessShort(t)
	s := newServer(t)
	c, before := s.newCell("text"), s.submit(small(0))
	result := s.done(before)
	if a, err := c.write(1, "written in time"); err != nil || a.StatusCode != 200 {
		t.Fatal(a, err)
	}
	long := s.submit(endless(0))
	worker := s.await("job started", 2)

	s.fillDisk()
	if a, err := c.write(2, "too late"); err != nil || a.StatusCode != 507 || !strings.Contains(a.body, "disk is full") {
		t.Errorf("an edit got %+v, %v", a, err)
	}
	contains(t, s.expect(507, "POST", results, small(1)).body, "disk is full")
	s.expect(503, "GET", "/healthz", "")
	_ = syscall.Kill(worker.PID, syscall.SIGABRT)
	eventually(t, "the job says what it waits for", func() bool { return strings.Contains(s.report(long).Progress.Stage, "disk") })
	contains(t, c.exported(), "written in time")
	if s.done(before) != result {
		t.Error("an earlier result has changed")
	}

	s.setFileSize(unix.RLIM_INFINITY)
	contains(t, s.finished(long).Error, "crashed")
	s.done(s.submit(small(1)))
	s.expect(200, "GET", "/healthz", "")
	s.stop(syscall.SIGTERM)
	checkIntegrity(t, s.db)
}
