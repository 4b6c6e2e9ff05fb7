// Package fault makes the two errors that are the user's to act on: bad input and a limit reached.
package fault

import (
	"fmt"

	"github.com/fiberlift/fiberlift/compute/run"
)

type (
	// InputError says what is wrong with an input, and where.
	InputError = run.InputError
	// LimitError says that a valid input is past a limit.
	LimitError = run.LimitError
)

// Input returns an *InputError about a field.
func Input(field, format string, args ...any) error {
	return &InputError{Field: field, Message: fmt.Sprintf(format, args...)}
}

// Limit returns a *LimitError.
func Limit(format string, args ...any) error {
	return &LimitError{Message: fmt.Sprintf(format, args...)}
}
