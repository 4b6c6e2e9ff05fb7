//go:build linux

package main

import (
	"bytes"
	"encoding/json"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
)

var withSlurm = flag.Bool("slurm", false, "run TestSlurm, which starts a cluster on loopback and takes a minute or two")

// chains has eight pieces of a second or more each.
const chains = `{"op":"exact-test","model":"[12][13][23]","levels":[3,3,2],"steps":80000000,"chains":8,"seed":5,
	"counts":[31,22,14,25,19,27,33,18,20,41,16,23,29,24,35,17,26,30]}`

func output(t *testing.T, stdin string, command ...string) (stdout, stderr string) {
	t.Helper()
	var out, messages bytes.Buffer
	c := exec.Command(command[0], command[1:]...)
	c.Stdin, c.Stdout, c.Stderr = strings.NewReader(stdin), &out, &messages
	if err := c.Run(); err != nil {
		t.Fatalf("%v: %v: %s", command, err, &messages)
	}
	return out.String(), messages.String()
}

func TestSlurm(t *testing.T) {
	if !*withSlurm {
		t.Skip("needs -slurm, and Slurm's packages; see docs/server.md")
	}
	// The path of a socket must be short, which that of t.TempDir need not be.
	folder, err := os.MkdirTemp("", "slurm")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = os.RemoveAll(folder) })
	const script = "../../scripts/slurm-cluster"
	t.Setenv("SLURM_CONF", filepath.Join(folder, "slurm.conf"))
	output(t, "", script, "start", folder)
	t.Cleanup(func() { output(t, "", script, "stop", folder) })
	jobs := func() string {
		listed, _ := output(t, "", "squeue", "--noheader", "--states=pending,running", "--format=%T")
		return listed
	}
	commandLine := filepath.Join(folder, "fiberlift")
	output(t, "", "go", "build", "-o", commandLine, "../fiberlift")
	local, _ := output(t, chains, commandLine, "run", "-")

	t.Run("the command line", func(t *testing.T) {
		got, log := output(t, chains, commandLine, "run", "-", "--slurm", "--threads=1", "--progress")
		t.Log("\n" + log)
		if got != local {
			t.Errorf("the result is\n%.2000s\nbut on one machine\n%.2000s", got, local)
		}
		contains(t, log, "pieces finished")
		contains(t, log, "node=a")
		contains(t, log, "node=b")
	})

	t.Run("progress and cancellation", func(t *testing.T) {
		s := newServer(t, "--slurm", "--quick=100ms")
		id := s.submit(endless(0))
		eventually(t, "a node reports progress", func() bool {
			r := s.report(id)
			return jobs() == "RUNNING\n" && r.Status == "running" && strings.HasPrefix(r.Progress.Stage, "lifting")
		})
		s.expect(200, "POST", results+"/"+id+"/cancel", "")
		eventually(t, "Slurm has no job", func() bool { return jobs() == "" })
	})

	t.Run("a killed server leaves no job", func(t *testing.T) {
		s := newServer(t, "--slurm", "--slurm-options=--exclusive --comment='two words'", "--quick=100ms")
		for n := range 3 {
			s.submit(endless(n))
		}
		eventually(t, "one job waits for the other two", func() bool { return strings.Count(jobs(), "RUNNING") == 2 && strings.Contains(jobs(), "PENDING") })
		s.stop(syscall.SIGKILL)
		eventually(t, "Slurm has no job", func() bool { return jobs() == "" })
	})

	t.Run("options that Slurm refuses", func(t *testing.T) {
		s := newServer(t, "--slurm", "--slurm-options=--partition=none", "--quick=100ms")
		s.awaitStage(s.submit(endless(0)), "invalid partition")
	})

	t.Run("a node dies", func(t *testing.T) {
		s := newServer(t, "--slurm", "--quick=100ms")
		id := s.submit(chains)
		eventually(t, "pieces run on both nodes", func() bool {
			on := func(node string) bool {
				return slices.ContainsFunc(s.find("pieces started"), func(e entry) bool { return e.Node == node })
			}
			return on("a") && on("b")
		})
		started := s.find("job started")
		doomed := started[len(started)-1].Node
		output(t, "", script, "kill", folder, doomed)

		var want bytes.Buffer
		_ = json.Compact(&want, []byte(local))
		if got := s.done(id); got != want.String() {
			t.Errorf("the result is\n%.2000s\nbut on one machine\n%.2000s", got, &want)
		}
		if again := s.find("job started"); len(again) == len(started) || again[len(again)-1].Node == doomed {
			t.Errorf("the job did not move from node %s: %v", doomed, again)
		}
		s.stop(syscall.SIGTERM)
		t.Log("\n" + s.log.String())
	})
}
