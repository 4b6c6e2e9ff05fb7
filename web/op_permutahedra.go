package web

import (
	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/web/templates"
)

func init() {
	offer(cellKind{name: "permutahedron", group: geometryGroup, place: 3, front: []string{"r"}, steps: afterPermutahedron})
}

// maxLiftedR is the largest r at which listing every lift of a permutahedron's moves is quick.
const maxLiftedR = 5

// afterPermutahedron leads to the lifting whose PF basis the moves are.
func afterPermutahedron(r *templates.Result) []step {
	if r.Request.R > maxLiftedR {
		return nil
	}
	return []step{stepTo(compute.Request{Op: "lift", Model: "[12][13]", Levels: []int{2, 2, r.Request.R}, Separator: []int{2, 3}})}
}
