package worker

import (
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"strings"
	"testing"

	"github.com/fiberlift/fiberlift/compute"
)

func TestMain(m *testing.M) {
	Become()
	os.Exit(m.Run())
}

func quietJob() Job {
	return Job{Started: func(Place) error { return nil }, Progress: func(compute.Progress) {}, Log: slog.New(slog.DiscardHandler)}
}

func TestAWorkerGivesWhatRunGives(t *testing.T) {
	for _, text := range []string{
		`{"op":"graver","model":"[1][2]","levels":[4,5]}`,
		`{"op":"graver","model":"[1][2]","levels":[5,5],"max_moves":3}`,
		`{"op":"markov","model":"[12][13][23]","levels":[3],"max_moves":0}`,
		`{"op":"lift","model":"[12][13][24][34]","levels":[2],"separator":[2,3]}`,
		`{"op":"optimize","matrix":[[1,1]],"costs":[[1,2,3]],"point":[1,1]}`,
		`{"op":"fiber","matrix":[[1,-1]],"margins":[0]}`,
	} {
		var request compute.Request
		if err := json.Unmarshal([]byte(text), &request); err != nil {
			t.Fatal(err)
		}
		describe := func(result *compute.Result, err error) string {
			if err != nil {
				_, input := errors.AsType[*compute.InputError](err)
				return fmt.Sprint(err, input)
			}
			var all strings.Builder
			_ = json.NewEncoder(&all).Encode(result)
			for move, err := range result.AllMoves(t.Context()) {
				fmt.Fprintln(&all, move, err)
			}
			return all.String()
		}
		if got, want := describe(quietJob().Compute(t.Context(), request)), describe(compute.Run(t.Context(), request, compute.Options{})); got != want {
			t.Errorf("%s gives\n%.1000s\nin a worker, but here\n%.1000s", text, got, want)
		}
	}
}

func TestExplainExit(t *testing.T) {
	for stderr, want := range map[string]string{
		"fatal error: runtime: out of memory":                                                      ".LimitError",
		"slurmstepd: error: Detected 1 oom-kill event(s) in StepId=7.0.":                           ".LimitError",
		"slurmstepd: error: *** STEP 7.0 ON a CANCELLED AT 2026-01-01T00:00 DUE TO TIME LIMIT ***": "time limit",
		"srun: error: Node failure on a\n":                                                         "*worker.lostError Slurm: Node failure on a",
	} {
		if err := quietJob().explainExit(nil, stderr); !strings.Contains(fmt.Sprintf("%T %v", err, err), want) {
			t.Errorf("%q gives %T %v, want %s", stderr, err, err, want)
		}
	}
}
