package worker

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"time"
)

// attempt runs a task in one worker. Neither that nor any worker that took its batches is left when it returns.
func (j Job) attempt(ctx context.Context, t task) ([]byte, error) {
	// The kernel ties a child's life to the thread that started it.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()

	alive, kill := context.WithCancel(ctx)
	defer kill()
	child, err := j.command(alive)
	if err != nil {
		return nil, err
	}
	// After saying that its node is dead, srun would wait for it for half a minute.
	stderr := &stderrHead{nodeFailed: kill}
	child.Stderr, child.WaitDelay = stderr, 2*time.Second
	endWithParent(child)
	stdin, err := child.StdinPipe()
	if err != nil {
		return nil, err
	}
	stdout, err := child.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if err := child.Start(); err != nil {
		return nil, fmt.Errorf("the worker could not be started: %w", err)
	}
	in := &lines{to: stdin}
	// Writing blocks while Slurm has no node for the worker. If it fails, the way that the worker died says more.
	go func() { _ = in.send(t) }()

	batches := j.newRelay(alive, in)
	last, err := j.follow(stdout, batches)
	if last == nil && err != nil {
		kill()
	}
	batches.close()
	exit := child.Wait()
	switch {
	case last != nil && last.Failure == nil:
		return last.Answer, nil
	case ctx.Err() != nil:
		return nil, context.Cause(ctx)
	case last != nil:
		return nil, last.Failure.err()
	case err != nil:
		return nil, err
	}
	return nil, j.explainExit(exit, string(stderr.text))
}

func (j Job) command(ctx context.Context) (*exec.Cmd, error) {
	if j.Slurm == nil {
		return ownCommand(ctx, argument)
	}
	program, err := os.Executable()
	return j.Slurm.command(ctx, program, j.Threads), err
}

// follow handles a worker's events and returns the last, or nil if the output ends before it.
func (j Job) follow(stdout io.Reader, batches *relay) (*event, error) {
	out, started := bufio.NewReaderSize(stdout, 64<<10), false
	for {
		line, err := out.ReadBytes('\n')
		if err != nil {
			return nil, nil
		}
		var e event
		err = json.Unmarshal(line, &e)
		switch {
		case err != nil && !started:
			continue // a cluster's greeting
		case err != nil:
			err = fmt.Errorf("the worker's output is damaged: %w", err)
		case e.Started != nil:
			started, err = true, j.Started(*e.Started)
		case e.Progress != nil:
			j.Progress(batches.describe(*e.Progress))
		case e.Page != nil:
			err = j.Page(*e.Page)
		case e.Warning != "":
			j.Log.Warn(e.Warning)
		case e.Batch != nil:
			batches.start(*e.Batch)
		case e.Recall != 0:
			batches.recall(e.Recall)
		case e.Answer != nil || e.Failure != nil:
			return &e, nil
		}
		if err != nil {
			return nil, err
		}
	}
}
