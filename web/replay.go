package web

import (
	"context"
	"time"

	"github.com/fiberlift/fiberlift/compute"
)

// Any reader can move a stepper, and a page worker then computes. These bound what that may take; anything larger is
// offered as a job.
const (
	replayTime    = 4 * time.Second
	replayPoints  = 30_000
	replayColumns = 256
	replayEntries = 6 // of a point of a permutahedron
)

var errReplayTooLarge = &compute.LimitError{Message: "this is too large to compute while you wait"}

// replay computes a small request at once.
func replay(ctx context.Context, request compute.Request) (*compute.Result, error) {
	if err := request.Validate(); err != nil {
		return nil, err
	}
	if request.Op == "fiber" || request.Op == "projected-fiber" {
		request.MaxSize = replayPoints
	}
	columns := max(len(request.Point), request.Matrix.Width(), request.Moves.Width())
	if model, err := compute.ParseModel(request.Model, request.Levels); err == nil {
		columns = model.Cells()
	}
	for _, f := range request.Factors {
		columns = max(columns, len(request.Factors)*len(f.Grading))
	}
	if columns > replayColumns || request.R > replayEntries {
		return nil, errReplayTooLarge
	}
	bounded, cancel := context.WithTimeout(ctx, replayTime)
	defer cancel()
	result, err := compute.Run(bounded, request, compute.Options{Threads: 1})
	if err != nil && bounded.Err() != nil && ctx.Err() == nil {
		return nil, errReplayTooLarge
	}
	return result, err
}
