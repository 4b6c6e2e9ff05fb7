// Package run has what the calls of all operations share: how they are run and watched, and how they refuse.
package run

import (
	"context"
	"time"
)

// Options says how an operation is run. No result depends on it. The zero value uses all cores and reports nothing.
type Options struct {
	// Threads bounds the threads; 0 means all cores.
	Threads int
	// Progress, if set, is called at most twenty times a second, and never from two goroutines at once.
	Progress func(Progress)
	// Checkpoints, if set, lets a long computation that was stopped resume, with the same result.
	Checkpoints Checkpoints
	// Cluster, if set, takes a share of the factors, lifts, levels or chains of a long computation.
	Cluster Cluster
}

// Progress is a snapshot of a running computation.
type Progress struct {
	// Stage says in a few words what is being done.
	Stage string `json:"stage"`
	// Done and Total count the steps of the stage. Total is 0 where it is not known.
	Done  int `json:"done,omitempty"`
	Total int `json:"total,omitempty"`
	// Moves is the number of moves held so far.
	Moves int `json:"moves,omitempty"`
}

// Checkpoints keeps the state of long computations, so that they resume after a kill.
// Its methods may be called from several goroutines at once.
type Checkpoints interface {
	// Load returns what was last saved under a key, or nil. Keys are hexadecimal.
	Load(key string) ([]byte, error)
	// Save replaces what a key holds, wholly or not at all.
	Save(key string, state []byte) error
	// Interval is the least time between two saves of one computation.
	Interval() time.Duration
}

// Cluster runs batches of pieces on other machines. Its methods may be called from several goroutines at once.
type Cluster interface {
	// Compute has compute.RunBatch called on a batch by this same program elsewhere, and returns the answer.
	Compute(ctx context.Context, batch []byte) ([]byte, error)
	// Slots is the number of batches of one job that may be out at once.
	Slots() int
	// Patience is the least work that is worth sending. If it is 0, every piece is sent before any is tried here.
	Patience() time.Duration
}
