package walk

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// Jumper proposes whole tables, whatever the table at hand, in the manner of Booth and Butler. Every table of the fiber
// has a chance, so a chain that takes these jumps is connected without a Markov basis.
//
// A table is the observed one plus Σ zₖ·Moveₖ, for a triangular basis of the lattice. The zₖ are drawn in turn. Each
// settles some cells, whose weights count exactly; the cells that are still open count by their normal approximation.
// The small cells, for which that is worst, are settled first.
type Jumper struct {
	Coordinates []coordinate
	// Acceptance estimates the share of the jumps that a chain accepts.
	Acceptance float64
}

// frequent reports whether there is a jumper, and its jumps are accepted often enough to carry a chain by themselves.
func (j *Jumper) frequent() bool { return j != nil && j.Acceptance >= sufficientJumps }

type coordinate struct {
	Move move
	// Settled has the entries of Move in the cells that no later move changes.
	Settled move
	// Under the normal approximation, and given the earlier coordinates z, this one has the mean
	// Centre − Slopes·(z − their centres) and this Precision.
	Centre, Precision float64
	Slopes            []float64
}

const (
	// maxJumpDF bounds the dimension, since a jump costs its square.
	maxJumpDF = 1_000
	// leastVariance keeps the normal approximation well conditioned where next to nothing is expected.
	leastVariance = 1e-6
)

func (f *Fit) variance(cell int) float64 { return max(leastVariance, f.Expected[cell]) }

// newJumper takes the Hermite basis on the cells by rising fitted value. It returns nil if the fiber is too large, or its
// numbers are.
func (f *Fit) newJumper(basis lattice.Matrix, cells []int) *Jumper {
	moves, ok := sparseMoves(basis, cells, f.safeDelta())
	if !ok || len(moves) > maxJumpDF {
		return nil
	}
	d := len(moves)
	j, through := &Jumper{Coordinates: make([]coordinate, d)}, make([][]entry, len(f.Counts))
	// The centres are the coordinates of the fitted values, which the pivots give one by one.
	reached := make([]float64, len(f.Counts))
	for k, m := range moves {
		pivot := m[0]
		centre := (f.Expected[pivot.Cell] - float64(f.Counts[pivot.Cell]) - reached[pivot.Cell]) / float64(pivot.Delta)
		j.Coordinates[k] = coordinate{Move: m, Centre: centre}
		for _, e := range m {
			reached[e.Cell] += centre * float64(e.Delta)
			through[e.Cell] = append(through[e.Cell], entry{k, e.Delta})
		}
	}
	// The precision matrix is in reverse order, so that its factor integrates out the later coordinates.
	precision := make([]float64, d*d)
	for _, cell := range cells {
		for i, a := range through[cell] {
			for _, b := range through[cell][:i+1] {
				precision[(d-1-a.Cell)*d+d-1-b.Cell] += float64(a.Delta) * float64(b.Delta) / f.variance(cell)
			}
		}
		if n := len(through[cell]); n > 0 {
			last := through[cell][n-1]
			j.Coordinates[last.Cell].Settled = append(j.Coordinates[last.Cell].Settled, entry{cell, last.Delta})
		}
	}
	var factor mat.Cholesky
	if !factor.Factorize(mat.NewSymDense(d, precision)) {
		return nil
	}
	upper := factor.RawU()
	for k := range j.Coordinates {
		c, diagonal := &j.Coordinates[k], upper.At(d-1-k, d-1-k)
		c.Precision = diagonal * diagonal
		for i := range k {
			c.Slopes = append(c.Slopes, upper.At(d-1-k, d-1-i)/diagonal)
		}
	}
	return j
}

// safeDelta returns the entries up to which no jump overflows: a coordinate stays within a few ceilings of its pivot.
func (f *Fit) safeDelta() int64 {
	var largest int64
	for _, cell := range f.Live {
		largest = max(largest, f.ceiling(cell))
	}
	return math.MaxInt64 / 4 / int64(len(f.Live)) / int64(len(f.Live)) / (largest + 1)
}

// trialDraws is the number of tables by which a jumper is judged.
const trialDraws = 500

// acceptance estimates the share of the jumps that a chain would accept.
func (f *Fit) acceptance(ctx context.Context, j *Jumper) float64 {
	s := f.newJumps(j, newRandom(0, 0))
	var ratios []float64
	for draw := 0; draw < trialDraws && ctx.Err() == nil; draw++ {
		if logRatio, ok := s.draw(); ok {
			ratios = append(ratios, logRatio)
		}
	}
	if len(ratios) < 2 {
		return 0
	}
	// The chain is at each table in proportion to its ratio, and takes another with the lesser of the two over its own.
	slices.Sort(ratios)
	var total, lesser float64
	for i, logRatio := range ratios {
		ratio := math.Exp(logRatio - ratios[len(ratios)-1])
		total, lesser = total+ratio, lesser+2*ratio*float64(len(ratios)-1-i)
	}
	return lesser / total / trialDraws
}
