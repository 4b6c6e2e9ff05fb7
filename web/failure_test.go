package web

import (
	"testing"

	"github.com/fiberlift/fiberlift/store"
)

func TestAFaultInAListNamesItsPlace(t *testing.T) {
	for field, want := range map[string]string{
		"factor_moves[2]": "Moves of factor 2: bad", "maps[3]": "Map 3: bad", "factors[1].grading": "Factor 1, grading: bad",
	} {
		if got := describeFailure("product", store.Failure{Field: field, Message: "bad"}); got != want {
			t.Errorf("%s gives %q", field, got)
		}
	}
}
