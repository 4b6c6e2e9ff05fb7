package jobs

import (
	"context"
	"encoding/json"
	"fmt"
	"log/slog"
	"os/exec"
	"regexp"

	"github.com/fiberlift/fiberlift/store"
)

var outOfMemory = regexp.MustCompile(`out of memory|cannot allocate memory|pthread_create failed`)

// runChild computes a result in a worker process, and stores its pages as they come.
// It returns the worker's last event; a worker that died is given one that says so.
func (q *Queue) runChild(ctx context.Context, id string, request []byte) (event, error) {
	ctx, kill := context.WithCancel(ctx)
	defer kill()
	child := exec.CommandContext(ctx, q.program, workerArgument)
	var stderr head
	child.Stderr = &stderr
	stdin, err := child.StdinPipe()
	if err != nil {
		return event{}, err
	}
	stdout, err := child.StdoutPipe()
	if err != nil {
		return event{}, err
	}
	if err := child.Start(); err != nil {
		return event{}, err
	}
	// If this fails the worker is dead, and its exit status says more.
	_ = json.NewEncoder(stdin).Encode(task{Request: request, Memory: q.config.Memory})

	last, err := q.follow(ctx, id, json.NewDecoder(stdout))
	if last != nil || err != nil {
		kill()
	}
	exit := child.Wait()
	switch {
	case err != nil:
		return event{}, err
	case last != nil:
		return *last, nil
	case ctx.Err() != nil:
		return event{}, ctx.Err()
	case outOfMemory.Match(stderr):
		return event{Failure: &failure{Message: fmt.Sprintf("The computation ran out of memory: the limit is %d MB.", q.config.Memory>>20)}}, nil
	}
	slog.Error("a worker crashed", "result", id, "exit", exit, "stderr", string(stderr))
	return event{Failure: &failure{Message: fmt.Sprintf("The computation crashed (%v). The server's log has the details.", exit)}}, nil
}

// follow handles a worker's events and returns the last, or nil if the output ends before it.
func (q *Queue) follow(ctx context.Context, id string, events *json.Decoder) (*event, error) {
	for {
		var e event
		switch {
		case events.Decode(&e) != nil:
			return nil, nil
		case e.Progress != nil:
			q.report(id, *e.Progress)
		case e.Page != nil:
			if err := q.store.AddMovePage(ctx, id, store.MovePage(*e.Page)); err != nil {
				return nil, err
			}
		default:
			return &e, nil
		}
	}
}

// head keeps the start of what is written to it, which is where a crash gives its cause.
type head []byte

func (h *head) Write(p []byte) (int, error) {
	*h = append(*h, p[:min(len(p), 8192-len(*h))]...)
	return len(p), nil
}
