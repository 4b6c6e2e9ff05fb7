package main

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"gonum.org/v1/gonum/stat/combin"
)

var censusFlags struct {
	CensusSeconds int `default:"10" help:"The time for each graph of the census."`
}

func init() { addMode("census", mode{flags: &censusFlags, run: runCensus}) }

// runCensus gives every connected graph of three families to the planner, as a model. --only picks families by name.
func runCensus(ctx context.Context, w io.Writer, b bench, t track) error {
	t.timeout, t.runs = time.Duration(censusFlags.CensusSeconds)*time.Second, 1
	fmt.Fprintf(w, "\n## The census: every connected graph as a model, %d s each\n\n", censusFlags.CensusSeconds)
	fmt.Fprint(w, "| graphs | finished | slowest of those, s | not finished |\n|---|--:|--:|---|\n")
	for _, family := range []struct {
		name             string
		levels, vertices int
	}{{"binary, six vertices", 2, 6}, {"ternary, four vertices", 3, 4}, {"ternary, five vertices", 3, 5}} {
		if !strings.Contains(family.name, b.Only) {
			continue
		}
		var (
			slowest usage
			left    []string
		)
		graphs := connectedGraphs(family.vertices)
		for _, graph := range graphs {
			used, err := t.measure(ctx, []string{t.fiberlift, "markov", "-q", "--no-checkpoint", "--json", "--max-moves=0",
				"--model", graph, "--levels", fmt.Sprint(family.levels)})
			switch {
			case ctx.Err() != nil:
				return ctx.Err()
			case err != nil:
				left = append(left, fmt.Sprintf("`%s` (%v)", graph, err))
			case used.timedOut:
				left = append(left, "`"+graph+"`")
			case used.elapsed > slowest.elapsed:
				slowest = used
			}
		}
		fmt.Fprintf(w, "| %s | %d of %d | %s | %s |\n", family.name, len(graphs)-len(left), len(graphs), slowest.seconds(), strings.Join(left, ", "))
	}
	return nil
}

// connectedGraphs returns one graph of each isomorphism class, in bracket notation.
func connectedGraphs(vertices int) (graphs []string) {
	edges, renamings := combin.Combinations(vertices, 2), combin.Permutations(vertices, vertices)
	seen := make([]bool, 1<<len(edges))
	for set := range seen {
		if seen[set] {
			continue
		}
		var chosen [][]int
		for k, edge := range edges {
			if set>>k&1 == 1 {
				chosen = append(chosen, edge)
			}
		}
		for _, name := range renamings {
			image := 0
			for _, edge := range chosen {
				renamed := []int{min(name[edge[0]], name[edge[1]]), max(name[edge[0]], name[edge[1]])}
				image |= 1 << slices.IndexFunc(edges, func(other []int) bool { return slices.Equal(other, renamed) })
			}
			seen[image] = true
		}
		if isConnected(vertices, chosen) {
			graph := ""
			for _, edge := range chosen {
				graph += fmt.Sprintf("[%d%d]", edge[0]+1, edge[1]+1)
			}
			graphs = append(graphs, graph)
		}
	}
	return graphs
}

func isConnected(vertices int, edges [][]int) bool {
	reached := 1
	for range vertices {
		for _, edge := range edges {
			if ends := 1<<edge[0] | 1<<edge[1]; reached&ends != 0 {
				reached |= ends
			}
		}
	}
	return reached == 1<<vertices-1
}
