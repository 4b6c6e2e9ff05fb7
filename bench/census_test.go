package main

import "testing"

// The counts are sequence A001349 of the OEIS.
func TestConnectedGraphs(t *testing.T) {
	for vertices, want := range map[int]int{4: 6, 5: 21, 6: 112} {
		if got := len(connectedGraphs(vertices)); got != want {
			t.Errorf("%d connected graphs on %d vertices, want %d", got, vertices, want)
		}
	}
}
