package figure

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/fiberlift/fiberlift/compute"
)

const simple = `"op": "fiber", "matrix": [[1,1,1,1],[0,0,1,2]], "margins": [5,4]`

// stored computes a request and reads it back from JSON, as the server does.
func stored(t testing.TB, fields string) *compute.Result {
	t.Helper()
	request, err := compute.ParseRequest([]byte("{" + fields + "}"))
	if err != nil {
		t.Fatalf("%s: %v", fields, err)
	}
	data, err := json.Marshal(answer(t, request))
	var r compute.Result
	if err != nil || json.Unmarshal(data, &r) != nil {
		t.Fatalf("%s does not survive JSON: %v", fields, err)
	}
	return &r
}

func answer(t testing.TB, request compute.Request) *compute.Result {
	t.Helper()
	r, err := compute.Run(t.Context(), request, compute.Options{})
	if err != nil {
		t.Fatalf("%+v: %v", request, err)
	}
	return r
}

func stateOf(t testing.TB, query string) State {
	t.Helper()
	values, _ := url.ParseQuery(query)
	s, err := ParseState(values)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func drawn(t testing.TB, r *compute.Result, query string) *Figure {
	t.Helper()
	s := stateOf(t, query)
	if request, needed := Replay(r, s); needed {
		r = answer(t, request)
	}
	return New(r, s)
}

// requireSound checks that every node and label lies on the page and that no card covers another.
func requireSound(t *testing.T, name string, f *Figure) {
	t.Helper()
	inside := func(p r2.Vec) bool { return p.X >= 0 && p.X <= Width && p.Y >= 0 && p.Y <= f.Height }
	for i, n := range f.Nodes {
		if !inside(f.Screen(n.Place)) {
			t.Fatalf("%s: %v lies at %v, outside the height %v", name, n.Table, f.Screen(n.Place), f.Height)
		}
		for _, other := range f.Nodes[:i] {
			if math.Abs(n.At.X-other.At.X) < f.Card.X && math.Abs(n.At.Y-other.At.Y) < f.Card.Y {
				t.Fatalf("%s: the cards of %v and %v overlap", name, n.Table, other.Table)
			}
		}
	}
	for _, l := range f.Labels {
		if !inside(f.Screen(l.Place)) {
			t.Fatalf("%s: the label %s lies at %v", name, l.Text, f.Screen(l.Place))
		}
	}
	if _, err := json.Marshal(f.Script()); err != nil || f.Height > 2000 || !strings.HasSuffix(f.TikZ(), "\\end{document}\n") {
		t.Fatalf("%s: height %v, %v", name, f.Height, err)
	}
}

func TestAwkwardFibersAreDrawnWithinThePage(t *testing.T) {
	const huge = "1000000000000000000000000000000"
	const factor = `{"matrix": [[1,1,1,1],[0,0,1,2]], "grading": [1,2,2,3]}`
	for _, fields := range []string{
		`"op": "fiber", "matrix": [[2,4]], "margins": [3], "map": [[1,0]]`,
		`"op": "fiber", "matrix": [[1,0],[0,1]], "costs": [[1,1]]`,
		`"op": "fiber", "matrix": [[1,1]], "margins": [300], "map": [[0,0]]`,
		`"op": "fiber", "matrix": [[1,1]], "margins": [3000], "map": [[1,0]]`,
		`"op": "fiber", "matrix": [[1,1,1,1,1]], "margins": [2], "moves": []`,
		`"op": "fiber", "matrix": [[1,` + huge + `,0],[0,1,1]], "point": [5,2,2], "map": [[1,0,0],[0,1,0]], "moves": []`,
		`"op": "fiber", "matrix": [[1,1,0],[0,0,1]], "point": [2,2,` + huge + `], "map": [[1,0,1]], "moves": [[1,-1,0]]`,
		`"op": "fiber", "lattice": [[2,-2,0],[0,3,-3]], "point": [4,4,4], "map": [[1,0,0],[0,1,0]]`,
		`"op": "fiber", "model": "[12][13]", "levels": [2,3,3], "separator": [2,3], "moves": [], "point": [1,0,0,0,1,0,0,0,1,1,0,0,0,1,0,0,0,0]`,
		`"op": "fiber", "factors": [` + factor + `]`,
		`"op": "fiber", "factors": [` + factor + "," + factor + "," + factor + `], "margins": [3,2,4,2,1,9]`,
		`"op": "fiber", "factors": [` + factor + "," + factor + `], "margins": [1,9,1,9]`,
		`"op": "fiber", "system": "0 <= x <= 0\n0 <= y <= 0"`, `"op": "fiber", "system": "0 <= x <= 5"`, `"op": "fiber", "system": "1 <= x <= 0"`,
		`"op": "fiber", "system": "0 <= x - y <= 0\n` + huge + ` <= y <= ` + huge[:30] + `3"`, `"op": "fiber", "system": "0<=a<=1\n0<=b<=1\n0<=c<=1\n0<=d<=1"`,
		`"op": "fiber", "system": "x >= 0\ny >= 0\nz >= 0\nx + y + z = 4", "map": [[1,2,0]]`,
		`"op": "projected-fiber", "matrix": [[1,1,1]], "margins": [90], "map": [[1,0,0]], "moves": []`,
		`"op": "projected-fiber", "matrix": [[1,1,1]], "margins": [4], "map": [[1,0,0],[0,1,0]], "projected_basis": []`,
		`"op": "fiber", "inequalities": [[0,-2],[1,-1],[0,-2],[-1,-1],[-1,2]], "right_sides": [0,-1,1,-5,-4]`,
		`"op": "permutahedron", "r": 2`, `"op": "permutahedron", "r": 5`, `"op": "permutahedron", "r": 5, "disconnect": 3`,
		`"op": "permutahedron", "r": 3, "bounds": [{"subset": [1], "lower": 1, "upper": 0}, {"subset": [2], "lower": 0, "upper": 0}]`,
		`"op": "permutahedron", "r": 3, "bounds": [{"subset": [1], "lower": 0, "upper": 0}, {"subset": [2], "lower": ` + huge + `, "upper": ` + huge + `}]`,
		`"op": "permutahedron", "r": 3, "bounds": [{"subset": [1], "lower": 0, "upper": 60}, {"subset": [2], "lower": 0, "upper": 60}]`,
	} {
		r := stored(t, fields)
		for _, query := range []string{"", "show=graph&path=1,2", "axes=9,1,1,0,77,2&slice=1&path=1,1", "above=points&edges=all&turn=90,0&colours=-3,2,2,999999"} {
			requireSound(t, fields+"?"+query, drawn(t, r, query))
		}
	}
}

func requireSaid(t *testing.T, v Verdict, pattern string, holds bool) {
	t.Helper()
	if v.Holds != holds || !regexp.MustCompile(pattern).MatchString(v.Text) {
		t.Fatalf("got %v, want %s and %v", v, pattern, holds)
	}
}

// The figure finds components and sinks from its own edges, and the engine from the points.
func TestVerdictsAgreeWithTheEngine(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	rows := func(count, n, high int) string {
		var all []string
		for range count {
			row := make([]int, n)
			for j := range row {
				row[j] = random.IntN(high + 1)
			}
			all = append(all, "["+joined(row)+"]")
		}
		return strings.Join(all, ",")
	}
	trials := 60
	if testing.Short() {
		trials = 15
	}
	for trial := range trials {
		source := fmt.Sprintf(`"matrix": [[1,1,1,1,1],%s]`, rows(1, 5, 3))
		moves, _ := json.Marshal(stored(t, `"op": "graver", `+source).Moves)
		fields := fmt.Sprintf(`"op": "fiber", %s, "moves": %s, "point": %s, "costs": [%s], "map": [%s]`,
			source, moves, rows(1, 5, 2), rows(1, 5, 2), rows(1+trial%3, 5, 1))
		r, off := stored(t, fields), Set{}
		for _, m := range r.Fiber.Moves {
			if random.IntN(4) > 0 && (trial%2 == 0 || m.Lifts == 0) || trial%2 == 1 && m.Lifts%3 > 0 {
				off[m.Index] = true
			}
		}
		request, _ := Replay(r, State{Off: off})
		want := answer(t, request).Fiber
		graph, stacked := drawn(t, r, "show=graph&off="+off.String()), drawn(t, r, "off="+off.String())
		sinks := fmt.Sprintf("%d sinks: .* components: %d\\.", want.Order.Sinks, want.Order.StrongComponents)
		requireSaid(t, graph.Verdicts[1], strings.Replace(sinks, "1 sinks", "(1 sinks|One sink)", 1), want.Order.Sinks == 1)
		requireSaid(t, graph.Verdicts[0], fmt.Sprintf("^Connected| %d components", want.Graph.Components), want.Graph.Components == 1)
		requireSaid(t, stacked.Verdicts[0], fmt.Sprintf("is connected| %d components", want.Projection.Components), want.Projection.Components == 1)
		requireSaid(t, stacked.Verdicts[1], fmt.Sprintf(" in %d component", want.Graph.Components), want.Graph.Components == 1)
		for i, n := range graph.Nodes {
			if n.Component+1 != want.Graph.Component[i] || n.Sink != want.Order.InSink[i] {
				t.Fatalf("%s without %v: wrong node %+v", fields, off, n)
			}
		}
		requireSound(t, fields, graph)
		requireSound(t, fields, stacked)
	}
}

// An empty fiber has no table to step, so its steppers hold the margins, also once they have led to a fiber with points.
func TestSteppersKeepTheirMeaning(t *testing.T) {
	r := stored(t, `"op": "fiber", "model": "[1][2]", "levels": [2], "margins": [1,1,1,2]`)
	if cells := drawn(t, r, "at=1,2,1,2").Steppers.Cells; cells[1].Label != "b₂" || cells[1].Value.String() != "2" {
		t.Errorf("got %v", cells)
	}
}

func TestShortestPath(t *testing.T) {
	r := stored(t, simple)
	if got := fmt.Sprint(drawn(t, r, "path=1,9").Path.Steps); !strings.HasPrefix(got, "[(0, 1, 4, 0) ") || strings.Count(got, "(") != 4 || !strings.HasSuffix(got, "(3, 0, 0, 2)]") {
		t.Errorf("got %s, want three moves", got)
	}
	if path := drawn(t, r, "path=1,9&off=2").Path; path.Steps != nil || !strings.HasPrefix(path.Sentence, "No path") {
		t.Errorf("got %+v", path)
	}
}

func TestThePermutahedronIsATruncatedOctahedron(t *testing.T) {
	r := stored(t, `"op": "permutahedron", "r": 4`)
	f, sides := drawn(t, r, ""), map[int]int{}
	for _, o := range f.Outlines {
		if o.Kind == Face {
			sides[len(o.Places)]++
			// A face looks at the camera exactly if its centre is nearer than that of the solid.
			var centre r3.Vec
			for _, p := range o.Places {
				centre = r3.Add(centre, p.Space)
			}
			if (f.Camera.see(centre).Z > 0) != (f.shade(o) > 0) {
				t.Errorf("the face around %v is shaded by %v", centre, f.shade(o))
			}
		}
	}
	if fmt.Sprint(sides) != "map[4:6 6:8]" {
		t.Errorf("got faces with %v sides", sides)
	}
	needed := drawn(t, r, "disconnect=2")
	again := drawn(t, r, needed.State.Query().Encode())
	if needed.Layers[0].Components != 2 || again.Layers[0].Components != 2 || !drawn(t, r, "off=2").Verdicts[0].Holds {
		t.Errorf("got %v, and from its link %v", needed.Verdicts, again.Verdicts)
	}
}

func TestStatesSurviveTheirLinks(t *testing.T) {
	const link = "above=points&add=1%2C-1&at=5%2C-4&axes=1%2C3&colours=4%2C0%2C1&edges=all&off=1%2C3-7&path=2%2C9&show=graph&slice=0&turn=12.5%2C-3&view=10%2C-20%2C1.5"
	if got := stateOf(t, link).Query().Encode(); got != link {
		t.Errorf("got %s", got)
	}
	for _, bad := range []string{"off=1-999999999", "off=0", "off=7-3", "off=x", "view=1,2", "turn=NaN,1", "at=1.5", "path=1",
		"off=" + strings.Repeat("1-150000,", 2) + "1"} {
		values, _ := url.ParseQuery(bad)
		if _, err := ParseState(values); err == nil {
			t.Errorf("%s was accepted", bad)
		}
	}
}

func BenchmarkFiberGraph(b *testing.B) {
	r := stored(b, `"op": "fiber", "model": "[1][2]", "levels": [3], "point": [10,0,0,0,10,0,0,0,10]`)
	for b.Loop() {
		New(r, State{})
	}
}
