// Package worker computes in another process of the running program, on this machine or through Slurm.
//
// The parent writes a task to the worker's standard input and reads events from its standard output, a line of JSON
// each. It keeps the input open, and a worker exits when that ends, so none outlives its parent.
// Page workers, which a [Pool] keeps, do the same with calls and replies in gob.
package worker

import (
	"encoding/json"
	"io"
	"sync"
	"time"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/paging"
)

// argument, as a program's only one, makes it a worker.
const argument = "--worker"

// task is the first line of a worker's input. Unless it has a batch of pieces, a request follows once the worker has started.
type task struct {
	// Version guards against a program that was replaced on disk while the parent ran.
	Version string
	Batch   json.RawMessage `json:",omitempty"`

	Time               time.Duration
	Memory             float64
	Threads            int
	Checkpoints        string
	CheckpointInterval time.Duration
	// Slots is the number of batches that the parent will have computed at once.
	Slots    int
	MaxBatch int

	request func(io.Writer) error
}

// event is a line of a worker's output. It has one field; the first has Started, and the last Done or Failure.
type event struct {
	Started  *Place            `json:",omitempty"`
	Progress *compute.Progress `json:",omitempty"`
	Page     *paging.Page      `json:",omitempty"`
	Warning  string            `json:",omitempty"`
	// Batch asks the parent to have pieces computed, and Recall withdraws the batch with that number.
	Batch  *numberedBatch `json:",omitempty"`
	Recall int            `json:",omitempty"`
	// Answer is the next piece of the answer.
	Answer  []byte   `json:",omitempty"`
	Done    bool     `json:",omitempty"`
	Failure *failure `json:",omitempty"`
}

// Place says where a worker runs.
type Place struct {
	// Node is empty on the parent's own machine.
	Node string
	PID  int
}

// numberedBatch is a numbered batch, or in the worker's input the answer to it, which is empty if there is none.
type numberedBatch struct {
	Number int
	Data   json.RawMessage `json:",omitempty"`
}

// lines writes values as lines of JSON, from any number of goroutines.
type lines struct {
	mu sync.Mutex
	to io.Writer
}

func (l *lines) send(value any) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	return json.NewEncoder(l.to).Encode(value)
}
