package web

import (
	"errors"
	"strings"

	"github.com/a-h/templ"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/format"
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
	if r.Enumeration != nil && !r.Enumeration.Summed && len(r.Table.Zeros) == 0 && len(r.Table.Facets) > 0 {
		model := r.Table.Numbered()
		next := compute.Request{Op: "fiber", Model: model.String(), Levels: model.Levels, Point: compute.NewVector(r.Table.Counts...)}
		steps = append(steps, fixedStep("fiber", figure.FiberGraph, next))
	}
	return steps
}

// previewTable shows the table that would be tested or, until there is a model that fits it, its variables.
func previewTable(c notebook.Cell) templ.Component {
	if !c.Reads("table") || strings.TrimSpace(c.Fields["table"]) == "" {
		return templ.NopComponent
	}
	view := templates.ReadTable{CellID: c.ID}
	err := readForPreview(c, &view)
	view.Problem, view.Choices = describeError(c.Kind, err), format.Choices(err)
	if input, ok := errors.AsType[*compute.InputError](err); ok && view.Choices != nil {
		view.Problem = capitalized(input.Message) + "."
	}
	return templates.TablePreview(view)
}

// readForPreview fills in the view as far as the cell can be read.
func readForPreview(c notebook.Cell, view *templates.ReadTable) error {
	table, err := c.Fields.Table()
	if err != nil {
		return err
	}
	view.Description, view.Notices = table.Describe(), table.Notices
	view.HasDesign = strings.TrimSpace(c.Fields["design"]) != ""
	for v, name := range table.Variables {
		view.Variables = append(view.Variables, compute.Variable{Name: name, Labels: table.Levels(v)})
	}
	request, err := c.Request()
	if err != nil {
		return err
	}
	view.Notices = request.Notes
	view.Tested, err = request.TestedTable()
	return err
}
