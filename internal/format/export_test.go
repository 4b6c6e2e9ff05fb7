package format

import (
	"encoding/json"
	"errors"
	"io"
	"reflect"
	"strings"
	"testing"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/property"
)

func written(t *testing.T, write func(io.Writer, Listing) error, l Listing) string {
	t.Helper()
	var text strings.Builder
	if err := write(&text, l); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestExports(t *testing.T) {
	moves := ListRows(compute.NewMatrix([][]int64{{1, -1, -1, 1}, {0, 2, 0, 12}}), 4)
	moves.Levels = []int{2, 2}
	want := map[string]string{
		"4ti2":      "2 4\n1 -1 -1 1\n0 2 0 12\n",
		"json":      "[\n[1,-1,-1,1],\n[0,2,0,12]\n]\n",
		"csv":       "x_1_1,x_1_2,x_2_1,x_2_2\n1,-1,-1,1\n0,2,0,12\n",
		"macaulay2": "R = QQ[x_(1,1)..x_(2,2)];\nI = ideal(\n  x_(1,1)*x_(2,2) - x_(1,2)*x_(2,1),\n  x_(1,2)^2*x_(2,2)^12 - 1\n);\n",
		"singular":  "ring R = 0, (x_1_1, x_1_2, x_2_1, x_2_2), dp;\nideal I =\n  x_1_1*x_2_2 - x_1_2*x_2_1,\n  x_1_2^2*x_2_2^12 - 1;\n",
		"r":         "1 -1 -1 1\n0 2 0 12\n\"), ncol = 4, byrow = TRUE",
		"latex": `\[ \left[\begin{array}{cc} 1 & 1 \\ 2 & 2 \end{array}\right]
 - \left[\begin{array}{cc} 1 & 2 \\ 2 & 1 \end{array}\right] \]
\[ \left[\begin{array}{cc} 1 & 2 \\ 1 & 2 \\ 12 \times 2 & 2 \end{array}\right]`,
	}
	for _, export := range Exports() {
		got := written(t, export.Write, moves)
		if want[export.Name] == "" || !strings.Contains(got, want[export.Name]) {
			t.Errorf("%s:\n%s", export.Name, got)
		}
		if least := export.LeastSize(moves); least <= 0 || least > float64(len(got)) {
			t.Errorf("%s takes %d bytes, not at least %g", export.Name, len(got), least)
		}
	}
}

func TestExportsOfNoMoves(t *testing.T) {
	want := map[string]string{"4ti2": "0 3\n", "json": "[\n]\n", "macaulay2": "ideal(0_R);\n", "singular": "I = 0;\n"}
	for _, export := range Exports() {
		if got := written(t, export.Write, ListRows(nil, 3)); !strings.HasSuffix(got, want[export.Name]) {
			t.Errorf("%s: %q", export.Name, got)
		}
	}
}

func TestExportsRespectTheLimitsOfTheirPrograms(t *testing.T) {
	power := func(exponent int64) Listing { return ListRows(compute.Matrix{compute.NewVector(exponent, -1)}, 2) }
	if got := written(t, writeSingular, power(40_000)); !strings.HasPrefix(got, "ring R = 0, (x_1, x_2), (dp, L(80000));") {
		t.Errorf("got %s", got)
	}
	if got := written(t, writeMacaulay2, power(1<<31-1)); !strings.Contains(got, "x_1^2147483647 - x_2") {
		t.Errorf("got %s", got)
	}
	if got := written(t, writeMacaulay2, power(1<<31)); !strings.HasSuffix(got, "moves = matrix {\n  {2147483648,-1}\n};\n") {
		t.Errorf("got %s", got)
	}
	for want, err := range map[string]error{
		"2^31":            writeSingular(io.Discard, power(1<<31)),
		"32767 variables": writeSingular(io.Discard, ListRows(nil, 1<<15)),
		"R would round":   writeR(io.Discard, power(1<<53+1)),
	} {
		if _, ok := errors.AsType[*compute.LimitError](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want a limit with %q", err, want)
		}
	}
}

// The result of a design matrix has a model, although its request has none.
func TestOrbitsThatAResultHoldsOnlyInPart(t *testing.T) {
	design := compute.NewMatrix([][]int64{{1, 1, 0, 0}, {0, 0, 1, 1}, {1, 0, 1, 0}, {0, 1, 0, 1}})
	result, err := compute.Run(t.Context(), compute.Request{Op: "markov", Model: "[1][2]", Levels: []int{2}}, compute.Options{})
	if err != nil {
		t.Fatal(err)
	}
	want := written(t, Write4ti2, ListOrbits(t.Context(), result))
	result.Request, result.Orbits[0].Move = &compute.Request{Op: "markov", Matrix: design}, nil
	if got := written(t, Write4ti2, ListOrbits(t.Context(), result)); got != want {
		t.Errorf("the tableau gives %s, want %s", got, want)
	}
	result.Orbits = nil
	if err := Write4ti2(io.Discard, ListOrbits(t.Context(), result)); err == nil || !strings.Contains(err.Error(), "too many to list") {
		t.Errorf("without their list, the orbits give %v", err)
	}
}

func TestABrokenListingIsAnError(t *testing.T) {
	short := ListRows(compute.Matrix{compute.NewVector(1)}, 1)
	short.Count = compute.NewInt(2)
	if err := Write4ti2(io.Discard, short); err == nil {
		t.Error("a header of 2 was written above 1 move")
	}
	short.Vectors = func(yield func(compute.Vector, error) bool) { yield(nil, io.ErrClosedPipe) }
	if err := Write4ti2(io.Discard, short); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("the stream's error became %v", err)
	}
}

func TestWriteJSONKeepsRowsOnALine(t *testing.T) {
	var text strings.Builder
	err := WriteJSON(&text, map[string]any{"a": [][]int{{1, 2}, {}}, "b": map[string]int{}, "c": []string{`<[\",`}})
	if want := "{\n  \"a\": [\n    [1,2],\n    []\n  ],\n  \"b\": {},\n  \"c\": [\n    \"<[\\\\\\\",\"\n  ]\n}\n"; err != nil || text.String() != want {
		t.Errorf("%s%v", &text, err)
	}
}

func FuzzWriteJSON(f *testing.F) {
	f.Add([]byte(`{"a": [1, [2, {"b": "]\"{"}], null], "": {}}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		property.BoundAllocation(t, len(data))
		var value, again any
		if json.Unmarshal(data, &value) != nil {
			return
		}
		var text strings.Builder
		if err := errors.Join(WriteJSON(&text, value), json.Unmarshal([]byte(text.String()), &again)); err != nil || !reflect.DeepEqual(value, again) {
			t.Errorf("%s is written as %s, %v", data, &text, err)
		}
	})
}

func BenchmarkWrite4ti2(b *testing.B) {
	move := make(compute.Vector, 216)
	for i := range 12 {
		move[17*i] = compute.NewInt(int64(i%2*2 - 1))
	}
	moves := make(compute.Matrix, 10_000)
	for i := range moves {
		moves[i] = move
	}
	b.SetBytes(int64(len(moves) * 2 * len(move)))
	for b.Loop() {
		if err := Write4ti2(io.Discard, ListRows(moves, len(move))); err != nil {
			b.Fatal(err)
		}
	}
}
