package structure

import (
	"context"
	"fmt"
	"slices"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/orbits"
)

// maxPartners bounds the memory for the fibers of a factor over one list of classes.
const maxPartners = 1_000_000

// lifts names the fibers of the Lifts and Quads of a product of codimension zero. A fiber of the product is a fiber of
// each factor over the same classes, however the columns of their tables are paired.
type lifts struct {
	column  map[[2]int]int
	factors [2]liftFactor
}

type liftFactor struct {
	grading []int
	inClass [][]int
	columns lattice.Matrix
	// over has, by a list of classes, a table of each fiber whose columns have these classes in turn.
	over map[string][]orbits.Table
}

func newLifts(s *split, a lattice.Matrix) *lifts {
	l := &lifts{column: s.columnOfPair()}
	for k := range l.factors {
		f := s.factor(a, k)
		l.factors[k] = liftFactor{f.Grading, make([][]int, s.class.Count), lattice.Transpose(f.Matrix, len(f.Grading)), map[string][]orbits.Table{}}
		for j, class := range f.Grading {
			l.factors[k].inClass[class] = append(l.factors[k].inClass[class], j)
		}
	}
	return l
}

// count bounds the number of Lifts of these tables of the factors, and of Quads.
func (l *lifts) count(tables [2][]orbits.Table) (count float64) {
	for k, f := range l.factors {
		for _, t := range tables[k] {
			partners := 1.0
			for _, j := range t {
				partners *= float64(len(l.factors[1-k].inClass[f.grading[j]]))
			}
			count += partners
		}
	}
	return count + float64(len(l.column)*len(l.column))/float64(4*len(l.factors[0].inClass))
}

// addAll adds the fibers of the Quads, and those of the Lifts of these tables.
func (l *lifts) addAll(ctx context.Context, census *orbits.Census, tables [2][]orbits.Table) error {
	for _, columns := range l.factors[0].inClass {
		for k, j := range columns {
			for _, i := range columns[:k] {
				if err := l.add(ctx, census, 0, orbits.Table{i, j}); err != nil {
					return err
				}
			}
		}
	}
	for k := range tables {
		for _, t := range tables[k] {
			if err := l.add(ctx, census, k, t); err != nil {
				return err
			}
		}
	}
	return nil
}

// add adds the fibers that have the table t in factor k.
func (l *lifts) add(ctx context.Context, census *orbits.Census, k int, t orbits.Table) error {
	grading := l.factors[k].grading
	slices.SortFunc(t, func(i, j int) int { return grading[i] - grading[j] })
	classes := make([]int, len(t))
	for i, j := range t {
		classes[i] = grading[j]
	}
	partners, err := l.factors[1-k].fibersOver(ctx, classes)
	if err != nil {
		return err
	}
	for _, partner := range partners {
		joined := make(orbits.Table, len(t))
		for i := range joined {
			var pair [2]int
			pair[k], pair[1-k] = t[i], partner[i]
			joined[i] = l.column[pair]
		}
		if err := census.Add(ctx, joined); err != nil {
			return err
		}
	}
	return nil
}

func (f *liftFactor) fibersOver(ctx context.Context, classes []int) ([]orbits.Table, error) {
	if len(classes) == 0 {
		return []orbits.Table{nil}, nil
	}
	key, last := fmt.Sprint(classes), len(classes)-1
	if tables, known := f.over[key]; known {
		return tables, nil
	}
	shorter, err := f.fibersOver(ctx, classes[:last])
	if err != nil {
		return nil, err
	}
	var tables []orbits.Table
	seen := map[string]bool{}
	for _, t := range shorter {
		margins := make(lattice.Vector, f.columns.Width())
		for _, j := range t {
			margins = margins.Add(f.columns[j])
		}
		for _, j := range f.inClass[classes[last]] {
			if fiber := margins.Add(f.columns[j]).String(); !seen[fiber] {
				seen[fiber] = true
				tables = append(tables, append(slices.Clip(t), j))
			}
		}
		if len(tables) > maxPartners {
			return nil, budget.ErrWithdrawn
		}
		if err := budget.Spend(ctx, budget.Microsecond*budget.Steps(len(f.inClass[classes[last]]))); err != nil {
			return nil, err
		}
	}
	f.over[key] = tables
	return tables, nil
}
