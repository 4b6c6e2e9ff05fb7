package web

import (
	"net/http"
	"testing"
)

func TestADesignMatrixShowsAsItsModel(t *testing.T) {
	v := newSite(t)
	link, _ := v.finished(`{"op": "markov", "matrix": [[1,1,1,0,0,0], [0,0,0,1,1,1], [1,0,0,1,0,0], [0,1,0,0,1,0]]}`)
	v.expect(v.get(link), http.StatusOK, "3 moves of degree 2", "[1][2] on a 2 × 3 table")
	for _, notation := range []string{"orbits", "tableaux"} {
		v.expect(v.get(link+"/moves?as="+notation), http.StatusOK, `class="tableau`)
	}
}
