package main

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/oracle"
)

// TestSystemsAgainst4ti2 is TestAgainst4ti2 for zsolve, rays, circuits, qsolve and walk.
func TestSystemsAgainst4ti2(t *testing.T) { compareSeeds(t, drawSystem, (*drawn).compareSystem) }

func drawSystem(seed int) *drawn {
	commands := []string{"zsolve", "rays", "zsolve", "circuits", "zsolve", "qsolve", "walk"}
	d := &drawn{command: commands[seed%len(commands)], files: oracle.Files{}, Rand: rand.New(rand.NewPCG(uint64(seed), 1))}
	switch d.command {
	case "zsolve":
		d.drawIntegerSystem()
	case "walk":
		d.n = 3 + d.IntN(4)
		d.files["mat"] = oracle.Matrix(append(d.matrix(1, 1, 3), d.matrix(d.IntN(d.n/2), -3, 4)...))
		d.drawCosts()
		d.files["cost.start"] = oracle.Matrix(d.matrix(1, 0, 9))
	default:
		d.drawCone()
	}
	return d
}

// chooseSigns gives most projects signs, and notes those that the others have by default.
func (d *drawn) chooseSigns(otherwise int, choices ...[]int) {
	d.signs = slices.Repeat([]int{otherwise}, d.n)
	if d.IntN(6) == 0 {
		return
	}
	among := choices[d.IntN(len(choices))]
	for j := range d.signs {
		d.signs[j] = among[d.IntN(len(among))]
	}
	d.files["sign"] = oracle.Row(d.signs)
}

// drawRelations writes numbers, since 4ti2's rays takes < and > for =.
func (d *drawn) drawRelations(rows int) {
	if d.IntN(3) == 0 {
		return
	}
	relations := make([]int, rows)
	for i := range relations {
		relations[i] = d.IntN(3) - 1
	}
	d.files["rel"] = oracle.Row(relations)
}

func (d *drawn) drawIntegerSystem() {
	d.n = 2 + d.IntN(4)
	d.chooseSigns(0, []int{1}, []int{1, 1, -1, 0}, []int{1, -1, 0, 2}, []int{2})
	d.drawAnyBounds("lb", -1)
	d.drawAnyBounds("ub", 1)
	if d.IntN(6) == 0 {
		d.files["lat"] = oracle.Matrix(d.matrix(1+d.IntN(min(d.n, 3)), -3, 3))
		return
	}
	rows := 1 + d.IntN(min(d.n, 3))
	m := d.matrix(rows, -3*d.IntN(2), 3)
	if d.IntN(4) == 0 {
		m[0] = m[0].Scale(compute.NewInt(2))
	}
	d.files["mat"] = oracle.Matrix(m)
	d.drawRelations(rows)
	if d.IntN(5) > 0 {
		sides := make([]int, rows)
		for i := range sides {
			sides[i] = d.IntN(13) - 4
		}
		d.files["rhs"] = oracle.Row(sides)
	}
}

// drawAnyBounds bounds free and signed columns too, and now and then on the wrong side of 0.
func (d *drawn) drawAnyBounds(extension string, side int) {
	if d.IntN(4) > 0 {
		return
	}
	bounds := make([]string, d.n)
	for j := range bounds {
		bounds[j] = []string{"*", fmt.Sprint(side * (d.IntN(7) - 1))}[min(d.IntN(4), 1)]
	}
	d.files[extension] = oracle.Row(bounds)
}

func (d *drawn) drawCone() {
	d.n = 2 + d.IntN(10)
	switch d.command {
	case "rays":
		d.chooseSigns(1, []int{1}, []int{1, 1, 0}, []int{0})
	case "circuits":
		d.chooseSigns(2, []int{2}, []int{2, 1}, []int{2, 2, 1, 0})
	default:
		d.chooseSigns(0, []int{2}, []int{1, 0}, []int{2, 1, 0})
	}
	largest := 1 + 4*d.IntN(2)
	m := d.matrix(1+d.IntN(min(d.n, 6)), -largest, largest)
	if d.IntN(4) == 0 {
		m[0] = m[0].Scale(d.nearAWordSize()).Add(d.matrix(1, -1, 1)[0])
	}
	d.files["mat"] = oracle.Matrix(m)
	d.drawRelations(len(m))
}

func (d *drawn) compareSystem(t *testing.T) (verdict string, err error) {
	if d.command == "walk" {
		start := oracle.FourTiTwo[compute.Matrix](t, "groebner", oracle.Files{"mat": d.files["mat"], "cost": d.files["cost.start"]})
		d.files["gro.start"] = oracle.Matrix(start)
		return d.compare(t)
	}
	project := newProject(t, d.files)
	if out := invoke(t.Context(), "", d.command, "--time-limit", "30s", project); out.status != statusDone {
		return "we failed", errors.New(out.stderr)
	}
	after, failure := d.run4ti2(t)
	if failure != "" {
		return failure, nil
	}
	read := func(extension string) (got, want compute.Matrix) {
		if text := after[extension]; text != "" {
			want = oracle.Parse[compute.Matrix](t, text)
		}
		return oracle.Parse[compute.Matrix](t, content(t, project+"."+extension)), want
	}
	lists, freeFile := []string{oracle.Outputs[d.command]}, "qfree"
	if d.command == "zsolve" {
		lists, freeFile = append(lists, "zhom"), "zfree"
	}
	free, theirs := read(freeFile)
	counts := func(v compute.Vector) bool { return !d.restricted(t, v).IsZero() }
	// 4ti2 keeps the dependent rows of a .lat file in its free part.
	sameRank := len(free) == len(theirs) || len(free) < len(theirs) && spans(t, theirs, free)
	if !sameRank || slices.ContainsFunc(free, counts) || !d.allSolve(t, free, false) || !spans(t, free, theirs) {
		return "different", fmt.Errorf("the free part is %v, want %v", free, theirs)
	}
	verdict = same
	if len(free) > 0 {
		verdict += ", with a free part"
	}
	for i, extension := range lists {
		got, want := read(extension)
		solves, agrees := d.allSolve(t, got, extension == "zinhom"), slices.Equal(d.classes(t, got, free), d.classes(t, want, free))
		if solves && !agrees && d.command != "zsolve" && d.differsByErrorsOf4ti2(t, got, want, free) {
			return "4ti2 is wrong", nil
		}
		if !solves || !agrees {
			return "different", fmt.Errorf(".%s is %v, want %v", extension, got, want)
		}
		if i == 0 && len(got) == 0 {
			verdict += ", empty"
		}
	}
	return verdict, nil
}

// differsByErrorsOf4ti2 reports whether each vector that only we list is a circuit, and none that only 4ti2 lists.
// Where some columns have both signs and others one, 4ti2 both misses circuits and lists other vectors.
func (d *drawn) differsByErrorsOf4ti2(t *testing.T, got, want, free compute.Matrix) bool {
	ours, theirs := d.classes(t, got, free), d.classes(t, want, free)
	for _, v := range slices.Concat(got, want) {
		key := d.classes(t, compute.Matrix{v}, free)[0]
		listed := slices.Contains(ours, key)
		if listed != slices.Contains(theirs, key) && listed != d.isCircuit(t, v, len(free)) {
			return false
		}
	}
	return len(slices.Compact(ours)) == len(got)
}

// isCircuit reports whether a solution of the equations keeps to the signs, and its zeros leave just one line beside
// the free part.
func (d *drawn) isCircuit(t *testing.T, v compute.Vector, freeRank int) bool {
	var zeros compute.Matrix
	for i, row := range oracle.Parse[compute.Matrix](t, d.files["mat"]) {
		sign := row.Dot(v).Sign()
		if sign == 0 {
			zeros = append(zeros, row)
		} else if d.files["rel"] == "" || strings.Fields(d.files["rel"])[2+i] != fmt.Sprint(sign) {
			return false
		}
	}
	for j, x := range v {
		if d.signs[j] == compute.SignPlus && x.Sign() < 0 {
			return false
		}
		if x.IsZero() && !d.isFree(j) {
			zeros = append(zeros, make(compute.Vector, d.n))
			zeros[len(zeros)-1][j] = compute.NewInt(1)
		}
	}
	zeros = append(zeros, make(compute.Vector, d.n)) // a matrix needs a row
	return len(oracle.FourTiTwo[compute.Matrix](t, "zbasis", oracle.Files{"mat": oracle.Matrix(zeros)})) == freeRank+1
}

// restricted returns the entries of v that are not free, and the values of the inequalities.
func (d *drawn) restricted(t *testing.T, v compute.Vector) compute.Vector {
	values := d.bound(v)
	if text := d.files["rel"]; text != "" {
		for i, row := range oracle.Parse[compute.Matrix](t, d.files["mat"]) {
			if strings.Fields(text)[2+i] != "0" {
				values = append(values, row.Dot(v))
			}
		}
	}
	return values
}

// allSolve reports whether the vectors lie in the lattice or satisfy the equations.
func (d *drawn) allSolve(t *testing.T, vectors compute.Matrix, withRightSides bool) bool {
	if text := d.files["lat"]; text != "" {
		return spans(t, oracle.Parse[compute.Matrix](t, text), vectors[:min(len(vectors), 2)])
	}
	for i, row := range oracle.Parse[compute.Matrix](t, d.files["mat"]) {
		side := "0"
		if withRightSides && d.files["rhs"] != "" {
			side = strings.Fields(d.files["rhs"])[2+i]
		}
		isEquation := d.files["rel"] == "" || strings.Fields(d.files["rel"])[2+i] == "0"
		if isEquation && slices.ContainsFunc(vectors, func(v compute.Vector) bool { return row.Dot(v).String() != side }) {
			return false
		}
	}
	return true
}

// classes returns what all right answers share about the vectors. Beside a free part, a ray has no one length.
func (d *drawn) classes(t *testing.T, vectors, free compute.Matrix) (keys []string) {
	for _, v := range vectors {
		if len(free) > 0 {
			v = d.restricted(t, v)
		}
		if len(free) > 0 && d.command != "zsolve" {
			v = withoutCommonDivisor(v)
		}
		key := v.String()
		if d.command == "circuits" {
			key = max(key, v.Neg().String())
		}
		keys = append(keys, key)
	}
	slices.Sort(keys)
	return keys
}

func withoutCommonDivisor(v compute.Vector) (divided compute.Vector) {
	common := new(big.Int)
	for _, x := range v {
		common.GCD(nil, nil, common, x.Big())
	}
	divisor, _ := compute.ParseInt(common.String())
	for _, x := range v {
		divided = append(divided, x.Div(divisor))
	}
	return divided
}
