package paper

import "testing"

func TestCite(t *testing.T) {
	const text = "It rests on lem:computing-L,D-GBs, thm:codimzero (def:MB-GB). See see:nothing."
	if got, want := Cite(text), "It rests on Lemma 9, Theorem 30 (Definition 1). See see:nothing."; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
