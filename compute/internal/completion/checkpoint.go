package completion

import (
	"context"
	"encoding/gob"
	"slices"
	"sync/atomic"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

func init() { gob.Register([]lattice.Int{}) }

// state is a completion between two degrees. It holds all that the tasks before it found.
type state struct {
	Task, Precision int
	Inputs, Rows    any // slices of the entry type
	// Slots has the move in each slot of the index, and Held those that are not retired.
	Slots, Held, Needed []int32
	Clustered           int
	Queue               queue
	Steps, FinalSteps   int64
	// Columns is the order of the tower.
	Columns []int
}

// journal numbers the tasks of one problem and keeps their checkpoint. The zero value keeps none.
type journal struct {
	saver *work.Saver
	saved *state // where the next run starts, after a kill or an overflow
	task  int    // the one that runs, from 1
	// columns is shared with the tower.
	columns []int
	// steps counts what the completions of the lifting have spent, and finalSteps that to a Gröbner basis.
	steps, finalSteps atomic.Int64
}

// open loads the checkpoint. It spends its steps again, so that a race ends as it would have without the break.
func (j *journal) open(ctx context.Context, o work.Options, problem []any) error {
	j.saver = o.Saver("completion 2", problem)
	var s state
	if found, err := j.saver.Resume(&s); !found {
		return err
	}
	j.saved = &s
	j.steps.Store(s.Steps)
	j.finalSteps.Store(s.FinalSteps)
	return budget.Spend(ctx, s.Steps)
}

// next starts a task, and reports whether the checkpoint is past it.
func (j *journal) next() (past bool) {
	j.task++
	if j.saved != nil && j.saved.Task < j.task {
		j.saved = nil
	}
	return j.saved != nil && j.saved.Task > j.task
}

func (c *completion[T]) state() *state {
	return &state{c.journal.task, c.precision, c.inputs, c.rows, c.moveIn, c.held(), c.needed, c.clusteredBlocks(), c.queue, c.journal.steps.Load(), c.journal.finalSteps.Load(), c.journal.columns}
}

// stateBefore undoes the work on a bucket, which began with so many moves and needed inputs. It spoils the completion.
func (c *completion[T]) stateBefore(b *bucket, size, needed int) *state {
	isNew := func(m int32) bool { return int(m) >= size }
	s := c.state()
	s.Rows, s.Held, s.Needed = slices.Clone(c.rows[:size*c.stride]), slices.DeleteFunc(s.Held, isNew), s.Needed[:needed]
	s.Slots = slices.DeleteFunc(slices.Clone(s.Slots), isNew)
	for _, later := range s.Queue {
		later.Pairs = slices.DeleteFunc(later.Pairs, func(pair [2]int32) bool { return isNew(pair[0]) })
	}
	*s.Queue.at(b.Degree) = *b
	return s
}

// repack converts saved rows of any precision to that of the completion.
func (c *completion[T]) repack(saved any) ([]T, error) {
	var list moves
	switch rows := saved.(type) {
	case []int8:
		list = packedList(narrow[int8]{}, rows, c.width, c.stride)
	case []int16:
		list = packedList(narrow[int16]{}, rows, c.width, c.stride)
	case []int32:
		list = packedList(narrow[int32]{}, rows, c.width, c.stride)
	case []int64:
		list = packedList(narrow[int64]{}, rows, c.width, c.stride)
	case []lattice.Int:
		list = packedList(wide{}, rows, c.width, c.stride)
	}
	return packAll(c.arithmetic, list, c.stride)
}

func (c *completion[T]) resume(s *state) error {
	rows, err := c.repack(s.Rows)
	if err != nil {
		return err
	}
	if c.inputs, err = c.repack(s.Inputs); err != nil {
		return err
	}
	for i := 0; i < len(rows); i += c.stride {
		c.insert(rows[i:][:c.stride])
	}
	c.refill(s.Slots)
	c.summarize(min(s.Clustered, c.slots/blockSize))
	for slot, m := range s.Slots {
		if _, held := slices.BinarySearch(s.Held, m); !held {
			c.vacate(slot)
			c.retired++
		}
	}
	c.queue, c.needed = s.Queue, s.Needed
	c.input, c.journal.saved = packedList(c.arithmetic, c.inputs, c.width, c.stride), nil
	return nil
}
