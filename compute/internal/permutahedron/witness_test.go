package permutahedron

import (
	"slices"
	"testing"

	"github.com/fiberlift/fiberlift/compute/internal/fiber"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/internal/property"
)

// C(k) of Corollary 55 is the highest degree of a Markov basis of K(2,N) with 2 and k levels on its two vertices.
//
// A lift of a PFI move m is a flow of P = ‖m⁺‖₁ paths without a cycle (Proposition 44). At most P − mᵢ⁻ of them leave
// vertex i and at most P − mᵢ⁺ enter it, so a glue has degree at most 2(k − 1)P; kernel moves have at most 2k. The test
// finds the largest P, and a fiber of that very degree with two components. It lists the fibers of the factors in full.
func TestTheDegreeOfK2N(t *testing.T) {
	for k, want := range map[int]int{4: 12, 5: 24, 6: 50, 7: 108} {
		basis := property.Must(Basis(t.Context(), k, work.Options{}))
		paths := slices.MaxFunc(basis, func(a, b lattice.Vector) int { return a.Degree().Cmp(b.Degree()) }).Degree()
		if bound := lattice.NewInt(2 * (k - 1)).Mul(paths); !bound.Equal(lattice.NewInt(want)) {
			t.Errorf("C(%d) is at most %s, want %d", k, bound, want)
		}
		if !slices.ContainsFunc(basis, func(m lattice.Vector) bool { return m.Degree().Equal(paths) && witnessDegree(t, m) == want }) {
			t.Errorf("no move gives a fiber of degree %d for k = %d", want, k)
		}
	}
}

// witnessDegree builds a fiber of K(2,N) from lifts of m, and returns its degree if it falls apart, or else 0.
// It falls apart if the factors have just two margins of the separator in common, and if in each cell of the separator
// some factor has no cell that tables over both use.
func witnessDegree(t *testing.T, move lattice.Vector) (degree int) {
	m, _ := lattice.Int64s(move)
	paths, _ := move.Degree().Int64()
	k := len(m)
	from := make([]int64, 2*k)
	for i, x := range m {
		from[i], from[k+i] = paths+min(x, 0), paths-max(x, 0)
		degree += int(from[i] + from[k+i])
	}
	ends := [2]lattice.Vector{lattice.NewVector(from...)}
	ends[1] = ends[0].Sub(slices.Concat(move, move.Neg()))
	flows, factorsOver, separated := witnessFlows(m), map[string]int{}, make([]bool, 2*k)
	for _, flow := range flows {
		used := cellsByMargin(t, flow, from)
		for margin := range used {
			factorsOver[margin]++
		}
		first, second := used[ends[0].String()], used[ends[1].String()]
		if first == nil || second == nil {
			t.Fatalf("%v is no lift of %v", flow, m)
		}
		for class := range separated {
			separated[class] = separated[class] || first[class]&second[class] == 0
		}
	}
	common := 0
	for _, factors := range factorsOver {
		if factors == len(flows) {
			common++
		}
	}
	if common != 2 || slices.Contains(separated, false) {
		return 0
	}
	return degree
}

// arcs counts the paths that go from one vertex straight to another.
type arcs map[[2]int]int64

// witnessFlows returns the flow through each vertex, and for each set a flow that crosses its boundary one way only.
func witnessFlows(m []int64) (flows []arcs) {
	for hub := range m {
		flow := arcs{}
		for i, x := range m {
			if i != hub && x > 0 {
				flow[[2]int{i, hub}] = x
			} else if i != hub && x < 0 {
				flow[[2]int{hub, i}] = -x
			}
		}
		flows = append(flows, flow)
	}
	for set := range 1 << (len(m) - 1) {
		flow, left := arcs{}, slices.Clone(m)
		for crossing := range 2 {
			for i := range m {
				for j := range m {
					if amount := min(left[i], -left[j]); amount > 0 && (set>>i^set>>j)&1 == crossing {
						flow[[2]int{i, j}] = amount
						left[i] -= amount
						left[j] += amount
					}
				}
			}
		}
		flows = append(flows, flow)
	}
	return flows
}

// cellsByMargin lists a fiber of [13][23]: variable 3 has a level for each arc of the flow, and one for each row of the
// separator that pads the table to this margin. It returns, by margin and cell of the separator, the levels in use.
func cellsByMargin(t *testing.T, flow arcs, margin []int64) map[string][]uint64 {
	k, levels := len(margin)/2, len(flow)+2
	table, padding, level := make([]int64, 2*k*levels), slices.Clone(margin), 2
	for arc, count := range flow {
		for _, class := range []int{arc[0], k + arc[1]} {
			table[class*levels+level] = count
			padding[class] -= count
		}
		level++
	}
	design := make(lattice.Matrix, (2+k)*levels)
	for i := range design {
		design[i] = make(lattice.Vector, len(table))
	}
	for class, count := range padding {
		table[class*levels+class/k] = count
		for level := range levels {
			design[class/k*levels+level][class*levels+level] = lattice.NewInt(1)
			design[(2+class%k)*levels+level][class*levels+level] = lattice.NewInt(1)
		}
	}
	if slices.Min(padding) < 0 {
		t.Fatalf("%v does not fit in the margin %v", flow, margin)
	}
	f := property.Must(fiber.OfPoint(t.Context(), design, lattice.NewVector(table...)))
	used := map[string][]uint64{}
	for _, point := range property.Must(f.Points(t.Context(), 100_000)) {
		image := make(lattice.Vector, 2*k)
		for cell, count := range point {
			image[cell/levels] = image[cell/levels].Add(count)
		}
		key := image.String()
		if used[key] == nil {
			used[key] = make([]uint64, 2*k)
		}
		for _, cell := range lattice.Support(point) {
			used[key][cell/levels] |= 1 << (cell % levels)
		}
	}
	return used
}
