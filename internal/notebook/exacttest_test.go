package notebook

import (
	"errors"
	"reflect"
	"testing"

	"github.com/fiberlift/fiberlift/compute"
)

// A forked permalink must ask the same question, or its seed would not give the same p-value.
func TestExactTestSurvivesItsForm(t *testing.T) {
	for _, fields := range []Fields{
		{"table": "a\\b,9,10,2\n9,0,5,1\n10,2,0,4\n2,6,1,0\n", "model": "independence", "zeros": "diagonal", "seed": "-7", "samples": "0"},
		{"table": "a,b,c,n\nx,u,k,1\ny,v,l,2\n", "model": "~ a*b + c", "statistic": "x2", "steps": "1000", "force_chain": "true", "basis_seconds": "0.5"},
		{"table": "a\\b,x,y\nx,3,5\ny,1,7\n", "model": "symmetry", "alternative": "less", "confidence": "0.9"},
		{"table": "Dose,Dead,N\n1,1,8\n2,5,8\n4,6,8\n", "trials": "N", "model": "logistic(Dead ~ 1)", "against": "logistic(Dead ~ Dose)"},
		{"table": "a,b,n\ny,u,4\nx,u,1\nx,v,2\n", "design": "1 1 1\n0 1 2"},
		{"table": "Cut,Well,n\nTotal,y,3\nTotal,x,6\nPart,y,2\nPart,x,5\n", "count": "n", "model": "independence"},
	} {
		want, err := Cell{Kind: ExactTest, Fields: fields}.Request()
		if err != nil {
			t.Fatal(err)
		}
		got, err := FromRequest(want).Request()
		got.Notes = want.Notes
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v (%v), want %+v", got, err, want)
		}
	}
}

func TestExactTestBlamesTheFieldOfTheForm(t *testing.T) {
	const table = ",a,b\nx,1,2\ny,3,4\n"
	for field, fields := range map[string]Fields{
		"table":   {"table": ",a,b\nx,0,0\ny,0,0\n", "model": "independence"},
		"model":   {"table": table},
		"zeros":   {"table": table, "model": "independence", "zeros": "diagonal"},
		"design":  {"table": table, "design": "1 1 1"},
		"against": {"table": table, "model": "independence", "against": "[Sex]"},
		"steps":   {"table": table, "model": "independence", "steps": "many"},
	} {
		_, err := Cell{Kind: ExactTest, Fields: fields}.Request()
		if input, ok := errors.AsType[*compute.InputError](err); !ok || input.Field != field {
			t.Errorf("%v does not blame %s", err, field)
		}
	}
}
