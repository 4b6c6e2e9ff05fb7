package report

import (
	"context"
	"fmt"
	"iter"
	"slices"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/internal/digits"
)

// Limit is the size of the largest set of moves that a result lists.
type Limit int

// LimitOf returns the limit that the user asks for.
func LimitOf(l core.Listing) Limit {
	if l.MaxMoves == nil {
		return core.DefaultMaxMoves
	}
	return Limit(*l.MaxMoves)
}

// Allows reports whether so many moves are listed.
func (l Limit) Allows(count integer.Int) bool { return count.Cmp(integer.New(l)) <= 0 }

// Among returns the limit for parts that list their moves only if all of them together may be listed.
func (l Limit) Among(total int) Limit {
	if total <= int(l) {
		return l
	}
	return 0
}

// Moves describes moves of length n, which must be in the order of lattice.Sort.
func (l Limit) Moves(moves integer.Matrix, n int, method string, minimal bool) core.MoveSet {
	return l.Stream(slices.Values(moves), len(moves), n, method, minimal)
}

// Stream is Moves for count moves that are not held as a Matrix.
func (l Limit) Stream(moves iter.Seq[integer.Vector], count, n int, method string, minimal bool) core.MoveSet {
	s := core.MoveSet{Count: integer.New(count), Length: n, ByDegree: map[string]integer.Int{}, Minimal: minimal, Method: method}
	if l.Allows(s.Count) {
		s.Moves = make(integer.Matrix, 0, count)
	}
	// Moves mostly come by degree, so they are counted in runs.
	var degree integer.Int
	run := 0
	endRun := func() {
		if run > 0 {
			s.ByDegree[degree.String()] = s.ByDegree[degree.String()].Add(integer.New(run))
		}
	}
	for m := range moves {
		if own := m.Degree(); !own.Equal(degree) {
			endRun()
			degree, run = own, 0
		}
		run++
		if s.Moves != nil {
			s.Moves = append(s.Moves, slices.Clone(m))
		}
	}
	endRun()
	s.ListFrom(func(ctx context.Context) iter.Seq2[integer.Vector, error] { return work.Stream(ctx, moves) })
	return s
}

// Packed describes a minimal set that was found directly and knows its degrees, so that it is unpacked only if listed.
func (l Limit) Packed(moves iter.Seq[integer.Vector], degrees iter.Seq[integer.Int], n int) core.MoveSet {
	s := core.MoveSet{Length: n, ByDegree: map[string]integer.Int{}, Minimal: true, Method: "direct"}
	for degree := range degrees {
		key := degree.String()
		s.Count, s.ByDegree[key] = s.Count.Add(integer.New(1)), s.ByDegree[key].Add(integer.New(1))
	}
	if l.Allows(s.Count) {
		s.Moves = integer.Matrix{}
		for m := range moves {
			s.Moves = append(s.Moves, slices.Clone(m))
		}
	}
	s.ListFrom(func(ctx context.Context) iter.Seq2[integer.Vector, error] { return work.Stream(ctx, moves) })
	return s
}

// BasisOf returns a set with a summary such as "1,953 moves of degree at most 6, minimal, proved".
func BasisOf(s core.MoveSet, trust core.Trust, reason string) core.Basis {
	summary := "No moves"
	if degrees := s.Degrees(); len(degrees) == 1 {
		summary = fmt.Sprintf("%s of degree %s", digits.Counted(s.Count, "move"), degrees[0])
	} else if len(degrees) > 1 {
		summary = fmt.Sprintf("%s of degree at most %s", digits.Counted(s.Count, "move"), degrees[len(degrees)-1])
	}
	if s.Minimal {
		summary += ", minimal"
	}
	return core.Basis{Claim: ClaimOf(summary+", "+string(trust), trust, reason), MoveSet: s}
}
