package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"time"
)

// usage is what one run took.
type usage struct {
	elapsed   time.Duration
	peakBytes int64
	timedOut  bool
}

const (
	// A new process starts with the peak memory of its parent. So a fresh copy of this program, called with this
	// flag, starts each measured one.
	measureFlag = "--measure"
	// standardOutput is the file that receives what the measured program prints.
	standardOutput = "stdout"
)

// measure runs a command in the track's folder. A quick one is repeated, and the fastest run counts.
func (t track) measure(ctx context.Context, command []string) (usage, error) {
	best, err := t.measureOnce(ctx, command)
	for runs, total := 1, best.elapsed; err == nil && !best.timedOut && runs < t.runs && total < 2*time.Second; runs++ {
		var next usage
		next, err = t.measureOnce(ctx, command)
		total, best = total+next.elapsed, faster(best, next)
	}
	return best, err
}

func faster(a, b usage) usage {
	if b.elapsed < a.elapsed {
		return b
	}
	return a
}

func (t track) measureOnce(ctx context.Context, command []string) (used usage, err error) {
	self, err := os.Executable()
	if err != nil {
		return used, err
	}
	ctx, cancel := context.WithTimeout(ctx, t.timeout)
	defer cancel()
	var stderr bytes.Buffer
	parent := exec.CommandContext(ctx, self, append([]string{measureFlag}, command...)...)
	parent.Dir, parent.Stderr = t.folder, &stderr
	parent.Cancel = func() error { return parent.Process.Signal(os.Interrupt) }
	report, err := parent.Output()
	switch {
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		return usage{elapsed: t.timeout, timedOut: true}, nil
	case err != nil:
		return used, fmt.Errorf("%s: %.300s", command[0], bytes.TrimSpace(stderr.Bytes()))
	}
	_, err = fmt.Sscan(string(report), &used.elapsed, &used.peakBytes)
	return used, err
}

// measureChild runs a command, prints its nanoseconds and peak bytes, and returns an exit status.
func measureChild(command []string) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	out, err := os.Create(standardOutput)
	if err == nil {
		defer out.Close()
		child, start := exec.CommandContext(ctx, command[0], command[1:]...), time.Now()
		child.Stdout, child.Stderr = out, os.Stderr
		if err = child.Run(); err == nil {
			fmt.Println(time.Since(start).Nanoseconds(), peakBytes(child.ProcessState))
			return 0
		}
	}
	fmt.Fprintln(os.Stderr, err)
	return 1
}
