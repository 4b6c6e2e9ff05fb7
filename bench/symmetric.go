package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/oracle"
)

func init() {
	addMode("symmetric", mode{run: runSymmetric})
	addLadder("auto", func() ladder {
		l := ladders()[0]
		l.name, l.title = "auto", "Markov basis of a bare matrix by the method auto, one thread"
		l.race = func(ctx context.Context, t track, r rung) (result, error) {
			return t.against4ti2(ctx, "markov", r, "p")
		}
		return l
	})
	addLadder("unstructured", func() ladder {
		race := func(ctx context.Context, t track, r rung) (result, error) {
			if err := t.write("p.mat", oracle.Matrix(r.matrix)); err != nil {
				return result{}, err
			}
			auto, direct := t.ourSide("markov", "1", "p"), t.ourSide("markov", "1", bareMatrix("markov")...)
			return t.raceInTurns(ctx, auto, direct, invariant("markov", r.matrix))
		}
		return ladder{"unstructured", "Markov basis where no structure is found, one thread", "direct", "auto", "moves", race, []rung{
			random(5, 16, 7), random(6, 18, 4), random(3, 30, 40),
			spoiled(model("no three-way", triangle, 3, 4, 4)), spoiled(model("four-cycle", fourCycle, 3, 2, 3, 3)),
		}}
	})
}

// spoiled adds a row that few symmetries keep.
func spoiled(r rung) rung {
	row := make([]int64, len(r.matrix[0]))
	row[0], row[len(row)/2+1], row[len(row)-3] = 1, 1, 1
	return rung{name: r.name + ", with a further row", matrix: append(slices.Clone(r.matrix), row)}
}

// runSymmetric times bare matrices that no peer finishes. Their bases stay in orbits.
func runSymmetric(ctx context.Context, w io.Writer, b bench, t track) error {
	fmt.Fprint(w, "\n## Bare matrices with symmetry or a product in them, by orbits\n\n")
	fmt.Fprint(w, "| matrix | max_degree | result | route | s | MB |\n|---|--:|---|---|--:|--:|\n")
	for _, c := range []struct {
		rung
		maxDegree int
	}{
		{clawTree(4, 5), 4}, {clawTree(5, 2, 2), 4}, {birkhoff(6), 3}, {semigraphoid(5), 5},
		{trivalentTree(), 0}, {birkhoff(5), 0}, {model("no three-way", triangle, 4, 4, 4), 0},
		{clawTree(4, 5), 0}, {clawTree(5, 2, 2), 0}, {birkhoff(6), 0}, {semigraphoid(5), 0},
		{model("no three-way", triangle, 4, 4, 5), 0}, {model("no three-way", triangle, 4, 5, 5), 0},
	} {
		if c.long && !b.Long || !strings.Contains(c.name, b.Only) {
			continue
		}
		request, err := json.Marshal(map[string]any{"op": "markov", "matrix": c.matrix, "max_degree": c.maxDegree, "max_moves": 0})
		if err != nil {
			return err
		}
		used, answer, err := t.ask(ctx, request)
		if err != nil {
			return err
		}
		route := ""
		if answer.Structure != nil {
			route = answer.Structure.Plan.RouteName()
		}
		degree := strings.TrimPrefix(fmt.Sprint(c.maxDegree), "0")
		fmt.Fprintf(w, "| %s | %s | %s | %s | %s | %s |\n", c.name, degree, answer.Summary, route, used.seconds(), used.megabytes())
	}
	return nil
}

// ask measures one request. The answer is empty if the time runs out.
func (t track) ask(ctx context.Context, request []byte) (used usage, answer compute.Result, err error) {
	if err := t.write("request.json", string(request)); err != nil {
		return used, answer, err
	}
	used, err = t.measure(ctx, []string{t.fiberlift, "run", "-q", "--no-checkpoint", "request.json"})
	if err != nil || used.timedOut {
		return used, answer, err
	}
	text, err := os.ReadFile(filepath.Join(t.folder, standardOutput))
	if err != nil {
		return used, answer, err
	}
	err = json.Unmarshal(text, &answer)
	return used, answer, err
}

// trivalentTree returns the model of Z2 × Z2 on the tree with five leaves whose first two and last two are siblings.
func trivalentTree() rung {
	var flows [][]int
	for _, x := range combin.Cartesian(slices.Repeat([]int{4}, 4)) {
		last := x[0] ^ x[1] ^ x[2] ^ x[3]
		flows = append(flows, append(x, last, x[0]^x[1], x[3]^last))
	}
	return rung{name: "trivalent tree, Z2 × Z2, 5 leaves", matrix: positions(flows, 4)}
}

// semigraphoid has a column for each statement that two elements are independent given some others.
func semigraphoid(elements int) rung {
	var columns matrix
	for _, pair := range combin.Combinations(elements, 2) {
		a, b := 1<<pair[0], 1<<pair[1]
		for given := range 1 << elements {
			if given&(a|b) == 0 {
				column := make([]int64, 1<<elements)
				column[given], column[given|a|b] = 1, 1
				column[given|a], column[given|b] = -1, -1
				columns = append(columns, column)
			}
		}
	}
	return rung{name: fmt.Sprintf("semigraphoid, %d elements", elements), matrix: transposed(columns)}
}
