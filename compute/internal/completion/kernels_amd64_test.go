//go:build !purego

package completion

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

// eachInstructionSet runs a test once for each set of kernels that the processor has.
func eachInstructionSet(t *testing.T, test func(t *testing.T, r *rand.Rand)) {
	if !hasAVX2 {
		t.Skip("this processor has no AVX2, so only the Go kernels run")
	}
	had := hasAVX512
	defer func() { hasAVX512 = had }()
	for _, hasAVX512 = range slices.Compact([]bool{false, had}) {
		r := rand.New(rand.NewPCG(1, 1))
		for range 300 {
			test(t, r)
		}
	}
}

func checkRowKernels[T small](t *testing.T, r *rand.Rand, limit T, combine func(dst, a, b []T, add bool) bool, split func([]T, []uint8, *sides) bool) {
	n := lanes * (1 + r.IntN(3))
	a, b, top := make([]T, n), make([]T, n), make([]uint8, n)
	for j := range n {
		a[j], b[j], top[j] = T(r.IntN(7)-3), T(r.IntN(7)-3), []uint8{0, 2, 255}[r.IntN(3)]
	}
	j := r.IntN(n)
	a[j] = []T{limit, -limit, limit - 1, 1 - limit, limit / 100, 126}[r.IntN(6)]
	add := r.IntN(2) == 0
	got, want := make([]T, n), make([]T, n)
	if fits := combineGo(want, a, b, add, limit); fits != combine(got, a, b, add) || fits && !slices.Equal(got, want) {
		t.Fatalf("combine(%v, %v, %v) = %v, want %v, fits %v", a, b, add, got, want, fits)
	}
	gotSides, wantSides := newSides(n), newSides(n)
	if split(a, top, &gotSides) != splitGo(a, top, &wantSides) || !reflect.DeepEqual(gotSides, wantSides) {
		t.Fatalf("split(%v, %v) = %v, want %v", a, top, gotSides, wantSides)
	}
	x, y := gotSides.levels[0], top
	if excess(x, y, gotSides.support[0]) != excessGo(x, y, wantSides.support[0]) ||
		excess(y, x, gotSides.support[1]) != excessGo(y, x, wantSides.support[1]) || !reflect.DeepEqual(gotSides, wantSides) {
		t.Fatalf("excess(%v, %v) differs", x, y)
	}
}

func TestRowKernelsAgreeWithTheirTwins(t *testing.T) {
	eachInstructionSet(t, func(t *testing.T, r *rand.Rand) {
		checkRowKernels(t, r, limit8, combine8, split8)
		checkRowKernels(t, r, limit16, combine16, split16)
	})
}

func TestIndexKernelsAgreeWithTheirTwins(t *testing.T) {
	found := map[int]bool{}
	eachInstructionSet(t, func(t *testing.T, r *rand.Rand) {
		levels, depth := make([]uint8, 4*(1+r.IntN(3))), 2+r.IntN(3)
		for j := range levels {
			levels[j] = uint8(r.IntN(depth))
		}
		lines := make([]line, 3*(header+len(levels)*depth))
		for i := range lines {
			for w := range lines[i] {
				lines[i][w] = r.Uint64()
			}
		}
		var got, want line
		block := scanGo(lines, levels, depth, &want)
		found[block] = true
		if scan(lines, levels, depth, &got) != block || block >= 0 && got != want {
			t.Fatalf("scan found %v, want %v in block %d", got, want, block)
		}
		var gotMore, wantMore [tiers]line
		tally(lines, levels, depth, &gotMore)
		tallyGo(lines, levels, depth, &wantMore)
		if gotMore != wantMore {
			t.Fatalf("tally gave %v, want %v", gotMore, wantMore)
		}
		some := make([]uint32, 2*(1+r.IntN(15)))
		for i := range some {
			some[i] = uint32(r.IntN(len(lines) / 3))
		}
		if r.IntN(2) == 0 {
			lines[0] = line(slices.Repeat([]uint64{^uint64(0)}, len(got))) // a vacant block, to be skipped
		}
		block = countGo(lines, len(lines)/3, some, &want)
		if count(lines, len(lines)/3, some, &got) != block || got != want {
			t.Fatalf("count found %v, want %v in block %d", got, want, block)
		}
		length := 2 * (1 + r.IntN(3))
		terms := make([]uint32, length*r.IntN(4))
		for i := range terms {
			terms[i] = uint32(r.IntN(len(lines)))
		}
		got, want = lines[0], lines[0]
		sift(lines, terms, length, &got)
		siftGo(lines, terms, length, &want)
		if got != want {
			t.Fatalf("sift left %v, want %v", got, want)
		}
	})
	if len(found) != 4 {
		t.Fatalf("the scans ended only in %v", found)
	}
}
