package lattice

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"math"
	"slices"
)

// Sort puts moves in the order of every listing: by degree, then lexicographically from the largest down.
func Sort(moves Matrix) {
	if len(moves) < minPacked || !sortPacked(moves) {
		sortByEntries(moves)
	}
}

// minPacked is the number of moves from which sorting is bound by memory, so that short keys pay.
const minPacked = 64

// sortPacked sorts by keys of two bytes for the degree and for each entry. It reports false if those are too few.
func sortPacked(moves Matrix) bool {
	type keyed struct {
		first, second uint64
		index         int
	}
	size := max(2+2*moves.Width(), 16)
	text, keys := make([]byte, size*len(moves)), make([]keyed, len(moves))
	for i, m := range moves {
		key := text[i*size:][:size]
		if len(m) != moves.Width() || !packKey(key, m) {
			return false
		}
		keys[i] = keyed{binary.BigEndian.Uint64(key), binary.BigEndian.Uint64(key[8:]), i}
	}
	slices.SortFunc(keys, func(a, b keyed) int {
		switch {
		case a.first != b.first:
			return cmp.Compare(a.first, b.first)
		case a.second != b.second:
			return cmp.Compare(a.second, b.second)
		}
		return bytes.Compare(text[a.index*size:][16:size], text[b.index*size:][16:size])
	})
	unsorted := slices.Clone(moves)
	for i, k := range keys {
		moves[i] = unsorted[k.index]
	}
	return true
}

func packKey(key []byte, m Vector) (fits bool) {
	var plus, minus int64
	for j, entry := range m {
		x, ok := entry.Int64()
		if !ok || max(x, -x) > math.MaxInt16 {
			return false
		}
		plus, minus = plus+max(x, 0), minus+max(-x, 0)
		binary.BigEndian.PutUint16(key[2+2*j:], uint16(math.MaxInt16-x))
	}
	binary.BigEndian.PutUint16(key, uint16(max(plus, minus)))
	return max(plus, minus) <= math.MaxUint16
}

func sortByEntries(moves Matrix) {
	type keyed struct {
		degree Int
		move   Vector
	}
	keys := make([]keyed, len(moves))
	for i, m := range moves {
		keys[i] = keyed{m.Degree(), m}
	}
	slices.SortFunc(keys, func(a, b keyed) int {
		if c := a.degree.Cmp(b.degree); c != 0 {
			return c
		}
		return b.move.Cmp(a.move)
	})
	for i, k := range keys {
		moves[i] = k.move
	}
}
