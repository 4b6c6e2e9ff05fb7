package web

import (
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"strconv"
	"strings"
	"testing"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/format"
	"github.com/fiberlift/fiberlift/store"
)

// The Graver basis of (1 2 … 8) has the 578 primitive partition identities, which are more than stay in a stored result.
const partitions = `{"op": "graver", "matrix": [[1, 2, 3, 4, 5, 6, 7, 8]]`

func TestTheAPIGivesWhatTheEngineGives(t *testing.T) {
	v := newSite(t)
	request, _ := compute.ParseRequest([]byte(partitions + "}"))
	direct, err := compute.Run(t.Context(), request, compute.Options{})
	if err != nil {
		t.Fatal(err)
	}
	link, report := v.finished(partitions + "}")
	want, _ := json.Marshal(direct)
	if got, _ := json.Marshal(report.Result); string(got) != string(want) {
		t.Errorf("the API gives %.300s, the engine %.300s", got, want)
	}
	if again, _ := v.finished(partitions + " }"); again != link {
		t.Errorf("the same request has the links %s and %s", link, again)
	}

	link, report = v.finished(partitions + `, "max_moves": 10}`)
	if report.Result.Moves != nil {
		t.Error("the moves are listed past max_moves")
	}
	for _, export := range format.Exports() {
		var file strings.Builder
		if err := export.Write(&file, format.ListMoves(t.Context(), direct)); err != nil {
			t.Fatal(err)
		}
		v.expect(v.get(link+"/moves/"+export.Name), http.StatusOK, file.String())
	}
	v.expect(v.get(link), http.StatusOK, "578 moves", "1–24 of 578")
	v.expect(v.get(link+"/moves?from=576"), http.StatusOK, "577–578 of 578", "Degree 8")
	v.expect(v.get(link+"/moves?as=orbits&from=9223372036854775807"), http.StatusOK, "Previous")
	v.expect(v.get(link+"/moves?from=-1"), http.StatusBadRequest)
	v.expect(v.get(link+"/moves?part=kernel"), http.StatusNotFound)
	v.expect(v.get(link+"/moves/pdf"), http.StatusNotFound)
}

func TestTheAPIRefusesWithAReason(t *testing.T) {
	v := newSite(t)
	v.expect(v.post("/api/v1/results", `{"op": "graver", "matrix": [[1, 2], [3]]}`), http.StatusBadRequest, `{"error":"matrix: row 2`)
	v.expect(v.post("/api/v1/results", `{"op": "graver", "matrices": []}`), http.StatusBadRequest, "matrices")
	v.expect(v.send(http.MethodPost, "/api/v1/results", "text/plain", []byte(partitions+"}")), http.StatusUnsupportedMediaType)
	v.expect(v.get("/api/v1/results/none"), http.StatusNotFound, `{"error":`)

	link, report := v.finished(`{"op": "fiber", "matrix": [[1, -1]], "point": [1, 1]}`)
	if report.Status != store.Failed || !strings.Contains(report.Error, "infinite") {
		t.Errorf("an infinite fiber gives %+v", report)
	}
	v.expect(v.get(link), http.StatusOK, "infinite")
}

func TestABasisTooLargeToListIsKeptAsOrbits(t *testing.T) {
	v := newSite(t)
	// C(300, 2)² = 2,011,522,500 basic moves.
	link, _ := v.finished(`{"op": "markov", "model": "[1][2]", "levels": [300]}`)
	v.expect(v.get(link), http.StatusOK, "2,011,522,500 moves", "only their orbits are kept")
	v.expect(v.get(link+"/moves/4ti2"), http.StatusBadRequest, "Download the orbits")
	v.expect(v.get(link+"/moves/4ti2?as=orbits"), http.StatusOK, "1 90000\n")
}

func TestTheCacheStaysWithinItsLimit(t *testing.T) {
	c, produced := cache{limit: 800}, 0
	produce := func(w io.Writer) error {
		produced++
		_, err := w.Write(make([]byte, 100))
		return err
	}
	if err := c.write("0", io.Discard, func(io.Writer) error { return errors.New("not now") }); err == nil {
		t.Error("the error was lost")
	}
	for i := range 40 {
		_ = c.write(strconv.Itoa(i/2), io.Discard, produce)
	}
	if produced != 20 || len(c.values) != 8 || c.size != 800 {
		t.Errorf("produced %d values and holds %d in %d bytes", produced, len(c.values), c.size)
	}
}
