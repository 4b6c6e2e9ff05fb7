package graver

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestKernelsAgreeWithTheirGoTwins(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 0))
	sparse := func() (m mask) {
		for range rng.IntN(4) {
			m[rng.IntN(8)] |= 1 << rng.IntN(2)
		}
		return m
	}
	for range 2000 {
		block, rows := make([]mask, 10), make([]int32, rng.IntN(5))
		for i := range block {
			block[i] = sparse()
		}
		for i := range rows {
			rows[i] = rng.Int32N(10)
		}
		got := sparse()
		want := got
		if removeUnion(&got, block, rows) != removeUnionGo(&want, block, rows) || got != want {
			t.Fatalf("the union leaves %v, want %v", got, want)
		}
		var open []openBlock
		for i := range rng.IntN(6) {
			open = append(open, openBlock{sparse(), block[i%2:], i})
		}
		rows = slices.DeleteFunc(rows, func(row int32) bool { return row == 9 })
		twin, spared := slices.Clone(open), rng.Int32N(9)
		open, twin = open[:removeIntersection(open, rows, spared)], twin[:removeIntersectionGo(twin, rows, spared)]
		if !slices.EqualFunc(open, twin, func(a, b openBlock) bool { return a.mask == b.mask && a.first == b.first && &a.rows[0] == &b.rows[0] }) {
			t.Fatalf("the intersection leaves %v, want %v", open, twin)
		}
	}
}
