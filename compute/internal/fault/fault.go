// Package fault holds the two errors that are the user's to act on: bad input and a limit reached.
package fault

import "fmt"

// InputError says what is wrong with a request, and where.
type InputError struct {
	// Field is the JSON name of the field at fault, or empty if no single field is.
	Field string
	// Message is the cause, with the row or position where there is one.
	Message string
	// Witness is the evidence, such as the kernel vector that breaks a grading. It may be nil.
	Witness any
}

func (e *InputError) Error() string {
	if e.Field == "" {
		return e.Message
	}
	return e.Field + ": " + e.Message
}

// Input returns an *InputError about a field.
func Input(field, format string, args ...any) error {
	return &InputError{Field: field, Message: fmt.Sprintf(format, args...)}
}

// LimitError says that a valid request is past a limit of size, time or memory.
type LimitError struct {
	// Message names the limit and how far past it the request is.
	Message string
}

func (e *LimitError) Error() string { return e.Message }

// Limit returns a *LimitError.
func Limit(format string, args ...any) error {
	return &LimitError{Message: fmt.Sprintf(format, args...)}
}
