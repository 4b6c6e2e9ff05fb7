package graver

import (
	"bytes"
	"context"
	"fmt"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/automorphism"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// A checkpoint is a tower in the middle of a step.
type checkpoint struct {
	// Columns are the indices of the columns, in the order of the store.
	Columns []int
	Lifted  int
	// Entries are those of all vectors, in decimal, each followed by a space.
	Entries []byte
	Group   []automorphism.Permutation
	// Done counts the tasks of the step that are done. Their order follows from the vectors and the group.
	Done  int
	Steps int64
}

func (s *step) checkpoint(done int) checkpoint {
	c := checkpoint{Columns: s.indices(), Lifted: s.lifted, Group: s.group, Done: done, Steps: s.steps.Load()}
	v := make(lattice.Vector, len(s.columns))
	for id := range s.vectors.count() {
		s.vectors.read(v, id)
		for _, x := range v {
			c.Entries, _ = x.AppendText(c.Entries)
			c.Entries = append(c.Entries, ' ')
		}
	}
	return c
}

// resume finishes the step in which an earlier run saved its last checkpoint, if there is one.
func (t *tower) resume(ctx context.Context) error {
	p := t.problem
	t.saver = t.options.Saver("graver 1", p.N, p.Basis, p.Ranges, p.Inequalities, p.MaxDegree)
	var c checkpoint
	if found, err := t.saver.Resume(&c); !found {
		return err
	}
	slices.SortFunc(t.columns, func(a, b column) int { return a.index - b.index })
	byIndex := slices.Clone(t.columns)
	for place, index := range c.Columns {
		t.columns[place] = byIndex[index]
	}
	t.lifted, t.savedSteps = c.Lifted, c.Steps
	t.symmetric = !slices.ContainsFunc(t.columns[:t.lifted], func(c column) bool { return !c.symmetric() })
	var v lattice.Vector
	for word := range bytes.FieldsSeq(c.Entries) {
		var x lattice.Int
		if err := x.UnmarshalJSON(word); err != nil {
			return fmt.Errorf("reading a checkpoint: %w", err)
		}
		v = append(v, x)
		if len(v) == len(t.columns) {
			t.vectors, v = extend(t.vectors, v), v[:0]
		}
	}
	if err := t.complete(ctx, c.Group, c.Done); err != nil {
		return err
	}
	t.restrict()
	return nil
}
