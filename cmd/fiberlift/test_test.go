package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestExactTestOfAFile(t *testing.T) {
	const tea = "Tea tasting\r\nPoured\\Guessed;milk;tea;Total\r\nmilk;3;1;4\r\ntea;1;3;4\r\n"
	samples := filepath.Join(t.TempDir(), "samples.csv")
	for _, c := range []struct {
		args           []string
		status         int
		stdout, stderr string
	}{
		{[]string{"--model", "~ Poured + Guessed", "--samples", "2", "--samples-out", samples}, statusDone, "exact p = 0.4857", `"Total" is the total`},
		{[]string{"--model", "independence", "--json", "--seed", "5", "-q"}, statusDone, `"seed": 5`, "Line 1 is no part of the table"},
		{[]string{"--model", "[1][2]", "--cell-bounds", "--progress"}, statusDone, "0–4", "Read as a grid"},
		{[]string{"--model", "[1][2]", "--force-chain", "--steps", "1.024e5", "--json"}, statusDone, `"steps": 102400`, ""},
		{[]string{"--model", "[1][2]", "--steps", "2.5"}, statusBadInput, "", "not a number of steps"},
		{[]string{"--model", "[1][2]", "--cells-out", "-"}, statusDone, "milk,milk,3,2,0.707107", "exact p = 0.4857"},
		{[]string{"--model", "[1][2]", "--cells-out", "-", "--json"}, statusBadInput, "", "standard output"},
		{[]string{"--model", "[1][2]", "--cells-out", samples, "--samples-out", samples}, statusBadInput, "", "the same file"},
		{nil, statusBadInput, "", "Guessed (2): milk, tea"},
		{[]string{"--model", "[1][2]", "--zeros", "diagonal"}, statusBadInput, "", "--zeros: the cell (milk, milk) has the count 3"},
		{[]string{"--model", "[1][2]", "--steps", "9999999999999"}, statusLimit, "", "the limit is"},
	} {
		out := fiberlift(t, tea, append([]string{"test", "-"}, c.args...)...)
		if out.status != c.status || !strings.Contains(out.stdout, c.stdout) || !strings.Contains(out.stderr, c.stderr) {
			t.Errorf("%v: %+v", c.args, out)
		}
	}
	if data, err := os.ReadFile(samples); err != nil || !strings.HasPrefix(string(data), "Poured,Guessed,Freq,sample1,sample2\nmilk,milk,3,") {
		t.Errorf("%s %v", data, err)
	}
}

func TestAReportStartsWithWhatWasTested(t *testing.T) {
	const groups = "Arm,Deaths,Group's size\na,3,10\nb,5,9\n"
	out := fiberlift(t, groups, "test", "-", "--model", "independence")
	if out.status != statusBadInput || !strings.Contains(out.stderr, `--trials 'Group'\''s size' --count Deaths`) {
		t.Errorf("%+v", out)
	}
	out = fiberlift(t, groups, "test", "-", "--model", "independence", "--trials", "Group's size", "--count", "Deaths")
	if !strings.HasPrefix(out.stdout, "Tested: 19 observations in 2 × 2 cells.\n  Arm (2): a, b\n  Deaths (2): yes, no\n") {
		t.Errorf("%+v", out)
	}
}
