package format

import (
	"io"
	"reflect"
	"strings"
	"testing"

	"github.com/fiberlift/fiberlift/compute"
)

func TestOurOwnCSVReadsBack(t *testing.T) {
	test := &compute.ExactTest{Samples: [][]int64{{2, 1, 3, 4, 5, 6, 7, 8}}, Table: compute.TestedTable{
		Variables: []compute.Variable{{Name: "@test", Labels: []string{"+", "-"}}, {Name: "grade", Labels: []string{"++", "=1+1", "'+", "-/+"}}},
		Counts:    []int64{1, 2, 3, 4, 5, 6, 7, 8}, Fitted: make([]float64, 8), Residuals: make([]float64, 8),
	}}
	for name, write := range map[string]func(io.Writer) error{
		"cells":   func(w io.Writer) error { return WriteTestedCells(w, &test.Table) },
		"samples": func(w io.Writer) error { return WriteSampledTables(w, test) },
		"the text of a fork": func(w io.Writer) error {
			text, _ := TableAsText(&test.Table)
			_, err := io.WriteString(w, text)
			return err
		},
	} {
		var file strings.Builder
		if err := write(&file); err != nil {
			t.Fatal(err)
		}
		request, err := tableRequest(file.String(), TableOptions{Model: "independence"})
		if err != nil || !reflect.DeepEqual(request.Variables, test.Table.Variables) || !request.Counts.Equal(compute.NewVector(test.Table.Counts...)) {
			t.Errorf("%s: %v, %v and %v from\n%s", name, request.Variables, request.Counts, err, &file)
		}
	}
}
