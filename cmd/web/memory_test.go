//go:build linux

package main

import (
	"bufio"
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"

	"github.com/fiberlift/fiberlift/internal/property"
)

var atLimits = flag.Bool("at-limits", false, "run TestMemoryAtTheLimits, which takes a few minutes")

// maxPeak is what the server's own process may take, in megabytes.
const maxPeak = 400

func (s *server) expectSmall() {
	s.t.Helper()
	s.expect(200, "GET", "/healthz", "")
	status := property.Must(os.ReadFile(fmt.Sprintf("/proc/%d/status", s.process.Process.Pid)))
	peak := property.Must(strconv.Atoi(string(regexp.MustCompile(`VmHWM:\s+(\d+)`).FindSubmatch(status)[1]))) >> 10
	s.t.Logf("the server's process took %d MB", peak)
	if peak > maxPeak {
		s.t.Fail()
	}
}

// repeated is a JSON list of n equal items.
func repeated(item string, n int) string { return "[" + strings.Repeat(item+",", n-1) + item + "]" }

type typedCell struct {
	ID     string            `json:"id"`
	Kind   string            `json:"kind"`
	Fields map[string]string `json:"fields"`
}

func notebookOf(n int, kind string, fields map[string]string) string {
	cells := make([]typedCell, n)
	for i := range cells {
		cells[i] = typedCell{fmt.Sprint("c", i), kind, fields}
	}
	var file strings.Builder
	encoder := json.NewEncoder(&file)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(map[string]any{"format": "fiberlift-notebook", "version": 1, "title": "Large", "cells": cells})
	return file.String()
}

// upload imports a file. The answer is the page of the new notebook.
func (s *server) upload(status int, file string) answer {
	s.t.Helper()
	form := "--b\r\nContent-Disposition: form-data; name=\"file\"; filename=\"n.json\"\r\n\r\n" + file + "\r\n--b--\r\n"
	return s.expect(status, "POST", "/import", form, "Content-Type", "multipart/form-data; boundary=b")
}

func TestSmallRequestsStaySmall(t *testing.T) {
	unlessShort(t)
	s := newServer(t)
	tall := s.submit(`{"op":"zbasis","matrix":[[1` + strings.Repeat("0", 4000) + `],` + repeated("[1]", 60_000)[1:] + "}")
	s.done(tall)
	links := "[a]: /" + strings.Repeat("x", 16_000) + "\n\n" + strings.Repeat("[a] ", 4000)
	for name, page := range map[string]answer{
		"one long entry in a tall matrix": s.expect(200, "GET", "/r/"+tall, ""),
		"its fork":                        s.expect(200, "POST", "/r/"+tall+"/fork", ""),
		"a long link, used often":         s.upload(200, notebookOf(5, "text", map[string]string{"text": links})),
	} {
		if len(page.body) > 1<<20 || strings.Contains(page.body, "could not be drawn") {
			t.Errorf("%s: the page has %d bytes, or no result", name, len(page.body))
		}
	}
	costs := `{"op":"groebner","matrix":[` + repeated("1", 100) + `],"costs":` + repeated(repeated("1e999", 100), 1000) + "}"
	contains(t, s.expect(400, "POST", results, costs).body, "the limit is")
	fields := `{"version":1,"fields":{` + strings.Repeat(`"a":"",`, 2000) + `"text":""}}`
	contains(t, s.expect(400, "POST", s.newCell("text").path+"/save", fields).body, "at most 1000 fields")
	s.expectSmall()
}

// together runs n requests at once, each as a visitor of its own, and drops the answers. A refusal is an answer too.
func (s *server) together(n int, method, path string, body func(i int) string) {
	var all sync.WaitGroup
	for i := range n {
		all.Go(func() {
			request := property.Must(http.NewRequest(method, s.url+path, strings.NewReader(body(i))))
			request.Header = http.Header{"Content-Type": {"application/json"}, "X-Forwarded-For": {fmt.Sprint("192.0.2.", i)}}
			response, err := s.client.Do(request)
			if err == nil {
				_, err = io.Copy(io.Discard, response.Body)
				_ = response.Body.Close()
			}
			if err != nil || response.StatusCode == http.StatusInternalServerError {
				s.t.Errorf("%s %s: %v %v", method, path, response, err)
			}
		})
	}
	all.Wait()
}

func TestMemoryAtTheLimits(t *testing.T) {
	if !*atLimits {
		t.Skip("needs -at-limits")
	}
	const body = 15<<20 - 1000
	none := func(int) string { return "" }
	for name, use := range map[string]func(s *server){
		"a matrix that fills a request": func(s *server) {
			id := s.submit(`{"op":"zbasis","matrix":` + repeated(repeated("0", 4), body/10) + "}")
			s.done(id)
			s.expect(200, "GET", "/r/"+id, "")
			s.expect(200, "GET", "/r/"+id+"/result.json", "")
			s.together(1, "POST", "/r/"+id+"/fork", none)
		},
		"many such matrices at once": func(s *server) {
			s.together(8, "POST", results, func(i int) string {
				return fmt.Sprintf(`{"op":"zbasis","max_moves":%d,"matrix":%s}`, i, repeated(repeated("0", 100), body/202))
			})
		},
		"text that grows when it is escaped": func(s *server) {
			c := s.newCell("text")
			s.expect(200, "POST", c.path+"/save", `{"version":1,"fields":{"text":"`+strings.Repeat("<", body)+`"}}`)
			s.together(6, "GET", c.notebook, none)
			s.together(6, "GET", c.notebook+"/export", none)
			s.together(6, "POST", c.notebook+"/fork", none)
		},
		"the state of a figure": func(s *server) {
			s.together(1, "POST", s.newCell("fiber").path+"/save", func(int) string {
				return `{"version":1,"figure":"at=` + strings.Repeat("1,", body/2) + `1"}`
			})
		},
		"bytes that are no text": func(s *server) {
			s.together(1, "POST", s.newCell("text").path+"/save", func(int) string {
				return `{"version":1,"fields":{"text":"` + strings.Repeat("\xff", body) + `"}}`
			})
		},
		"the most cells, with the most fields": func(s *server) {
			fields := map[string]string{}
			for i := range 1000 {
				fields[fmt.Sprint("field number ", i)] = "1"
			}
			s.together(6, "GET", s.upload(200, notebookOf(500, "exact-test", fields)).Request.URL.Path+"/state", none)
		},
		"a file of empty cells": func(s *server) {
			s.upload(400, `{"format":"fiberlift-notebook","version":1,"cells":`+repeated("{}", body/3)+"}")
		},
		"a typed system": func(s *server) {
			var system strings.Builder
			for i := range 4000 {
				fmt.Fprintf(&system, "x%d >= 0\n", i+1)
			}
			s.together(4, "POST", results, func(int) string { return fmt.Sprintf(`{"op":"inequality-basis","system":%q}`, system.String()) })
			s.upload(200, notebookOf(3, "inequality-basis", map[string]string{"source": "system", "system": system.String()}))
		},
		"costs in a cell": func(s *server) {
			costs := strings.Repeat(strings.Repeat("1e999 ", 100)+"\n", 2000)
			page := s.upload(200, notebookOf(1, "groebner", map[string]string{"matrix": strings.Repeat("1 ", 100), "costs": costs}))
			contains(s.t, page.body, "limit")
		},
		"the largest request that a cell can stand for": func(s *server) {
			costs := strings.Repeat(strings.Repeat("1e999 ", 2)+"\n", 24_000)
			s.upload(200, notebookOf(1, "optimize", map[string]string{"matrix": "1 1", "point": "1 1", "costs": costs}))
			s.expect(200, "GET", "/r/"+s.await("job finished", 1).Result+"/result.json", "")
		},
		"downloads of more than a gigabyte": func(s *server) {
			id := s.submit(`{"op":"markov","model":"[1][2]","levels":[38]}`)
			s.done(id)
			response := property.Must(s.client.Get(s.url + "/r/" + id + "/moves/4ti2"))
			defer response.Body.Close()
			if size, err := io.Copy(io.Discard, response.Body); size < 1<<30 || err != nil {
				s.t.Errorf("the download has %d bytes: %v", size, err)
			}
			id = s.submit(`{"op":"markov","model":"[1][2]","levels":[22],"max_moves":1000000}`)
			s.await("job finished", 2)
			s.together(4, "GET", results+"/"+id, none)
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := newServer(t, "--workers=1")
			use(s)
			s.expectSmall()
		})
	}
}

// A proxy that speaks HTTP/1.0 can tell a cut answer by its length alone.
func TestADownloadThatIsCutShortShows(t *testing.T) {
	unlessShort(t)
	s := newServer(t)
	id := s.submit(`{"op":"markov","model":"[1][2]","levels":[18],"max_moves":0}`)
	s.done(id)
	path := "/r/" + id + "/moves/4ti2"
	whole := s.expect(200, "GET", path, "").body
	s.expect(200, "HEAD", path, "")
	var cut []*http.Response
	for _, version := range []string{"1.0", "1.1"} {
		connection := property.Must(net.Dial("tcp", strings.TrimPrefix(s.url, "http://")))
		defer connection.Close()
		must(t, connection.(*net.TCPConn).SetReadBuffer(64<<10))
		fmt.Fprintf(connection, "GET %s HTTP/%s\r\nHost: localhost\r\n\r\n", path, version)
		cut = append(cut, property.Must(http.ReadResponse(bufio.NewReader(connection), nil)))
	}
	if cut[0].ContentLength != int64(len(whole)) {
		t.Errorf("%d bytes are announced as %d", len(whole), cut[0].ContentLength)
	}
	s.stop(syscall.SIGKILL)
	for _, response := range cut {
		if got, err := io.ReadAll(response.Body); err == nil {
			t.Errorf("%s: %d of %d bytes pass for the whole", response.Proto, len(got), len(whole))
		}
	}
}
