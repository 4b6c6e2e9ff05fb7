// Package jobs computes the unfinished results of a store, each in a worker process.
//
// The store's results are the queue: whatever is unfinished there and not running here is started. So nothing has to be
// mended after a kill, a full disk or a restore.
package jobs

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"sync"
	"time"

	"golang.org/x/sync/semaphore"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/limit"
	"github.com/fiberlift/fiberlift/internal/worker"
	"github.com/fiberlift/fiberlift/store"
)

// maxUnfinished bounds the jobs that one visitor has queued or running.
const maxUnfinished = 1000

// Config bounds the jobs of a queue. Its zero value runs one job at a time, without caps.
type Config struct {
	// Workers is the number of jobs that run at once in each of the two lanes.
	Workers int
	// Quick is how long a job may stay in the lane for small jobs; 0 means to its end.
	Quick time.Duration
	Caps  limit.Caps
	// Checkpoints is a folder for the state of running jobs, if they are to keep any.
	Checkpoints        string
	CheckpointInterval time.Duration
	// CheckpointLife is how long the state of a job that has failed or was cancelled is kept; 0 means for good.
	CheckpointLife time.Duration
	// Slurm, if set, runs the long lane.
	Slurm *worker.Slurm
}

// Queue runs requests and stores their results.
type Queue struct {
	config Config
	store  *store.Store
	pages  *worker.Pool
	wakeUp chan struct{}
	stop   context.CancelFunc
	active sync.WaitGroup
	// largeRequests is held while one is in memory.
	largeRequests *semaphore.Weighted

	mu   sync.Mutex
	jobs map[string]*job
}

// job is what this process knows of an unfinished result. The queue's mutex guards it.
type job struct {
	id, visitor string
	long        bool
	// cancel is set while the job has a place in its lane.
	cancel   context.CancelCauseFunc
	progress compute.Progress
	// notBefore holds back a job that could not be started, and pause is how long it last did.
	notBefore time.Time
	pause     time.Duration
}

// Start takes up the unfinished results of a store. The program must have called [worker.Become].
func Start(db *store.Store, config Config) *Queue {
	config.Workers = max(1, config.Workers)
	ctx, stop := context.WithCancel(context.Background())
	q := &Queue{config: config, store: db, pages: worker.NewPool(), wakeUp: make(chan struct{}, 1), stop: stop, jobs: map[string]*job{}}
	q.largeRequests = semaphore.NewWeighted(1)
	q.active.Go(func() { q.dispatch(ctx) })
	q.active.Go(func() { q.ageCheckpoints(ctx) })
	return q
}

// Stop ends the workers and waits for them. Their jobs run again at the next start.
func (q *Queue) Stop() {
	q.stop()
	q.active.Wait()
	q.pages.Close()
}

// PageWorkers returns the pool that the queue keeps for work that is no job. A nil queue has none.
func (q *Queue) PageWorkers() *worker.Pool {
	if q == nil {
		return nil
	}
	return q.pages
}

// maxRequest has room for the largest matrix of one-digit entries.
const maxRequest limit.Size = 48 << 20

// Checked is a valid request in the JSON by which equal ones are recognised.
type Checked []byte

// Check validates a request. The input decides what that costs, so a server leaves it to a page worker.
func Check(request compute.Request) (Checked, error) {
	if err := request.Validate(); err != nil {
		return nil, err
	}
	data, err := json.Marshal(request)
	if size := limit.Size(len(data)); size > maxRequest {
		return nil, &compute.LimitError{Message: fmt.Sprintf("the request takes %v with its numbers written out; the limit is %v", size, maxRequest)}
	}
	return data, err
}

// Submit returns the id of the result of a request, which equal requests share.
// Unless holder is empty, the result is computed although no cell points at it, until that holder is released.
func (q *Queue) Submit(ctx context.Context, request Checked, holder string) (string, error) {
	visitor := limit.Visitor(ctx)
	if q.unfinished(visitor) >= maxUnfinished {
		return "", &compute.LimitError{Message: fmt.Sprintf("you have %d unfinished computations, which is the limit; wait or cancel some", maxUnfinished)}
	}
	id, err := q.store.Submit(ctx, store.Submission{Engine: compute.EngineVersion, Request: request, Held: holder != "", Holder: holder})
	if err != nil {
		return "", err
	}
	q.mu.Lock()
	defer q.mu.Unlock()
	j := q.job(id)
	j.visitor = cmp.Or(j.visitor, visitor)
	q.wake()
	return id, nil
}

func (q *Queue) unfinished(visitor string) (count int) {
	q.mu.Lock()
	defer q.mu.Unlock()
	for _, j := range q.jobs {
		if j.visitor == visitor {
			count++
		}
	}
	return count
}

// job returns the job of a result, making it if need be. The caller holds the mutex.
func (q *Queue) job(id string) *job {
	if q.jobs[id] == nil {
		q.jobs[id] = &job{id: id}
	}
	return q.jobs[id]
}

// CancelUnwanted stops the computation of a result, unless it is held or a cell points at it.
func (q *Queue) CancelUnwanted(ctx context.Context, id string) error {
	defer q.wake()
	return q.store.CancelUnwanted(ctx, id)
}

// Progress returns the latest progress of a running result. For a queued one, its stage may say what it waits for.
func (q *Queue) Progress(id string) compute.Progress {
	q.mu.Lock()
	defer q.mu.Unlock()
	if j := q.jobs[id]; j != nil {
		return j.progress
	}
	return compute.Progress{}
}

func (q *Queue) report(j *job, progress compute.Progress) {
	q.mu.Lock()
	defer q.mu.Unlock()
	j.progress = progress
}
