package web

import (
	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/notebook"
	"github.com/fiberlift/fiberlift/web/internal/figure"
	"github.com/fiberlift/fiberlift/web/templates"
)

func init() {
	offer(cellKind{name: notebook.ExactTest, group: fibersGroup, place: 3, form: &form{templates.TestFields, previewTable}, steps: afterTest})
}

// longestRerun is the number of steps up to which a test is offered again with ten times as many.
const longestRerun = 200_000_000

// afterTest leads to a fuller test, and to the fiber if it was enumerated.
func afterTest(r *templates.Result) (steps []step) {
	if next := *r.Request; !next.CellBounds {
		next.CellBounds = true
		steps = append(steps, fixedStep("cell-bounds", "Bounds of the cells", next))
	}
	if next := *r.Request; r.Chain != nil && r.Chain.Steps <= longestRerun {
		next.Steps = 10 * r.Chain.Steps
		steps = append(steps, fixedStep("more-steps", "Ten times the steps", next))
	}
	if r.Enumeration != nil && len(r.Table.Zeros) == 0 {
		model := r.Table.Numbered()
		next := compute.Request{Op: "fiber", Model: model.String(), Levels: model.Levels, Point: compute.NewVector(r.Table.Counts...)}
		steps = append(steps, fixedStep("fiber", figure.FiberGraph, next))
	}
	return steps
}
