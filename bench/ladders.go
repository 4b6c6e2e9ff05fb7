package main

import (
	"context"
	"fmt"
	"strconv"
	"strings"
)

// ladder is a list of problems on which Fiberlift races one rival.
type ladder struct {
	name, title string
	// rival and ours head the columns of the two sides, and answer that of the size of the answer.
	rival, ours, answer string
	race                func(context.Context, track, rung) (result, error)
	rungs               []rung
}

// rung is one problem: a matrix, which may be that of a model.
type rung struct {
	name          string
	matrix        matrix
	model, levels string
	// long problems take the peer many minutes.
	long bool
	// command is set where a ladder mixes commands.
	command string
}

const (
	triangle  = "[12][13][23]"
	fourCycle = "[12][13][24][34]"
	fiveCycle = "[12][23][34][45][15]"
	k4        = "[12][13][14][23][24][34]"
	k5        = "[12][13][14][15][23][24][25][34][35][45]"
)

func ladders() []ladder {
	threeWay := func(levels ...int) rung { return model("no three-way", triangle, levels...) }
	direct := func(command, title string, rungs ...rung) ladder {
		race := func(ctx context.Context, t track, r rung) (result, error) {
			return t.against4ti2(ctx, command, r, bareMatrix(command)...)
		}
		return ladder{command, title + " of a bare matrix, one thread", "4ti2", "Fiberlift", "moves", race, rungs}
	}
	return []ladder{
		direct("markov", "Markov basis",
			threeWay(3, 3, 5), threeWay(3, 3, 6), threeWay(3, 4, 4), model("K4", k4, 2, 2, 3, 3), model("four-cycle", fourCycle, 3, 2, 3, 3),
			clawTree(4, 2, 2), clawTree(5, 3), magicSquares(6), random(5, 16, 7), random(6, 18, 4), random(3, 30, 40),
			long(random(4, 22, 25)), long(birkhoff(5)), long(clawTree(4, 5)), long(threeWay(4, 4, 4))),
		direct("groebner", "Gröbner basis",
			threeWay(3, 3, 5), threeWay(3, 4, 4), model("four-cycle", fourCycle, 3, 2, 3, 3), random(5, 16, 7)),
		direct("graver", "Graver basis",
			model("two-way tables", "[1][2]", 5, 6), threeWay(3, 3, 4), partitionIdentities(14), rationalNormalCurve(12),
			long(magicSquares(5))),
		{"structured", "Markov basis of a model, every move written, one thread", "4ti2", "Fiberlift", "moves", raceModel, []rung{
			model("four-cycle", fourCycle, 3, 2, 3, 3), model("four-cycle", fourCycle, 4, 2, 3, 3), model("five-cycle", fiveCycle, 3, 2, 3, 2, 2),
			model("binary seven-cycle", "[12][23][34][45][56][67][17]"), model("binary 2 × 3 grid", "[12][23][45][56][14][25][36]"),
			model("binary K(2,4)", "[13][14][15][16][23][24][25][26]"),
			long(model("binary K(3,3)", "[14][15][16][24][25][26][34][35][36]")), long(model("four-cycle", fourCycle, 4, 2, 3, 4)),
		}},
		{"normality", "Normality and the Hilbert basis, one thread", "Normaliz", "Fiberlift", "Hilbert basis", raceNormaliz, []rung{
			threeWay(3, 3, 4), threeWay(3, 3, 5), model("K4", k4, 2, 2, 2, 3), model("binary K5", k5), random(7, 20, 4),
		}},
		{"threads", "Fiberlift on two threads against one", "one thread", "two threads", "moves", raceThreads, []rung{
			under("markov", threeWay(3, 4, 5)), under("markov", birkhoff(5)), under("markov", random(4, 22, 25)),
			under("groebner", threeWay(3, 4, 5)), under("graver", partitionIdentities(17)),
		}},
	}
}

// model returns a hierarchical model, which without levels is binary.
func model(name, brackets string, levels ...int) rung {
	r := rung{name: name, model: brackets, levels: "2"}
	if len(levels) == 0 {
		levels = []int{2}
	} else {
		r.levels = joined(levels, "", ",")
		r.name += " " + r.levels
	}
	r.matrix = design(brackets, levels)
	return r
}

func long(r rung) rung {
	r.long = true
	return r
}

func under(command string, r rung) rung {
	r.name, r.command = fmt.Sprintf("%s: %s", command, r.name), command
	return r
}

func joined(numbers []int, prefix, separator string) string {
	words := make([]string, len(numbers))
	for i, n := range numbers {
		words[i] = prefix + strconv.Itoa(n)
	}
	return strings.Join(words, separator)
}
