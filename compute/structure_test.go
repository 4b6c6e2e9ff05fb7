package compute

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/model"
	"github.com/fiberlift/fiberlift/compute/internal/planted"
	"github.com/fiberlift/fiberlift/internal/property"
)

func TestAMatrixListsItsMovesFromItsOrbits(t *testing.T) {
	design := property.Must(model.Parse("[12][13][24][34]", []int{3, 2, 3, 2})).Design()
	for _, c := range []struct {
		a         Matrix
		maxDegree int
		trust     Trust
		method    string
	}{
		{planted.Birkhoff(4), 0, Proved, "direct"},
		{planted.Semigraphoid(4), 3, Checked, "direct"},
		{planted.CyclicTree(3, 4, []int{0, 1}), 0, Proved, "lift"},
		{design, 0, Proved, "lift"},
	} {
		a := planted.Shuffled(rand.New(rand.NewPCG(1, 2)), c.a)
		result := property.Must(Run(t.Context(), Request{Op: "markov", Matrix: a, MaxDegree: c.maxDegree, MaxMoves: new(0)}, Options{}))
		var size Int
		for _, o := range result.Orbits {
			size = size.Add(o.Size)
		}
		if result.Trust != c.trust || result.Method != c.method || !size.Equal(result.Count) {
			t.Errorf("%s by the method %s, in orbits of %s moves: %s", result.Summary, result.Method, size, result.Reason)
		}
		var stored Result
		if err := json.Unmarshal(property.Must(json.Marshal(result)), &stored); err != nil {
			t.Fatal(err)
		}
		moves := streamedMoves(t, &stored)
		planted.CheckBasis(t, a, c.maxDegree, moves)
		if !reflect.DeepEqual(lattice.Unsigned(moves), lattice.Unsigned(streamedMoves(t, result))) {
			t.Errorf("%s: the stored result lists other moves", result.Summary)
		}
	}
}

func TestLiftNeedsAProductInAMatrix(t *testing.T) {
	requireRefusal(t, `"op": "markov", "method": "lift", "matrix": [[1, 1, 1, 1], [0, 1, 2, 3]]`, "no toric fiber product")
}

func TestATruncatedModelComesByOrbits(t *testing.T) {
	result := answerTo(t, `"op": "markov", "model": "[12][13][23]", "levels": [4], "max_degree": 6, "max_moves": 0`)
	requirePrints(t, "4,4,4 to degree 6", fmt.Sprint(result.ByDegree, len(result.Orbits), result.Trust), "map[4:216 6:1728] 2checked")
}

// The constant C(4) of Corollary 55 is at most 12 by the bound, and at least 12 by one model.
func TestC4Is12(t *testing.T) {
	bound := answerTo(t, `"op": "degree-bound", "model": "[13][23]", "levels": [2, 4, 4], "separator": [1, 2]`)
	requirePrints(t, "the bound", bound.Bound, "12")
	witness := answerTo(t, `"op": "markov", "model": "[13][23][14][24][15][25][16][26]", "levels": [2, 4, 3, 3, 2, 2], "max_moves": 0`)
	var indispensable Int
	for _, o := range witness.Orbits {
		if o.Degree == 12 && o.Indispensable {
			indispensable = indispensable.Add(o.Size)
		}
	}
	requirePrints(t, "indispensable moves of degree 12", indispensable, "3456")
}
