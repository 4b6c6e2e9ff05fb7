package notebook

import (
	"bytes"
	"encoding/json"
	"errors"
	"reflect"
	"strings"
	"testing"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/property"
)

func asJSON(t *testing.T, value any) string {
	t.Helper()
	data, err := json.Marshal(value)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestARequestSurvivesItsForm(t *testing.T) {
	var requests []compute.Request
	for _, op := range compute.Operations() {
		if op.Name != ExactTest {
			requests = append(requests, op.Example)
		}
	}
	for _, text := range []string{
		`{"op":"graver","matrix":[[2,2],[1,-10],[0,1]],"lower_bounds":[null,-3],"signs":[2,2]}`,
		`{"op":"hilbert","matrix":[[1,2,-123456789012345678901234567890]],"relations":["<"]}`,
		`{"op":"fiber","model":"[12][13]","levels":[2],"moves":[],"costs":[["1/3",0,0,0,0,0,0,-2]],"separator":[2,3]}`,
		`{"op":"permutahedron","r":3,"bounds":[{"subset":[1,2],"lower":-1,"upper":2},{"subset":[1],"upper":0},{"subset":[2]}]}`,
		`{"op":"inequality-basis","inequalities":[[1,0],[1,1]],"lattice":[[2,0],[0,1]]}`,
		`{"op":"lift","matrix":[[1,1,1]],"maps":[[[1,0,0],[0,1,1]],[[1,0]]]}`,
		`{"op":"product","factors":[{"matrix":[[1,1]],"grading":[1,2]}],"power":2,"all_glues":true}`,
	} {
		var request compute.Request
		if err := json.Unmarshal([]byte(text), &request); err != nil {
			t.Fatal(err)
		}
		requests = append(requests, request)
	}
	for _, request := range requests {
		got, err := FromRequest(request).Request()
		if want := asJSON(t, request); err != nil || asJSON(t, got) != want {
			t.Errorf("%s came back as %s (%v)", want, asJSON(t, got), err)
		}
	}
}

func TestOnlyTheChosenSourceCounts(t *testing.T) {
	cell := Cell{Kind: "graver", Fields: Fields{"source": "model", "model": "[1][2]", "levels": "2 × 3", "matrix": "half typed"}}
	request, err := cell.Request()
	if want := `{"op":"graver","model":"[1][2]","levels":[2,3]}`; err != nil || asJSON(t, request) != want {
		t.Errorf("got %s (%v), want %s", asJSON(t, request), err, want)
	}
}

func TestBadTextNamesItsFieldAndPlace(t *testing.T) {
	for want, cell := range map[string]Cell{
		"matrix: line 3":             {Kind: "graver", Fields: Fields{"matrix": "\n1 2 3\n4 5"}},
		"levels: entry 2":            {Kind: "graver", Fields: Fields{"model": "[1][2]", "levels": "2, two"}},
		"max_degree: 10000000000000": {Kind: "graver", Fields: Fields{"matrix": "1 2", "max_degree": "1" + strings.Repeat("0", 30)}},
		"bounds: line 2: the sum":    {Kind: "permutahedron", Fields: Fields{"bounds": "x1 ≥ 0\n1 <= x2 >= 3"}},
		"factors[2].grading: entry 1": {Kind: "product", Fields: Fields{
			"factors[1].matrix": "1 1", "factors[1].grading": "1 2", "factors[2].matrix": "1 1", "factors[2].grading": "a b",
		}},
	} {
		if _, err := cell.Request(); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s…", err, want)
		}
	}
}

func chain() Notebook {
	return Notebook{Title: "A <chain>", Cells: []Cell{
		{ID: "t", Kind: Text, Fields: Fields{"text": "Words"}},
		{ID: "m", Kind: Source, Fields: Fields{"source": "matrix", "matrix": "1 1 1 1\n0 1 2 3"}},
		{ID: "g", Kind: "graver", Fields: Fields{}, Uses: map[string]string{"source": "m"}},
		{ID: "f", Kind: "fiber", Fields: Fields{"point": "1 1 1 1", "moves": "unread"}, Uses: map[string]string{"source": "g", "moves": "g"}},
	}}
}

func runAll(t *testing.T, n Notebook) []Outcome {
	return n.Run(func(r compute.Request) (*compute.Result, error) {
		return compute.Run(t.Context(), r, compute.Options{})
	})
}

func TestCellsUseEarlierOnes(t *testing.T) {
	outcomes := runAll(t, chain())
	if outcomes[3].Err != nil {
		t.Fatal(outcomes[3].Err)
	}
	asked := outcomes[3].Result.Request
	if asJSON(t, asked.Matrix) != "[[1,1,1,1],[0,1,2,3]]" || asJSON(t, asked.Moves) != asJSON(t, outcomes[2].Result.Moves) {
		t.Errorf("the last cell asked %s", asJSON(t, asked))
	}
}

func TestAFiberTakesTheModelAndTableOfATest(t *testing.T) {
	var request compute.Request
	if err := json.Unmarshal([]byte(`{"op":"exact-test","model":"[Tea][Guess]","levels":[2,2],"counts":[3,1,1,3]}`), &request); err != nil {
		t.Fatal(err)
	}
	test := FromRequest(request)
	n := Notebook{Cells: []Cell{test, {Kind: "fiber", Uses: map[string]string{"source": test.ID, "point": test.ID}}}}
	got, err := n.Request(1, nil)
	if want := `{"op":"fiber","model":"[1][2]","levels":[2,2],"point":[3,1,1,3]}`; err != nil || asJSON(t, got) != want {
		t.Errorf("got %s (%v), want %s", asJSON(t, got), err, want)
	}
}

func TestBrokenReferences(t *testing.T) {
	for want, damage := range map[string]func(n *Notebook){
		"was deleted":             func(n *Notebook) { n.Cells[2].ID = "other" },
		"must come before cell 2": func(n *Notebook) { n.Cells[2], n.Cells[3] = n.Cells[3], n.Cells[2] },
		"cell 1 has nothing":      func(n *Notebook) { n.Cells[3].Uses["moves"] = "m" },
		"cell 2, which has none":  func(n *Notebook) { n.Cells[2].Fields["signs"] = "7" },
	} {
		n := chain()
		damage(&n)
		if err := runAll(t, n)[n.Index("f")].Err; err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want …%s", err, want)
		}
	}
}

func TestStampsFollowWhatIsRead(t *testing.T) {
	before := chain().Stamps()[3]
	n := chain()
	n.Cells[0].Fields["text"], n.Cells[1].Fields["model"], n.Cells[3].Fields["moves"], n.Cells[3].Fields["costs"] = "a", "b", "c", ""
	if n.Stamps()[3] != before {
		t.Error("text that the cell does not read made it stale")
	}
	n.Cells[1].Fields["matrix"] = "1 1 1 1"
	if n.Stamps()[3] == before {
		t.Error("a change two cells back did not make it stale")
	}
}

func TestFile(t *testing.T) {
	var file bytes.Buffer
	if err := chain().Write(&file); err != nil {
		t.Fatal(err)
	}
	if n, err := Read(file.Bytes()); err != nil || !reflect.DeepEqual(n, chain()) || !IsFile(file.Bytes()) {
		t.Fatalf("read back %+v (%v)", n, err)
	}
	for want, change := range map[string][2]string{
		"needs a newer Fiberlift":         {`"version": 1`, `"version": 3, "new": true`},
		"not an exported notebook":        {`"format"`, `"op"`},
		"line 4 is not valid JSON":        {`"title":`, `"title"`},
		`"gravy" is not a kind`:           {`"graver"`, `"gravy"`},
		`"f": fiber has no field "piont"`: {`"point"`, `"piont"`},
		`cannot start from "table"`:       {`"source": "matrix"`, `"source": "table"`},
		"both model and matrix":           {`"source": "matrix"`, `"model": "[1][2]"`},
		"cell 3 needs an id":              {`"id": "g"`, `"id": "m"`},
		"cell 1 needs an id":              {`"id": "t"`, `"id": "../t"`},
		`unknown field "colls"`:           {`"cells"`, `"colls"`},
		"at most 500 cells":               {`"cells": [`, `"cells": [` + strings.Repeat("{},", MaxCells)},
		"title has at most 200 chara":     {"A <chain>", strings.Repeat("é", 201)},
	} {
		if _, err := Read([]byte(strings.Replace(file.String(), change[0], change[1], 1))); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want …%s", err, want)
		}
	}
}

// FuzzRead holds that a file that is read can be resolved and exported again as it was.
func FuzzRead(f *testing.F) {
	var file bytes.Buffer
	n := chain()
	n.Cells = append(n.Cells, Cell{ID: "p", Kind: "permutahedron", Fields: Fields{"r": "3", "bounds": "0 <= x1 + x2 <= 2"}})
	_ = n.Write(&file)
	f.Add(file.Bytes())
	f.Fuzz(func(t *testing.T, data []byte) {
		property.BoundAllocation(t, len(data))
		n, err := Read(data)
		if err != nil {
			return
		}
		n.Run(func(compute.Request) (*compute.Result, error) { return nil, ErrTooManyCells })
		var again bytes.Buffer
		_ = n.Write(&again)
		if back, err := Read(again.Bytes()); err != nil || !reflect.DeepEqual(back.Stamps(), n.Stamps()) {
			t.Errorf("exported as %s, which reads with %v", again.Bytes(), err)
		}
	})
}

func TestANewTestTakesAnyTable(t *testing.T) {
	cell, _ := NewCell(ExactTest)
	cell.Fields["table"] = "\tNone\tMild\nPlacebo\t7\t2\nDrug\t3\t4\n"
	if request, err := cell.Request(); err != nil || asJSON(t, request.Counts) != "[7,2,3,4]" {
		t.Errorf("got %s (%v)", asJSON(t, request), err)
	}
}

func TestABlankSourceIsBlamedItself(t *testing.T) {
	for _, op := range compute.Operations() {
		for _, source := range Sources(op.Name) {
			cell := Cell{Kind: op.Name, Fields: Fields{"source": source}}
			_, err := Notebook{Cells: []Cell{cell}}.Request(0, nil)
			if input, ok := errors.AsType[*compute.InputError](err); !ok || input.Field != "" && !cell.Reads(input.Field) {
				t.Errorf("%s from a blank %s: %v", op.Name, source, err)
			}
		}
	}
}

func TestACellGivesAllThatItOffers(t *testing.T) {
	for _, op := range compute.Operations() {
		giver, _ := NewCell(op.Name)
		results := func(int) (*compute.Result, error) { return compute.Run(t.Context(), op.Example, compute.Options{}) }
		for _, field := range giver.Supplies() {
			if field == "source" { // Whether it fits depends on the cell that takes it.
				continue
			}
			book := Notebook{Cells: []Cell{giver, {Kind: "fiber", Uses: map[string]string{field: giver.ID}}}}
			if taker, err := book.Resolve(1, results); err != nil || taker.Fields[field] == "" {
				t.Errorf("%s offers its %s, but gives %q and %v", op.Name, field, taker.Fields[field], err)
			}
		}
	}
}
