package worker

import (
	"errors"
	"fmt"

	"github.com/fiberlift/fiberlift/compute"
)

// Refusal is an error with the HTTP status that answers it.
type Refusal struct {
	Status  int
	Message string
}

func (r *Refusal) Error() string { return r.Message }

// failure carries an error from one process to the other with its type.
type failure struct {
	Input   *compute.InputError `json:",omitempty"`
	Limit   *compute.LimitError `json:",omitempty"`
	Refusal *Refusal            `json:",omitempty"`
	Message string              `json:",omitempty"`
}

// shortened keeps a message that quotes its input from growing with it.
func shortened(message string) string { return fmt.Sprintf("%.8000s", message) }

func newFailure(err error) *failure {
	if input, ok := errors.AsType[*compute.InputError](err); ok {
		return &failure{Input: &compute.InputError{Field: shortened(input.Field), Message: shortened(input.Message)}}
	}
	if limit, ok := errors.AsType[*compute.LimitError](err); ok {
		return &failure{Limit: &compute.LimitError{Message: shortened(limit.Message)}}
	}
	if refusal, ok := errors.AsType[*Refusal](err); ok {
		return &failure{Refusal: refusal}
	}
	return &failure{Message: shortened(err.Error())}
}

func (f *failure) err() error {
	switch {
	case f.Input != nil:
		return f.Input
	case f.Limit != nil:
		return f.Limit
	case f.Refusal != nil:
		return f.Refusal
	}
	return errors.New(f.Message)
}
