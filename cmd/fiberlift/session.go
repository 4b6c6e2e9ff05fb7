package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"golang.org/x/term"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/format"
	"github.com/fiberlift/fiberlift/internal/limit"
	"github.com/fiberlift/fiberlift/internal/worker"
)

// globalFlags are taken by every command.
type globalFlags struct {
	Quiet       bool           `short:"q" help:"Print no progress and no remarks."`
	Progress    bool           `help:"Print progress and remarks even if standard error is no terminal."`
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
	// linked says that the program was called by one of 4ti2's names.
	linked         bool
	stdin          io.Reader
	stdout, stderr io.Writer
	// reached is the last progress of the computation, if it did not finish.
	reached compute.Progress
	// checkpoints is nil if none are kept.
	checkpoints *checkpoints
}

// compute runs a request, with a progress line if stderr is a terminal.
func (s *session) compute(request compute.Request) (*compute.Result, error) {
	if reading := request.Reading(); reading != "" && strings.Contains(request.Model, "[") {
		s.warn("%s", reading)
	} else if reading != "" {
		s.note("%s", reading)
	}
	line := s.startProgress()
	options := compute.Options{Threads: int(s.Threads), Progress: line.update}
	if s.checkpoints != nil {
		options.Checkpoints = s.checkpoints
	}
	result, err := s.place(request, options)
	last := line.stop()
	if err != nil {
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
			s.note("A checkpoint is left behind: %v", err)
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

// terminal returns stderr if that is a terminal, and else nil.
func (s *session) terminal() *os.File {
	if file, ok := s.stderr.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		return file
	}
	return nil
}

// verbose reports whether progress and remarks are wanted. A program that calls us may take them for a failure.
func (s *session) verbose() bool { return !s.Quiet && (s.Progress || s.terminal() != nil) }

// note prints a remark, if those are wanted.
func (s *session) note(format string, args ...any) {
	if s.verbose() {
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
