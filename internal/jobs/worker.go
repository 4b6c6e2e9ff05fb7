package jobs

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/paging"
)

// workerArgument, as a program's only argument, makes it a worker.
const workerArgument = "--worker"

// task is what a worker reads from its standard input.
type task struct {
	Request json.RawMessage `json:"request"`
	Memory  int64           `json:"memory"`
}

// event is one line of a worker's standard output. It has one field; the last has a result or a failure.
type event struct {
	Progress *compute.Progress `json:"progress,omitempty"`
	Page     *paging.Page      `json:"page,omitempty"`
	Result   json.RawMessage   `json:"result,omitempty"`
	Failure  *failure          `json:"failure,omitempty"`
}

type failure struct {
	Message string `json:"message"`
	Field   string `json:"field,omitempty"`
}

// BecomeWorker does one job and exits, if a queue started this process. Otherwise it returns at once.
// A program that opens a queue calls it first thing.
func BecomeWorker() {
	if len(os.Args) != 2 || os.Args[1] != workerArgument {
		return
	}
	if err := work(os.Stdin, json.NewEncoder(os.Stdout)); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	os.Exit(0)
}

func work(in io.Reader, out *json.Encoder) error {
	var t task
	if err := json.NewDecoder(in).Decode(&t); err != nil {
		return err
	}
	// The server keeps the input open for as long as it lives, so no worker outlives it.
	go func() {
		_, _ = io.Copy(io.Discard, in)
		os.Exit(1)
	}()
	if err := limitMemory(t.Memory); err != nil {
		return err
	}
	body, err := answer(t.Request, out)
	if input, ok := errors.AsType[*compute.InputError](err); ok {
		return out.Encode(event{Failure: &failure{input.Message, input.Field}})
	} else if err != nil {
		return out.Encode(event{Failure: &failure{Message: err.Error()}})
	}
	return out.Encode(event{Result: body})
}

func answer(data []byte, out *json.Encoder) ([]byte, error) {
	ctx := context.Background()
	request, err := compute.ParseRequest(data)
	if err != nil {
		return nil, err
	}
	result, err := compute.Run(ctx, request, compute.Options{Progress: func(p compute.Progress) { _ = out.Encode(event{Progress: &p}) }})
	if err != nil {
		return nil, err
	}
	if err := paging.Split(ctx, result, func(page paging.Page) error { return out.Encode(event{Page: &page}) }); err != nil {
		return nil, err
	}
	return json.Marshal(result)
}
