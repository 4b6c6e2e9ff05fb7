package model

import (
	"fmt"
	"strings"
	"testing"

	"github.com/fiberlift/fiberlift/internal/property"
)

func mustParse(t testing.TB, text string, levels ...int) *Model {
	t.Helper()
	m, err := Parse(text, levels)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"[12][13]":            "[1 2 3] [[0 1] [0 2]]",
		" [31], [ 21 ] ":      "[1 2 3] [[2 0] [1 0]]",
		"[BA][AC]":            "[B A C] [[0 1] [1 2]]",
		"[Hair Eye][Sex]":     "[Hair Eye Sex] [[0 1] [2]]",
		"[Hair][Eye]":         "[Hair Eye] [[0] [1]]",
		"[age,][sex]":         "[age sex] [[0] [1]]",
		"[x1][x2]":            "[x1 x2] [[0] [1]]",
		"[2 10][1,2]":         "[1 2 10] [[1 2] [0 1]]",
		"[1][2][10]":          "[1 2 10] [[0] [1] [2]]",
		"[αβ][βγ]":            "[α β γ] [[0 1] [1 2]]",
		"[Größe,\u00a0Alter]": "[Größe Alter] [[0 1]]",
	} {
		m := mustParse(t, text, 2)
		if got := fmt.Sprint(m.Names, m.Facets); got != want {
			t.Errorf("%s is read as %s, want %s", text, got, want)
		}
	}
}

func TestParseNamesTheFault(t *testing.T) {
	for _, c := range []struct {
		text   string
		levels []int
		want   string
	}{
		{"[12][13", []int{2}, "position 5 is not closed"},
		{"[12[13]", []int{2}, "position 1 is not closed"},
		{"[12]]", []int{2}, "position 5 closes nothing"},
		{"[é2]x", []int{2}, "'x' at position 5"},
		{"[12][33]", []int{2}, `position 5 has the variable "3" twice`},
		{"[A*B]", []int{2}, `"*", which is not a variable`},
		{" ", []int{2}, "no facet"},
		{"[]", []int{2}, "no variable"},
		{"[12][13]", []int{2, 2}, "needs 3"},
		{"[age][sex]", []int{2, 3}, "as in [age,][sex]"},
		{"[12][13]", nil, "give the number of levels"},
		{"[12][13]", []int{2, 0, 2}, "variable 2 has 0 levels"},
		{"[12][34]", []int{1000}, "1,000,000,000,000 cells"},
		{"[12][34]", []int{1 << 62}, "cells; the limit"},
	} {
		if _, err := Parse(c.text, c.levels); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s at %v: got %v, want %q", c.text, c.levels, err, c.want)
		}
	}
}

func TestBind(t *testing.T) {
	names := []string{"Hair colour", "Eye", "Sex", "Site"}
	for text, want := range map[string]string{
		"[sex eye][Hair colour]": "[[2 1] [0]]",
		"[Hair colour, Eye][]":   "[[0 1] []]",
		"[12][3 4]":              "[[0 1] [2 3]]",
		"[HE][Sex]":              "[[0 1] [2]]",
		"[HS]":                   `"HS", which names no single variable`,
		"[Eye Age]":              `"Age", which names no single variable`,
		"[Eye 2]":                `"Eye" twice`,
	} {
		m, err := Bind(text, names, []int{2})
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(m.Facets)
		}
		if !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestDesignKeepsTheTypedOrder(t *testing.T) {
	got := fmt.Sprint(mustParse(t, "[2][21]", 2, 2).Design())
	if want := "[(1, 0, 1, 0) (0, 1, 0, 1) (1, 0, 0, 0) (0, 0, 1, 0) (0, 1, 0, 0) (0, 0, 0, 1)]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// FuzzParse checks that whatever is read as a model has distinct variables in each facet and fits the limits.
func FuzzParse(f *testing.F) {
	for _, text := range []string{"[12][13]", "[Hair Eye][Sex]", "[1 2],[2 10]", "[é\xff]", "[[]"} {
		f.Add(text, 2)
	}
	f.Fuzz(func(t *testing.T, text string, levels int) {
		property.BoundAllocation(t, len(text))
		parsed, _ := Parse(text, []int{levels})
		bound, _ := Bind(text, []string{"Hair", "Eye", "Sex"}, []int{levels})
		for _, m := range []*Model{parsed, bound} {
			if m == nil {
				continue
			}
			for _, facet := range m.Facets {
				if s := setOf(facet); s.size() != len(facet) || s>>len(m.Levels) != 0 || m.Cells() < 1 || m.Cells() > MaxCells {
					t.Fatalf("%q is read as %v with levels %v", text, m.Facets, m.Levels)
				}
			}
		}
	})
}
