package compute

import (
	"encoding/json"
	"errors"
	"testing"

	"github.com/fiberlift/fiberlift/internal/property"
)

// A request is either refused with an error for the user, or survives being stored as JSON.
func FuzzParseRequest(f *testing.F) {
	for _, op := range Operations() {
		example, err := json.Marshal(op.Example)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(example)
	}
	f.Add([]byte(`{"op": "graver", "matrix": [[1, 2, 3]], "signs": [2, 0, -1], "upper_bounds": [null, 1, 2], "costs": [["1/3"]]}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		property.BoundAllocation(t, len(data))
		request, err := ParseRequest(data)
		if err != nil {
			_, input := errors.AsType[*InputError](err)
			if _, limit := errors.AsType[*LimitError](err); !input && !limit {
				t.Errorf("%T: %v", err, err)
			}
			return
		}
		stored, err := json.Marshal(request)
		if err == nil {
			_, err = ParseRequest(stored)
		}
		if err != nil {
			t.Errorf("%s is stored as %s: %v", data, stored, err)
		}
	})
}
