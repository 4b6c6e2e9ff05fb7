package circuit

import (
	"context"
	"errors"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/internal/property"
)

func drawMatrix(t *rapid.T, least, most, n int) (m lattice.Matrix) {
	largest := rapid.SampledFrom([]int64{1, 1, 3, 1 << 15, 1 << 40}).Draw(t, "largest")
	for range rapid.IntRange(least, most).Draw(t, "rows") {
		m = append(m, lattice.NewVector(rapid.SliceOfN(rapid.Int64Range(-largest, largest), n, n).Draw(t, "row")...))
	}
	return m
}

// byEverySupport tries each set of restricted forms as the zeros of a vector. It returns the values of those forms.
func byEverySupport(ctx context.Context, l lattice.Lattice, forms lattice.Matrix, signs []Sign) (found []string) {
	image := property.Must(lattice.Span(ctx, lattice.Map(l.Basis, forms.Apply), len(forms)))
	for set := range 1 << len(forms) {
		var zeros []int
		for j := range forms {
			if set>>j&1 == 1 {
				zeros = append(zeros, j)
			}
		}
		line := property.Must(image.VanishingOn(ctx, zeros))
		if len(line.Basis) != 1 {
			continue
		}
		for _, v := range []lattice.Vector{line.Basis[0], line.Basis[0].Neg()} {
			keeps := true
			for j, x := range v {
				keeps = keeps && (signs[j] == Both || x.Sign()*int(signs[j]) >= 0)
			}
			if keeps {
				found = append(found, lattice.Primitive(v).String())
			}
		}
	}
	slices.Sort(found)
	return slices.Compact(found)
}

func TestAgainstEverySupport(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		ctx, n := t.Context(), rapid.IntRange(1, 7).Draw(t, "n")
		choices := rapid.SampledFrom([][]Sign{{Plus}, {Both}, {Both, Free}, {Plus, Minus, Both, Free}}).Draw(t, "choices")
		p := Problem{Inequalities: drawMatrix(t, 0, 2, n), WithNegatives: true}
		p.Signs = rapid.SliceOfN(rapid.SampledFrom(choices), n, n).Draw(t, "signs")
		p.Lattice = property.Must(lattice.Span(ctx, drawMatrix(t, 1, n, n), n))
		forms, signs := slices.Clone(p.Inequalities), slices.Repeat([]Sign{Plus}, len(p.Inequalities))
		for j, sign := range p.Signs {
			if sign != Free {
				forms, signs = append(forms, lattice.Unit(n, j)), append(signs, sign)
			}
		}
		both := property.Must(Solve(ctx, p, work.Options{Threads: 1}))
		solver := property.Must(lattice.NewSolver(ctx, p.Basis, n))
		var got []string
		for v := range both.Vectors.All {
			got = append(got, lattice.Primitive(forms.Apply(v)).String())
			if c, ok := solver.Solve(v); !ok || !lattice.Primitive(c).Equal(c) {
				t.Fatalf("%v is not the shortest lattice vector in its direction", v)
			}
		}
		slices.Sort(got)
		if want := byEverySupport(ctx, p.Lattice, forms, signs); !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}

		p.WithNegatives = false
		single := matrixOf(property.Must(Solve(ctx, p, work.Options{Threads: 1})).Vectors)
		if want := lattice.Unsigned(matrixOf(both.Vectors)); len(single) != len(want) {
			t.Fatalf("got %v, want one of each pair: %v", single, want)
		}
	})
}

func matrixOf(l *Listing) (m lattice.Matrix) {
	for v := range l.All {
		m = append(m, slices.Clone(v))
	}
	return m
}

// twoWay returns the margins of a table, with every column repeated as often as copies says, in the kernel too.
func twoWay(ctx context.Context, rows, columns, copies int) lattice.Lattice {
	a := make(lattice.Matrix, rows+columns)
	for i := range a {
		a[i] = make(lattice.Vector, rows*columns)
	}
	for cell := range rows * columns {
		a[cell/columns][cell], a[rows+cell%columns][cell] = lattice.NewInt(1), lattice.NewInt(1)
	}
	l := property.Must(lattice.Kernel(ctx, a, rows*columns))
	return lattice.Lattice{N: l.N * copies, Basis: lattice.Map(l.Basis, func(v lattice.Vector) lattice.Vector { return slices.Repeat(v, copies) })}
}

// K(4,5) has 60 + 240 + 360 cycles. The copies make the supports longer than two words.
func TestTheCircuitsOfATableAreItsCycles(t *testing.T) {
	for _, copies := range []int{1, 5} {
		l := twoWay(t.Context(), 4, 5, copies)
		p := Problem{Lattice: l, Signs: slices.Repeat([]Sign{Both}, l.N)}
		one := matrixOf(property.Must(Solve(t.Context(), p, work.Options{Threads: 1})).Vectors)
		many := matrixOf(property.Must(Solve(t.Context(), p, work.Options{})).Vectors)
		if len(one) != 660 || !slices.EqualFunc(lattice.Unsigned(one), many, lattice.Vector.Equal) {
			t.Errorf("%d copies: %d and %d circuits, or not upright and sorted", copies, len(one), len(many))
		}
	}
}

func TestALongRunReportsAndIsCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	l := twoWay(ctx, 9, 9, 1)
	o := work.Options{Progress: func(p work.Progress) {
		if p.Moves > 1000 {
			cancel()
		}
	}}
	if _, err := Solve(ctx, Problem{Lattice: l, Signs: slices.Repeat([]Sign{Both}, l.N)}, o); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
