package orbits

import (
	"math"
	"math/bits"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/bitset"
)

// smallSearch goes on with a [tableSearch] once at most 64 columns are open, if no row has a negative entry.
// Sets of those columns are then single words.
type smallSearch struct {
	*tableSearch
	// numbers has the column of each bit, and positive the bits of each row.
	numbers  []int
	positive []uint64
	// unmet is a stack of lists of rows, among which are those whose margins are still missing.
	unmet []int32
	// wanted has the bits outside skip, and outside says whether the table had such a column before.
	wanted  uint64
	outside bool
	before  int
}

func (s *tableSearch) extendSmall(open bitset.Set) error {
	m := &s.small
	m.tableSearch, m.numbers, m.unmet, m.before = s, m.numbers[:0], m.unmet[:0], len(s.table)
	clear(m.positive)
	for j := range open.Members() {
		for _, e := range s.columns[j] {
			m.positive[e.row] |= 1 << len(m.numbers)
		}
		m.numbers = append(m.numbers, j)
	}
	for i, missing := range s.missing {
		if missing != 0 {
			m.unmet = append(m.unmet, int32(i))
		}
	}
	s.owed += len(m.numbers) * len(s.columns[0]) / 4
	m.noteSkip()
	return m.extend(1<<len(m.numbers)-1, 0, m.unmet)
}

func (m *smallSearch) noteSkip() {
	m.wanted, m.outside = 0, !m.isSkipped(m.table[:m.before])
	for k, j := range m.numbers {
		if m.skip == nil || !m.skip.Has(j) {
			m.wanted |= 1 << k
		}
	}
}

// extend completes a table that has the bits used, in every way. Its inner loops have no branches, which would be mispredicted.
func (m *smallSearch) extend(open, used uint64, rows []int32) error {
	m.owed += 3 + len(rows)/4
	if m.owed > maxOwed {
		if err := m.spend(m.ctx); err != nil {
			return err
		}
	}
	if m.largest > 1 && !m.isWithinReach(m.degree-len(m.table)) {
		return nil
	}
	start := len(m.unmet)
	m.unmet = slices.Grow(m.unmet, len(rows))
	rows, tightest := m.stillUnmet(m.unmet[start:start+len(rows)], rows, open)
	if len(rows) == 0 {
		if !m.visit(m.table) {
			return errEnough
		}
		m.noteSkip()
		return nil
	}
	branch := open & m.positive[tightest]
	if !m.outside && used&m.wanted == 0 && bits.OnesCount64(open&m.wanted) < bits.OnesCount64(branch) {
		branch = open & m.wanted
	}
	m.unmet = m.unmet[:start+len(rows)]
	for ; branch != 0 && (m.outside || (used|open)&m.wanted != 0); branch &= branch - 1 {
		k := bits.TrailingZeros64(branch)
		m.owed += 1 + len(m.columns[m.numbers[k]])/4
		if closed, fits := m.take(m.numbers[k]); fits {
			m.table = append(m.table, m.numbers[k])
			if err := m.extend(open&^closed, used|1<<k, rows); err != nil {
				return err
			}
			m.table = m.table[:len(m.table)-1]
		}
		m.addColumn(m.missing, m.numbers[k], 1)
		open &^= 1 << k
	}
	m.unmet = m.unmet[:start]
	return nil
}

// stillUnmet copies the rows whose margins are missing, and returns the one with the fewest open columns.
func (m *smallSearch) stillUnmet(to, rows []int32, open uint64) (unmet []int32, tightest int32) {
	missing, positive, count, least := m.missing, m.positive, 0, math.MaxInt
	for _, i := range rows {
		isMet := (missing[i] - 1) >> 63 // all bits, or none
		least = min(least, (bits.OnesCount64(open&positive[i])|isMet&128)<<24|int(i))
		to[count] = i
		count += 1 + isMet
	}
	return to[:count], int32(least & (1<<24 - 1))
}

// take subtracts a column from the missing margins. It returns the bits in the rows that are met, and whether none is exceeded.
func (m *smallSearch) take(column int) (closed uint64, fits bool) {
	missing, positive, signs := m.missing, m.positive, 0
	for _, e := range m.columns[column] {
		left := missing[e.row] - e.value
		missing[e.row] = left
		closed |= positive[e.row] & uint64((left-1)>>63)
		signs |= left
	}
	return closed, signs >= 0
}
