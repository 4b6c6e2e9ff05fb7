package worker

import (
	"errors"
	"fmt"
	"os/exec"
	"strings"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/lazy"
)

// lostError says that something outside the computation ended its worker, so that another may well succeed.
type lostError struct {
	cause string
	// started says that the worker had taken up its task.
	started bool
}

func (e *lostError) Error() string { return e.cause }

// What Go's runtime and Slurm write as they end a process.
var (
	outOfMemory = lazy.Regexp(`(?i)out of memory|cannot allocate memory|oom[-_]kill|exceeded .*memory limit`)
	outOfTime   = lazy.Regexp(`DUE TO TIME LIMIT`)
	nodeFailure = lazy.Regexp(`Node failure on`)
	slurmError  = lazy.Regexp(`(?m)^\w+: (?:error|fatal): (.*)$`)
)

const keptStderr = 8 << 10

// stderrHead keeps the start of a worker's standard error, which is where a crash gives its cause.
type stderrHead struct {
	text       []byte
	nodeFailed func()
}

func (c *stderrHead) Write(p []byte) (int, error) {
	room := keptStderr - len(c.text)
	c.text = append(c.text, p[:min(len(p), room)]...)
	if nodeFailure().Match(c.text) {
		c.nodeFailed()
	}
	return len(p), nil
}

// crashStatus is the exit status of a Go program that panics.
const crashStatus = 2

// explainExit says why a worker ended without an answer.
func (j Job) explainExit(exit error, stderr string) error {
	status, _ := errors.AsType[*exec.ExitError](exit)
	switch {
	case outOfMemory().MatchString(stderr):
		return &compute.LimitError{Message: "the computation ran out of the memory that its machine gives it"}
	case outOfTime().MatchString(stderr):
		return &compute.LimitError{Message: "the time limit of the Slurm job was reached"}
	case status != nil && status.ExitCode() == crashStatus && strings.Contains(stderr, "goroutine "):
		j.Log.Error("a worker crashed", "stderr", stderr)
		first, _, _ := strings.Cut(stderr, "\n")
		return fmt.Errorf("the computation crashed (%.200s); the log has the details", first)
	}
	return lostWorker(exit, stderr, true)
}

func lostWorker(exit error, stderr string, started bool) error {
	if said := slurmError().FindStringSubmatch(stderr); said != nil {
		return &lostError{"Slurm: " + said[1], started}
	}
	return &lostError{strings.TrimSpace(fmt.Sprintf("%v %.200s", exit, stderr)), started}
}
