package web

import (
	"net/http"
	"strings"
	"testing"
)

func TestAPageNamesTheRouteThatWasTaken(t *testing.T) {
	v := newSite(t)
	link, report := v.finished(`{"op": "markov", "model": "[12][13][23]", "levels": [3, 3, 8]}`)
	page := v.expect(v.get(link), http.StatusOK, "by slices").body
	if report.Result.Plan.Route != "slices" || strings.Contains(page, "glued in codimension") {
		t.Errorf("the route is %s, but the page speaks of gluing", report.Result.Plan.Route)
	}
}
