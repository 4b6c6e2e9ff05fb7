package compute

import (
	"context"
	cryptorand "crypto/rand"
	"encoding/binary"
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/model"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/internal/digits"
)

const (
	maxDraws = 10_000
	// maxListedOrbits keeps a result small enough to store.
	maxListedOrbits = 20_000
)

// mayPlan reports whether the planner may take the request. Restrictions break the symmetry, so they go direct.
func (r *Request) mayPlan() bool {
	restricted := len(r.Signs)+len(r.Weights)+len(r.MaxWeights)+len(r.TruncateTo)+len(r.Generators) > 0 || r.MaxDegree != 0
	return slices.Contains([]string{"", "auto", "lift"}, r.Method) && !restricted
}

// checkModelMarkov sets no limit on the design matrix, which the planner writes out only for its leaves.
func (r *Request) checkModelMarkov() error {
	if err := r.checkOneSource(); err != nil {
		return err
	}
	switch {
	case r.Draws < 0:
		return fault.Input("draws", "%d is negative", r.Draws)
	case r.Draws > maxDraws:
		return fault.Limit("%d moves are to be drawn; the limit is %d", r.Draws, maxDraws)
	}
	_, err := r.model()
	return err
}

// modelMarkov finds a minimal Markov basis of a hierarchical model (§5).
func (r *Request) modelMarkov(ctx context.Context, o work.Options) (*Result, error) {
	m, err := r.model()
	if err != nil {
		return nil, err
	}
	if r.mayPlan() {
		return r.plannedMarkov(ctx, m, o)
	}
	result, err := r.directMarkov(ctx, o)
	if err == nil {
		result.ModelReport = &ModelReport{Design: describeModel(m), Plan: describePlan(m.DirectPlan())}
		result.Plan.Count = result.Count
	}
	return result, err
}

func (r *Request) plannedMarkov(ctx context.Context, m *model.Model, o work.Options) (*Result, error) {
	method := model.Auto
	if r.Method == "lift" {
		method = model.Lift
	}
	basis, err := model.Markov(ctx, m, method, o)
	if err != nil {
		return nil, err
	}
	moves, err := r.orbitMoveSet(ctx, m, basis)
	if err != nil {
		return nil, err
	}
	result := moves.result(Proved, modelReason(basis))
	result.ModelReport = &ModelReport{
		Design: describeModel(m), Plan: describePlan(basis.Plan), Indispensable: new(Int),
		MinimalBases: countMinimalBases(basis.Orbits),
	}
	for _, orbit := range basis.Orbits {
		if orbit.Indispensable() {
			*result.Indispensable = result.Indispensable.Add(orbit.Size())
		}
	}
	result.Drawn, err = r.draw(ctx, m, basis.Orbits)
	return result, err
}

func modelReason(basis *model.Basis) string {
	reason := basis.Plan.Explanation
	if basis.Plan.Theorem != "" {
		reason += " This rests on " + basis.Plan.Theorem + "."
	}
	reason += " The components of the fibers of these moves give a minimal basis."
	if len(basis.Orbits) > maxListedOrbits {
		return fmt.Sprintf("%s Its %s are too many to list.", reason, digits.Counted(len(basis.Orbits), "orbit"))
	} else if slices.ContainsFunc(basis.Orbits, func(o *model.Orbit) bool { return !o.Indispensable() }) {
		return reason + " It is one of several, so its orbits are those of the fibers, not of single moves."
	}
	return reason
}

// orbitMoveSet counts the moves of a basis, and lists them if they are few enough.
func (r *Request) orbitMoveSet(ctx context.Context, m *model.Model, basis *model.Basis) (*MoveSet, error) {
	n, method := m.Cells(), "direct"
	if r.Method == "lift" || basis.Plan.Route.Decomposes() {
		method = "lift"
	}
	s := &MoveSet{Count: basis.Plan.Moves, Length: n, ByDegree: movesByDegree(basis.Orbits), Minimal: true, Method: method}
	s.stream = func(ctx context.Context) iter.Seq2[Vector, error] { return modelMoves(ctx, basis.Orbits, n) }
	wanted := s.Count.Cmp(lattice.NewInt(r.maxMoves())) <= 0
	if fits := s.Count.Cmp(lattice.NewInt(5*MaxEntries/n)) <= 0; wanted && fits {
		var moves Matrix
		for move, err := range s.stream(ctx) {
			if err != nil {
				return nil, err
			}
			moves = append(moves, slices.Clone(move))
		}
		lattice.Sort(moves)
		s = r.newMoveSet(moves, n, method, true)
	} else if wanted && r.MaxMoves != nil {
		return nil, fault.Limit("%s of %d entries each are too many to put in a result; lower max_moves to get the orbits, "+
			"or write the moves to a file", digits.Counted(s.Count, "move"), n)
	}
	if len(basis.Orbits) <= maxListedOrbits {
		s.Orbits = describeOrbits(m, basis.Orbits)
	}
	return s, nil
}

func movesByDegree(orbits []*model.Orbit) map[string]Int {
	counts := map[string]Int{}
	for _, o := range orbits {
		degree := strconv.Itoa(o.Degree())
		counts[degree] = counts[degree].Add(o.Size())
	}
	return counts
}

// draw takes moves from the basis with replacement, each move and each sign with the same probability.
func (r *Request) draw(ctx context.Context, m *model.Model, orbits []*model.Orbit) ([]Tableau, error) {
	if len(orbits) == 0 {
		return nil, nil
	}
	var seed [32]byte
	binary.LittleEndian.PutUint64(seed[:], uint64(r.Seed))
	source := rand.NewChaCha8(seed)
	random := rand.New(source)
	ends := make([]Int, len(orbits)) // the number of moves up to and including each orbit
	for i, o := range orbits {
		ends[i] = ends[max(0, i-1)].Add(o.Size())
	}
	var (
		drawn   []Tableau
		scratch model.Scratch
	)
	rows := func(cells []int) (t [][]int) {
		for _, cell := range slices.Sorted(slices.Values(cells)) {
			t = append(t, m.Cell(cell))
		}
		return shifted(t, 1)
	}
	for len(drawn) < r.Draws && ctx.Err() == nil {
		number, err := cryptorand.Int(source, ends[len(ends)-1].Big())
		if err != nil {
			return nil, err
		}
		i, _ := slices.BinarySearchFunc(ends, lattice.FromBig(number).Add(NewInt(1)), Int.Cmp)
		plus, minus := orbits[i].Draw(random, &scratch)
		drawn = append(drawn, Tableau{rows(plus), rows(minus)})
	}
	return drawn, ctx.Err()
}
