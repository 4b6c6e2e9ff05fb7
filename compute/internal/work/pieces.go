package work

import (
	"context"
	"encoding/json"
	"fmt"
)

// Pieces is a kind of computation whose independent pieces may run on other machines.
// What a piece reads of its job, and all that it returns, must survive a round trip through JSON.
type Pieces[Job, Out any] struct {
	name string
	run  func(ctx context.Context, job Job, i int, o Options) (Out, error)
}

// batch asks another machine for the pieces From ≤ i < To of a job.
type batch struct {
	Kind     string
	Job      json.RawMessage
	From, To int
}

var kinds = map[string]func(context.Context, batch, Options) (any, error){}

// NewPieces names a kind of computation. It must be called while the program is initialized, so that every copy of
// the program knows the name.
func NewPieces[Job, Out any](name string, run func(ctx context.Context, job Job, i int, o Options) (Out, error)) Pieces[Job, Out] {
	kinds[name] = func(ctx context.Context, b batch, o Options) (any, error) {
		var job Job
		if err := json.Unmarshal(b.Job, &job); err != nil {
			return nil, err
		}
		outs := make([]Out, b.To-b.From)
		return outs, Each(ctx, o, len(outs), func(ctx context.Context, i int, o Options) (err error) {
			outs[i], err = run(ctx, job, b.From+i, o)
			return err
		})
	}
	return Pieces[Job, Out]{name, run}
}

// RunBatch computes a batch that was given to a [Cluster], and returns the answer to pass back.
func RunBatch(ctx context.Context, data []byte, o Options) ([]byte, error) {
	var b batch
	if err := json.Unmarshal(data, &b); err != nil {
		return nil, err
	}
	run, known := kinds[b.Kind]
	if !known || b.From < 0 || b.To < b.From {
		return nil, fmt.Errorf("this program has no pieces %d to %d of the kind %.40q", b.From, b.To, b.Kind)
	}
	outs, err := run(ctx, b, o)
	if err != nil {
		return nil, err
	}
	return json.Marshal(outs)
}

// Each returns the outcomes of the pieces 0 ≤ i < n of a job. Finished pieces go into the checkpoints.
//
// With a cluster, this machine still goes through all the pieces from the first, while the cluster takes them from the
// last; whoever finishes a piece first has it. So a cluster that is full, slow or broken never holds up the job,
// and an error is always found here, with its type and evidence.
func (p Pieces[Job, Out]) Each(ctx context.Context, o Options, job Job, n int) ([]Out, error) {
	found, err := resumeOutcomes[Out](o, p.name, job, n)
	if err != nil {
		return nil, err
	}
	s := newSharing(n)
	if o.Cluster != nil && n > 1 {
		stop := s.lend(ctx, o.Cluster, func(ctx context.Context, from, to int) error {
			for from < to && found.has(to-1) {
				to--
			}
			if from == to {
				return nil
			}
			answers, err := p.send(ctx, o.Cluster, job, from, to)
			if err != nil {
				return err
			}
			return found.add(from, answers...)
		})
		defer stop()
	}
	err = Each(ctx, o, n, func(ctx context.Context, i int, o Options) error {
		ctx, end := s.begin(ctx, i)
		defer end()
		if found.has(i) {
			return nil
		}
		if out, err := p.run(ctx, job, i, o); err == nil {
			return found.add(i, out)
		} else if !found.has(i) {
			return err
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return found.list(), nil
}

func (p Pieces[Job, Out]) send(ctx context.Context, cluster Cluster, job Job, from, to int) ([]Out, error) {
	encoded, err := json.Marshal(job)
	if err != nil {
		return nil, err
	}
	data, err := json.Marshal(batch{p.name, encoded, from, to})
	if err != nil {
		return nil, err
	}
	if data, err = cluster.Compute(ctx, data); err != nil {
		return nil, err
	}
	var outs []Out
	if err := json.Unmarshal(data, &outs); err != nil {
		return nil, err
	}
	if len(outs) != to-from {
		return nil, fmt.Errorf("%d answers to %d pieces", len(outs), to-from)
	}
	return outs, nil
}
