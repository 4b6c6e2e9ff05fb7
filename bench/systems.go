package main

import (
	"context"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"time"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/format"
	"github.com/fiberlift/fiberlift/internal/oracle"
)

func init() {
	addLadder("zsolve", func() ladder { return systemLadder("zsolve", "Integer solutions", integerSystems()) })
	addLadder("rays", func() ladder { return systemLadder("rays", "Extreme rays", cones()) })
	addLadder("circuits", func() ladder { return systemLadder("circuits", "Circuits", circuitMatrices()) })
	addMode("calls", mode{run: timeTinyCalls})
}

// system is a matrix with further files of its project.
type system struct {
	rung
	files oracle.Files
}

func newSystem(name string, m matrix) system {
	return system{rung{name: name, matrix: m}, oracle.Files{}}
}

// with adds a file that has one row, of a value repeated.
func (s system) with(extension string, value int64) system {
	length := len(s.matrix[0])
	if extension == "rhs" || extension == "rel" {
		length = len(s.matrix)
	}
	s.files[extension] = oracle.Row(slices.Repeat([]int64{value}, length))
	return s
}

func integerSystems() []system {
	nonNegative := func(name string, m matrix, side int64) system {
		return newSystem(name, m).with("sign", 1).with("rhs", side)
	}
	return []system{
		nonNegative("factorizations of 280 by 6 generators", matrix{{11, 13, 17, 19, 23, 29}}, 280),
		nonNegative("factorizations of 12,000 by 4 generators", matrix{{101, 113, 127, 139}}, 12000),
		nonNegative("partitions of 24", matrix{counting(1, 24)}, 24),
		nonNegative("subsets of 1 to 15 with sum 40", matrix{counting(1, 15)}, 40).with("ub", 1),
		nonNegative("a knapsack of size 64", matrix{{3, 5, 7, 11, 13}}, 64).with("rel", -1),
		nonNegative("3 × 3 tables with margins 9", design("[1][2]", []int{3, 3}), 9),
		nonNegative("the cone of magic squares 5 × 5", equalSums(magicSquares(5).matrix), 0),
		newSystem("one equation in 11 unknowns of both signs", matrix{counting(1, 11)}).with("sign", 2).with("rhs", 5),
		newSystem("6 inequalities in 5 free unknowns", signedRandom(6, 5, 4)).with("rel", 1).with("rhs", 2),
	}
}

func cones() []system {
	hull := func(points, dimension int, largest uint64) system {
		rows := signedRandom(points, dimension+1, largest)
		for _, row := range rows {
			row[0] = 1
		}
		return newSystem(fmt.Sprintf("facets of %d points in dimension %d", points, dimension), rows).with("sign", 0).with("rel", 1)
	}
	return []system{
		newSystem("magic squares 6 × 6", equalSums(magicSquares(6).matrix)),
		newSystem("random 4 × 50, entries to ±9", signedRandom(4, 50, 9)),
		newSystem("random 7 × 33, entries to ±2", signedRandom(7, 33, 2)),
		hull(38, 10, 1), hull(400, 4, 30),
	}
}

func circuitMatrices() (systems []system) {
	for _, r := range []rung{
		model("two-way tables", "[1][2]", 6, 6), model("independence", "[1][2][3]", 3, 3, 3), model("independence", "[1][2][3][4][5]"),
		magicSquares(5), random(6, 22, 3),
	} {
		systems = append(systems, system{rung: r})
	}
	return systems
}

// equalSums asks that all rows of m have the same value.
func equalSums(m matrix) (rows matrix) {
	for _, row := range m[1:] {
		difference := slices.Clone(row)
		for j, x := range m[0] {
			difference[j] -= x
		}
		rows = append(rows, difference)
	}
	return rows
}

// signedRandom has entries from −largest to largest. The shape is the seed.
func signedRandom(height, width int, largest uint64) matrix {
	source, rows := rand.NewPCG(uint64(height), uint64(width)), make(matrix, height)
	for i := range rows {
		for range width {
			rows[i] = append(rows[i], int64(source.Uint64()%(2*largest+1))-int64(largest))
		}
	}
	return rows
}

func systemLadder(command, title string, systems []system) ladder {
	l := ladder{name: command, title: title + ", one thread", rival: "4ti2", ours: "Fiberlift", answer: "vectors"}
	files := map[string]oracle.Files{}
	for _, s := range systems {
		l.rungs, files[s.name] = append(l.rungs, s.rung), s.files
	}
	l.race = func(ctx context.Context, t track, r rung) (result, error) {
		project := oracle.Files{"mat": oracle.Matrix(r.matrix)}
		maps.Copy(project, files[r.name])
		for extension, text := range project {
			if err := t.write("p."+extension, text); err != nil {
				return result{}, err
			}
		}
		return t.raceSystem(ctx, command)
	}
	return l
}

// raceSystem races the fastest precision of 4ti2 that gives the right answer.
func (t track) raceSystem(ctx context.Context, command string) (result, error) {
	ours, key := t.ourSide(command, "1", "p"), compute.Vector.String
	precisions := []string{"64", oracle.ArbitraryPrecision(command)}
	switch command {
	case "zsolve":
		ours.read, precisions = t.withHomogeneous, append([]string{"32"}, precisions...)
	case "circuits":
		key = invariant("graver", nil)
	}
	var rivals []side
	for _, precision := range precisions {
		rivals = append(rivals, side{command: []string{"4ti2-" + command, "-q", "-p", precision, "p"}, output: ours.output, read: ours.read})
	}
	outcome, variant, err := t.race(ctx, ours, rivals, key)
	if variant > 0 {
		outcome.note += " 4ti2 needs -p " + precisions[variant]
	}
	return outcome, err
}

// withHomogeneous reads the text of p.zinhom, and adds the vectors of p.zhom, which it takes away.
func (t track) withHomogeneous(minimal []byte) (all compute.Matrix, err error) {
	path := filepath.Join(t.folder, "p.zhom")
	homogeneous, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	for _, text := range [][]byte{minimal, homogeneous} {
		vectors, _, err := format.Read4ti2[compute.Vector](string(text), format.Integer)
		if err != nil {
			return nil, err
		}
		all = append(all, vectors...)
	}
	return all, os.Remove(path)
}

// timeTinyCalls prints the median time of a call on the matrix (4 9 −11), as a client makes it: in a fresh project.
func timeTinyCalls(ctx context.Context, w io.Writer, _ bench, t track) error {
	const calls = 101
	fmt.Fprint(w, "\n## A tiny call\n\n| command | 4ti2, ms | Fiberlift, ms | ratio |\n|---|--:|--:|--:|\n")
	for _, command := range []string{"markov", "groebner", "rays", "graver", "hilbert", "zsolve"} {
		var times [2][]time.Duration
		for call := range calls {
			for i, line := range [][]string{{"4ti2-" + command}, {t.fiberlift, command}} {
				project := fmt.Sprintf("%s-%d-%d", command, call, i)
				if err := t.write(project+".mat", "1 3\n4 9 -11\n"); err != nil {
					return err
				}
				run := exec.CommandContext(ctx, line[0], append(line[1:], "-q", project)...)
				run.Dir = t.folder
				start := time.Now()
				if err := run.Run(); err != nil {
					return fmt.Errorf("%s: %w", line, err)
				}
				times[i] = append(times[i], time.Since(start))
			}
		}
		median := func(i int) float64 { return slices.Sorted(slices.Values(times[i]))[calls/2].Seconds() * 1000 }
		fmt.Fprintf(w, "| `%s` | %.1f | %.1f | %.2f |\n", command, median(0), median(1), median(1)/median(0))
	}
	return nil
}
