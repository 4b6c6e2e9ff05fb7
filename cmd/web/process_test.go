//go:build linux

package main

import (
	"bufio"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/cookiejar"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"
)

// The tests run the real program in processes of its own: their binary acts as it when this is set.
const asProgram = "FIBERLIFT_TEST_AS_PROGRAM"

func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" {
		main()
		os.Exit(0)
	}
	os.Exit(m.Run())
}

func program(args ...string) *exec.Cmd {
	self, _ := os.Executable()
	command := exec.Command(self, args...)
	command.Env = append(os.Environ(), asProgram+"=1", "GORACE=atexit_sleep_ms=0")
	command.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	return command
}

// unlessShort runs a test beside the others, unless the run is to be short.
func unlessShort(t *testing.T) {
	if testing.Short() {
		t.Skip("starts many processes")
	}
	t.Parallel()
}

// eventually waits for a condition. The wait is bounded only so that a broken test ends.
func eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for start := time.Now(); !holds(); time.Sleep(min(5*time.Millisecond+time.Since(start)/10, 200*time.Millisecond)) {
		if time.Since(start) > 3*time.Minute {
			t.Fatal("gave up waiting until " + what)
		}
	}
}

// entry is a line of the log.
type entry struct {
	Msg, URL, Result, Node string
	PID, Batch             int
	Long, Checkpoint       bool
}

// server is a running program, and a browser that visits it.
type server struct {
	t       testing.TB
	db, url string
	flags   []string
	// program, if set, is run in place of the test's own binary.
	program     string
	environment []string
	process     *exec.Cmd
	client      *http.Client
	logged      chan struct{}

	mu      sync.Mutex
	log     strings.Builder
	entries []entry
}

func newServer(t testing.TB, flags ...string) *server {
	s := newStoppedServer(t, flags...)
	s.start()
	return s
}

func newStoppedServer(t testing.TB, flags ...string) *server {
	jar, _ := cookiejar.New(nil)
	s := &server{t: t, db: filepath.Join(t.TempDir(), "test.db"), flags: flags}
	s.client = &http.Client{Jar: jar, Transport: &http.Transport{MaxIdleConnsPerHost: 64}}
	t.Cleanup(func() {
		s.stop(syscall.SIGTERM)
		if t.Failed() {
			t.Logf("the server's log:\n%s", s.log.String())
		}
	})
	return s
}

func (s *server) start() {
	s.t.Helper()
	s.launch()
	s.url = s.await("Fiberlift is serving", 1).URL
}

func (s *server) launch() {
	s.process = program(append([]string{"--addr=127.0.0.1:0", "--log-format=json", "--db", s.db}, s.flags...)...)
	s.process.Path, s.process.Env = cmp.Or(s.program, s.process.Path), append(s.process.Env, s.environment...)
	s.process.Dir = filepath.Dir(s.db)
	stderr, _ := s.process.StderrPipe()
	if err := s.process.Start(); err != nil {
		s.t.Fatal(err)
	}
	s.entries, s.logged = nil, make(chan struct{})
	go func() {
		defer close(s.logged)
		for lines := bufio.NewScanner(stderr); lines.Scan(); {
			var e entry
			_ = json.Unmarshal(lines.Bytes(), &e)
			s.mu.Lock()
			s.entries = append(s.entries, e)
			s.log.WriteString(lines.Text() + "\n")
			s.mu.Unlock()
		}
	}()
}

// stop signals the server and waits for it. It fails the test if a worker is left.
func (s *server) stop(signal syscall.Signal) {
	if s.process == nil || s.process.ProcessState != nil {
		return
	}
	_ = s.process.Process.Signal(signal)
	<-s.logged
	if err := s.process.Wait(); err != nil && signal != syscall.SIGKILL {
		s.t.Errorf("the server stopped with %v", err)
	}
	for _, e := range s.entries {
		eventually(s.t, "no worker is left", func() bool { return !alive(e.PID) })
	}
}

func alive(pid int) bool {
	stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	return err == nil && !strings.Contains(string(stat), ") Z ")
}

// find lists the entries with a message since the last start.
func (s *server) find(message string) (found []entry) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, e := range s.entries {
		if e.Msg == message {
			found = append(found, e)
		}
	}
	return found
}

// await returns the nth entry with a message since the last start.
func (s *server) await(message string, n int) entry {
	s.t.Helper()
	eventually(s.t, fmt.Sprintf("the log has %q %d times", message, n), func() bool {
		select {
		case <-s.logged:
			s.t.Fatal("the server has ended")
		default:
		}
		return len(s.find(message)) >= n
	})
	return s.find(message)[n-1]
}

type answer struct {
	*http.Response
	body string
}

// try sends a request, as JSON unless the header, a list of names and values, says otherwise.
func (s *server) try(method, path, body string, header ...string) (answer, error) {
	request, err := http.NewRequest(method, s.url+path, strings.NewReader(body))
	if err != nil {
		return answer{}, err
	}
	request.Header.Set("Content-Type", "application/json")
	for i := 0; i < len(header); i += 2 {
		request.Header.Set(header[i], header[i+1])
	}
	request.Host = request.Header.Get("Host")
	response, err := s.client.Do(request)
	if err != nil {
		return answer{}, err
	}
	defer response.Body.Close()
	data, err := io.ReadAll(response.Body)
	return answer{response, string(data)}, err
}

func (s *server) expect(status int, method, path, body string, header ...string) answer {
	s.t.Helper()
	a, err := s.try(method, path, body, header...)
	if err != nil {
		s.t.Fatal(err)
	}
	if a.StatusCode != status {
		s.t.Fatalf("%s %s %q: status %d, want %d: %.600s", method, path, header, a.StatusCode, status, a.body)
	}
	return a
}

func decode[T any](t testing.TB, text string) (value T) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		t.Fatalf("%v in %.600s", err, text)
	}
	return value
}

func contains(t testing.TB, text, want string) {
	t.Helper()
	if !strings.Contains(text, want) {
		t.Errorf("want %q in %.2000s", want, text)
	}
}

// small is a request that takes no time, and endless one that no test sees the end of. Each n gives another.
func small(n int) string {
	return fmt.Sprintf(`{"op":"graver","matrix":[[1,2,3]],"max_moves":%d}`, 100+n)
}

func endless(n int) string {
	return fmt.Sprintf(`{"op":"graver","model":"[12][13][23]","levels":[6],"max_moves":%d}`, n)
}

const results = "/api/v1/results"

func (s *server) submit(request string, header ...string) string {
	s.t.Helper()
	return decode[struct{ ID string }](s.t, s.expect(200, "POST", results, request, header...).body).ID
}

type report struct {
	Status, Error string
	Progress      struct{ Stage string }
	Result        json.RawMessage
}

func (s *server) report(id string) report {
	s.t.Helper()
	return decode[report](s.t, s.expect(200, "GET", results+"/"+id, "").body)
}

func (s *server) finished(id string) (r report) {
	s.t.Helper()
	eventually(s.t, id+" is finished", func() bool {
		r = s.report(id)
		return r.Status != "queued" && r.Status != "running"
	})
	return r
}

func (s *server) done(id string) string {
	s.t.Helper()
	r := s.finished(id)
	if r.Status != "done" {
		s.t.Fatalf("result %s is %s: %s", id, r.Status, r.Error)
	}
	return string(r.Result)
}

// cell is the one cell of a notebook.
type cell struct {
	server *server
	// notebook and path are the addresses of the two.
	notebook, path string
}

type cellState struct {
	ID, Status, Result string
	Version            int
	Busy               bool
}

func (s *server) newCell(kind string) cell {
	s.t.Helper()
	c := cell{server: s, notebook: s.expect(200, "POST", "/n", "").Request.URL.Path}
	c.path = c.notebook + "/cells/" + c.state().ID
	s.expect(200, "POST", c.notebook+"/cells", fmt.Sprintf(`{"kind":%q}`, kind))
	s.expect(200, "POST", c.path+"/delete", `{"version":1}`)
	c.path = c.notebook + "/cells/" + c.state().ID
	return c
}

func (c cell) state() cellState {
	c.server.t.Helper()
	return decode[struct{ Cells []cellState }](c.server.t, c.server.expect(200, "GET", c.notebook+"/state", "").body).Cells[0]
}

// write tries to save a text cell that is at this version.
func (c cell) write(version int, text string) (answer, error) {
	return c.server.try("POST", c.path+"/save", fmt.Sprintf(`{"version":%d,"fields":{"text":%q}}`, version, text))
}

func (c cell) exported() string { return c.server.expect(200, "GET", c.notebook+"/export", "").body }
