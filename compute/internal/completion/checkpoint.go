package completion

import (
	"encoding/gob"
	"slices"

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
	saved *state // where the next run starts, after a kill or an overflow
	task  int    // the one that runs, from 1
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

func (c *completion[T]) state() *state {
	return &state{c.journal.task, c.inputs, c.rows, c.held(), c.needed, c.queue}
}

// stateBefore undoes the work on a bucket, which began with so many moves and needed inputs. It spoils the completion.
func (c *completion[T]) stateBefore(b *bucket, size, needed int) *state {
	isNew := func(m int32) bool { return int(m) >= size }
	s := c.state()
	s.Rows, s.Held, s.Needed = c.rows[:size*c.stride], slices.DeleteFunc(s.Held, isNew), s.Needed[:needed]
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
	held := s.Held
	for m := range int32(c.size()) {
		if len(held) > 0 && held[0] == m {
			held = held[1:]
		} else {
			c.vacate(int(m))
		}
	}
	c.rebuild(c.depth)
	c.queue, c.needed = s.Queue, s.Needed
	c.input, c.journal.saved = packedList(c.arithmetic, c.inputs, c.width, c.stride), nil
	return nil
}
