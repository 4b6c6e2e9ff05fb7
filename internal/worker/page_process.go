package worker

import (
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"log/slog"
	"os/exec"
	"strings"
)

var errNotListening = errors.New("a page worker took no call")

// pageWorker is the parent's end of a process that answers calls.
type pageWorker struct {
	process *exec.Cmd
	calls   *gob.Encoder
	replies *gob.Decoder
	input   *longestWrite
}

func startPageWorker() (*pageWorker, error) {
	process, err := ownCommand(context.Background(), pageArgument)
	if err != nil {
		return nil, err
	}
	process.Stderr = stderrLog{}
	leaveTerminal(process)
	stdin, err := process.StdinPipe()
	if err != nil {
		return nil, err
	}
	stdout, err := process.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if err := process.Start(); err != nil {
		return nil, fmt.Errorf("a page worker could not be started: %w", err)
	}
	input := &longestWrite{to: stdin}
	return &pageWorker{process, gob.NewEncoder(input), gob.NewDecoder(stdout), input}, nil
}

// An encoder keeps a buffer as large as its longest message, so a worker that was sent more than this is not kept.
const keptInput = 1 << 20

type longestWrite struct {
	to    io.Writer
	bytes int
}

func (w *longestWrite) Write(p []byte) (int, error) {
	w.bytes = max(w.bytes, len(p))
	return w.to.Write(p)
}

// call passes the output of one call to receive, and reports whether the worker can take another.
func (w *pageWorker) call(ctx context.Context, c call, in any, receive func([]byte) error) (reusable bool, err error) {
	stopWatching := context.AfterFunc(ctx, w.kill)
	reusable, err = w.exchange(c, in, receive)
	spared := stopWatching()
	if !spared && err != nil {
		err = context.Cause(ctx)
	}
	return reusable && spared && w.input.bytes <= keptInput, err
}

func (w *pageWorker) exchange(c call, in any, receive func([]byte) error) (reusable bool, err error) {
	if err := w.calls.Encode(c); err != nil {
		return false, fmt.Errorf("%w: %w", errNotListening, err)
	}
	// A worker may answer before it has read its input, so the reply says more than a failure to send that.
	sendErr := w.calls.Encode(in)
	if sendErr != nil && !errors.As(sendErr, new(*fs.PathError)) {
		return false, sendErr
	}
	for {
		var r reply
		if err := w.replies.Decode(&r); err != nil {
			return false, fmt.Errorf("a page worker ended in %s: %w", c.Name, err)
		}
		if r.Failure != nil {
			return r.Reusable, r.Failure.err()
		}
		if err := receive(r.Data); err != nil || r.Last {
			return r.Reusable, err
		}
	}
}

// kill fails only if the process has ended.
func (w *pageWorker) kill() { _ = w.process.Process.Kill() }

func (w *pageWorker) end() {
	w.kill()
	go func() { _ = w.process.Wait() }()
}

// stderrLog puts what a page worker says, such as the trace of a crash, into the log.
type stderrLog struct{}

func (stderrLog) Write(p []byte) (int, error) {
	slog.Warn("a page worker reports", "stderr", strings.TrimSpace(string(p)))
	return len(p), nil
}
