package compute

import (
	"context"
	"encoding/json"
	"sync"
	"testing"
	"time"
)

// everything is a cluster that gets every piece, and runs it from its JSON alone.
type everything struct {
	t     *testing.T
	kinds sync.Map
}

func (*everything) Slots() int              { return 2 }
func (*everything) Patience() time.Duration { return 0 }

func (c *everything) Compute(ctx context.Context, batch []byte) ([]byte, error) {
	var head struct{ Kind string }
	_ = json.Unmarshal(batch, &head)
	c.kinds.Store(head.Kind, true)
	answer, err := RunBatch(ctx, batch, Options{})
	if err != nil {
		c.t.Errorf("pieces of the kind %s: %v", head.Kind, err)
	}
	return answer, err
}

// everyState is a store of checkpoints that takes each one that is offered.
type everyState struct{ states sync.Map }

func (*everyState) Interval() time.Duration { return 0 }

func (c *everyState) Save(key string, state []byte) error {
	c.states.Store(key, state)
	return nil
}

func (c *everyState) Load(key string) ([]byte, error) {
	state, _ := c.states.Load(key)
	data, _ := state.([]byte)
	return data, nil
}

func TestAClusterOrCheckpointChangesNoResult(t *testing.T) {
	const table = `"op":"exact-test","levels":[3,3,2],"steps":4000,"seed":5,"counts":[31,22,14,25,19,27,33,18,20,41,16,23,29,24,35,17,26,30]`
	for text, kind := range map[string]string{
		`{"op":"sweep","model":"[12][13][23]","levels":[2,3,2],"vary":[3],"from":2,"to":4}`: "sweep",
		`{"op":"lift","model":"[12][13][24][34]","levels":[2,3,2,2],"separator":[2,3]}`:     "lifts",
		`{"op":"markov","model":"[123][14][24][34][15][25][35]","levels":[2,2,2,2,3]}`:      "leaves",
		`{"op":"product","factors":[{"matrix":[[1,1,1,1,1],[0,0,0,1,2],[0,0,0,1,1]],"grading":[1,1,1,2,2]},
			{"matrix":[[1,1,1,0,0],[0,0,0,1,1],[0,1,2,0,1]],"grading":[1,1,1,2,2]}]}`: "factors",
		`{` + table + `,"model":"[12][13][23]"}`:                                         "chain",
		`{` + table + `,"model":"[12][3]","statistic":"probability","force_chain":true}`: "chain",
	} {
		request, err := ParseRequest([]byte(text))
		if err != nil {
			t.Fatal(err)
		}
		cluster, saved := &everything{t: t}, &everyState{}
		var results [3]string
		for i, options := range []Options{{}, {Cluster: cluster, Checkpoints: saved}, {Checkpoints: saved}} {
			result, err := Run(t.Context(), request, options)
			if err != nil {
				t.Fatalf("%s: %v", text, err)
			}
			data, _ := json.Marshal(result)
			results[i] = string(data)
		}
		if _, sent := cluster.kinds.Load(kind); !sent {
			t.Errorf("%s sent no pieces of the kind %s", text, kind)
		}
		if results[0] != results[1] || results[0] != results[2] {
			t.Errorf("%s gives\n%.2000s\nbut with a cluster\n%.2000s\nand resumed\n%.2000s", text, results[0], results[1], results[2])
		}
	}
}
