package main

import (
	"errors"
	"fmt"
	"io/fs"
	"syscall"

	"github.com/fiberlift/fiberlift/compute"
)

// The exit statuses.
const (
	statusDone     = 0
	statusFailed   = 1
	statusBadInput = 2
	statusLimit    = 3
)

func exitStatus(err error) int {
	_, limit := errors.AsType[*compute.LimitError](err)
	_, input := errors.AsType[*compute.InputError](err)
	switch {
	case limit, errors.Is(err, syscall.ENOSPC):
		return statusLimit
	case input, errors.Is(err, fs.ErrNotExist), errors.Is(err, syscall.EISDIR):
		return statusBadInput
	}
	return statusFailed
}

// badInput returns an error that ends the program with statusBadInput.
func badInput(format string, args ...any) error {
	return &compute.InputError{Message: fmt.Sprintf(format, args...)}
}

// pastLimit returns an error that ends the program with statusLimit.
func pastLimit(format string, args ...any) error {
	return &compute.LimitError{Message: fmt.Sprintf(format, args...)}
}

// inFile puts the name of a file before an error about its content. It passes nil on.
func inFile(path string, err error) error {
	switch {
	case err == nil:
		return nil
	case path == "-":
		path = "standard input"
	}
	return fmt.Errorf("%s: %w", path, err)
}
