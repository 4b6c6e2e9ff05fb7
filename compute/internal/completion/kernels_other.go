//go:build !amd64 || purego

package completion

func combine8(dst, a, b []int8, add bool) bool   { return combineGo(dst, a, b, add, limit8) }
func combine16(dst, a, b []int16, add bool) bool { return combineGo(dst, a, b, add, limit16) }

func split8(row []int8, top []uint8, s *sides) bool   { return splitGo(row, top, s) }
func split16(row []int16, top []uint8, s *sides) bool { return splitGo(row, top, s) }

func excess(a, b []uint8, support []uint64) int { return excessGo(a, b, support) }

func scan(blocks []line, levels []uint8, depth int, hits *line) int {
	return scanGo(blocks, levels, depth, hits)
}

func sift(block []line, terms []uint32, length int, live *line) { siftGo(block, terms, length, live) }

func tally(block []line, levels []uint8, depth int, more *[tiers]line) {
	tallyGo(block, levels, depth, more)
}

func count(blocks []line, size int, lines []uint32, hits *line) int {
	return countGo(blocks, size, lines, hits)
}
