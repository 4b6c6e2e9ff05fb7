package compute

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/fiberlift/fiberlift/internal/digits"
)

// MoveSet is a set of moves, with one move for each pair ±m.
type MoveSet struct {
	// Count is the number of moves, and Length the number of entries of each.
	Count  Int `json:"count"`
	Length int `json:"length"`
	// ByDegree counts the moves of each degree max(‖m⁺‖₁, ‖m⁻‖₁), written in decimal.
	ByDegree map[string]Int `json:"by_degree"`
	// Minimal is true only if no move can be dropped.
	Minimal bool `json:"minimal"`
	// Method is "direct" or "lift".
	Method string `json:"method"`
	// Moves lists the moves by rising degree. It is nil if they are more than the request's MaxMoves.
	Moves Matrix `json:"moves,omitzero"`
	// Orbits describes the set up to symmetry, where symmetry was used.
	Orbits []Orbit `json:"orbits,omitempty"`

	// stream lists every move, whatever MaxMoves is. It does not survive JSON.
	stream func(ctx context.Context) iter.Seq2[Vector, error]
}

// ErrNotListed is what [Result.AllMoves] gives for a result whose moves were left out of the JSON it was read from.
var ErrNotListed = errors.New("the result does not hold its moves")

// AllMoves yields every move by rising degree, however many there are. A vector is valid only until the next one.
func (r *Result) AllMoves(ctx context.Context) iter.Seq2[Vector, error] {
	switch {
	case r.MoveSet == nil:
		return failing(ErrNotListed)
	case r.stream != nil:
		return r.stream(ctx)
	case r.Moves != nil:
		return listing(ctx, slices.Values(r.Moves))
	}
	return r.orbitMoves(ctx)
}

func failing(err error) iter.Seq2[Vector, error] {
	return func(yield func(Vector, error) bool) { yield(nil, err) }
}

func listing(ctx context.Context, moves iter.Seq[Vector]) iter.Seq2[Vector, error] {
	return func(yield func(Vector, error) bool) {
		for m := range moves {
			if err := ctx.Err(); !yield(m, err) || err != nil {
				return
			}
		}
	}
}

// Degrees returns the keys of ByDegree in rising order.
func (s *MoveSet) Degrees() []string {
	return slices.SortedFunc(maps.Keys(s.ByDegree), func(a, b string) int {
		if len(a) != len(b) {
			return len(a) - len(b)
		}
		return strings.Compare(a, b)
	})
}

// newMoveSet describes moves of length n, which must be in the order of lattice.Sort.
func (r *Request) newMoveSet(moves Matrix, n int, method string, minimal bool) *MoveSet {
	return r.moveSetOf(slices.Values(moves), len(moves), n, method, minimal)
}

// moveSetOf is newMoveSet for count moves that are not held as a Matrix.
func (r *Request) moveSetOf(moves iter.Seq[Vector], count, n int, method string, minimal bool) *MoveSet {
	s := &MoveSet{Count: NewInt(int64(count)), Length: n, ByDegree: map[string]Int{}, Minimal: minimal, Method: method}
	if count <= r.maxMoves() {
		s.Moves = make(Matrix, 0, count)
	}
	for m := range moves {
		degree := m.Degree().String()
		s.ByDegree[degree] = s.ByDegree[degree].Add(NewInt(1))
		if s.Moves != nil {
			s.Moves = append(s.Moves, slices.Clone(m))
		}
	}
	s.stream = func(ctx context.Context) iter.Seq2[Vector, error] { return listing(ctx, moves) }
	return s
}

// result returns s as a result or a part, with a summary such as "1,953 moves of degree at most 6, minimal, proved".
func (s *MoveSet) result(trust Trust, reason string) *Result {
	summary := "No moves"
	if degrees := s.Degrees(); len(degrees) == 1 {
		summary = fmt.Sprintf("%s of degree %s", digits.Counted(s.Count, "move"), degrees[0])
	} else if len(degrees) > 1 {
		summary = fmt.Sprintf("%s of degree at most %s", digits.Counted(s.Count, "move"), degrees[len(degrees)-1])
	}
	if s.Minimal {
		summary += ", minimal"
	}
	return &Result{Summary: summary + ", " + string(trust), Trust: trust, Reason: reason, MoveSet: s}
}

// ListFrom tells a set that was read from JSON without its moves where [Result.AllMoves] finds them.
func (s *MoveSet) ListFrom(moves func(context.Context) iter.Seq2[Vector, error]) { s.stream = moves }
