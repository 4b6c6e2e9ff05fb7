package compute

import (
	"fmt"
	"strings"
	"testing"
)

func TestSemigroupOperation(t *testing.T) {
	for request, want := range map[string]string{
		`[[3,5]]`:                  "Not normal: 4 holes; the cone has 1 facet and a Hilbert basis of 1 point [(1) (2) (4) (7)] [] <nil>",
		`[[3,5]], "max_moves": 3`:  "Not normal: finitely many holes; the cone has 1 facet and a Hilbert basis of 1 point [] [] <nil>",
		`[[3,5]], "margins": [11]`: "&{member (2, 1)}",
		`[[3,5]], "margins": [7]`:  "&{hole ()}",
		`[[4,6]], "margins": [7]`:  "&{outside ()}",
		`[[3,-5]]`:                 "Normal: there are no holes; the cone has 0 facets and a Hilbert basis of 2 points [] [] <nil>",
		`[[1,1,1],[0,2,3]]`:        "infinitely many holes in one family; the cone has 2 facets and a Hilbert basis of 4 points [] [{(1, 1) [1]}] <nil>",
		`[[1,1,1],[0,2,3]], "margins": [1000000000000,1]`: "&{hole ()}",
		`[[1,1,1],[0,2,3]], "margins": [1000000000000,5]`: "&{member (999999999998, 1, 1)}",
	} {
		result, err := answer(t, `{"op": "semigroup", "matrix": `+request+`}`)
		if err != nil {
			t.Fatalf("%s: %v", request, err)
		}
		s := result.Semigroup
		if got := fmt.Sprint(result.Summary, " ", s.Holes, s.HoleFamilies, s.Membership); !strings.HasSuffix(got, want) {
			t.Errorf("%s: got %s, want %s", request, got, want)
		}
		if listed := s.Holes != nil || s.HoleFamilies != nil; listed == (s.HolesLeftOut != "") {
			t.Errorf("%s: the note on holes left out is %q", request, s.HolesLeftOut)
		}
	}
}

func TestSemigroupMarginsAreCheckedAtOnce(t *testing.T) {
	request := Request{Op: "semigroup", Matrix: NewMatrix([][]int64{{3, 5}}), Margins: NewVector(1, 2)}
	if err := request.Validate(); err == nil || !strings.Contains(err.Error(), "margins: there are 2 entries") {
		t.Errorf("got %v", err)
	}
}
