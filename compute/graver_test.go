package compute

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"testing"
)

// answer runs a request given in JSON, and returns the result as it comes back from storage.
func answer(t *testing.T, text string) (*Result, error) {
	t.Helper()
	request, err := ParseRequest([]byte(text))
	if err != nil {
		return nil, err
	}
	result, err := Run(t.Context(), request, Options{})
	if err != nil {
		return nil, err
	}
	data, err := json.Marshal(result)
	if err != nil {
		t.Fatal(err)
	}
	stored := new(Result)
	return stored, json.Unmarshal(data, stored)
}

func TestPrimitiveVectors(t *testing.T) {
	for request, want := range map[string]string{
		`"graver", "matrix": [[1,2,3]]`:                                  "proved [(2, -1, 0) (1, 1, -1) (1, -2, 1) (3, 0, -1) (0, 3, -2)]",
		`"graver", "matrix": [[1,2,3]], "max_degree": 2`:                 "checked [(2, -1, 0) (1, 1, -1) (1, -2, 1)]",
		`"graver", "matrix": [[1,2,3]], "upper_bounds": [1,null,null]`:   "proved [(1, 1, -1) (1, -2, 1) (-2, 1, 0) (0, 3, -2) (-3, 0, 1)]",
		`"graver", "matrix": [[1,2,3]], "signs": [0,0,1]`:                "proved [(-1, -1, 1)] and [(2, -1, 0)]",
		`"graver", "matrix": [[1,0],[0,1]]`:                              "proved []",
		`"graver", "lattice": [[2,0],[0,3],[2,3]]`:                       "proved [(2, 0) (0, 3)]",
		`"hilbert", "matrix": [[1,2,-3]]`:                                "proved [(1, 1, 1) (3, 0, 1) (0, 3, 2)]",
		`"hilbert", "matrix": [[1,2,3]], "signs": [1,-1,-1]`:             "proved [(2, -1, 0) (3, 0, -1)]",
		`"hilbert", "matrix": [[1,-2]], "relations": ["<"]`:              "proved [(0, 1) (1, 1) (2, 1)]",
		`"hilbert", "matrix": [[1,-2]], "relations": [">"]`:              "proved [(1, 0) (2, 1)]",
		`"hilbert", "matrix": [[1,-36893488147419103232]]`:               "proved [(36893488147419103232, 1)]",
		`"hilbert", "matrix": [[1,2,-3]], "upper_bounds": [1,null,null]`: "proved [(1, 1, 1) (0, 3, 2)]",
	} {
		result, err := answer(t, `{"op": `+request+`}`)
		if err != nil {
			t.Fatalf("%s: %v", request, err)
		}
		got := fmt.Sprint(result.Trust, " ", result.Moves)
		if result.Primitives != nil {
			got += fmt.Sprint(" and ", result.FreePart)
		}
		if got != want || result.Moves == nil {
			t.Errorf("%s: got %s, want %s", request, got, want)
		}
	}
}

func TestBoundsTakeThePlaceOfSigns(t *testing.T) {
	result, err := answer(t, `{"op": "graver", "matrix": [[1,2,3]], "signs": [2,1,1], "lower_bounds": [null,0,null]}`)
	if err != nil || len(result.Moves) != 5 || !strings.Contains(result.Reason, "column 3") {
		t.Errorf("got %+v, %v", result, err)
	}
}

func TestRefusalsOfConeOperations(t *testing.T) {
	for request, field := range map[string]string{
		`"hilbert", "matrix": [[1,2]], "signs": [1,2]`:                            "signs",
		`"hilbert", "matrix": [[1,2]], "signs": [1,-1], "upper_bounds": [3,null]`: "upper_bounds",
		`"graver", "matrix": [[1,2]], "lower_bounds": [1,0]`:                      "lower_bounds",
		`"semigroup", "matrix": [[1,2]], "margins": [1,2]`:                        "margins",
		`"permutahedron"`:                                                    "r",
		`"permutahedron", "r": 4, "disconnect": 3`:                           "disconnect",
		`"permutahedron", "r": 4, "without_orbits": [0]`:                     "without_orbits",
		`"permutahedron", "r": 3, "bounds": [{"subset": [4], "lower": 0}]`:   "bounds",
		`"permutahedron", "r": 3, "bounds": [{"subset": [1,1], "lower": 0}]`: "bounds",
		`"permutahedron", "r": 3, "bounds": [{"subset": [1]}]`:               "bounds",
	} {
		_, err := answer(t, `{"op": `+request+`}`)
		if refusal, ok := errors.AsType[*InputError](err); !ok || refusal.Field != field {
			t.Errorf("%s: got %v, want a fault in %s", request, err, field)
		}
	}
}
