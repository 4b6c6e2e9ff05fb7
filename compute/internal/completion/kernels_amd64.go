//go:build !purego

package completion

import "golang.org/x/sys/cpu"

var hasAVX2, hasAVX512 = cpu.X86.HasAVX2, cpu.X86.HasAVX2 && cpu.X86.HasAVX512F

//go:noescape
func combine8AVX2(dst, a, b *int8, n int, add bool) bool

//go:noescape
func combine16AVX2(dst, a, b *int16, n int, add bool) bool

//go:noescape
func split8AVX2(row *int8, top *uint8, n int, plus, minus *uint8, plusSupport, minusSupport *uint64)

//go:noescape
func split16AVX2(row *int16, top *uint8, n int, plus, minus *uint8, plusSupport, minusSupport *uint64) bool

//go:noescape
func excessAVX2(a, b *uint8, n int, support *uint64) int

//go:noescape
func scanAVX2(blocks *line, lines int, levels *uint8, n, depth int, hits *line) int

//go:noescape
func scanAVX512(blocks *line, lines int, levels *uint8, n, depth int, hits *line) int

//go:noescape
func countAVX2(blocks *line, all, size int, lines *uint32, n int, hits *line) int

//go:noescape
func countAVX512(blocks *line, all, size int, lines *uint32, n int, hits *line) int

//go:noescape
func tallyAVX2(block *line, levels *uint8, n, depth int, more *[tiers]line)

//go:noescape
func siftAVX2(block *line, terms *uint32, n, length int, live *line)

//go:noescape
func siftAVX512(block *line, terms *uint32, n, length int, live *line)

func combine8(dst, a, b []int8, add bool) bool {
	if hasAVX2 {
		return combine8AVX2(&dst[0], &a[0], &b[0], len(b), add)
	}
	return combineGo(dst, a, b, add, limit8)
}

func combine16(dst, a, b []int16, add bool) bool {
	if hasAVX2 {
		return combine16AVX2(&dst[0], &a[0], &b[0], len(b), add)
	}
	return combineGo(dst, a, b, add, limit16)
}

func split8(row []int8, top []uint8, s *sides) bool {
	if hasAVX2 {
		split8AVX2(&row[0], &top[0], len(row), &s.levels[0][0], &s.levels[1][0], &s.support[0][0], &s.support[1][0])
		return true
	}
	return splitGo(row, top, s)
}

func split16(row []int16, top []uint8, s *sides) bool {
	// The assembly takes only entries that are their own levels.
	return hasAVX2 && split16AVX2(&row[0], &top[0], len(row), &s.levels[0][0], &s.levels[1][0], &s.support[0][0], &s.support[1][0]) ||
		splitGo(row, top, s)
}

func excess(a, b []uint8, support []uint64) int {
	if hasAVX2 {
		return excessAVX2(&a[0], &b[0], len(a), &support[0])
	}
	return excessGo(a, b, support)
}

func scan(blocks []line, levels []uint8, depth int, hits *line) int {
	switch {
	case hasAVX512:
		return scanAVX512(&blocks[0], len(blocks), &levels[0], len(levels), depth, hits)
	case hasAVX2:
		return scanAVX2(&blocks[0], len(blocks), &levels[0], len(levels), depth, hits)
	}
	return scanGo(blocks, levels, depth, hits)
}

func sift(block []line, terms []uint32, length int, live *line) {
	switch {
	case len(terms) == 0:
	case hasAVX512:
		siftAVX512(&block[0], &terms[0], len(terms), length, live)
	case hasAVX2:
		siftAVX2(&block[0], &terms[0], len(terms), length, live)
	default:
		siftGo(block, terms, length, live)
	}
}

func tally(block []line, levels []uint8, depth int, more *[tiers]line) {
	if hasAVX2 {
		tallyAVX2(&block[0], &levels[0], len(levels), depth, more)
	} else {
		tallyGo(block, levels, depth, more)
	}
}

func count(blocks []line, size int, lines []uint32, hits *line) int {
	switch {
	case hasAVX512:
		return countAVX512(&blocks[0], len(blocks), size, &lines[0], len(lines), hits)
	case hasAVX2:
		return countAVX2(&blocks[0], len(blocks), size, &lines[0], len(lines), hits)
	}
	return countGo(blocks, size, lines, hits)
}
