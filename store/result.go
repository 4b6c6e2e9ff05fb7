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
	// Fingerprint is the same for all results of one request and engine.
	Fingerprint []byte
	// RequestBytes is the length of the request, even where that was not read.
	RequestBytes int
}

// Submission asks for a result.
type Submission struct {
	Engine  string
	Request []byte
	// Held keeps the computation going although no cell points at it.
	Held bool
	// Holder names who holds it, so that they alone can withdraw the hold.
	Holder string
}

func fingerprint(engine string, request []byte) []byte {
	digest := sha256.New()
	digest.Write([]byte(engine + "\n"))
	digest.Write(request)
	return digest.Sum(nil)
}

// Submit returns the id of the result of a request. If the same engine has answered the same request, or is about to,
// that result is shared. Otherwise a new one is queued.
func (s *Store) Submit(ctx context.Context, sub Submission) (id string, err error) {
	digest := fingerprint(sub.Engine, sub.Request)
	err = s.transact(ctx, func(tx *sql.Tx) error {
		err := tx.QueryRowContext(ctx, `SELECT id FROM results WHERE fingerprint = ? AND status NOT IN ('failed', 'cancelled')`, digest).Scan(&id)
		if errors.Is(err, sql.ErrNoRows) {
			id = newID()
			err = s.insertResult(ctx, tx, id, digest, sub)
		} else if err == nil {
			err = change(ctx, tx, nil, `UPDATE unopened SET asked_at = unixepoch() WHERE result_id = ?`, id)
		}
		if err != nil || !sub.Held {
			return err
		}
		return hold(ctx, tx, id, sub.Holder)
	})
	return id, err
}

func (s *Store) insertResult(ctx context.Context, tx *sql.Tx, id string, fingerprint []byte, sub Submission) error {
	if err := change(ctx, tx, nil, `INSERT INTO results (id, fingerprint, engine, request) VALUES (?, ?, ?, ?)`,
		id, fingerprint, sub.Engine, sub.Request); err != nil {
		return err
	}
	if err := change(ctx, tx, nil, `INSERT INTO unopened (result_id) VALUES (?)`, id); err != nil {
		return err
	}
	// Without room for the result, the request would only wait.
	return s.checkQuota(ctx, tx, leastRoom/2)
}

// SetEngine hands an unfinished result to another version of the engine.
func (s *Store) SetEngine(ctx context.Context, id, engine string) error {
	return s.transact(ctx, func(tx *sql.Tx) error {
		var request []byte
		if err := tx.QueryRowContext(ctx, `SELECT request FROM results WHERE id = ? AND `+unfinished, id).Scan(&request); err != nil {
			return found(err)
		}
		return change(ctx, tx, nil, `UPDATE results SET engine = ?, fingerprint = ? WHERE id = ?`, engine, fingerprint(engine, request), id)
	})
}

// Result returns the result with this id.
func (s *Store) Result(ctx context.Context, id string) (Result, error) {
	r, err := s.readResult(ctx, id, "request, body")
	if err == nil && r.Status == Done && len(r.Body) == 0 {
		r.Body, err = s.joinBody(ctx, id)
	}
	return r, err
}

// Head returns a result without its request and body, which may be large.
func (s *Store) Head(ctx context.Context, id string) (Result, error) {
	return s.readResult(ctx, id, "NULL, NULL")
}

func (s *Store) readResult(ctx context.Context, id, requestAndBody string) (Result, error) {
	r := Result{ID: id}
	var finished sql.NullInt64
	row := s.readers.QueryRowContext(ctx, `SELECT status, error, error_field, engine, finished_at, fingerprint, length(request),
		`+requestAndBody+` FROM results WHERE id = ?`, id)
	err := row.Scan(&r.Status, &r.Failure.Message, &r.Failure.Field, &r.Engine, &finished, &r.Fingerprint, &r.RequestBytes, &r.Request, &r.Body)
	if finished.Valid {
		r.Finished = time.Unix(finished.Int64, 0)
	}
	return r, s.foundOrRemoved(ctx, id, err)
}

// Status returns the status of a result without reading the rest of it.
func (s *Store) Status(ctx context.Context, id string) (status Status, err error) {
	err = s.readers.QueryRowContext(ctx, `SELECT status FROM results WHERE id = ?`, id).Scan(&status)
	return status, s.foundOrRemoved(ctx, id, err)
}

// Unfinished lists the id, status and fingerprint of the results that are queued or running, the oldest first.
func (s *Store) Unfinished(ctx context.Context) ([]Result, error) {
	return list(ctx, s, func(r *Result) []any { return []any{&r.ID, &r.Status, &r.Fingerprint} },
		`SELECT id, status, fingerprint FROM results INDEXED BY unfinished_results WHERE `+unfinished+` ORDER BY rowid`)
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
	err := s.grow(ctx, func(tx *sql.Tx) error {
		if err := change(ctx, tx, ErrNotFound,
			`UPDATE results SET status = 'done', body = ?, finished_at = unixepoch() WHERE id = ? AND status = 'running'`, body, id); err != nil {
			return err
		}
		return dropHolds(ctx, tx, id)
	})
	if errors.Is(err, ErrNotFound) {
		return nil
	}
	return err
}

// Fail records why a result could not be had. It does nothing to a result that is finished already.
func (s *Store) Fail(ctx context.Context, id string, failure Failure) error {
	return s.giveUp(ctx, id, Failed, failure, "TRUE")
}

func (s *Store) giveUp(ctx context.Context, id string, status Status, failure Failure, condition string) error {
	err := s.transact(ctx, func(tx *sql.Tx) error {
		if err := change(ctx, tx, ErrNotFound, `UPDATE results SET status = ?, error = ?, error_field = ?, finished_at = unixepoch()
			WHERE id = ? AND `+unfinished+` AND `+condition, status, failure.Message, failure.Field, id); err != nil {
			return err
		}
		if err := dropHolds(ctx, tx, id); err != nil {
			return err
		}
		return dropMovePages(ctx, tx, id)
	})
	if errors.Is(err, ErrNotFound) {
		return nil
	}
	return err
}
