package worker

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
)

// listener handles the events of one worker.
type listener struct {
	job     Job
	task    task
	in      io.Writer
	batches *relay

	started bool
	// answer is what has come of the answer, after the first passed bytes, which went to the job's AnswerPiece.
	answer []byte
	passed int
}

// follow returns a worker's last event, or nil if the output ends before it.
func (l *listener) follow(stdout io.Reader) (*event, error) {
	out := bufio.NewReaderSize(stdout, 64<<10)
	for {
		line, err := out.ReadBytes('\n')
		if err != nil {
			return nil, nil
		}
		var e event
		err = json.Unmarshal(line, &e)
		switch {
		case err != nil && !l.started:
			continue // a cluster's greeting
		case err != nil:
			return nil, fmt.Errorf("the worker's output is damaged: %w", err)
		case e.Done || e.Failure != nil:
			return &e, nil
		}
		if err := l.handle(e); err != nil {
			return nil, err
		}
	}
}

func (l *listener) handle(e event) error {
	switch {
	case e.Started != nil:
		return l.start(*e.Started)
	case e.Progress != nil:
		l.job.Progress(l.batches.describe(*e.Progress))
	case e.Page != nil:
		return l.job.Page(*e.Page)
	case e.Warning != "":
		l.job.Log.Warn(e.Warning)
	case e.Batch != nil:
		l.batches.start(*e.Batch)
	case e.Recall != 0:
		l.batches.recall(e.Recall)
	case e.Answer != nil:
		return l.addToAnswer(e.Answer)
	}
	return nil
}

func (l *listener) start(place Place) error {
	l.started = true
	if err := l.job.Started(place); err != nil || l.task.request == nil {
		return err
	}
	err := l.task.request(l.in)
	if err == nil {
		_, err = io.WriteString(l.in, "\n")
	}
	if errors.As(err, new(*fs.PathError)) {
		return nil // The worker has died, and the way that it did says more.
	}
	return err
}

func (l *listener) addToAnswer(piece []byte) error {
	if len(l.answer) > 0 && l.job.AnswerPiece != nil {
		if err := l.passAnswer(); err != nil {
			return err
		}
	}
	l.answer = append(l.answer, piece...)
	return nil
}

func (l *listener) passAnswer() error {
	err := l.job.AnswerPiece(l.passed, l.answer)
	l.passed += len(l.answer)
	l.answer = nil
	return err
}

// finishAnswer returns the answer, or passes on its last piece.
func (l *listener) finishAnswer() ([]byte, error) {
	if l.passed == 0 {
		return l.answer, nil
	}
	return nil, l.passAnswer()
}
