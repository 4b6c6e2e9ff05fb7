package paging

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/fiberlift/fiberlift/compute"
)

func set(moves compute.Matrix) *compute.Result {
	return &compute.Result{MoveSet: &compute.MoveSet{Count: compute.NewInt(int64(len(moves))), Length: moves.Width(), Moves: moves}}
}

func TestMovesComeBackFromTheirPages(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	long := make(compute.Matrix, 3000)
	for i := range long {
		for range 20 {
			long[i] = append(long[i], compute.NewInt(random.Int64N(5)-2))
		}
	}
	long[7] = make(compute.Vector, 20)
	long[8][19], _ = compute.ParseInt("-" + strings.Repeat("9", 40))
	result := set(long)
	result.Construction = &compute.Construction{
		Kernel: set(long[:3]), Minimized: &compute.Result{MoveSet: result.MoveSet},
		Steps: []compute.LiftStep{{Lifts: []*compute.Result{set(long[:1]), set(long[500:])}}},
	}
	pages := map[string][]Page{}
	if err := Split(t.Context(), result, func(p Page) error { pages[p.Part] = append(pages[p.Part], p); return nil }); err != nil {
		t.Fatal(err)
	}
	if result.Moves != nil || len(pages[""]) < 2 || pages["kernel"] != nil {
		t.Fatalf("the long set is on %d pages, and the short one on %d", len(pages[""]), len(pages["kernel"]))
	}
	for path, want := range map[string]compute.Matrix{"": long, "minimized": long, "kernel": long[:3], "lift_steps.1.lifts.2": long[500:]} {
		load := func(index int) (Page, error) {
			for _, page := range slices.Backward(pages[path]) {
				if page.First <= index {
					return page, nil
				}
			}
			return Page{}, errors.New("no page")
		}
		for _, from := range []int{0, 2, len(want) - 1, len(want)} {
			var got compute.Matrix
			for move, err := range Moves(Part(result, path).MoveSet, from, load) {
				if err != nil {
					t.Fatal(err)
				}
				got = append(got, move)
			}
			if !slices.EqualFunc(got, want[from:], compute.Vector.Equal) {
				t.Errorf("part %q from %d has other moves than it was given", path, from)
			}
		}
	}
}
