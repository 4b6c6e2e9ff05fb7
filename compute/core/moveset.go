package core

import (
	"context"
	"errors"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// DefaultMaxMoves is the default of [Listing.MaxMoves].
const DefaultMaxMoves = 10_000

// Listing bounds what a result writes out.
type Listing struct {
	// MaxMoves is the largest set of moves that a result lists; nil means [DefaultMaxMoves].
	MaxMoves *int `json:"max_moves"`
}

// Basis is a set of moves with what is claimed of it: a whole basis, or a part of one.
type Basis struct {
	Claim
	MoveSet
}

// MoveSet is a set of moves, with one move for each pair ±m.
type MoveSet struct {
	// Count is the number of moves, and Length the number of entries of each.
	Count  integer.Int `json:"count"`
	Length int         `json:"length"`
	// ByDegree counts the moves of each degree max(‖m⁺‖₁, ‖m⁻‖₁), written in decimal.
	ByDegree map[string]integer.Int `json:"by_degree"`
	// Minimal is true only if no move can be dropped.
	Minimal bool `json:"minimal"`
	// Method is "direct" or "lift".
	Method string `json:"method"`
	// Moves lists the moves by rising degree. It is nil if they are more than [Listing.MaxMoves].
	Moves integer.Matrix `json:"moves,omitzero"`
	// Orbits describes the set up to symmetry, where symmetry was used.
	Orbits []Orbit `json:"orbits,omitempty"`

	// stream lists every move, whatever MaxMoves is. It does not survive JSON.
	stream func(ctx context.Context) iter.Seq2[integer.Vector, error]
}

// ErrNotListed is what [MoveSet.All] gives for a set whose moves were left out of the JSON it was read from.
var ErrNotListed = errors.New("the result does not hold its moves")

// Complete reports whether [MoveSet.All] can give the moves.
func (s *MoveSet) Complete() bool { return s.stream != nil || s.Moves != nil }

// All yields every move by rising degree, however many there are. A vector is valid only until the next one.
func (s *MoveSet) All(ctx context.Context) iter.Seq2[integer.Vector, error] {
	switch {
	case s.stream != nil:
		return s.stream(ctx)
	case s.Moves != nil:
		return work.Stream(ctx, slices.Values(s.Moves))
	}
	return work.Failing[integer.Vector](ErrNotListed)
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

// ListFrom tells a set that was read from JSON without its moves where [MoveSet.All] finds them.
func (s *MoveSet) ListFrom(moves func(context.Context) iter.Seq2[integer.Vector, error]) {
	s.stream = moves
}

// Orbit stands for the moves that are the same up to symmetry.
//
// A minimal Markov basis need not be invariant, but the set of fibers that hold its moves is. So for such a basis an
// Orbit stands for the moves in one orbit of fibers.
type Orbit struct {
	// Move is one of them, and Size their number, with one move for each pair ±m. If the orbits of a model would
	// have more than five million entries together, they have only a Tableau.
	Move integer.Vector `json:"move,omitzero"`
	Size integer.Int    `json:"size"`

	// The remaining fields are set only for a Markov basis. Tableau is Move in tableau notation, if the orbit is one of a model.
	Degree  int      `json:"degree,omitempty"`
	Tableau *Tableau `json:"tableau,omitempty"`
	// Fibers counts the fibers. Each falls into Components parts when only tables with a common cell are joined, and
	// so holds Components − 1 moves.
	Fibers     *integer.Int `json:"fibers,omitempty"`
	Components int          `json:"components,omitempty"`
	// Indispensable says that the moves lie in every Markov basis.
	Indispensable bool `json:"indispensable,omitempty"`
}
