package main

import (
	"cmp"
	"os"
	"sync"
	"time"

	"github.com/fiberlift/fiberlift/internal/checkpoint"
	"github.com/fiberlift/fiberlift/internal/limit"
)

type checkpointFlags struct {
	Checkpoint      string         `xor:"checkpoint" placeholder:"FOLDER" help:"Keep the state of a long run here, and resume from it (default: PROJECT.checkpoint)."`
	NoCheckpoint    bool           `xor:"checkpoint" help:"Neither write nor read checkpoints."`
	CheckpointEvery limit.Duration `placeholder:"TIME" help:"The time between checkpoints (default: 30s, or a tenth of the time limit)."`
}

// checkpoints is a folder that tells the user when it matters. A failure to save is no reason to give up a long run.
type checkpoints struct {
	*checkpoint.Folder
	path            string
	session         *session
	resumed, failed sync.Once
}

// openCheckpoints sets s.checkpoints if the flags or the name of a project give them a place.
func (s *session) openCheckpoints(project string) error {
	path := s.Checkpoint
	if path == "" && project != "" {
		path = project + ".checkpoint"
	}
	if path == "" || s.NoCheckpoint {
		return nil
	}
	if info, err := os.Stat(path); err == nil && !info.IsDir() {
		return badInput("%s is a file, but checkpoints need a folder; name another with --checkpoint", path)
	}
	const usual = limit.Duration(30 * time.Second)
	interval := cmp.Or(s.CheckpointEvery, min(s.TimeLimit/10, usual), usual)
	s.checkpoints = &checkpoints{Folder: checkpoint.New(path, time.Duration(interval)), path: path, session: s}
	return nil
}

func (c *checkpoints) Load(key string) ([]byte, error) {
	state, err := c.Folder.Load(key)
	if state != nil {
		c.resumed.Do(func() { c.session.note("Resuming from %s", c.path) })
	}
	return state, err
}

func (c *checkpoints) Save(key string, state []byte) error {
	if err := c.Folder.Save(key, state); err != nil {
		c.failed.Do(func() { c.session.note("Going on without a checkpoint: %v", err) })
	}
	return nil
}
