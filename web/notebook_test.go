package web

import (
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/notebook"
	"github.com/fiberlift/fiberlift/store"
	"github.com/fiberlift/fiberlift/web/internal/tour"
)

func notebookFile(title string, cells ...notebook.Cell) string {
	var file strings.Builder
	_ = notebook.Notebook{Title: title, Cells: cells}.Write(&file)
	return file.String()
}

var chainFile = notebookFile(`<i>"Chain"</i>/..`,
	notebook.Cell{ID: "m", Kind: notebook.Source, Fields: notebook.Fields{"matrix": "1 1 1 1\n0 1 2 3"}},
	notebook.Cell{ID: "g", Kind: "graver", Uses: map[string]string{"source": "m"}},
	notebook.Cell{ID: "f", Kind: "fiber", Fields: notebook.Fields{"point": "1 1 1 1"}, Uses: map[string]string{"source": "m", "moves": "g"}})

func TestEveryOperationHasAForm(t *testing.T) {
	for _, op := range compute.Operations() {
		layout := kindOf(op.Name)
		if layout.name == "" {
			t.Errorf("%s is not in the catalogue", op.Name)
		}
		if layout.form != nil {
			continue
		}
		for _, name := range op.Fields {
			if formFields[name].Label == "" {
				t.Errorf("the field %s of %s has no input", name, op.Name)
			}
		}
		for _, name := range layout.front {
			if !slices.Contains(op.Fields, name) {
				t.Errorf("%s does not take %s, which its form puts in front", op.Name, name)
			}
		}
	}
	for _, group := range catalogue() {
		for _, kind := range group.Kinds {
			if kind.Title == "" {
				t.Errorf("the catalogue offers %s, which is no operation", kind.Name)
			}
		}
	}
}

// expectResults waits for a notebook, and fails unless each cell that runs has a result that can be drawn.
func (v *visitor) expectResults(path string, cells []notebook.Cell) string {
	v.t.Helper()
	state := v.settled(path)
	page := v.expect(v.get(path), http.StatusOK).body
	for i, cell := range state.Cells {
		if cells[i].Runs() && cell.ResultID == "" {
			v.t.Errorf("%s, cell %s (%s): %s", state.Title, cell.ID, cell.Title, cell.StatusHTML)
		}
	}
	if _, why, undrawn := strings.Cut(page, "could not be drawn"); undrawn {
		v.t.Errorf("%s has a result that could not be drawn: %.200s", state.Title, why)
	}
	return page
}

var stepButton = regexp.MustCompile(`formaction="(/r/[a-z0-9]+/steps/[^"]+)"`)

func TestEveryNewCellRunsAndLeadsOn(t *testing.T) {
	v := newSite(t)
	var cells []notebook.Cell
	for _, op := range compute.Operations() {
		cell, _ := notebook.NewCell(op.Name)
		cells = append(cells, cell)
	}
	page := v.expectResults(v.upload(notebookFile("Examples", cells...)).path, cells)
	if n := strings.Count(page, `class="sentence"`); n != len(cells) {
		t.Errorf("%d results for %d operations", n, len(cells))
	}
	if testing.Short() {
		return
	}
	for _, button := range stepButton.FindAllStringSubmatch(page, -1) {
		link := v.expect(v.post(button[1], ""), http.StatusOK).path
		if report := v.await(strings.TrimPrefix(link, "/r/")); report.Status != store.Done {
			t.Errorf("%s asks %s, which fails: %s", button[1], report.Request, report.Error)
		}
	}
}

func TestTheTourSaysWhatItsResultsShow(t *testing.T) {
	if testing.Short() {
		t.Skip("the tour computes for some seconds")
	}
	claims := map[string][]string{
		"inequalities":   {"2 moves of degree", "join all 9 points"},
		"lifting":        {"projected fiber is connected: 9 points", "projected fiber is connected: 3 points"},
		"product":        {"3 moves of degree", "A Markov basis, proved"},
		"four-cycle":     {"1,953 moves", "3,860,658", "from 6 levels on"},
		"permutahedra":   {"2 orbits", "(1, 1, −1, −1)"},
		"hole":           {"1 hole", "2g", "75 moves"},
		"k3n":            {"infinitely many holes", "degree at most 12"},
		"past-the-paper": {"degree at most 12", "3,456 moves"},
	}
	v := newSite(t)
	stops, err := tour.Stops()
	if err != nil {
		t.Fatal(err)
	}
	for _, stop := range stops {
		page := v.expectResults(v.post("/tour/"+stop.Name, "").path, stop.Cells)
		for _, claim := range claims[stop.Name] {
			if !strings.Contains(page, claim) {
				t.Errorf("%s does not show %q", stop.Title, claim)
			}
		}
	}
}

func TestRunningACellFirstRunsTheStaleOnesItNeeds(t *testing.T) {
	v := newSite(t)
	path := v.upload(chainFile).path
	before := v.settled(path)
	saved := decoded[notebookState](v, v.post(path+"/cells/m/save", `{"version": 1, "fields": {"matrix": "1 1 1 1\n0 1 2 4"}}`))
	if !saved.Cells[1].Stale || !saved.Cells[2].Stale || saved.Saved != 2 {
		t.Fatalf("after a change of the matrix: %+v", saved)
	}
	v.post(path+"/cells/f/run", "")
	for i, cell := range v.settled(path).Cells[1:] {
		if cell.Stale || cell.ResultID == "" || cell.ResultID == before.Cells[i+1].ResultID {
			t.Errorf("cell %s was not run again: %+v", cell.ID, cell)
		}
	}
	v.expect(v.get("/r/"+before.Cells[1].ResultID), http.StatusOK, "5 moves", "0 1 2 3")
	v.expect(v.get(path+"/cells/g?region=output&result="+before.Cells[1].ResultID), http.StatusOK, "/r/"+before.Cells[1].ResultID)

	v.expect(v.post(path+"/cells/m/save", `{"version": 1, "fields": {"matrix": "1 2"}}`), http.StatusConflict)
	v.expect(v.post(path+"/cells/m/save", `{"version": 2, "fields": {"matrix": "\n1 1\n</textarea>"}}`), http.StatusOK)
	v.post(path+"/run", "")
	v.settled(path)
	v.expect(v.get(path), http.StatusOK, ">\n\n1 1\n&lt;/textarea&gt;</textarea>", "Matrix B: line 3", "cell 2, which has none")
}

func TestWaitingCellsStartWithoutAViewer(t *testing.T) {
	v := newSite(t)
	id := strings.TrimPrefix(v.upload(chainFile).path, "/n/")
	// The store is read directly, since any request about the notebook would advance it.
	for patience := time.Now().Add(time.Minute); time.Now().Before(patience); time.Sleep(25 * time.Millisecond) {
		cells, err := v.db.Cells(t.Context(), id)
		if err != nil {
			t.Fatal(err)
		} else if cells[2].Status == store.Done {
			return
		}
	}
	t.Error("the fiber still waits for the moves of the cell before it")
}

func TestACrashInReadingACellIsItsFailure(t *testing.T) {
	book, _ := notebook.Read([]byte(chainFile))
	// Without a store, reading the result that the cell needs is a crash.
	_, err := new(Server).readCell(t.Context(), excerpt{Cells: book.Cells, Index: 2, Results: map[int]string{1: "an id"}})
	if got := describeError("fiber", err); !strings.Contains(got, "could not read this cell") {
		t.Errorf("the cell says %q", got)
	}
}

func TestAReaderChangesNothing(t *testing.T) {
	owner := newSite(t)
	path, reader := owner.upload(chainFile).path, owner.stranger()
	owner.settled(path)
	before := owner.get(path + "/export")
	for _, action := range strings.Fields("title run delete restore links links/revoke claim cells cells/g/save cells/g/run " +
		"cells/g/cancel cells/g/move cells/g/duplicate cells/g/delete cells/g/restore cells/g/steps/fiber") {
		reader.expect(reader.post(path+"/"+action, `{"version": 1, "kind": "text", "title": "Mine", "key": ""}`), http.StatusForbidden)
	}
	fork := reader.expect(reader.post(path+"/fork", ""), http.StatusOK, "5 moves", "data-editable").path
	reader.expect(reader.post(fork+"/cells/g/delete", `{"version": 1}`), http.StatusOK)
	page := reader.expect(reader.get(path), http.StatusOK, "5 moves", "&lt;i&gt;").body
	if strings.Contains(page, "<textarea") || strings.Contains(page, `<i>"Chain`) || owner.get(path+"/export").body != before.body {
		t.Error("the reader was given a form or raw markup, or changed the notebook")
	}
	if name := before.header.Get("Content-Disposition"); name != "attachment; filename=i-chain-i.fiberlift.json" {
		t.Errorf("the export is called %s", name)
	}
}

func TestImportReadsFilesAsWindowsSavesThem(t *testing.T) {
	v := newSite(t)
	var wide strings.Builder
	for _, r := range "\ufeff" + strings.ReplaceAll(chainFile, "\n", "\r\n") {
		wide.Write([]byte{byte(r), byte(r >> 8)})
	}
	if got := v.get(v.upload(wide.String()).path + "/export").body; got != chainFile {
		t.Errorf("exported again as %s", got)
	}
	v.expect(v.upload(strings.Replace(chainFile, "Chain", "Gr\xf6bner", 1)), http.StatusBadRequest, "UTF-8")
	v.expect(v.upload("2 2\n1 0\n0 1"), http.StatusBadRequest, "not an exported notebook")
}

// BenchmarkNotebook serves 50 cells to their owner: text, bases of models and matrices, and figures, all different.
func BenchmarkNotebook(b *testing.B) {
	v := newSite(b)
	var cells []notebook.Cell
	add := func(kind string, fields notebook.Fields) {
		cells = append(cells, notebook.Cell{ID: notebook.NewID(), Kind: kind, Fields: fields})
	}
	for i := range 10 {
		add(notebook.Text, notebook.Fields{"text": strings.Repeat(`The fiber $\{u \in \mathbb{N}^n : Bu = b\}$ is *finite*. `, 5)})
		add("markov", notebook.Fields{"model": "[12][13][24][34]", "levels": fmt.Sprintf("%d, 2, 2, 3", 2+i)})
		add("graver", notebook.Fields{"matrix": fmt.Sprintf("1 2 3 4 5 %d", 6+i)})
		add("lift", notebook.Fields{"matrix": fmt.Sprintf("1 1 1 1\n0 0 1 %d", 2+i), "map": "0 0 0 1"})
		add("fiber", notebook.Fields{"matrix": "1 1 1 1\n0 0 1 2", "margins": fmt.Sprintf("%d 8", 8+i)})
	}
	path := v.upload(notebookFile("Fifty", cells...)).path
	size := len(v.expectResults(path, cells))
	for _, name := range []string{"first view", "later views"} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if name == "first view" {
					*v.server.drawn = cache{limit: v.server.drawn.limit}
				}
				v.expect(v.get(path), http.StatusOK)
			}
			b.ReportMetric(float64(size), "bytes/page")
		})
	}
}
