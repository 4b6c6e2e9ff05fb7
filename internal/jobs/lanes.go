package jobs

import (
	"context"
	"errors"
	"log/slog"
	"maps"
	"slices"
	"time"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/store"
)

// Nothing in a request tells how long it will take. So every job starts in the quick lane, and one that outstays it
// moves to the long lane: as it runs if there is a place, and otherwise by starting over when there is.

var (
	errOutstayed = errors.New("the job is not a small one")
	errUnwanted  = errors.New("the result is no longer wanted")
)

// A job that meets something that may pass is tried again, after pauses that double.
const firstRetry, longestRetry = 500 * time.Millisecond, time.Minute

// load counts the jobs that run in one lane, by visitor.
type load map[string]int

// admits reports whether a lane of this width has a place for a job.
// The last place of the long lane is kept for a visitor who has none in it.
func (l load) admits(j *job, width int, long bool) bool {
	for _, count := range l {
		width -= count
	}
	return width > 1 || width == 1 && (!long || l[j.visitor] == 0)
}

// next returns the first job, of those that a lane admits, whose visitor has the fewest in the lane; or nil.
func (l load) next(waiting []*job, width int, long bool) (best *job) {
	for _, j := range waiting {
		if j.long == long && j.cancel == nil && l.admits(j, width, long) && (best == nil || l[j.visitor] < l[best.visitor]) {
			best = j
		}
	}
	return best
}

func (q *Queue) load(long bool) load {
	l := load{}
	for _, j := range q.jobs {
		if j.cancel != nil && j.long == long {
			l[j.visitor]++
		}
	}
	return l
}

func (q *Queue) wake() {
	select {
	case q.wakeUp <- struct{}{}:
	default:
	}
}

// dispatch keeps the running jobs in step with the store. Its ticks catch what other processes do to that.
func (q *Queue) dispatch(ctx context.Context) {
	ticks := time.Tick(time.Second)
	for {
		interrupted, err := q.fillLanes(ctx)
		for _, id := range interrupted {
			err = errors.Join(err, q.store.Requeue(ctx, id))
		}
		if err != nil && ctx.Err() == nil && waitingFor(err) == "" {
			slog.Error("the queue cannot use the database", "error", err)
		}
		select {
		case <-ctx.Done():
			return
		case <-q.wakeUp:
		case <-ticks:
		}
	}
}

// fillLanes stops the jobs that are no longer wanted and starts those that there is a place for.
// It returns the results that are marked as running but have to wait.
func (q *Queue) fillLanes(ctx context.Context) (interrupted []string, err error) {
	q.mu.Lock()
	defer q.mu.Unlock()
	unfinished, err := q.store.Unfinished(ctx)
	if err != nil {
		return nil, err
	}
	unwanted, waiting := maps.Clone(q.jobs), make([]*job, len(unfinished))
	for i, result := range unfinished {
		waiting[i] = q.job(result.ID)
		delete(unwanted, result.ID)
	}
	for id, j := range unwanted {
		if j.cancel != nil {
			j.cancel(errUnwanted)
		} else {
			delete(q.jobs, id)
		}
	}
	waiting = slices.DeleteFunc(waiting, func(j *job) bool { return time.Now().Before(j.notBefore) })
	for _, long := range []bool{false, true} {
		lane := q.load(long)
		for j := lane.next(waiting, q.config.Workers, long); j != nil; j = lane.next(waiting, q.config.Workers, long) {
			lane[j.visitor]++
			q.start(ctx, j)
		}
	}
	for _, result := range unfinished {
		if result.Status == store.Running && q.jobs[result.ID].cancel == nil {
			interrupted = append(interrupted, result.ID)
		}
	}
	return interrupted, nil
}

// start gives a job its place in its lane. The caller holds the mutex.
func (q *Queue) start(ctx context.Context, j *job) {
	ctx, cancel := context.WithCancelCause(ctx)
	j.cancel = cancel
	long := j.long
	q.active.Go(func() {
		if !long && q.config.Quick > 0 {
			defer time.AfterFunc(q.config.Quick, func() { q.changeLane(j) }).Stop()
		}
		err := q.run(ctx, j, long)

		q.mu.Lock()
		defer q.mu.Unlock()
		cancel(nil)
		j.cancel = nil
		j.progress = compute.Progress{Stage: waitingFor(err)}
		if err != nil && !errors.Is(err, errOutstayed) {
			j.pause = min(max(2*j.pause, firstRetry), longestRetry)
			j.notBefore = time.Now().Add(j.pause)
		}
		q.wake()
	})
}

// changeLane takes a job out of the quick lane, unless its run has ended. A long job that waits would have been given
// any place that is free, so this one passes nobody.
func (q *Queue) changeLane(j *job) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if j.cancel == nil {
		return
	}
	if q.config.Slurm != nil || !q.load(true).admits(j, q.config.Workers, true) {
		j.cancel(errOutstayed)
	}
	j.long = true
	q.wake()
}
