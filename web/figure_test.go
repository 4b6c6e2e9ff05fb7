package web

import (
	"encoding/xml"
	"net/http"
	"regexp"
	"strings"
	"testing"
	"time"
)

const smallFiber = `{"op": "fiber", "matrix": [[1,1,1,1],[0,0,1,2]], "margins": [5,4]}`

// follow takes a step from a permalink, and returns the page of its result.
func (v *visitor) follow(path, step string) answer {
	v.t.Helper()
	page := v.expect(v.post(path+"/steps/"+step, ""), http.StatusOK)
	for ; page.header.Get("Refresh") != ""; page = v.get(page.path) {
		time.Sleep(20 * time.Millisecond)
	}
	return page
}

func TestEachResultLeadsToItsFigures(t *testing.T) {
	const (
		b       = `"matrix": [[1,1,1,1],[0,0,1,2]]`
		lift    = `"op": "lift", ` + b + `, "map": [[1,0,0,0],[0,1,1,0],[0,0,0,1]]`
		product = `"op": "product", "power": 2, "factors": [{` + b + `, "grading": [1,2,2,3]}]`
	)
	v := newSite(t)
	for _, c := range [][3]string{
		{`"op": "markov", "model": "[12][13][24][34]", "levels": [2]`, "fiber", "By orbit"},
		{`"op": "groebner", ` + b + `, "costs": [[1,2,0,0]]`, "fiber", "One sink"},
		{`"op": "zbasis", "lattice": [[2,-2,0],[0,1,-1]]`, "fiber", "of this fiber"},
		{`"op": "optimize", ` + b + `, "costs": [[1,2,0,0]], "margins": [5,4]`, "fiber", "join all 9 points"},
		{`"op": "check-basis", ` + b + `, "moves": [[1,-1,0,0]]`, "fiber", "Not connected: these moves leave 2 components"},
		{`"op": "inequality-basis", "inequalities": [[1,0],[0,1],[-1,-1]]`, "fiber", "Connected"},
		{`"op": "exact-test", "model": "[1][2]", "levels": [2,2], "counts": [3,1,1,3]`, "fiber", "join all 5 points"},
		{`"op": "fiber", "model": "[12][13]", "levels": [2]`, "projection", "The projected fiber is connected"},
		{smallFiber[1 : len(smallFiber)-1], "projection", "The projected fiber is connected: 4 points"},
		{lift, "projection", "The projected fiber is connected"},
		{product, "projection", "The intersection is connected"},
		{product, "fiber", "Connected"},
		{`"op": "markov", "model": "[12][13][24][34]", "levels": [3,2,3,3]`, "permutahedron", "3 moves of degree 1"},
	} {
		path, _ := v.finished("{" + c[0] + "}")
		v.expect(v.follow(path, c[1]), http.StatusOK, "<fiber-figure", c[2])
	}
}

func TestHilbertBasesAndPermutahedraLeadOn(t *testing.T) {
	v := newSite(t)
	for _, c := range [][3]string{
		{`{"op": "hilbert", "matrix": [[1,1,-1]]}`, "graver", "3 moves"},
		{`{"op": "permutahedron", "r": 3}`, "lift", "PF basis"},
	} {
		path, _ := v.finished(c[0])
		v.expect(v.follow(path, c[1]), http.StatusOK, c[2])
	}
}

func TestALinkCarriesTheStateAndChangesNothing(t *testing.T) {
	v := newSite(t)
	path, _ := v.finished(smallFiber)
	original := v.get(path).body
	v.expect(v.get(path+"?off=2&at=6&at=4"), http.StatusOK, "these moves leave 3 components among 12 points.")
	v.expect(v.get(path+"?at=1,9"), http.StatusOK, "This fiber is empty")
	v.expect(v.get(path+"?at=<b>"), http.StatusOK, "entry 1, &#34;&lt;b&gt;&#34;", "join all 9 points")
	v.expect(v.get(path+"/figure.svg?at=1"), http.StatusBadRequest, "2 are needed")
	if v.get(path).body != original {
		t.Error("the permalink has changed")
	}
}

func TestALargeStateIsOfferedAsAJob(t *testing.T) {
	v := newSite(t)
	path, _ := v.finished(`{"op": "fiber", "matrix": [[1,1]], "margins": [3]}`)
	v.expect(v.get(path+"?at=40000"), http.StatusOK, "more than 30,000 points", "Compute it as a new result")
	if job := v.expect(v.post(path+"/figure?at=40000", ""), http.StatusOK); job.path == path {
		t.Error("no new result was made")
	}
}

func TestExportsStandAlone(t *testing.T) {
	v := newSite(t)
	path, _ := v.finished(smallFiber)
	svg := v.expect(v.get(path+"/figure.svg?off=2"), http.StatusOK, "3 components", `color="#d98200"`).body
	var root struct{ XMLName xml.Name }
	if err := xml.Unmarshal([]byte(svg), &root); err != nil || root.XMLName.Space != "http://www.w3.org/2000/svg" {
		t.Errorf("the SVG has the root %v: %v", root.XMLName, err)
	}
	tex := v.expect(v.get(path+"/figure.tex?off=2"), http.StatusOK, `\begin{tikzpicture}`, "3 components").body
	if edges := strings.Count(regexp.MustCompile(`\\path\[draw=fl1769AA.*`).FindString(tex), " -- "); edges != 6 {
		t.Errorf("TikZ has %d edges, want the 6 of move 1", edges)
	}
}
