package product

import (
	"context"
	"encoding/binary"
	"iter"
	"math/big"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

// maxPaddedRows bounds the memory of one step of gluing.
const maxPaddedRows = 20_000_000

// Lifted holds the lifts of one move g in one factor.
type Lifted struct {
	// Matrix is the factor. With it, padded lifts that start in the same fiber count as one, since kernel moves lead
	// from each to the others. Leave it nil where a preorder lets kernel moves run in one direction only.
	Matrix lattice.Matrix
	// Lifts all have φ(m) = +g, and m⁺ is where a step starts.
	Lifts lattice.Matrix
}

// Glues yields a ξ-lift of g (lem:gluing-lifts), glued from the lifts of g in each factor. Of the paper's glues it
// gives one for each minimal fiber of the associated codimension zero product in which the step g is possible.
// With the kernel basis, that one does the work of the others.
func (p *Product) Glues(ctx context.Context, factors []Lifted) iter.Seq2[Move, error] {
	return func(yield func(Move, error) bool) {
		if err := p.glue(ctx, factors, func(m Move) bool { return yield(m, nil) }); err != nil {
			yield(Move{}, err)
		}
	}
}

func (p *Product) glue(ctx context.Context, factors []Lifted, yield func(Move) bool) error {
	sides := make([]*side, len(factors))
	for i, factor := range factors {
		if err := CheckDegrees(factor.Lifts); err != nil {
			return err
		}
		sides[i] = p.newSide(i, factor)
	}
	targets, err := p.targets(ctx, sides)
	if err != nil {
		return err
	}
	for _, target := range targets {
		choices := make([][]padded, len(sides))
		for i, s := range sides {
			if choices[i], err = s.padTo(ctx, target); err != nil {
				return err
			}
		}
		for tuple := range minimalTuples(ctx, choices) {
			if !yield(p.join(tuple)) {
				return nil
			}
		}
	}
	return ctx.Err()
}

// targets lists the values of ξ(m̃⁺): the maxima of φ(m⁺) over one lift of each factor (lem:iterated-degree).
func (p *Product) targets(ctx context.Context, sides []*side) ([][]int, error) {
	targets := [][]int{make([]int, p.classes)}
	for _, s := range sides {
		counts := slices.CompactFunc(slices.SortedFunc(slices.Values(s.counts), slices.Compare), slices.Equal)
		var next [][]int
		seen := map[string]bool{}
		for _, target := range targets {
			for _, c := range counts {
				top := larger(target, c)
				if k := key(top); !seen[k] {
					seen[k], next = true, append(next, top)
				}
			}
			if len(next) > maxPaddedRows/p.classes {
				return nil, errTooManyPaddings
			}
			if err := ctx.Err(); err != nil {
				return nil, err
			}
		}
		targets = next
	}
	return targets, nil
}

var errTooManyPaddings = fault.Limit("the lifts have too many paddings to glue: more than %d rows of tableaux", maxPaddedRows)

func key(entries []int) string {
	var b []byte
	for _, x := range entries {
		b = binary.AppendUvarint(b, uint64(x))
	}
	return string(b)
}

// side is what one factor brings to the glues of g.
type side struct {
	*Product
	factor  int
	lifts   []Move
	counts  [][]int        // φ(m⁺) of each lift
	columns lattice.Matrix // of the factor, or nil if only equal tables count as one
}

func (p *Product) newSide(factor int, lifted Lifted) *side {
	s := &side{Product: p, factor: factor}
	if lifted.Matrix != nil {
		s.columns = lattice.Transpose(lifted.Matrix, len(p.gradings[factor]))
	}
	for _, m := range lifted.Lifts {
		t := p.tableau(factor, m)
		s.lifts, s.counts = append(s.lifts, t), append(s.counts, p.classCounts(factor, t.Plus))
	}
	return s
}

// padded stands for the padded lifts that start at the same place.
type padded struct {
	Move
	// spare has a bit for each class in which one of them is padded.
	spare *big.Int
}

func (s *side) padTo(ctx context.Context, target []int) ([]padded, error) {
	var all []padded
	index, rows := map[string]int{}, 0
	for k, m := range s.lifts {
		for padding := range s.paddings(s.factor, s.counts[k], target) {
			longer := s.pad(s.factor, m, padding)
			start := s.start(longer.Plus)
			at, seen := index[start]
			if !seen {
				at, index[start] = len(all), len(all)
				all, rows = append(all, padded{longer, new(big.Int)}), rows+len(longer.Plus)
			}
			for _, j := range padding {
				all[at].spare.SetBit(all[at].spare, s.gradings[s.factor][j], 1)
			}
			if rows > maxPaddedRows {
				return nil, errTooManyPaddings
			}
			if err := ctx.Err(); err != nil {
				return nil, err
			}
		}
	}
	return all, nil
}

// start names the fiber of a table, or else the table itself.
func (s *side) start(table []int) string {
	if s.columns == nil {
		return key(table)
	}
	margins := make(lattice.Vector, s.columns.Width())
	for _, j := range table {
		lattice.AddMultiple(margins, lattice.NewInt(1), s.columns[j])
	}
	return margins.String()
}

// minimalTuples yields the choices of one padded lift in each factor that have no spare class in common. With one,
// a column of the product could be taken away and the step would still be possible. The slice is reused.
func minimalTuples(ctx context.Context, choices [][]padded) iter.Seq[[]Move] {
	// always[i] holds the classes that are spare whatever is chosen from factor i on.
	always := make([]*big.Int, len(choices)+1)
	always[len(choices)] = big.NewInt(-1)
	for i, list := range slices.Backward(choices) {
		always[i] = new(big.Int).Set(always[i+1])
		for _, c := range list {
			always[i].And(always[i], c.spare)
		}
	}
	return func(yield func([]Move) bool) {
		tuple := make([]Move, len(choices))
		var choose func(i int, common *big.Int) bool
		choose = func(i int, common *big.Int) bool {
			if i == len(choices) {
				return yield(tuple)
			}
			var next, stuck big.Int
			for _, c := range choices[i] {
				tuple[i] = c.Move
				next.And(common, c.spare)
				if stuck.And(&next, always[i+1]).Sign() == 0 && !choose(i+1, &next) {
					return false
				}
			}
			return ctx.Err() == nil
		}
		choose(0, big.NewInt(-1))
	}
}
