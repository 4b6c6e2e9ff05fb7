package worker

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"sync"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/checkpoint"
	"github.com/fiberlift/fiberlift/internal/limit"
	"github.com/fiberlift/fiberlift/internal/paging"
	"github.com/fiberlift/fiberlift/internal/version"
)

const (
	// maxAnswer bounds a result apart from its pages of moves, since each of its pages reads all of it.
	maxAnswer limit.Size = 128 << 20
	// maxPage and pieceBytes bound what the parent holds at once.
	maxPage    limit.Size = 16 << 20
	pieceBytes            = 512 << 10
)

// Become does its work and exits, if this process was started as a worker. Otherwise it returns at once.
// A program that calls [Job.Run] or [Pool.Call] calls it first thing.
func Become() {
	if len(os.Args) != 2 || os.Args[1] != argument && os.Args[1] != pageArgument {
		return
	}
	takeProgramName()
	work := serve
	if os.Args[1] == pageArgument {
		work = servePages
	}
	if err := work(os.Stdin, os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	os.Exit(0)
}

func serve(stdin io.Reader, stdout io.Writer) error {
	in, out := json.NewDecoder(stdin), &lines{to: stdout}
	var t task
	if err := in.Decode(&t); err != nil {
		return err
	}
	if own := version.String(); t.Version != own {
		return out.send(event{Failure: newFailure(fmt.Errorf("the program on disk is now %s; restart the one that is running", own))})
	}
	preferForKill()
	lowerPriority()
	if err := out.send(event{Started: &Place{Node: os.Getenv("SLURMD_NODENAME"), PID: os.Getpid()}}); err != nil {
		return err
	}
	var request json.RawMessage
	if t.Batch == nil {
		if err := in.Decode(&request); err != nil {
			return err
		}
	}
	ctx, release := limit.Caps{Time: limit.Duration(t.Time), Memory: limit.Size(t.Memory)}.Watch(context.Background())
	defer release()
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	parent := &parent{out: out, slots: t.Slots, maxBatch: t.MaxBatch}
	go func() { stop(parent.listen(in)) }()

	answers := make(chan []byte, 1)
	go func() {
		if answer, err := t.compute(ctx, request, parent); err != nil {
			stop(err)
		} else {
			answers <- answer
		}
	}()
	// A computation that is stopped is not waited for: the process ends, whatever the computation is doing.
	select {
	case answer := <-answers:
		for piece := range slices.Chunk(answer, pieceBytes) {
			if err := out.send(event{Answer: piece}); err != nil {
				return err
			}
		}
		return out.send(event{Done: true})
	case <-ctx.Done():
		return out.send(event{Failure: newFailure(context.Cause(ctx))})
	}
}

func (t task) compute(ctx context.Context, text []byte, parent *parent) ([]byte, error) {
	granted, _ := strconv.Atoi(os.Getenv("SLURM_CPUS_ON_NODE"))
	options := compute.Options{
		Threads:  cmp.Or(t.Threads, granted),
		Progress: func(p compute.Progress) { _ = parent.out.send(event{Progress: &p}) },
	}
	if t.Checkpoints != "" {
		options.Checkpoints = &checkpoints{Folder: checkpoint.New(t.Checkpoints, t.CheckpointInterval), out: parent.out}
	}
	if t.Batch != nil {
		answer, err := compute.RunBatch(ctx, t.Batch, options)
		if t.MaxBatch > 0 && len(answer) > t.MaxBatch {
			return nil, errors.New("the answer to the batch is too large to pass on")
		}
		return answer, err
	}
	if t.Slots > 0 {
		options.Cluster = parent
	}
	request, err := compute.ParseRequest(text)
	if err != nil {
		return nil, err
	}
	result, err := compute.Run(ctx, request, options)
	if err != nil {
		return nil, err
	}
	if err := paging.Split(ctx, result, parent.sendPage); err != nil {
		return nil, err
	}
	answer, err := json.Marshal(result)
	if size := limit.Size(len(answer)); size > maxAnswer {
		return nil, &compute.LimitError{Message: fmt.Sprintf("the result takes %v apart from its moves; the limit is %v", size, maxAnswer)}
	}
	return answer, err
}

func (p *parent) sendPage(page paging.Page) error {
	if size := limit.Size(len(page.Moves)); size > maxPage {
		return &compute.LimitError{Message: fmt.Sprintf("a single move takes %v; the limit for storing one is %v", size, maxPage)}
	}
	return p.out.send(event{Page: &page})
}

// checkpoints is a folder whose failure to save, as on a full disk, is no reason to give up a long run.
type checkpoints struct {
	*checkpoint.Folder
	out    *lines
	warned sync.Once
}

func (c *checkpoints) Save(key string, state []byte) error {
	if err := c.Folder.Save(key, state); err != nil {
		c.warned.Do(func() { _ = c.out.send(event{Warning: "going on without a checkpoint: " + err.Error()}) })
	}
	return nil
}
