package web

import (
	"bytes"
	"encoding/json"
	"io"
	"log/slog"
	"net/http"
	"net/http/cookiejar"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fiberlift/fiberlift/internal/jobs"
	"github.com/fiberlift/fiberlift/internal/worker"
	"github.com/fiberlift/fiberlift/store"
)

func TestMain(m *testing.M) {
	worker.Become()
	slog.SetLogLoggerLevel(slog.LevelWarn)
	os.Exit(m.Run())
}

// visitor is a browser with cookies of its own.
type visitor struct {
	t      testing.TB
	site   string
	client *http.Client
	db     *store.Store
	server *Server
}

// newSite starts a server with an empty database, and returns its first visitor.
func newSite(t testing.TB) *visitor {
	db, err := store.Open(t.Context(), filepath.Join(t.TempDir(), "test.db"))
	if err != nil {
		t.Fatal(err)
	}
	queue := jobs.Start(db, jobs.Config{Workers: 2})
	handler := New(db, queue, Config{})
	server := httptest.NewServer(handler)
	t.Cleanup(func() {
		server.Close()
		queue.Stop()
		_ = db.Close()
	})
	return (&visitor{t: t, site: server.URL, db: db, server: handler}).stranger()
}

func (v *visitor) stranger() *visitor {
	jar, _ := cookiejar.New(nil)
	return &visitor{v.t, v.site, &http.Client{Jar: jar}, v.db, v.server}
}

// answer is a response, after any redirects. Its path is where they led.
type answer struct {
	status     int
	path, body string
	header     http.Header
}

func (v *visitor) send(method, path, mediaType string, body []byte) answer {
	v.t.Helper()
	request, _ := http.NewRequest(method, v.site+path, bytes.NewReader(body))
	request.Header.Set("Content-Type", mediaType)
	response, err := v.client.Do(request)
	if err != nil {
		v.t.Fatal(err)
	}
	defer response.Body.Close()
	data, err := io.ReadAll(response.Body)
	if err != nil {
		v.t.Fatal(err)
	}
	return answer{response.StatusCode, response.Request.URL.Path, string(data), response.Header}
}

func (v *visitor) get(path string) answer { return v.send(http.MethodGet, path, "", nil) }

func (v *visitor) post(path, body string) answer {
	return v.send(http.MethodPost, path, "application/json", []byte(body))
}

// expect fails the test unless an answer has this status and holds each of the texts.
func (v *visitor) expect(a answer, status int, texts ...string) answer {
	v.t.Helper()
	for _, text := range append(texts, "") {
		if a.status != status || !strings.Contains(a.body, text) {
			v.t.Fatalf("%s: want status %d and %q, got %d and %.1500s", a.path, status, text, a.status, a.body)
		}
	}
	return a
}

func decoded[T any](v *visitor, a answer) (value T) {
	v.t.Helper()
	if err := json.Unmarshal([]byte(v.expect(a, http.StatusOK).body), &value); err != nil {
		v.t.Fatal(err)
	}
	return value
}

// finished submits a request to the API and waits for it. It returns the permalink and the last report.
func (v *visitor) finished(request string) (string, resultReport) {
	v.t.Helper()
	submitted := decoded[struct{ ID, URL string }](v, v.post("/api/v1/results", request))
	return submitted.URL, v.await(submitted.ID)
}

func (v *visitor) await(id string) resultReport {
	v.t.Helper()
	for ; ; time.Sleep(20 * time.Millisecond) {
		if report := decoded[resultReport](v, v.get("/api/v1/results/"+id)); !report.Status.Unfinished() {
			return report
		}
	}
}

// settled waits until no cell of a notebook is busy.
func (v *visitor) settled(path string) notebookState {
	v.t.Helper()
	for ; ; time.Sleep(25 * time.Millisecond) {
		state := decoded[notebookState](v, v.get(path+"/state"))
		if !slices.ContainsFunc(state.Cells, func(c cellState) bool { return c.Busy }) {
			return state
		}
	}
}

// upload imports a file and returns the answer, whose path is that of the new notebook.
func (v *visitor) upload(file string) answer {
	body := "--b\r\nContent-Disposition: form-data; name=\"file\"; filename=\"n.json\"\r\n\r\n" + file + "\r\n--b--\r\n"
	return v.send(http.MethodPost, "/import", "multipart/form-data; boundary=b", []byte(body))
}
