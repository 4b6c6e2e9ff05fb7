package relation

import (
	"errors"
	"fmt"
	"testing"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/internal/property"
)

func TestReadingSystems(t *testing.T) {
	for text, want := range map[string]string{
		"y1 + y2 <= c": "[[y1 y2] [c] [(-1, -1)] []]",
		"c1 <= y10\r\n0 < y₂ − y_{10} # a remark":         "[[y2 y10] [c1] [(0, 1) (1, -1)] []]",
		"\ufeffl <= x/2 + 1/3 y <= u":                     "[[x y] [l u] [(3, 2) (-3, -2)] []]",
		`$y_1 + y_2 \ge x_1 - 0.5 x_2$, \qquad y_1 = y_3`: "[[y1 y2 y3] [x1 x2] [(1, 1, 0)] [(1, 0, -1)]]",
		"Variables: b, a z\n2(a - b) + -a >= k":           "[[b a z] [k] [(-2, 1, 0)] []]",
		"x(1) + x[2] <= 4; x1, x2 >= 0":                   "[[x1 x2] [] [(-1, -1) (1, 0) (0, 1)] []]",
		"0 <= x, 0 <= y, y <= 1":                          "[[x y] [] [(1, 0) (0, 1) (0, -1)] []]",
		"a + b + c == 0, c >= 0":                          "[[a b c] [] [(0, 0, 1)] [(1, 1, 1)]]",
	} {
		s, err := Parse(text, 100, 10_000)
		if err != nil {
			t.Fatalf("%q: %v", text, err)
		}
		if got := fmt.Sprint([]any{s.Variables, s.Constants, s.Inequalities, s.Equations}); got != want {
			t.Errorf("%q gives %s, want %s", text, got, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add("variables: x, y\nl <= 2(x - y/3) <= u; x = y # z")
	f.Add(`y_{1} + 0.5 y₂ \leq c_1 \\ 0 ≤ y1`)
	f.Fuzz(func(t *testing.T, text string) {
		property.BoundAllocation(t, len(text))
		s, err := Parse(text, 100, 10_000)
		_, input := errors.AsType[*fault.InputError](err)
		if _, limit := errors.AsType[*fault.LimitError](err); input || limit {
			return
		} else if err != nil {
			t.Fatal(err)
		}
		for _, row := range append(s.Inequalities, s.Equations...) {
			if len(row) != len(s.Variables) || row.IsZero() {
				t.Errorf("%q gives the row %v for %v", text, row, s.Variables)
			}
		}
	})
}
