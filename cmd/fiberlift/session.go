package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/format"
	"github.com/fiberlift/fiberlift/internal/limit"
	"github.com/fiberlift/fiberlift/internal/worker"
)

// globalFlags are taken by every command.
type globalFlags struct {
	Quiet       bool           `short:"q" help:"Print no progress and no remarks."`
	Threads     uint           `placeholder:"N" help:"Use at most N threads (default: all cores)."`
	TimeLimit   limit.Duration `placeholder:"TIME" help:"Stop after this time, such as 90s, 20m or 12h."`
	MemoryLimit limit.Size     `placeholder:"SIZE" help:"Stop at this much memory, such as 500M or 8G."`
	checkpointFlags
	Slurm worker.Slurm `embed:""`
}

// session is what a command runs in. Results go to stdout or to files, and all else to stderr.
type session struct {
	// ctx ends at Ctrl-C or at a limit, and unlimited only at Ctrl-C.
	ctx, unlimited context.Context
	globalFlags
	stdin          io.Reader
	stdout, stderr io.Writer
	// reached is the last progress of the computation, if it did not finish.
	reached compute.Progress
	// checkpoints is nil if none are kept.
	checkpoints *checkpoints
}

// compute runs a request, with a progress line if stderr is a terminal.
func (s *session) compute(request compute.Request) (*compute.Result, error) {
	line := s.startProgress()
	options := compute.Options{Threads: int(s.Threads), Progress: line.update}
	if s.checkpoints != nil {
		options.Checkpoints = s.checkpoints
	}
	result, err := s.place(request, options)
	if last := line.stop(); err != nil {
		s.reached = last
	}
	return result, err
}

// run runs a command. Its checkpoints are kept until its output is safe.
func (s *session) run(command func(...any) error) error {
	if err := s.openCheckpoints(""); err != nil {
		return err
	}
	if err := command(s); err != nil {
		return s.explainStop(err)
	}
	if s.checkpoints != nil {
		if err := s.checkpoints.Clear(); err != nil {
			s.warn("a checkpoint is left behind: %v", err)
		}
	}
	return nil
}

// explainStop replaces the error of a cancelled run by why it was cancelled and how far it got.
func (s *session) explainStop(err error) error {
	if s.ctx.Err() == nil {
		return err
	}
	cause := context.Cause(s.ctx)
	if _, limit := errors.AsType[*compute.LimitError](cause); !limit {
		cause = errors.New("interrupted")
	}
	if s.reached.Stage != "" {
		cause = fmt.Errorf("%w\nIt got as far as: %s", cause, describeProgress(s.reached))
	}
	if s.checkpoints != nil && s.checkpoints.Used() {
		cause = fmt.Errorf("%w\nThe same command resumes from %s", cause, s.checkpoints.path)
	}
	return cause
}

// note prints a remark, unless the run is quiet.
func (s *session) note(format string, args ...any) {
	if !s.Quiet {
		fmt.Fprintf(s.stderr, format+"\n", args...)
	}
}

// warn says, even in a quiet run, that the answer may not be the one that the user had in mind.
func (s *session) warn(format string, args ...any) {
	fmt.Fprintf(s.stderr, "fiberlift: warning: "+format+"\n", args...)
}

// readFile reads a file whole, or standard input for "-".
func (s *session) readFile(path string) ([]byte, error) {
	type content struct {
		data []byte
		err  error
	}
	// A read from a terminal or a pipe cannot be cancelled, so it is left behind instead.
	done := make(chan content, 1)
	go func() {
		source := s.stdin
		if path != "-" {
			file, err := os.Open(path)
			if err != nil {
				done <- content{err: err}
				return
			}
			defer file.Close()
			source = file
		}
		data, err := format.ReadAll(source)
		done <- content{data, inFile(path, err)}
	}()
	select {
	case c := <-done:
		return c.data, c.err
	case <-s.ctx.Done():
		return nil, s.ctx.Err()
	}
}

// readText reads a file in whatever encoding it was saved, and returns the code page it had to assume, if any.
func (s *session) readText(path string) (format.Text, error) {
	data, err := s.readFile(path)
	if err != nil {
		return format.Text{}, err
	}
	text, err := format.Decode(data, "")
	return text, inFile(path, err)
}

// printJSON prints a value with a line for each field and each row of a matrix.
func (s *session) printJSON(value any) error { return format.WriteJSON(s.stdout, value) }
