package format

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/property"
)

func TestRead4ti2(t *testing.T) {
	for text, want := range map[string]string{
		"2 3\n1 -2 3\n4 5 6\n":             "[(1, -2, 3) (4, 5, 6)] 3",
		" 2\n3 1\t−2\n\n3 4 +5 6.0":        "[(1, -2, 3) (4, 5, 6)] 3",
		"# a note\n1 2 # the header\n1 2":  "[(1, 2)] 2",
		"1 2\n1 2\nx1 x2 2024":             "[(1, 2)] 2",
		"0 7":                              "[] 7",
		"1 1 -1180591620717411303424":      "[(-1180591620717411303424)] 1",
		"1 2\n1e+05 1.200000000000000e+01": "[(100000, 12)] 2",
	} {
		if rows, columns, err := Read4ti2[compute.Vector](text, Integer); err != nil || fmt.Sprint(rows, columns) != want {
			t.Errorf("%q gives %v %d, %v", text, rows, columns, err)
		}
	}
}

func TestRead4ti2NamesTheLine(t *testing.T) {
	for text, want := range map[string]string{
		"":                       "line 1: the file must start with its numbers of rows and columns",
		"\nrows 3":               `line 2: the file must start with its numbers of rows and columns, such as 2 4, not with "rows"`,
		"-1 3":                   "line 1: the file must start",
		"2 3\n1 2 3\n4 5":        "line 3 has 2 entries, but the header announces 2 × 3",
		"2 3\n1 2\n4 5 6":        "line 2 has 2 entries",
		"2 3\n1 2 3 4\n4 5 6":    "line 2 has 4 entries",
		"3 3\n1 2 3\n4 5 6":      "line 3: the file ends after 6 entries",
		"1 3\n1 2 3\n4 5 6":      `line 3: "4" comes after the last entry`,
		"2 2\n1 2\n3 1/2":        `line 3: "1/2" is not an integer`,
		"1 2\n1,2":               `line 2: "1,2" is not an integer`,
		"1 1 1 1\n1 2 3 4":       "line 1 has 4 entries, so the header seems to be missing",
		"20000000 0":             "rows without columns",
		"10000 1000\n1 2 3 4 5 ": "line 2 has 5 entries",
	} {
		_, _, err := Read4ti2[compute.Vector](text, Integer)
		if _, ok := errors.AsType[*compute.InputError](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", text, err, want)
		}
	}
}

func TestRead4ti2Limits(t *testing.T) {
	for _, text := range []string{"100000 100000", "0 2000000000", "99999999999999999999 1", "1 1 " + strings.Repeat("9", 20_000)} {
		_, _, err := Read4ti2[compute.Vector](text, Integer)
		if _, ok := errors.AsType[*compute.LimitError](err); !ok {
			t.Errorf("%.30q gives %v, want a limit", text, err)
		}
	}
}

func TestRead4ti2Row(t *testing.T) {
	for _, text := range []string{"1 3\n-1 0 1", "3 1\n<\n=\n>", "3\n<= = ≥"} {
		if got, err := Read4ti2Row(text, Relation); err != nil || !slices.Equal(got, []string{"<", "=", ">"}) {
			t.Errorf("%q gives %v, %v", text, got, err)
		}
	}
	if got, err := Read4ti2Row("1 2 * -3", Bound); err != nil || fmt.Sprint(got) != "[<nil> -3]" {
		t.Errorf("bounds: %v, %v", got, err)
	}
	for _, text := range []string{"2 2\n1 1\n1 1", "3 1 1 0"} {
		if got, err := Read4ti2Row(text, Sign); err == nil {
			t.Errorf("%q gives %v", text, got)
		}
	}
}

func FuzzRead4ti2(f *testing.F) {
	f.Add("2 3\n1 -2 3\n4 5 6e+01 # note")
	f.Add("3\n1 2 3")
	f.Fuzz(func(t *testing.T, text string) {
		property.BoundAllocation(t, len(text))
		if _, err := Read4ti2Row(text, Bound); err != nil {
			requireUsersFault(t, err)
		}
		rows, columns, err := Read4ti2[compute.Vector](text, Integer)
		if err != nil {
			requireUsersFault(t, err)
			return
		}
		again, width, err := Read4ti2[compute.Vector](written(t, Write4ti2, ListRows(rows, columns)), Integer)
		if err != nil || width != columns || !slices.EqualFunc(rows, again, compute.Vector.Equal) {
			t.Errorf("%v is read back as %v, %v", rows, again, err)
		}
	})
}
