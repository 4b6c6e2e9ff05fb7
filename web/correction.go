package web

import (
	"strings"

	"github.com/a-h/templ"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/web/templates"
)

// corrections lists the kinds of result that a version of the engine got wrong and a later one has corrected.
var corrections = []struct {
	engine  string
	applies func(*compute.Result) bool
	what    string
}{
	{
		engine:  "1",
		applies: func(r *compute.Result) bool { return r.ExactTest != nil && r.Chain != nil },
		what: "Engine 1 could miss that a chain had not moved through the whole fiber, so this p-value and its standard error " +
			"may be wrong.",
	},
}

// correction says what may be wrong with a result of an earlier engine, or is empty.
func correction(r *compute.Result) string {
	var found []string
	for _, c := range corrections {
		if r.Engine == c.engine && r.Engine != compute.EngineVersion && c.applies(r) {
			found = append(found, c.what)
		}
	}
	return strings.Join(found, " ")
}

func correctionNotice(r *templates.Result) templ.Component {
	return templates.Correction(r.ID, correction(r.Result))
}
