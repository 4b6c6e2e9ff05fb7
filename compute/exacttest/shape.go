package exacttest

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/formula"
)

// shape makes the table what a model needs. With a design matrix its cells must stay where they are.
func (t *namedTable) shape(s *formula.Spec, fixed bool) error {
	if s == nil || s.Kind == formula.Hierarchical {
		return nil
	}
	if s.Kind == formula.Logistic {
		if response := t.Variables[s.Regression.Response]; len(response.Labels) != 2 {
			return fault.Input("model", "the response %.40s has %d levels, but a logistic regression needs two", response.Name, len(response.Labels))
		}
		if s == t.model {
			t.Table = t.WithoutEmptyGroups(s.Regression.Response)
		}
		return nil
	}
	if len(t.Variables) > len(s.Variables) {
		return fault.Input("model", "%s is about two variables, but the other model is about %d", s.Kind, len(t.Variables))
	}
	if s.Kind == formula.LinearByLinear {
		t.noteScores()
		return nil
	}
	before := t.Variables
	if err := t.square(s.Kind == formula.HardyWeinberg); err != nil {
		return err
	}
	if fixed && !reflect.DeepEqual(before, t.Variables) {
		return fault.Input("model", "beside a design matrix, %s needs the same labels in the same order in both variables", s.Kind)
	}
	return nil
}

func (t *namedTable) noteScores() {
	for _, v := range t.Variables {
		if v.Scores() == nil {
			t.notices = append(t.notices, fmt.Sprintf("The scores of %.40s are 1, 2, … in the order %.300s.", v.Name, strings.Join(v.Labels, ", ")))
		}
	}
}

// maxSquareLevels is the side of the largest square table.
const maxSquareLevels = 100

// square gives both variables the same levels, and for genotypes makes their order irrelevant.
func (t *namedTable) square(genotypes bool) error {
	if len(t.Variables) == 1 {
		alleles, err := t.Genotypes(maxSquareLevels)
		if err != nil {
			return err
		}
		t.Table, _ = alleles.Folded()
		return nil
	}
	if side := max(len(t.Variables[0].Labels), len(t.Variables[1].Labels)); side > maxSquareLevels {
		return tooManyCells(side * side)
	}
	square, byPosition, err := t.Square()
	if err != nil {
		return err
	}
	rows, columns := square.Variables[0], square.Variables[1]
	if byPosition {
		t.notices = append(t.notices, fmt.Sprintf("%.40s and %.40s share no label, so their levels are paired in order: %.40s with %.40s, and so on.",
			rows.Name, columns.Name, rows.Labels[0], columns.Labels[0]))
	} else if len(square.Counts) > len(t.Counts) {
		t.notices = append(t.notices, fmt.Sprintf("Some labels occur in only one of %.40s and %.40s, and have the count 0 in the other. "+
			"The levels are %.300s.", rows.Name, columns.Name, strings.Join(rows.Labels, ", ")))
	}
	t.Table = square
	if !genotypes {
		return nil
	}
	folded, added := square.Folded()
	t.Table = folded
	if added {
		t.notices = append(t.notices, "A genotype is an unordered pair, so the counts above the diagonal are added to those below it.")
	}
	return nil
}
