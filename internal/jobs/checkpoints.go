package jobs

import (
	"context"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"time"

	"github.com/fiberlift/fiberlift/store"
)

// checkpointFolder is named for the request and the engine, not for the result. So whoever asks again after a cap, a
// failure or a cancellation goes on from there, and an engine never takes up the state of one that it corrects.
func (q *Queue) checkpointFolder(r store.Result) string {
	if q.config.Checkpoints == "" {
		return ""
	}
	return filepath.Join(q.config.Checkpoints, fmt.Sprintf("%x", r.Fingerprint))
}

// checkpointInterval is short enough for each run to save some of its work before the time cap.
func (q *Queue) checkpointInterval() time.Duration {
	if q.config.Caps.Time == 0 {
		return q.config.CheckpointInterval
	}
	return min(q.config.CheckpointInterval, time.Duration(q.config.Caps.Time)/4)
}

func hasCheckpoint(folder string) bool {
	files, _ := os.ReadDir(folder) // There is no such folder until a job has saved its state.
	return len(files) > 0
}

func removeCheckpoints(folder string) {
	if err := os.RemoveAll(folder); err != nil {
		slog.Warn("a checkpoint cannot be removed", "error", err)
	}
}

// ageCheckpoints removes, from time to time, the checkpoints that no job has had a use for within their life.
func (q *Queue) ageCheckpoints(ctx context.Context) {
	life := q.config.CheckpointLife
	if life == 0 {
		return
	}
	ticks := time.Tick(max(time.Second, min(life/4, time.Hour)))
	for {
		if err := q.renewCheckpoints(ctx); err == nil {
			removeOlder(q.config.Checkpoints, time.Now().Add(-life))
		}
		select {
		case <-ctx.Done():
			return
		case <-ticks:
		}
	}
}

// renewCheckpoints keeps those of unfinished results young, however long they wait.
func (q *Queue) renewCheckpoints(ctx context.Context) error {
	unfinished, err := q.store.Unfinished(ctx)
	for _, result := range unfinished {
		_ = os.Chtimes(q.checkpointFolder(result), time.Time{}, time.Now()) // Most have none.
	}
	return err
}

func removeOlder(root string, oldest time.Time) {
	folders, _ := os.ReadDir(root)
	for _, folder := range folders {
		info, err := folder.Info()
		if err == nil && info.ModTime().Before(oldest) {
			removeCheckpoints(filepath.Join(root, folder.Name()))
		}
	}
}
