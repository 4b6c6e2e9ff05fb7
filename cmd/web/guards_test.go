//go:build linux

package main

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"
)

func TestOtherSitesAreKeptOut(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	for host, status := range map[string]int{"localhost:1": 200, "[::1]:8080": 200, "evil.test": 403, "localhost.evil.test": 403} {
		s.expect(status, "GET", "/", "", "Host", host)
	}
	s.expect(403, "POST", "/n", "", "Sec-Fetch-Site", "cross-site")
	s.expect(403, "POST", "/n", "", "Origin", "http://localhost:1")
	s.expect(415, "POST", results, small(0), "Content-Type", "text/plain")
	s.expect(200, "POST", "/n", "", "Origin", s.url)
	for path, status := range map[string]int{"/": 200, "/r/nothing": 404} {
		header := s.expect(status, "HEAD", path, "").Header
		if policy := header.Get("Content-Security-Policy"); !strings.HasPrefix(policy, "default-src 'none'") || strings.Contains(policy, "unsafe") {
			t.Errorf("%s has the policy %q", path, policy)
		}
		contains(t, header.Get("Referrer-Policy"), "same-origin")
	}
}

func TestBehindAProxyUnderAPrefix(t *testing.T) {
	unlessShort(t)
	s := newServer(t, "--url=http://math.example.test/tools/fiberlift/")
	const prefix = "/tools/fiberlift"
	backend, _ := url.Parse(strings.TrimSuffix(s.url, prefix+"/"))
	forward := httputil.NewSingleHostReverseProxy(backend)
	for _, handler := range []http.Handler{forward, http.StripPrefix(prefix, forward)} {
		mux := http.NewServeMux()
		mux.Handle(prefix+"/", handler)
		proxy := httptest.NewServer(mux)
		defer proxy.Close()
		s.url = proxy.URL

		submitted := s.expect(200, "POST", prefix+results, small(0), "Host", "math.example.test", "Origin", "http://math.example.test")
		permalink := decode[struct{ URL string }](t, submitted.body).URL
		eventually(t, "the permalink has its result", func() bool { return strings.Contains(s.expect(200, "GET", permalink, "").body, "5 moves") })
		notebook := s.expect(200, "POST", prefix+"/n", "").Request.URL.Path
		s.expect(200, "POST", notebook+"/run", "")
		for _, page := range []string{prefix + "/", notebook, permalink} {
			for _, link := range regexp.MustCompile(`(href|src|action)="(/[^"]*)"`).FindAllStringSubmatch(s.expect(200, "GET", page, "").body, -1) {
				if !strings.HasPrefix(link[2], prefix+"/") {
					t.Errorf("%s links to %s", page, link[2])
				} else if link[1] == "src" {
					s.expect(200, "GET", link[2], "")
				}
			}
		}
	}
}

func TestATokenClosesAllButPermalinks(t *testing.T) {
	unlessShort(t)
	const token = "a-token-for-the-test"
	s := newServer(t, "--token", token, "--log-level=debug")
	s.expect(401, "POST", results, small(0))
	s.expect(401, "POST", results, small(0), "Authorization", "Bearer "+token+"x")
	id := s.submit(small(0), "Authorization", "Bearer "+token)
	s.done(id)

	form := []string{"Content-Type", "application/x-www-form-urlencoded", "Accept", "text/html"}
	contains(t, s.expect(401, "POST", "/", "access_token=wrong", form...).body, "not this server")
	s.expect(200, "POST", "/", "access_token="+token, form...)
	c := s.newCell("text")
	snapshot := s.expect(200, "POST", c.notebook+"/snapshot", "").Request.URL.Path
	_, key, _ := strings.Cut(decode[struct{ URL string }](t, s.expect(200, "POST", c.notebook+"/links", "").body).URL, "#key=")
	s.expect(200, "POST", c.notebook+"/claim", fmt.Sprintf(`{"key":%q}`, key))
	site, _ := url.Parse(s.url)
	secrets := []string{token, key, strings.TrimPrefix(c.notebook, "/n/")}
	for _, cookie := range s.client.Jar.Cookies(site) {
		secrets = append(secrets, cookie.Value)
	}

	s.client.Jar = nil
	for path, status := range map[string]int{
		"/r/" + id: 200, snapshot: 200, "/static/base.css": 200, "/healthz": 200, "/": 401, c.notebook: 401, c.notebook + "/export": 401,
	} {
		s.expect(status, "GET", path, "")
	}
	for _, path := range []string{"/n", snapshot + "/fork", results + "/" + id + "/cancel"} {
		s.expect(401, "POST", path, "")
	}
	s.stop(syscall.SIGTERM)
	for _, secret := range secrets {
		if strings.Contains(s.log.String(), secret) {
			t.Errorf("the log has %q", secret)
		}
	}
}

func TestLimits(t *testing.T) {
	unlessShort(t)
	s := newServer(t)
	for request, want := range map[string]string{
		`{"op":"markov","model":"[12][34]","levels":[1000,1000,1000,1000]}`:   "limit",
		`{"op":"graver","matrix":[[` + strings.Repeat("9", 20_000) + `]]}`:    "digits",
		`{"op":"graver","matrix":[[1` + strings.Repeat(",1", 6000) + `]]}`:    "columns",
		`{"op":"graver","matrix":` + strings.Repeat("[", 1_000_000) + `1]]]}`: "depth",
	} {
		contains(t, s.expect(400, "POST", results, request).body, want)
	}

	// The refusal of a large body does not wait for it.
	connection, err := net.Dial("tcp", strings.TrimPrefix(s.url, "http://"))
	if err != nil {
		t.Fatal(err)
	}
	defer connection.Close()
	fmt.Fprintf(connection, "POST %s HTTP/1.1\r\nHost: localhost\r\nContent-Length: 1000000000000\r\n\r\n", results)
	status, _ := bufio.NewReader(connection).ReadString('\n')
	contains(t, status, "413")
}

func TestAHeaderThatNeverEndsIsHungUpOn(t *testing.T) {
	unlessShort(t)
	s := newServer(t)
	connection, err := net.Dial("tcp", strings.TrimPrefix(s.url, "http://"))
	if err != nil {
		t.Fatal(err)
	}
	defer connection.Close()
	fmt.Fprint(connection, "GET / HTTP/1.1\r\nHost: localhost\r\n")
	s.expect(200, "GET", "/healthz", "")
	// Only the limit on the header can end it before this deadline; that on the whole request is twice as long.
	_ = connection.SetReadDeadline(time.Now().Add(time.Minute))
	if _, err := io.ReadAll(connection); err != nil {
		t.Errorf("the connection was kept open: %v", err)
	}
}

func TestEachVisitorHasARateOfTheirOwn(t *testing.T) {
	t.Parallel()
	s := newServer(t, "--rate=1")
	post := func(forwarded string) answer {
		a, err := s.try("POST", results, "{", "X-Forwarded-For", forwarded)
		if err != nil {
			t.Fatal(err)
		}
		return a
	}
	// What a visitor puts before the address that the proxy adds does not count.
	var a answer
	for n := 0; n < 200 && (n == 0 || a.StatusCode != 429); n++ {
		a = post(fmt.Sprintf("192.0.2.%d, 10.0.0.1", n))
	}
	contains(t, a.body, "Too many requests")
	if other := post("10.0.0.2"); other.StatusCode != 400 {
		t.Errorf("another visitor got %s", other.Status)
	}
	s.expect(200, "GET", "/healthz", "", "X-Forwarded-For", "10.0.0.1")
}
