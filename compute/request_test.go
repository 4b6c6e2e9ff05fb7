package compute

import (
	"encoding/json"
	"errors"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/fiberlift/fiberlift/internal/paper"
)

// encoding/json drops both of two embedded fields with one name, and says nothing.
func TestNoTwoFieldsShareAJSONName(t *testing.T) {
	for _, whole := range []reflect.Type{reflect.TypeFor[Request](), reflect.TypeFor[Result]()} {
		owner := map[string]string{}
		var visit func(group reflect.Type)
		visit = func(group reflect.Type) {
			for field := range group.Fields() {
				name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
				switch {
				case field.Anonymous && name == "":
					visit(field.Type.Elem())
				case field.IsExported() && name != "-":
					if other, taken := owner[name]; taken || name == "" {
						t.Errorf("%s.%s has the JSON name %q, like %s", group.Name(), field.Name, name, other)
					}
					owner[name] = group.Name()
				}
			}
		}
		visit(whole)
	}
}

func TestEveryExampleRunsAndSurvivesJSON(t *testing.T) {
	for _, op := range Operations() {
		text, err := json.Marshal(op.Example)
		if err != nil {
			t.Fatal(err)
		}
		request, err := ParseRequest(text)
		if err != nil {
			t.Fatalf("%s: %v", op.Name, err)
		}
		result, err := Run(t.Context(), request, Options{})
		if err != nil || result.Summary == "" || result.Trust == "" || result.Reason == "" {
			t.Fatalf("%s: %+v, %v", op.Name, result, err)
		}
		var back Result
		first, _ := json.Marshal(result)
		if shown := regexp.MustCompile(`"theorem":"[^"]*"`).ReplaceAllString(string(first), ""); paper.Cite(shown) != shown {
			t.Errorf("%s cites the paper by a label that its readers cannot find: %s", op.Name, result.Reason)
		}
		err = json.Unmarshal(first, &back)
		if second, _ := json.Marshal(back); err != nil || string(first) != string(second) {
			t.Errorf("%s: the result changes on its way through JSON (%v)", op.Name, err)
		}
	}
}

func TestBadRequestsNameTheCauseAndThePlace(t *testing.T) {
	for request, want := range map[string]string{
		"{\"op\": \"markov\",\n\"matrix\": [[1,]]}": "line 2 is not valid JSON",
		`[1]`:               "a request is a JSON object",
		`{"matrix": [[1]]}`: "op: name the operation",
		`{"op": "graver", "matrix": [[1, 2]], "signs": [1, null]}`: "signs: entry 2: expected a whole number, found null",
		`{"op": "markof"}`:                                             `op: "markof" is not an operation`,
		`{"op": "markov", "matrx": [[1]]}`:                             `unknown field "matrx"`,
		`{"op": "markov", "op": "groebner"}`:                           `"op" is given twice`,
		`{"op": "markov", "matrix": [[1, 2], [3]]}`:                    "matrix: row 2 has 1 entries, but row 1 has 2",
		`{"op": "markov", "matrix": [[1, 2], [3, 0.5]]}`:               `matrix: row 2: entry 2: "0.5" is not an integer`,
		`{"op": "markov", "matrix": [[1, null]]}`:                      `matrix: row 1: entry 2: "null" is not an integer`,
		`{"op": "markov", "model": "[1]", "levels": "2"}`:              "levels: expected a list, found string",
		`{"op": "markov", "matrix": [[1]], "costs": [[1]]}`:            "costs: markov does not take this field",
		`{"op": "groebner", "matrix": [[1]], "costs": [[1, 2]]}`:       "costs: each row has 2 entries, but 1 are needed",
		`{"op": "groebner", "matrix": [[1]], "costs": [["1/0"]]}`:      `costs: row 1: entry 1: "1/0" is not a number`,
		`{"op": "groebner", "matrix": [[1, -1]], "costs": [[-1, 0]]}`:  "costs: the cost is unbounded below: adding (1, 1)",
		`{"op": "markov", "matrix": [[1, 1]], "generators": [[2,-2]]}`: "generators: these moves are no Markov basis",
	} {
		parsed, err := ParseRequest([]byte(request))
		if err == nil {
			_, err = Run(t.Context(), parsed, Options{})
		}
		if _, ok := errors.AsType[*InputError](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", request, err, want)
		}
	}
}

func TestCostsAreExactFractions(t *testing.T) {
	var costs Costs
	if err := json.Unmarshal([]byte(`[[0.1, "010/3", -2, 1e1]]`), &costs); err != nil {
		t.Fatal(err)
	}
	if got := costs.Integral()[0]; !got.Equal(NewVector(3, 100, -60, 300)) {
		t.Errorf("got %v", got)
	}
}
