package web

import (
	"context"
	"errors"
	"io"
	"net/http"
	"strings"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/format"
	"github.com/fiberlift/fiberlift/internal/notebook"
	"github.com/fiberlift/fiberlift/store"
	"github.com/fiberlift/fiberlift/web/templates"
)

func init() {
	addForm("exact-test", form{Fields: templates.TestFields, Preview: previewTable})
	addPanel(func(_ context.Context, _ *Server, r *templates.Result) (templ.Component, error) {
		if r.ExactTest == nil {
			return nil, nil
		}
		return templates.TestResult(r.ID, r.ExactTest), nil
	})
	addSteps(testSteps)
	addRoutes(func(s *Server, g *echo.Group) {
		g.POST("/uploads/table", uploadTable)
		g.GET("/r/:id/cells.csv", s.downloadTest("cells", func(w io.Writer, t *compute.ExactTest) error {
			return format.WriteTestedCells(w, &t.Table)
		}))
		g.GET("/r/:id/samples.csv", s.downloadTest("samples", format.WriteSampledTables))
	})
}

// uploadTable answers with the text of a file or workbook. What had to be assumed stands above it, as comments.
func uploadTable(c echo.Context) error {
	data, err := format.ReadAll(c.Request().Body)
	if err != nil {
		return err
	}
	text, notices, err := format.TableText(data, "", "")
	if err != nil {
		return err
	}
	for _, notice := range notices {
		text = "# " + strings.NewReplacer(`"`, "", ",", "", ";", "").Replace(notice) + "\n" + text
	}
	return c.String(http.StatusOK, text)
}

func (s *Server) downloadTest(name string, write func(io.Writer, *compute.ExactTest) error) echo.HandlerFunc {
	return func(c echo.Context) error {
		result, err := s.wholeResult(c.Request().Context(), c.Param("id"))
		if err != nil {
			return err
		} else if result.ExactTest == nil {
			return echo.ErrNotFound
		}
		attach(c, "exact-test "+name, "csv", "text/csv; charset=utf-8")
		// Without the mark, Excel reads the labels in the local code page.
		if _, err := io.WriteString(c.Response(), "\ufeff"); err != nil {
			return err
		}
		return write(c.Response(), result.ExactTest)
	}
}

// previewTable shows the table that would be tested or, until there is a model that fits it, its variables.
func previewTable(c notebook.Cell) templ.Component {
	if !c.Reads("table") || strings.TrimSpace(c.Fields["table"]) == "" {
		return templ.NopComponent
	}
	table, err := c.Fields.Table()
	if err != nil {
		return templates.TablePreview(templates.ReadTable{Problem: tableProblem(c, err)})
	}
	view := templates.ReadTable{Description: table.Describe(), Notices: table.Notices}
	request, err := c.Request()
	if err == nil {
		view.Notices = request.Notes
		view.Tested, err = request.TestedTable()
	}
	if err != nil {
		view.Problem = tableProblem(c, err)
		for v, name := range table.Variables {
			view.Variables = append(view.Variables, compute.Variable{Name: name, Labels: table.Levels(v)})
		}
	}
	return templates.TablePreview(view)
}

func tableProblem(c notebook.Cell, err error) string {
	if input, ok := errors.AsType[*compute.InputError](err); ok {
		return describeFailure(c.Kind, store.Failure{Message: input.Message, Field: input.Field})
	}
	return capitalized(err.Error())
}

// longestRerun is the number of steps up to which a test is offered again with ten times as many.
const longestRerun = 200_000_000

func testSteps(r *templates.Result) (steps []step) {
	offer := func(name, label string, next compute.Request) {
		steps = append(steps, step{name, label, func(context.Context, *Server) (compute.Request, error) { return next, nil }})
	}
	asked := *r.Request
	if t := r.ExactTest; t != nil {
		if next := asked; !asked.CellBounds {
			next.CellBounds = true
			offer("cell-bounds", "Bounds of the cells", next)
		}
		if next := asked; t.Chain != nil && t.Chain.Steps <= longestRerun {
			next.Steps = 10 * t.Chain.Steps
			offer("more-steps", "Ten times the steps", next)
		}
	} else if asked.Op == "fiber" && asked.Model != "" && r.Size > 1 {
		next := compute.Request{Op: "exact-test", Model: asked.Model, Levels: asked.Levels}
		if next.Counts = r.Fiber.Table; next.Validate() == nil {
			offer("exact-test", "Exact test", next)
		}
	}
	return steps
}
