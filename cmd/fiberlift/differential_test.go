package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/oracle"
)

var (
	cases     = flag.Int("cases", 30, "the number of random projects that each test against 4ti2 tries")
	firstSeed = flag.Int("seed", 0, "the seed of the first of them")
)

// TestAgainst4ti2 gives both programs the same random projects, one for each seed. The long run is
//
//	go test ./cmd/fiberlift -run Against4ti2 -v -timeout 0 -cases 10000
func TestAgainst4ti2(t *testing.T) { compareSeeds(t, draw, (*drawn).compare) }

func compareSeeds(t *testing.T, draw func(seed int) *drawn, compare func(*drawn, *testing.T) (string, error)) {
	oracle.Need4ti2(t)
	count := *cases
	if testing.Short() {
		count = min(count, 10)
	}
	verdicts, agreed := map[string]int{}, 0
	for seed := *firstSeed; seed < *firstSeed+count; seed++ {
		d, verdict := draw(seed), "broken off"
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			var err error
			verdict, err = compare(d, t)
			if err != nil {
				t.Errorf("%s: %v\n%q", d.command, err, d.files)
			}
		})
		verdicts[d.command+": "+verdict]++
		if strings.HasPrefix(verdict, same) {
			agreed++
		}
	}
	t.Log(verdicts)
	if agreed < count/2 {
		t.Errorf("only %d of %d projects were compared", agreed, count)
	}
}

// drawn is a random project.
type drawn struct {
	command string
	files   oracle.Files
	n       int
	signs   []int
	costs   compute.Matrix
	// grading is the first row of the matrix, if that is positive.
	grading compute.Vector
	*rand.Rand
}

func draw(seed int) *drawn {
	commands := []string{"markov", "groebner", "graver", "hilbert", "groebner", "minimize", "markov", "normalform", "graver", "zbasis"}
	d := &drawn{command: commands[seed%len(commands)], files: oracle.Files{}, Rand: rand.New(rand.NewPCG(uint64(seed), 0))}
	d.n = 3 + d.IntN(4)
	d.drawSource()
	switch d.command {
	case "markov", "groebner", "minimize", "normalform":
		d.drawSigns(1, 1, 1, 0)
	case "graver":
		d.drawSigns(2, 2, 2, 1, -1, 0)
		d.drawBounds("lb", -1)
		d.drawBounds("ub", 1)
	case "hilbert":
		d.drawSigns(1, 1, 1, -1, 0)
		d.drawBounds("ub", 1)
	}
	if d.command == "minimize" || d.IntN(3) > 0 && (d.command == "groebner" || d.command == "normalform") {
		d.drawCosts()
	}
	switch d.command {
	case "markov", "groebner":
		d.drawTruncation()
	case "minimize":
		d.files["zsol"] = oracle.Matrix(d.matrix(1, 0, 9))
	case "normalform":
		d.files["feas"] = oracle.Matrix(d.matrix(3, 0, 9))
	}
	return d
}

func (d *drawn) matrix(rows, least, most int) compute.Matrix {
	m := make(compute.Matrix, rows)
	for i := range m {
		for range d.n {
			m[i] = append(m[i], compute.NewInt(int64(least+d.IntN(most-least+1))))
		}
	}
	return m
}

// nearAWordSize returns a number within a factor of 6 below 2⁷, 2¹⁵, 2³¹ or 2⁶³, whose small multiples cross that bound.
func (d *drawn) nearAWordSize() compute.Int {
	power := new(big.Int).Lsh(big.NewInt(1), []uint{7, 15, 31, 63}[d.IntN(4)])
	x, _ := compute.ParseInt(power.String())
	return x.Div(compute.NewInt(int64(1 + d.IntN(6)))).Add(compute.NewInt(int64(d.IntN(3) - 1)))
}

// drawSource draws a matrix or a lattice. Large entries come from scaling, which keeps the bases small: a column of a
// lattice scales that entry of every move, and a row of a matrix burdens only the linear algebra.
func (d *drawn) drawSource() {
	rows := 1 + d.IntN(d.n/2)
	large := d.IntN(3) == 0
	if d.command != "zbasis" && d.IntN(3) == 0 {
		generators := d.matrix(min(3, d.n-rows), -3, 3)
		for j := range d.n {
			// 4ti2 finds Graver and Hilbert bases norm by norm, and would never reach a large one.
			if scale := d.nearAWordSize(); large && d.IntN(2) == 0 && d.command != "graver" && d.command != "hilbert" {
				for _, row := range generators {
					row[j] = row[j].Mul(scale)
				}
			}
		}
		d.files["lat"] = oracle.Matrix(generators)
		return
	}
	m := d.matrix(rows, -3*d.IntN(2), 4)
	if d.IntN(2) == 0 {
		m[0] = d.matrix(1, 1, 3)[0]
	}
	if d.command == "hilbert" && d.IntN(2) == 0 {
		relations := make([]string, rows)
		for i := range relations {
			relations[i] = []string{"<", ">", "="}[d.IntN(3)]
		}
		d.files["rel"], large = oracle.Row(relations), false
	}
	if large {
		m[rows-1] = m[rows-1].Scale(d.nearAWordSize()).Add(m[0])
	}
	d.files["mat"] = oracle.Matrix(m)
	if !slices.ContainsFunc(m[0], func(x compute.Int) bool { return x.Sign() <= 0 }) {
		d.grading = m[0]
	}
}

// drawTruncation truncates by a grading, since under other weights 4ti2's answer depends on its path.
func (d *drawn) drawTruncation() {
	if d.grading == nil || d.signs != nil {
		return
	}
	switch point := d.matrix(1, 0, 2)[0]; d.IntN(4) {
	case 0:
		d.files["weights"], d.files["weights.max"] = oracle.Row(d.grading), oracle.Row(compute.Vector{d.grading.Dot(point)})
	case 1:
		if d.command == "groebner" {
			d.files["zsol"] = oracle.Row(point)
		}
	}
}

func (d *drawn) drawSigns(choices ...int) {
	if d.IntN(3) > 0 {
		return
	}
	for range d.n {
		d.signs = append(d.signs, choices[d.IntN(len(choices))])
	}
	d.files["sign"] = oracle.Row(d.signs)
}

func (d *drawn) drawBounds(extension string, side int) {
	if d.signs != nil || d.IntN(4) > 0 {
		return
	}
	bounds := slices.Repeat([]string{"*"}, d.n)
	for range 2 {
		bounds[d.IntN(d.n)] = fmt.Sprint(side * d.IntN(4))
	}
	d.files[extension] = oracle.Row(bounds)
}

func (d *drawn) isFree(j int) bool { return d.signs != nil && d.signs[j] == compute.SignFree }

// drawCosts leaves free columns without cost, since 4ti2 does not always end otherwise.
func (d *drawn) drawCosts() {
	rows := 1 + d.IntN(2)
	if d.command == "minimize" {
		rows = 1
	}
	d.costs = d.matrix(rows, 0, 3)
	if d.IntN(4) == 0 {
		d.costs[0] = d.matrix(1, -2, 5)[0]
	}
	if d.IntN(6) == 0 {
		d.costs[0] = d.costs[0].Scale(d.nearAWordSize()).Add(d.matrix(1, 0, 1)[0])
	}
	for j := range d.n {
		for _, row := range d.costs {
			if d.isFree(j) {
				row[j] = compute.Int{}
			}
		}
	}
	d.files["cost"] = oracle.Matrix(d.costs)
}

const same = "same"

// ours runs the command line as oracle.Run4ti2 runs 4ti2, and returns the vectors of the output file.
func ours(t *testing.T, command string, files oracle.Files) (compute.Matrix, outcome) {
	name := newProject(t, files)
	out := fiberlift(t, "", command, "-q", "--time-limit", "30s", name)
	if out.status != statusDone {
		return nil, out
	}
	return parseOutput(t, command, content(t, name+"."+oracle.Outputs[command])), out
}

func parseOutput(t *testing.T, command, text string) compute.Matrix {
	if command == "minimize" {
		text = "1 " + text
	}
	return oracle.Parse[compute.Matrix](t, text)
}

// compare says how the two programs fared on the project, and returns an error if we are wrong.
func (d *drawn) compare(t *testing.T) (verdict string, err error) {
	if d.command == "normalform" {
		basis, out := ours(t, "groebner", d.files)
		if len(basis) == 0 || out.status != statusDone {
			return "no basis to reduce by", nil
		}
		d.files["gro"] = oracle.Matrix(basis)
	}
	got, out := ours(t, d.command, d.files)
	if strings.Contains(out.stderr, "unbounded") {
		// 4ti2 may say so too, or hang, or write its start as the minimum.
		return "unbounded", d.checkRay(t, out.stderr)
	} else if out.status != statusDone {
		return "we failed", errors.New(out.stderr)
	}
	var flags []string
	if d.truncatedToAFiber() {
		flags = []string{"-t", "ip"} // exactly the moves that the fiber needs
	}
	after, failure := d.run4ti2(t, flags...)
	if failure != "" {
		return failure, nil
	}
	want := parseOutput(t, d.command, after[oracle.Outputs[d.command]])
	if d.command == "graver" { // 4ti2 lists some vectors of the free part here, and writes no .zfree
		want = slices.DeleteFunc(want, func(v compute.Vector) bool { return d.bound(v).IsZero() })
	}
	if d.command == "minimize" && !got[0].Equal(want[0]) && d.bound(got[0]).Minus().IsZero() && d.isMove(t, got[0].Sub(want[0])) {
		switch d.costs.Apply(got[0]).Cmp(d.costs.Apply(want[0])) {
		case 0: // which of several minima 4ti2 gives depends on its linear programs
			return same, nil
		case -1:
			return "4ti2 missed the minimum", nil
		}
	}
	if err := d.equivalent(t, got, want); err != nil {
		return "different", fmt.Errorf("%w: got %v, want %v", err, got, want)
	}
	return same, nil
}

// run4ti2 returns the files that 4ti2 leaves, or the verdict on its failure.
func (d *drawn) run4ti2(t *testing.T, flags ...string) (after oracle.Files, failure string) {
	usual := oracle.Timeout
	oracle.Timeout = 5 * time.Second // 4ti2 hangs on some costs
	after, err := oracle.Run4ti2(t, d.command, d.files, flags...)
	oracle.Timeout = usual
	if errors.Is(err, context.DeadlineExceeded) {
		return nil, "4ti2 did not finish"
	} else if err != nil || after[oracle.Outputs[d.command]] == "" {
		return nil, "4ti2 failed"
	}
	return after, ""
}

// checkRay checks the evidence of an unbounded cost: a move that can always be added, and lowers the cost.
func (d *drawn) checkRay(t *testing.T, message string) error {
	entries := message[strings.Index(message, "(")+1 : strings.Index(message, ")")]
	ray := oracle.Parse[compute.Matrix](t, fmt.Sprintln(1, d.n, strings.ReplaceAll(entries, ",", "")))[0]
	if !d.isMove(t, ray) || !d.bound(ray).Minus().IsZero() || d.costs.Apply(ray).Cmp(make(compute.Vector, len(d.costs))) >= 0 {
		return errors.New("false evidence: " + message)
	}
	return nil
}

func (d *drawn) isMove(t *testing.T, v compute.Vector) bool {
	if generators := d.files["lat"]; generators != "" {
		return spans(t, oracle.Parse[compute.Matrix](t, generators), compute.Matrix{v})
	}
	return oracle.Parse[compute.Matrix](t, d.files["mat"]).Apply(v).IsZero()
}

// bound returns v with zeros in the free columns, where answers are unique only up to the free part.
func (d *drawn) bound(v compute.Vector) compute.Vector {
	v = slices.Clone(v)
	for j := range v {
		if d.isFree(j) {
			v[j] = compute.Int{}
		}
	}
	return v
}

func (d *drawn) equivalent(t *testing.T, got, want compute.Matrix) error {
	keys := func(vectors compute.Matrix) (keys []string) {
		for _, v := range vectors {
			key := d.bound(v).String()
			if d.command == "graver" || d.command == "markov" {
				key = max(key, d.bound(v).Neg().String())
			}
			keys = append(keys, key)
		}
		if d.command != "normalform" {
			slices.Sort(keys)
		}
		return keys
	}
	if m := d.files["mat"]; m != "" && d.files["rel"] == "" && d.command != "minimize" && d.command != "normalform" {
		a := oracle.Parse[compute.Matrix](t, m)
		if slices.ContainsFunc(got, func(v compute.Vector) bool { return !a.Apply(v).IsZero() }) {
			return errors.New("a move is outside the kernel")
		}
	}
	switch {
	case d.truncatedToAFiber():
		whole := oracle.FourTiTwo[compute.Matrix](t, d.command, d.files, "-t", "none")
		if !contains(keys(got), keys(want)) || !contains(keys(whole), keys(got)) {
			return errors.New("not between what the fiber needs and the whole basis")
		}
	case d.command == "zbasis":
		if len(got) != len(want) || !spans(t, got, want) {
			return errors.New("not a basis of the kernel")
		}
	case d.command == "markov":
		// Minimal bases differ, but complete to the same Gröbner basis. With infinite fibers 4ti2's is not minimal.
		if len(got) > len(want) {
			return errors.New("more moves")
		}
		if !slices.Equal(keys(got), keys(want)) && !slices.Equal(keys(d.completed(t, got)), keys(d.completed(t, want))) {
			return errors.New("the ideals differ")
		}
	default:
		if !slices.Equal(keys(got), keys(want)) {
			return errors.New("the vectors differ")
		}
	}
	return nil
}

func (d *drawn) truncatedToAFiber() bool { return d.command == "groebner" && d.files["zsol"] != "" }

func contains(all, some []string) bool {
	return !slices.ContainsFunc(some, func(key string) bool { return !slices.Contains(all, key) })
}

// completed has 4ti2 complete moves to a Gröbner basis of the ideal that they generate.
func (d *drawn) completed(t *testing.T, moves compute.Matrix) compute.Matrix {
	if len(moves) == 0 {
		return nil
	}
	files := oracle.Files{"mar": oracle.Matrix(moves)}
	for extension, text := range d.files {
		files[extension] = text
	}
	return oracle.FourTiTwo[compute.Matrix](t, "groebner", files)
}

// spans reports whether each of the vectors is an integer combination of the generators: then 4ti2 finds a relation
// among the generators and the vector in which the vector counts once.
func spans(t *testing.T, generators, vectors compute.Matrix) bool {
	return !slices.ContainsFunc(vectors, func(v compute.Vector) bool {
		columns := make(compute.Matrix, len(v))
		for _, row := range append(compute.Matrix{v}, generators...) {
			for j, x := range row {
				columns[j] = append(columns[j], x)
			}
		}
		divisor := new(big.Int)
		for _, relation := range oracle.FourTiTwo[compute.Matrix](t, "zbasis", oracle.Files{"mat": oracle.Matrix(columns)}) {
			divisor.GCD(nil, nil, divisor, relation[0].Big())
		}
		return divisor.Cmp(big.NewInt(1)) != 0
	})
}
