package oracle

import (
	"math/big"
	"reflect"
	"testing"
)

func TestFourTiTwoKeepsLargeEntries(t *testing.T) {
	large := new(big.Int).Lsh(big.NewInt(1), 70)
	for _, command := range []string{"markov", "graver"} {
		moves := FourTiTwo[[][]*big.Int](t, command, Files{"mat": Row([]*big.Int{big.NewInt(1), large})})
		if len(moves) != 1 || moves[0][0].CmpAbs(large) != 0 {
			t.Errorf("%s gives %v", command, moves)
		}
	}
}

func TestRun4ti2ReportsFailure(t *testing.T) {
	if _, err := Run4ti2(t, "markov", Files{"mat": "2 2 1"}); err == nil {
		t.Error("a short matrix was taken")
	}
}

func TestNormaliz(t *testing.T) {
	got := Normaliz(t, [][]int64{{1, 0, 0}, {1, 2, 0}, {1, 3, 0}})
	if got.Normal || len(got.HilbertBasis) != 4 || len(got.Facets) != 2 || !reflect.DeepEqual(got.Equations, [][]int64{{0, 0, 1}}) {
		t.Errorf("with a hole at (1, 1, 0): %+v", got)
	}
	if got := Normaliz(t, [][]int64{{2, 0}, {2, 2}}); !got.Normal {
		t.Errorf("a free semigroup is normal in its own lattice: %+v", got)
	}
}
