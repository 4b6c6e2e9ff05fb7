package notebook

import (
	"errors"
	"slices"
	"strings"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/format"
)

// ExactTest is the one operation whose form is not simply its request fields as text.
const ExactTest = "exact-test"

// testSettings are the fields of an exact test that are request fields as text.
var testSettings = []string{"statistic", "alternative", "confidence", "steps", "chains", "seed", "force_chain", "basis_seconds", "cell_bounds", "samples"}

// Table reads the table that was typed into the form of an exact test.
func (f Fields) Table() (*format.Table, error) {
	if strings.TrimSpace(f["table"]) == "" {
		return nil, invalid("table", "paste a table, or drop in a file")
	}
	var options format.TableOptions
	for name, option := range options.Fields() {
		*option = strings.TrimSpace(f[name])
	}
	table, err := format.ReadTable(f["table"], options)
	return table, inTable(err)
}

// inTable blames the table for an error that is about no other field of the form.
func inTable(err error) error {
	if input, ok := errors.AsType[*compute.InputError](err); ok && slices.Contains([]string{"", "counts", "variables"}, input.Field) {
		return inField("table", err)
	}
	return err
}

func testRequest(f Fields) (compute.Request, error) {
	table, err := f.Table()
	if err != nil {
		return compute.Request{}, err
	}
	request, err := modelRequest(table, f)
	values := requestFields(&request)
	for _, name := range testSettings {
		if err == nil && strings.TrimSpace(f[name]) != "" {
			err = inField(name, parse(f[name], values[name].Addr().Interface()))
		}
	}
	return request, inTable(err)
}

// modelRequest tests the design matrix if there is one, and else the model.
func modelRequest(table *format.Table, f Fields) (compute.Request, error) {
	switch {
	case strings.TrimSpace(f["design"]) != "":
		design, err := format.ParseMatrix(f["design"])
		if err != nil {
			return compute.Request{}, inField("design", err)
		}
		return table.DesignRequest(design)
	case strings.TrimSpace(f["model"]) == "":
		return compute.Request{}, invalid("model", "choose a preset, or write one such as [%.200s]", strings.Join(table.Variables, "]["))
	}
	return table.Request()
}

func testFields(request compute.Request) Fields {
	request.Statistic, request.Alternative = strings.ToLower(request.Statistic), strings.ToLower(request.Alternative)
	f, values := Fields{"model": request.Model}, requestFields(&request)
	if table, err := request.TestedTable(); err == nil {
		text, o := format.TableAsText(table)
		f = Fields{"table": text}
		for name, option := range o.Fields() {
			if *option != "" {
				f[name] = *option
			}
		}
	}
	if request.Design != nil {
		f["model"], f["design"] = "", write(request.Design)
	}
	for _, name := range testSettings {
		if !values[name].IsZero() {
			f[name] = write(values[name].Interface())
		}
	}
	return f
}
