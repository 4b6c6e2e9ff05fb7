package notebook

import (
	"errors"
	"testing"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/property"
)

// Whatever is typed into any field of any cell is read and checked, or refused as the user's to mend.
func FuzzField(f *testing.F) {
	operations := compute.Operations()
	for i, text := range []string{"1 2\n3 4", "1/2 0.5 -3", "[12][13]", "* 3 *", "0 <= x1 + x2 <= 2", "< = >", "1 0\n\n0 1", "true"} {
		f.Add(uint(2*i), uint(i), text)
	}
	f.Fuzz(func(t *testing.T, op, field uint, text string) {
		property.BoundAllocation(t, len(text))
		cell, err := NewCell(operations[op%uint(len(operations))].Name)
		if err != nil {
			t.Fatal(err)
		}
		names := append(Takes(cell.Kind), "table", FactorField(0, "matrix"), FactorField(0, "grading"))
		name := names[field%uint(len(names))]
		cell.Fields[name] = text
		if sources := SourcesOf(name); len(sources) > 0 {
			cell.Fields["source"] = sources[0]
		}
		request, err := cell.Request()
		if err == nil {
			err = request.Validate()
		}
		if err != nil && !errors.As(err, new(*compute.InputError)) && !errors.As(err, new(*compute.LimitError)) {
			t.Errorf("%s, %s: %T: %v", cell.Kind, name, err, err)
		}
	})
}
