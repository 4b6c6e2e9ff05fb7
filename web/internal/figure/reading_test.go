package figure

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
)

const fivePoints = `"op": "fiber", "matrix": [[1,1,1,1,1],[0,1,2,3,5]], "margins": [7,14]`

// In any state the drawn edges show the true components, a colour stays with its component, and an offer does what it says.
func TestRandomSwitchesKeepThePictureTrue(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, fields := range []string{
		fivePoints, fivePoints + `, "costs": [[0,0,1,0,2]]`, fivePoints + `, "map": [[1,0,0,0,0],[0,0,0,0,1]]`,
		fivePoints + `, "map": [[1,0,0,0,0],[0,1,0,0,0],[0,0,0,0,1]]`, `"op": "fiber", "model": "[1][2]", "levels": [3], "point": [4,0,0,0,4,0,0,0,4]`,
	} {
		r := stored(t, fields)
		f := drawn(t, r, "")
		for range 12 {
			group := f.Switches[random.IntN(len(f.Switches))].Switches
			s := group[random.IntN(len(group))]
			link := f.Switched(s.Moves, !s.On).Link()
			next := drawn(t, r, link)
			requireSound(t, fields+link, next)
			for layer, l := range next.Layers {
				if _, count := next.graph(layer, next.edgesOf(layer, isDrawn)).Components(); count != l.Components {
					t.Fatalf("%s?%s: %d components are drawn as %d", fields, link, l.Components, count)
				}
			}
			for _, part := range next.members(0) {
				same := slices.ContainsFunc(f.members(0), func(old []int) bool { return slices.Equal(old, part) })
				if before := f.Nodes[part[0]].Tint; same && before < maxKeptColours && before != next.Nodes[part[0]].Tint {
					t.Fatalf("%s?%s: %v has changed its colour", fields, link, part)
				}
			}
			if drawn(t, r, next.State.Link()).TikZ() != next.TikZ() {
				t.Fatalf("%s?%s: its own link gives another picture", fields, link)
			}
			if next.Layers[0].Components > 1 {
				join := next.Joins[0]
				if got := leaves(drawn(t, r, join.State.Link()).Layers[0].Components); got != join.Detail {
					t.Fatalf("%s?%s: %s %s, but is said to be one that %s", fields, link, join.Label, got, join.Detail)
				}
			}
			f = next
		}
	}
}

func TestMissingMovesAreOffered(t *testing.T) {
	for _, fields := range []string{``, `, "map": [[1,0,0,0,0],[0,0,0,0,1]]`} {
		r := stored(t, fivePoints+`, "moves": [[1,-2,1,0,0]]`+fields)
		join := drawn(t, r, "").Joins[0]
		if joined := drawn(t, r, join.State.Link()); !joined.Verdicts[0].Holds || join.Detail != "connects it" {
			t.Errorf("after %+v: %v", join, joined.Verdicts)
		}
	}
}

func TestDefaultFibersAreNoHairballs(t *testing.T) {
	for model, levels := range map[string]int{"[12][23][34][45][15]": 2, "[12][13][14][23][24][34]": 2, "[12][13][23]": 3} {
		f := drawn(t, stored(t, fmt.Sprintf(`"op": "fiber", "model": %q, "levels": [%d]`, model, levels)), "")
		edges, crossings := f.edgesOf(0, isDrawn), 0
		for k, e := range edges {
			for _, other := range edges[:k] {
				a, b, c, d := f.Nodes[e.From].At, f.Nodes[e.To].At, f.Nodes[other.From].At, f.Nodes[other.To].At
				side := func(p, q, x r2.Vec) float64 { return r2.Cross(r2.Sub(q, p), r2.Sub(x, p)) }
				if side(a, b, c)*side(a, b, d) < -1 && side(c, d, a)*side(c, d, b) < -1 {
					crossings++
				}
			}
		}
		if f.Card.X == 0 || crossings > 4 || f.Height > maxHeight {
			t.Errorf("%s: cards of %v, %d crossings, height %v", model, f.Card, crossings, f.Height)
		}
	}
}

func TestAxesSayWhatTheyCount(t *testing.T) {
	for fields, want := range map[string]string{
		`"model": "[12][13]", "levels": [2,2,3], "separator": [3,2]`:             "margin [23] at (1, 2)",
		`"model": "[Hair Eye][Hair Sex]", "levels": [2], "separator": [2,3]`:     "margin [Eye Sex] at (1, 2)",
		`"model": "[1][2]", "levels": [2], "map": [[1,0,0,0],[0,0,1,0]]`:         "count in cell 21",
		`"matrix": [[1,1,1,1]], "margins": [2], "map": [[1,0,0,0],[0,1,1,0]]`:    "total of cells 2, 3",
		`"matrix": [[1,1,1,1]], "margins": [2], "map": [[1,0,0,0],[0,2,-1,0]]`:   "2 × cell 2 − cell 3",
		`"matrix": [[1,1,1,1]], "margins": [2], "map": [[1,0,0,0],[7,2,-5,100]]`: "coordinate 2 of φ",
	} {
		if got := coordinateNames(stored(t, `"op": "fiber", `+fields), 2)[1]; got != want {
			t.Errorf("%s: got %q, want %q", fields, got, want)
		}
	}
}

func TestTextStaysTextInTikZ(t *testing.T) {
	got := tikzText("a_b 100% \\x{y}\n名")
	if want := `a\_b 100\% $\backslash$x$\{$y$\}$??`; got != want {
		t.Errorf("got %s", got)
	}
}

func TestAnImageAloneIsSwitchedSteppedAndJoined(t *testing.T) {
	const large = `"op": "projected-fiber", "matrix": [[1,1,1,1,1]], "margins": [30], "map": [[1,0,0,0,0]]`
	for _, moves := range []string{`"projected_basis": [[2], [3]]`, `"moves": [[2,-2,0,0,0], [3,-3,0,0,0]]`} {
		r := stored(t, large+", "+moves)
		for query, want := range map[string]int{"": 1, "off=2": 2, "off=1&at=40": 3, "off=1-2&at=2": 3} {
			if got := drawn(t, r, query).Layers[0].Components; got != want {
				t.Errorf("%s?%s: %d components, want %d", moves, query, got, want)
			}
		}
	}
	r := stored(t, large+`, "projected_basis": [[2]]`)
	if join := drawn(t, r, "").Joins[0]; join.State.Link() != "add=1&colours=1,2" || !drawn(t, r, join.State.Link()).Verdicts[0].Holds {
		t.Errorf("got %+v", join)
	}
}

func TestEachBoundingLinePassesThroughThePointsThatMeetIt(t *testing.T) {
	for system, at := range map[string]string{
		`y1 >= 0\n3 <= y1 + y2 <= 5\n2 y1 + y2 <= 6`:    "at=0,3,6,7",
		`x >= 0\ny >= 0\nz >= 0\nx + y + z = 4\nx <= 3`: "at=0,1,0,2",
	} {
		r := stored(t, `"op": "fiber", "system": "`+system+`"`)
		request, _ := Replay(r, stateOf(t, at))
		f := drawn(t, r, at)
		lines := slices.DeleteFunc(slices.Clone(f.Outlines), func(o Outline) bool { return o.Kind != Bound })
		if len(lines) != 4 || f.Steppers.Cells[3].Value.String() != at[len(at)-1:] {
			t.Fatalf("%s: %d lines, and the steppers %v", system, len(lines), f.Steppers.Cells)
		}
		for row, line := range lines {
			ends := f.corners(line)
			for _, n := range f.Nodes {
				on := math.Abs(r2.Cross(r2.Unit(r2.Sub(ends[1], ends[0])), r2.Sub(f.Screen(n.Place), ends[0]))) < 0.01
				if on != r.Fiber.System.Inequalities[row].Dot(n.Table).Equal(request.RightSides[row]) {
					t.Errorf("%s: %v on line %d is %v", system, n.Table, row+1, on)
				}
			}
		}
	}
}
