package format

import (
	"cmp"
	"slices"
	"strings"
	"testing"
)

// stages has observations of a tumour's stage, in which N is a variable.
const stages = "T,N,Died\n1,0,no\n1,1,no\n2,0,yes\n2,2,yes\n1,0,no\n2,1,no\n"

// pairs has a column that names the unordered pair of the two others.
const pairs = "From,To,Pair,Freq\na,a,1,9\na,b,2,4\nb,a,2,6\nb,b,3,8\n"

// Each file is refused, and each choice then gives the table that it promises.
func TestFilesThatCanBeReadInTwoWays(t *testing.T) {
	for name, c := range map[string]struct {
		text, model string
		readings    []string
	}{
		"a variable named N": {stages, "[T][Died]", []string{"T(1|2) Died(no|yes): 3 0 1 2", "T(1|2) Died(no|yes): 1 0 1 2"}},
		"events of N": {"Arm,Deaths,N\na,3,10\nb,5,9\n", "", []string{
			"Arm(a|b) Deaths(yes|no): 3 7 5 4", "Arm(a|b) Deaths(3|5): 10 0 0 9"}},
		"events of a total": {",Ill,Total\na,3,10\nb,5,9\nTotal,8,19\n", "", []string{
			"1(a|b) Ill(yes|no): 3 7 5 4", "1(a|b) 2(Ill|Total): 3 10 5 9"}},
		"deaths and patients": {"Ward,Patients,Deaths\na,10,3\nb,9,5\n", "", []string{
			"Ward(a|b) Deaths(yes|no): 3 7 5 4", "Ward(a|b) 2(Patients|Deaths): 10 3 9 5"}},
		"coded groups": {"sex,drug,better,n\n0,0,1,4\n0,1,3,5\n1,0,1,6\n1,1,2,7\n", "[drug][better]", []string{
			"drug(0|1) better(yes|no): 2 8 5 7", "", "drug(0|1) better(1|2|3): 10 0 0 0 7 5"}},
		"sizes in a row": {",a,b\nCases,3,5\nTotal,10,9\n", "", []string{
			"1(Cases|not Cases) 2(a|b): 3 5 7 4", "1(Cases|Total) 2(a|b): 3 5 10 9"}},
		"no row labels": {"Well,Ill\n8,2\n4,7\n", "", []string{"1(1|2) 2(Well|Ill): 8 2 4 7", "Well(4|8) Ill(2|7): 0 1 1 0"}},
		"perhaps no row labels": {"A,B,C\n8,2,1\n4,7,3\n", "", []string{
			"1(1|2) 2(A|B|C): 8 2 1 4 7 3", "A(8|4) 2(B|C): 2 1 7 3", "A(4|8) B(2|7) C(1|3): 0 0 0 1 1 0 0 0"}},
		"no column labels": {"low,3,1\nmid,2,5\nhigh,4,4\n", "", []string{"1(low|mid|high) 2(1|2): 3 1 2 5 4 4", "low(mid|high) 2(3|1): 2 5 4 4"}},
		"numbered columns": {"0,1,2\n8,2,1\n4,7,3\n", "", []string{"1(1|2) 2(0|1|2): 8 2 1 4 7 3", "1(1|2|3) 2(1|2|3): 0 1 2 8 2 1 4 7 3"}},
		"no header":        {"low,yes,3\nlow,no,1\nhigh,yes,2\nhigh,no,5\n", "", []string{"1(low|high) 2(yes|no): 3 1 2 5", ""}},
		"a column that follows": {pairs, "", []string{
			"From(a|b) To(a|b) Pair(1|2|3): 9 0 0 0 4 0 0 6 0 0 0 8 zeros [[2] [3] [4] [6] [7] [9] [10] [11]]",
			"From(a|b) To(a|b) Pair(1|2|3): 9 0 0 0 4 0 0 6 0 0 0 8"}},
		"two counts":    {"a,b,n,Freq\nx,u,9,1\ny,v,8,2\n", "[a][b]", []string{"a(x|y) b(u|v): 9 0 0 8", "a(x|y) b(u|v): 1 0 0 2"}},
		"a blank count": {",a,b\nx,1,\ny,2,3\n", "", []string{"1(x|y) 2(a|b): 1 0 2 3", "1(x|y) 2(a|b): 1 0 2 3 zeros [[2]]"}},
	} {
		options := TableOptions{Model: cmp.Or(c.model, "independence")}
		request, err := tableRequest(c.text, options)
		choices := Choices(err)
		if len(choices) != len(c.readings) {
			t.Errorf("%s: got %s, %v, with the choices %v", name, tableSummary(request), err, choices)
			continue
		}
		for k, choice := range choices {
			chosen := options
			for _, setting := range choice.Settings {
				*chosen.Fields()[setting.Option] = setting.Value
			}
			request, err := tableRequest(c.text, chosen)
			if got := tableSummary(request); c.readings[k] != "" && got != c.readings[k] {
				t.Errorf("%s, %v:\n got %s, %v\nwant %s", name, choice, got, err, c.readings[k])
			}
		}
	}
}

func TestFilesThatOnlySeemAmbiguous(t *testing.T) {
	for name, c := range map[string]struct{ text, model, want string }{
		"the model names N":     {stages, "[N][Died]", "N(0|1|2) Died(no|yes): 2 1 2 0 0 1"},
		"N has words":           {"N,Died\nN0,no\nN1,yes\nN0,no\n", "", "N(N0|N1) Died(no|yes): 2 0 0 1"},
		"N is the total":        {"Dose,yes,no,N\nlow,3,1,4\nhigh,2,5,7\n", "", "Dose(low|high) 2(yes|no): 3 1 2 5"},
		"coded cells":           {"Dose,Cured,n\n1,0,3\n1,1,4\n2,0,2\n2,1,5\n", "", "Dose(1|2) Cured(0|1): 3 4 2 5"},
		"treated is a level":    {",Control,Treated\nx,1,4\ny,2,5\n", "", "1(x|y) 2(Control|Treated): 1 4 2 5"},
		"labels on the right":   {"yes,no,maybe,Dose\n3,1,0,low\n2,5,4,high\n", "", "Dose(low|high) 2(yes|no|maybe): 3 1 0 2 5 4"},
		"labels, then a remark": {"yes,no,Dose,Remark\n3,1,low,few\n２,5,high,few\n", "", "Dose(low|high) 2(yes|no): 3 1 2 5"},
		"a sum below a margin":  {",a,b\nx,1,2\ny,2,1\nAll,3,3\nTotal,6,6\n", "", "1(x|y) 2(a|b): 1 2 2 1"},
		"both is a level":       {"a,b,Freq\nx,u,1\nx,v,2\nx,both,3\ny,u,4\n", "", "a(x|y) b(u|v|both): 1 2 3 4 0 0"},
		"years and a remark":    {"Born,yes,no,Remark\n1990,3,1,few\n2004,2,5,more\n", "", "Born(1990|2004) 2(yes|no): 3 1 2 5"},
		"the pair left out":     {pairs, "[From][To]", "From(a|b) To(a|b): 9 4 6 8"},
		"the pair in a facet":   {pairs, "[From To Pair]", "From(a|b) To(a|b) Pair(1|2|3): 9 0 0 0 4 0 0 6 0 0 0 8"},
	} {
		request, err := tableRequest(c.text, TableOptions{Model: cmp.Or(c.model, "independence")})
		if got := tableSummary(request); got != c.want {
			t.Errorf("%s:\n got %s, %v\nwant %s", name, got, err, c.want)
		}
	}
}

func TestZerosMatchANumberHoweverItIsWritten(t *testing.T) {
	for _, c := range [][2]string{{"1.0", "1"}, {"1", "1.0"}} {
		text := strings.ReplaceAll("a,b,Freq\n@,x,0\n@,y,2\n2,x,3\n2,y,4\n", "@", c[0])
		request, err := tableRequest(text, TableOptions{Model: "independence", Zeros: "a=" + c[1] + ", b=x"})
		if err != nil || len(request.Zeros) != 1 || !slices.Equal(request.Zeros[0], []int{1}) {
			t.Errorf("%v: %v, %v", c, request.Zeros, err)
		}
	}
}
