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

// The p-values are those of binom.test, fisher.test, and sums over a few tables.
func TestTheModelsThatPeopleFit(t *testing.T) {
	design := filepath.Join(t.TempDir(), "margins.mat")
	// The columns follow the rows of the file, which are not in the order of the cells.
	if err := os.WriteFile(design, []byte("3 4\n1 0 1 0\n0 1 0 1\n1 0 0 1\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	const tea = "Poured,Guessed,Freq\nmilk,milk,3\ntea,tea,3\nmilk,tea,1\ntea,milk,1\n"
	for _, c := range []struct {
		table, want string
		args        []string
	}{
		{"a,b,Freq\n1,1.0,20\n1,2.0,11\n2,1.0,3\n2,2.0,9\n", "exact p = 0.05737", []string{"--model", "symmetry"}},
		{"AA,Aa,aa\n2,0,2\n", "exact p = 0.08571", []string{"--model", "hardy-weinberg", "--statistic", "probability"}},
		{tea, "exact p = 0.4857", []string{"--design", design}},
		{tea, "exact p = 0.2429", []string{"--model", "independence", "--alternative", "greater"}},
		{tea, "6.408, 90% confidence interval 0.3136 to 306.2", []string{"--model", "independence", "--confidence", "0.9"}},
		{"Dose,Dead,N\n1,0,2\n2,1,2\n3,2,2\n", "exact p = 0.1, one-sided", []string{
			"--trials", "N", "--model", "logistic(Dead ~ 1)", "--against", "logistic(Dead ~ Dose)", "--alternative", "greater",
		}},
	} {
		if out := fiberlift(t, c.table, append([]string{"test", "-"}, c.args...)...); !strings.Contains(out.stdout, c.want) {
			t.Errorf("%v: %+v", c.args, out)
		}
	}
	out := fiberlift(t, "a,b,Freq\nx,u,1\ny,v,2\n", "test", "-", "--design", design)
	if out.status != statusBadInput || !strings.Contains(out.stderr, "it has 4 columns, but the file has 2 counts") {
		t.Errorf("%+v", out)
	}
}
