package web

import "github.com/fiberlift/fiberlift/web/templates"

func init() {
	offer(cellKind{
		name: "semigroup", group: geometryGroup, place: 1,
		hints: map[string]string{"margins": "A vector: does it lie in the semigroup?"},
		steps: func(r *templates.Result) []step { return []step{stepTo(sameSource("markov", r.Request))} },
	})
}
