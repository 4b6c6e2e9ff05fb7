package main

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"time"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/limit"
	"github.com/fiberlift/fiberlift/internal/worker"
)

// tryHere is how long a request runs on this machine before it is worth a wait in Slurm's queue.
const tryHere = time.Second

// place runs a request on this machine or, if it is long and the flags say so, on the cluster.
func (s *session) place(request compute.Request, options compute.Options) (*compute.Result, error) {
	if !s.Slurm.Enabled && s.Slurm.Options == "" {
		return compute.Run(s.ctx, request, options)
	}
	slurm, err := s.Slurm.Chosen()
	if err != nil {
		return nil, badInput("%v", err)
	}
	brief, cancel := context.WithTimeout(s.ctx, tryHere)
	defer cancel()
	result, err := compute.Run(brief, request, compute.Options{Threads: options.Threads})
	if err == nil || brief.Err() == nil {
		return result, err
	}

	level := slog.LevelInfo
	if !s.verbose() {
		level = slog.LevelError
	}
	job := worker.Job{
		Slurm: slurm, Threads: options.Threads, Caps: limit.Caps{Memory: s.MemoryLimit}, Progress: options.Progress,
		Log: slog.New(slog.NewTextHandler(s.stderr, &slog.HandlerOptions{Level: level})),
	}
	job.Started = func(place worker.Place) error {
		job.Log.Info("job started", "node", place.Node, "pid", place.PID)
		return nil
	}
	if s.checkpoints == nil {
		return job.Compute(s.ctx, request)
	}
	// This process does not see which files the workers write, so they get a folder of their own, to be removed whole.
	text, err := json.Marshal(request)
	if err != nil {
		return nil, err
	}
	folder := fmt.Sprintf("slurm-%.8x", sha256.Sum256(text))
	job.Checkpoints, err = filepath.Abs(filepath.Join(s.checkpoints.path, folder))
	if err != nil {
		return nil, err
	}
	job.CheckpointInterval = s.checkpoints.Interval()
	result, err = job.Compute(s.ctx, request)
	if err != nil {
		return nil, err
	}
	_ = os.RemoveAll(job.Checkpoints) // a checkpoint left behind does no harm
	_ = os.Remove(s.checkpoints.path) // fails unless it is empty
	return result, nil
}
