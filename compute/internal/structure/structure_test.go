package structure

import (
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/fiberlift/fiberlift/compute/internal/budget"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/model"
	"github.com/fiberlift/fiberlift/compute/internal/orbits"
	"github.com/fiberlift/fiberlift/compute/internal/planted"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/internal/property"
)

func problemOf(t *testing.T, a lattice.Matrix) Problem {
	return Problem{Matrix: a, Kernel: property.Must(lattice.Kernel(t.Context(), a, a.Width()))}
}

func movesOf(b *Basis, n int) (moves lattice.Matrix) {
	if b.List != nil {
		return b.List.Matrix()
	}
	for plus, minus := range b.Moves {
		moves = append(moves, orbits.Move(n, plus, minus))
	}
	return moves
}

// solve returns a basis that it has checked, or nil if a product was demanded and none was found or gluing takes long.
func solve(t *testing.T, p Problem) *Basis {
	t.Helper()
	basis, err := budget.Within(t.Context(), 200*budget.Millisecond, func(ctx context.Context) (*Basis, error) {
		return Markov(ctx, p, work.Options{})
	})
	if errors.Is(err, ErrNoProduct) || p.Decompose && errors.Is(err, budget.ErrSpent) {
		return nil
	} else if err != nil {
		t.Fatalf("%v: %v", p.Matrix, err)
	}
	moves := movesOf(basis, p.Kernel.N)
	if !basis.Plan.Moves.Equal(lattice.NewInt(len(moves))) {
		t.Fatalf("%v: the plan counts %s moves, but %d are listed", p.Matrix, basis.Plan.Moves, len(moves))
	}
	planted.CheckBasis(t, p.Matrix, p.MaxDegree, moves)
	return basis
}

func TestPlantedProductsAgreeWithDirect(t *testing.T) {
	r, trials := rand.New(rand.NewPCG(1, 2)), property.Cases(30)
	routes := map[orbits.Method]int{}
	for trial := range trials {
		a := planted.Product(r, trial%3 > 0)
		p := problemOf(t, planted.Shuffled(r, a))
		p.MaxDegree = r.IntN(4)
		solve(t, p)
		p.MaxDegree, p.Decompose = 0, true
		if basis := solve(t, p); basis != nil {
			routes[basis.Plan.Route]++
		}
		spoiled := problemOf(t, planted.Shuffled(r, planted.Spoiled(r, a)))
		spoiled.Decompose = trial%2 == 0
		solve(t, spoiled)
	}
	t.Log(routes)
	if routes[Glued] == 0 || 10*(routes[CodimensionZero]+routes[Glued]) < 8*trials {
		t.Errorf("of %d products, only %v were found", trials, routes)
	}
}

func TestATreeIsAProductOfClaws(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for _, a := range []lattice.Matrix{
		planted.CyclicTree(3, 4, []int{0, 1}),
		planted.CyclicTree(2, 6, []int{0, 1}, []int{2, 3}, []int{4, 5}),
		planted.CyclicTree(2, 6, []int{0, 1, 2}),
	} {
		if plan := solve(t, problemOf(t, planted.Shuffled(r, a))).Plan; plan.Route != CodimensionZero || len(plan.Factors) != 2 {
			t.Errorf("the plan for a tree of %d columns is %+v", a.Width(), plan)
		}
	}
}

func TestAShuffledDesignMatrixIsAModel(t *testing.T) {
	m := property.Must(model.Parse("[12][13][24][34]", []int{3, 2, 3, 2}))
	a := planted.Shuffled(rand.New(rand.NewPCG(5, 6)), m.Design())
	if plan := solve(t, problemOf(t, a)).Plan; plan.Route != Model || plan.Model.Route != model.Permutahedra {
		t.Errorf("the plan is %+v", plan)
	}
}

func TestRestoreListsTheSameMoves(t *testing.T) {
	design := property.Must(model.Parse("[12][23][34]", []int{3, 2, 2, 3})).Design()
	for _, a := range []lattice.Matrix{design, planted.Birkhoff(4), planted.CyclicTree(3, 4, []int{0, 1})} {
		a = planted.Shuffled(rand.New(rand.NewPCG(7, 8)), a)
		basis := solve(t, problemOf(t, a))
		var moves lattice.Matrix
		for _, o := range basis.Orbits {
			moves = append(moves, lattice.Upright(orbits.Move(a.Width(), o.Tables[0], o.Tables[1])))
		}
		restored := property.Must(Restore(t.Context(), a, basis.Plan.Route, moves))
		if !reflect.DeepEqual(lattice.Unsigned(movesOf(restored, a.Width())), lattice.Unsigned(movesOf(basis, a.Width()))) {
			t.Errorf("by the route %s, the restored orbits list other moves", basis.Plan.Route)
		}
		moves[0] = lattice.Unit(a.Width(), 0)
		if _, err := Restore(t.Context(), a, basis.Plan.Route, moves); err == nil {
			t.Errorf("by the route %s, a vector that is no move is restored", basis.Plan.Route)
		}
	}
}

func TestDecomposeFailsWithoutAProduct(t *testing.T) {
	p := problemOf(t, lattice.NewMatrix([][]int{{1, 1, 1, 1, 1, 1}, {0, 1, 2, 3, 4, 5}, {0, 1, 4, 9, 16, 25}}))
	p.Decompose = true
	if basis := solve(t, p); basis != nil {
		t.Errorf("the plan is %+v", basis.Plan)
	}
}
