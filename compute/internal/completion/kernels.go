package completion

// The inner loops, in plain Go. Each has a twin in assembly, which kernels_amd64.go chooses where the processor has it.
// Rows, and the bytes that go with them, are padded with zeros to a multiple of lanes entries.

const lanes = 32

type small interface{ int8 | int16 | int32 | int64 }

// combineGo sets dst to a − b, or to a + b, and reports whether every entry stays within ±limit.
// The limit is below the largest value of T, and a and b are within it.
func combineGo[T small](dst, a, b []T, add bool, limit T) bool {
	fits := true
	for j, y := range b {
		if !add {
			y = -y
		}
		x := a[j]
		if y > 0 && x > limit-y || y < 0 && x < -limit-y {
			fits = false
		}
		dst[j] = x + y
	}
	return fits
}

// splitGo writes the levels and supports of the two sides of a row, and reports whether the levels are exact.
func splitGo[T small](row []T, top []uint8, s *sides) bool {
	s.reset()
	exact := true
	for j, x := range row {
		if x != 0 && top[j] != 0 {
			l := level(uint64(max(x, -x)))
			exact = exact && l < exactLevels
			s.set(j, x < 0, min(l, top[j]))
		}
	}
	return exact
}

// excessGo returns the sum of (a − b)⁺ and writes its support.
func excessGo(a, b []uint8, support []uint64) int {
	clear(support)
	sum := 0
	for j, x := range a {
		if x > b[j] {
			sum += int(x - b[j])
			support[j/64] |= 1 << (j % 64)
		}
	}
	return sum
}

// scanGo finds the first block, each of header + len(levels)·depth lines, with a move that exceeds none of the levels.
// It returns the number of blocks before it and marks those moves in hits, or returns −1.
func scanGo(blocks []line, levels []uint8, depth int, hits *line) int {
	for b, size := 0, header+len(levels)*depth; b*size < len(blocks); b++ {
		block := blocks[b*size:]
		out := block[0]
		for j, l := range levels {
			row := &block[header+j*depth+int(l)]
			out = line{
				out[0] | row[0], out[1] | row[1], out[2] | row[2], out[3] | row[3],
				out[4] | row[4], out[5] | row[5], out[6] | row[6], out[7] | row[7],
			}
		}
		for w := range out {
			hits[w] = ^out[w]
		}
		if !hits.empty() {
			return b
		}
	}
	return -1
}

// countGo is scanGo for the moves that are on as many of an even number of lines as their degree:
// added to the header's 32 − degree, their count carries.
func countGo(blocks []line, size int, lines []uint32, hits *line) int {
	for b := 0; b*size < len(blocks); b++ {
		block := blocks[b*size:]
		for w := range hits {
			b0, b1, b2, b3, b4, full := block[1][w], block[2][w], block[3][w], block[4][w], block[5][w], uint64(0)
			for _, l := range lines {
				carry := block[l][w]
				b0, carry = b0^carry, b0&carry
				b1, carry = b1^carry, b1&carry
				b2, carry = b2^carry, b2&carry
				b3, carry = b3^carry, b3&carry
				b4, full = b4^carry, full|b4&carry
			}
			hits[w] = full &^ block[0][w]
		}
		if !hits.empty() {
			return b
		}
	}
	return -1
}

// tiers is how far tally counts.
const tiers = 5

// tallyGo marks in more[t] the moves of a block that exceed more than t of the levels.
func tallyGo(block []line, levels []uint8, depth int, more *[tiers]line) {
	*more = [tiers]line{}
	for j, l := range levels {
		for w, x := range &block[header+j*depth+int(l)] {
			for t := tiers - 1; t > 0; t-- {
				more[t][w] |= more[t-1][w] & x
			}
			more[0][w] |= x
		}
	}
}

// siftGo clears from live the moves that are on all the lines of some term. Each term names length lines of the block,
// and length is even.
func siftGo(block []line, terms []uint32, length int, live *line) {
	for ; len(terms) > 0; terms = terms[length:] {
		all := *live
		for _, t := range terms[:length] {
			for w := range all {
				all[w] &= block[t][w]
			}
		}
		for w := range all {
			live[w] &^= all[w]
		}
	}
}
