package web

import (
	"bytes"
	"net/url"
	"regexp"
	"testing"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/web/templates"
)

// Whatever the query of a permalink says, its figure is drawn, with coordinates that are numbers.
func FuzzFigureQuery(f *testing.F) {
	var results []*compute.Result
	for i, text := range []string{
		`{"op":"fiber","matrix":[[1,1,1,1],[0,1,2,3]],"margins":[4,6]}`,
		`{"op":"fiber","matrix":[[1,1,1,1],[0,0,1,2]],"margins":[4,3],"map":[[1,0,0,0],[0,1,0,0]]}`,
		`{"op":"fiber","model":"[1][2]","levels":[3],"margins":[1,1,2,1,1,2]}`,
		`{"op":"permutahedron","r":3}`,
	} {
		request, _ := compute.ParseRequest([]byte(text))
		result, err := compute.Run(f.Context(), request, compute.Options{})
		if err != nil {
			f.Fatal(err)
		}
		results = append(results, result)
		f.Add(uint(i), "off=1-2,3&path=1,2&view=0,0,2&turn=1,1")
		f.Add(uint(i), "at=3,4&axes=1,2&slice=1&show=graph&bounds=0,1,0,1,0,2&disconnect=1")
	}
	noNumber := regexp.MustCompile(`\s(c?[xy][12]?|r|d|points|transform|viewBox|width|height)="[^"]*(NaN|Inf)`)
	f.Fuzz(func(t *testing.T, which uint, text string) {
		query, _ := url.ParseQuery(text)
		view, err := figureView(t.Context(), &templates.Result{Result: results[which%uint(len(results))]}, query)
		var page bytes.Buffer
		if err == nil {
			err = templates.Figure(view).Render(t.Context(), &page)
		}
		if found := noNumber.Find(page.Bytes()); err != nil || found != nil {
			t.Errorf("%v %s", err, found)
		}
	})
}
