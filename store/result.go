package store

import (
	"context"
	"crypto/sha256"
	"database/sql"
	"errors"
	"time"
)

// Status says how far the computation of a result has come.
type Status string

// A result is queued or running until it comes to stay in one of the other three states.
const (
	Queued    Status = "queued"
	Running   Status = "running"
	Done      Status = "done"
	Failed    Status = "failed"
	Cancelled Status = "cancelled"
)

// Unfinished reports whether the status can still change.
func (s Status) Unfinished() bool { return s == Queued || s == Running }

const unfinished = "status IN ('queued', 'running')"

// Failure says why there is no result, and names the field of the input that is at fault, if one is.
type Failure struct {
	Message string `json:"message"`
	Field   string `json:"field,omitempty"`
}

// Result is a request with its outcome.
type Result struct {
	ID      string
	Status  Status
	Request []byte
	// Body is set if the status is Done, and Failure if it is Failed.
	Body    []byte
	Failure Failure
	// Engine is the version of the engine that computes it. Finished is zero while it is unfinished.
	Engine   string
	Finished time.Time
}

// Submission asks for a result.
type Submission struct {
	Engine  string
	Request []byte
	// Held keeps the computation going although no cell points at it.
	Held bool
}

// Submit returns the id of the result of a request. If the same engine has answered the same request, or is about to,
// that result is shared. Otherwise a new one is queued.
func (s *Store) Submit(ctx context.Context, sub Submission) (id string, err error) {
	fingerprint := sha256.Sum256(append([]byte(sub.Engine+"\n"), sub.Request...))
	err = s.transact(ctx, func(tx *sql.Tx) error {
		err := tx.QueryRowContext(ctx, `SELECT id FROM results WHERE fingerprint = ? AND status NOT IN ('failed', 'cancelled')`,
			fingerprint[:]).Scan(&id)
		if err == nil && sub.Held {
			_, err = tx.ExecContext(ctx, `UPDATE results SET held = 1 WHERE id = ? AND `+unfinished, id)
		}
		if !errors.Is(err, sql.ErrNoRows) {
			return err
		}
		id = newID()
		return change(ctx, tx, nil, `INSERT INTO results (id, fingerprint, held, engine, request) VALUES (?, ?, ?, ?, ?)`,
			id, fingerprint[:], sub.Held, sub.Engine, sub.Request)
	})
	return id, err
}

// Result returns the result with this id.
func (s *Store) Result(ctx context.Context, id string) (Result, error) {
	return s.readResult(ctx, id, "request, body")
}

// Head returns a result without its request and body, which may be large.
func (s *Store) Head(ctx context.Context, id string) (Result, error) {
	return s.readResult(ctx, id, "NULL, NULL")
}

func (s *Store) readResult(ctx context.Context, id, requestAndBody string) (Result, error) {
	r := Result{ID: id}
	var finished sql.NullInt64
	row := s.readers.QueryRowContext(ctx, `SELECT status, error, error_field, engine, finished_at, `+requestAndBody+` FROM results WHERE id = ?`, id)
	err := row.Scan(&r.Status, &r.Failure.Message, &r.Failure.Field, &r.Engine, &finished, &r.Request, &r.Body)
	if finished.Valid {
		r.Finished = time.Unix(finished.Int64, 0)
	}
	return r, found(err)
}

// Status returns the status of a result without reading the rest of it.
func (s *Store) Status(ctx context.Context, id string) (status Status, err error) {
	err = s.readers.QueryRowContext(ctx, `SELECT status FROM results WHERE id = ?`, id).Scan(&status)
	return status, found(err)
}

// Unfinished lists the id and status of the results that are queued or running, the oldest first.
func (s *Store) Unfinished(ctx context.Context) ([]Result, error) {
	return list(ctx, s, func(r *Result) []any { return []any{&r.ID, &r.Status} },
		`SELECT id, status FROM results INDEXED BY unfinished_results WHERE `+unfinished+` ORDER BY rowid`)
}

// Start marks a result as running, and drops what an interrupted run left of it.
// It returns ErrNotFound if the result is finished.
func (s *Store) Start(ctx context.Context, id string) error {
	return s.transact(ctx, func(tx *sql.Tx) error {
		if err := change(ctx, tx, ErrNotFound, `UPDATE results SET status = 'running' WHERE id = ? AND `+unfinished, id); err != nil {
			return err
		}
		return dropMovePages(ctx, tx, id)
	})
}

// Requeue marks a result whose run was interrupted as queued. It does nothing to a result that is finished.
func (s *Store) Requeue(ctx context.Context, id string) error {
	return change(ctx, s.writer, nil, `UPDATE results SET status = 'queued' WHERE id = ? AND `+unfinished, id)
}

// Finish stores the body of a running result. It does nothing to one that was cancelled meanwhile, or that a restore
// has put back in the queue without its pages.
func (s *Store) Finish(ctx context.Context, id string, body []byte) error {
	return change(ctx, s.writer, nil,
		`UPDATE results SET status = 'done', body = ?, finished_at = unixepoch() WHERE id = ? AND status = 'running'`, body, id)
}

// Fail records why a result could not be had. It does nothing to a result that is finished already.
func (s *Store) Fail(ctx context.Context, id string, failure Failure) error {
	return s.giveUp(ctx, id, Failed, failure, "TRUE")
}

// Release withdraws the hold that a submission put on a result.
func (s *Store) Release(ctx context.Context, id string) error {
	return change(ctx, s.writer, nil, `UPDATE results SET held = 0 WHERE id = ? AND `+unfinished, id)
}

// CancelUnwanted cancels an unfinished result unless it is held or a cell points at it.
func (s *Store) CancelUnwanted(ctx context.Context, id string) error {
	return s.giveUp(ctx, id, Cancelled, Failure{}, `NOT held AND NOT EXISTS (
		SELECT 1 FROM cells JOIN notebooks ON notebooks.id = notebook_id
		WHERE result_id = results.id AND cells.deleted_at IS NULL AND notebooks.deleted_at IS NULL)`)
}

func (s *Store) giveUp(ctx context.Context, id string, status Status, failure Failure, condition string) error {
	err := s.transact(ctx, func(tx *sql.Tx) error {
		if err := change(ctx, tx, ErrNotFound, `UPDATE results SET status = ?, error = ?, error_field = ?, finished_at = unixepoch()
			WHERE id = ? AND `+unfinished+` AND `+condition, status, failure.Message, failure.Field, id); err != nil {
			return err
		}
		return dropMovePages(ctx, tx, id)
	})
	if errors.Is(err, ErrNotFound) {
		return nil
	}
	return err
}
