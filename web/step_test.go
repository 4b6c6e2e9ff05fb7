package web

import (
	"net/http"
	"regexp"
	"strings"
	"testing"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/notebook"
	"github.com/fiberlift/fiberlift/internal/property"
)

// takeStep takes a step from a permalink, and returns the link and the result that it leads to.
func (v *visitor) takeStep(link, step string) (string, *compute.Result) {
	v.t.Helper()
	next := v.expect(v.post(link+"/steps/"+step, ""), http.StatusOK).path
	report := v.await(strings.TrimPrefix(next, "/r/"))
	if report.Result == nil {
		v.t.Fatalf("%s leads to %+v", step, report)
	}
	return next, report.Result
}

func TestMovesThatAreSwitchedOffLeadToAFiberThatBreaks(t *testing.T) {
	v := newSite(t)
	for _, request := range []string{
		`{"op": "fiber", "matrix": [[1,1,1,1],[0,1,2,3]], "margins": [6,9]}`,
		`{"op": "fiber", "system": "y1 >= 0; 3 <= y1 + y2 <= 5; 2 y1 + y2 <= 6"}`,
		`{"op": "projected-fiber", "model": "[12][13][23][24][34]", "levels": [2], "separator": [1,4], "point": [9,9,9,9,9,9,9,9,9,9,9,9,9,9,9,9]}`,
	} {
		link, _ := v.finished(request)
		if _, verdict := v.takeStep(link, "counterexample"); !verdict.Holds {
			t.Errorf("%s with all moves: %s", request, verdict.Summary)
		}
		link, verdict := v.takeStep(link, "counterexample?off=2")
		if verdict.Holds {
			t.Fatalf("%s without a move: %s", request, verdict.Summary)
		}
		if _, witness := v.takeStep(link, "fiber"); witness.Components < 2 {
			t.Errorf("%s: the witness has %s", request, witness.Summary)
		}
	}
}

func TestCellsThatFollowReferToMovesAndMatrices(t *testing.T) {
	v := newSite(t)
	for kind, steps := range map[string][]string{
		"check-basis":      {"fiber", "counterexample"},
		"inequality-basis": {"fiber", "projection"},
		"product":          {"fiber", "counterexample"},
		"zbasis":           {"counterexample", "fiber"},
	} {
		path := v.send(http.MethodPost, "/n?op="+kind, "", nil).path
		for i, step := range steps {
			v.expect(v.post(path+"/cells/"+v.settled(path).Cells[i].ID+"/steps/"+step, "{}"), http.StatusOK)
		}
		v.settled(path)
		book := property.Must(notebook.Read([]byte(v.get(path + "/export").body)))
		for _, cell := range book.Cells[1:] {
			if cell.Fields["moves"] != "" || cell.Uses["moves"] == "" || cell.Uses["source"]+cell.Uses["matrix"] == "" && kind != "inequality-basis" {
				t.Errorf("after %s, a cell has %v and uses %v", kind, cell.Fields, cell.Uses)
			}
		}
	}
}

func TestTheTourAndTheManualLinkTheirPages(t *testing.T) {
	v := newSite(t)
	v.expect(v.post("/tour/projected-fibers", ""), http.StatusOK, "/tour/inequalities", "/tour/lifting", `href="/manual/"`)
	for _, page := range manualPages() {
		for _, link := range regexp.MustCompile(`(?:href|src)="([^"/#][^":#]*)(?:#([^"]*))?"`).FindAllStringSubmatch(v.get("/manual/"+page[0]).body, -1) {
			if target := v.expect(v.get("/manual/"+link[1]), http.StatusOK); link[2] != "" && !strings.Contains(target.body, `id="`+link[2]+`"`) {
				t.Errorf("%s links to %s#%s, which is not there", page[0], link[1], link[2])
			}
		}
	}
	v.expect(v.get("/manual/embed.go"), http.StatusNotFound)
}
