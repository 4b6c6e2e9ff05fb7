package completion

import (
	"encoding/gob"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

func init() { gob.Register([]lattice.Int{}) }

// state is a completion between two degrees. It holds all that the tasks before it found.
type state struct {
	Task         int
	Inputs, Rows any // slices of the entry type
	Held, Needed []int32
	Queue        queue
}

// journal numbers the tasks of one problem and keeps their checkpoint. The zero value keeps none.
type journal struct {
	saver *work.Saver
	saved *state
	task  int // the one that runs, from 1
}

func openJournal(o work.Options, problem ...any) (journal, error) {
	j := journal{saver: o.Saver("completion 1", problem)}
	var s state
	found, err := j.saver.Resume(&s)
	if found {
		j.saved = &s
	}
	return j, err
}

// next starts a task, and reports whether the checkpoint is past it.
func (j *journal) next() (past bool) {
	if j.task++; j.saved != nil && j.saved.Task < j.task {
		j.saved = nil
	}
	return j.saved != nil && j.saved.Task > j.task
}

func (c *completion[T]) save() error {
	return c.journal.saver.Offer(func() any {
		return state{c.journal.task, c.inputs, c.rows, c.held(), c.needed, c.queue}
	})
}

func (c *completion[T]) resume(s *state) error {
	rows, ok := s.Rows.([]T)
	if !ok {
		return errOverflow // the run that saved had moved on to wider integers
	}
	for i := 0; i < len(rows); i += c.stride {
		c.insert(rows[i:][:c.stride])
	}
	held := s.Held
	for m := range int32(c.size()) {
		if len(held) > 0 && held[0] == m {
			held = held[1:]
		} else {
			c.vacate(int(m))
		}
	}
	c.rebuild(c.depth)
	c.inputs, c.queue, c.needed = s.Inputs.([]T), s.Queue, s.Needed
	c.input, c.journal.saved = packedList(c.arithmetic, c.inputs, c.width, c.stride), nil
	return nil
}
