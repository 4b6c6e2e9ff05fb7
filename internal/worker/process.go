package worker

import (
	"context"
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
		return nil, &lostError{cause: err.Error()}
	}
	in := &lines{to: stdin}
	// Writing blocks while Slurm has no node for the worker. If it fails, the way that the worker died says more.
	go func() { _ = in.send(t) }()

	batches := j.newRelay(alive, in)
	events := &listener{job: j, task: t, in: stdin, batches: batches}
	last, err := events.follow(stdout)
	if last == nil && err != nil {
		kill()
	}
	batches.close()
	exit := child.Wait()
	switch {
	case last != nil && last.Failure == nil:
		return events.finishAnswer()
	case ctx.Err() != nil:
		return nil, context.Cause(ctx)
	case last != nil && !events.started:
		return nil, &NotStartedError{last.Failure.Message}
	case last != nil:
		return nil, last.Failure.err()
	case err != nil:
		return nil, err
	case !events.started:
		return nil, lostWorker(exit, string(stderr.text), false)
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
