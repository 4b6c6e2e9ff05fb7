package compute

import (
	"strings"
	"testing"
)

func TestEveryOperationReadsTheModelsOfTheExactTest(t *testing.T) {
	for model, same := range map[string]string{
		`"~ A*B + A*C + B*C", "levels": [2,3,3]`:        `"[12][13][23]", "levels": [2,3,3]`,
		`"no-three-way", "levels": [2,3,3]`:             `"[12][13][23]", "levels": [2,3,3]`,
		`"Freq ~ Hair*Eye + Sex", "levels": [2]`:        `"[12][3]", "levels": [2]`,
		`"conditional independence", "levels": [2,2,3]`: `"[13][23]", "levels": [2,2,3]`,
	} {
		for _, op := range []string{"markov", "graver", "fiber", "semigroup"} {
			got := answerTo(t, `"op": %q, "model": %s`, op, model)
			requirePrints(t, op+" of "+model, got.Summary, answerTo(t, `"op": %q, "model": %s`, op, same).Summary)
			if !strings.HasPrefix(got.Reading, "The model is read as [") {
				t.Errorf("%s is said to be read so: %q", model, got.Reading)
			}
		}
	}
	// The cycles of K₄: four triangles and three squares.
	requirePrints(t, "quasi-symmetry", answerTo(t, `"op": "markov", "model": "quasi-symmetry", "levels": [4]`).ByDegree, "map[3:4 4:3]")
	requireRefusal(t, `"op": "markov", "model": "independence(1, 3)", "levels": [2,2,2]`, "leaves out the variable 2")
	requireRefusal(t, `"op": "sweep", "model": "symmetry"`, "no hierarchical model")
}

func TestWordsThatAreReadAsLettersAreSaidToBe(t *testing.T) {
	r := answerTo(t, `"op": "zbasis", "model": "[age][sex]", "levels": [2]`)
	if r.Length != 32 || !strings.Contains(r.Reading, "5 variables of one letter each: a, g, e, s, x") || !strings.Contains(r.Reading, "[age,][sex]") {
		t.Errorf("%d cells: %s", r.Length, r.Reading)
	}
	for _, plain := range []string{"[age,][sex]", "[Age][Sex]", "[abc][bcd]", "[AB][CA]", "[132][14]"} {
		requirePrints(t, plain, Request{Model: plain, Levels: []int{2}}.Reading(), "")
	}
}
