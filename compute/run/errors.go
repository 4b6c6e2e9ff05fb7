package run

// InputError says what is wrong with a request, and where.
type InputError struct {
	// Field is the JSON name of the field at fault, or empty if no single field is.
	Field string
	// Message is the cause, with the row or position where there is one.
	Message string
	// Witness is the evidence, as a vector or a matrix, such as the move that breaks a grading. It may be nil.
	Witness any
}

func (e *InputError) Error() string {
	if e.Field == "" {
		return e.Message
	}
	return e.Field + ": " + e.Message
}

// LimitError says that a valid request is past a limit of size, time or memory.
type LimitError struct {
	// Message names the limit and how far past it the request is.
	Message string
}

func (e *LimitError) Error() string { return e.Message }
