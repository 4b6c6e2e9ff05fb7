package format

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/property"
	"github.com/fiberlift/fiberlift/internal/xlsx"
	"github.com/fiberlift/fiberlift/internal/xlsx/xlsxtest"
)

func tableRequest(text string, o TableOptions) (compute.Request, error) {
	table, err := ReadTable(text, o)
	if err != nil {
		return compute.Request{}, err
	}
	return table.Request()
}

// tableSummary writes a request as "Dose(low high) Cured(yes no): 3 1 2 5".
func tableSummary(r compute.Request) string {
	var words []string
	for _, v := range r.Variables {
		words = append(words, fmt.Sprintf("%s(%s)", v.Name, strings.Join(v.Labels, "|")))
	}
	summary := strings.Join(words, " ") + ": " + strings.NewReplacer("(", "", ")", "", ",", "").Replace(r.Counts.String())
	if len(r.Zeros) > 0 {
		summary += fmt.Sprint(" zeros ", r.Zeros)
	}
	return summary
}

const (
	doseCounts = "Dose,Cured,Freq\nlow,yes,3\nlow,no,1\nhigh,yes,2\nhigh,no,5\n"
	dose       = "Dose(low|high) Cured(yes|no): 3 1 2 5"
	doseGrid   = "1(low|high) 2(yes|no): 3 1 2 5"
	wards      = "Ward(east|far west) Dose(low|high) Cured(yes|no): 3 1 2 5 0 4 7 6"
)

var tableCases = map[string]struct {
	text, want string
	options    TableOptions
	// notice is part of one of the notices.
	notice string
}{
	"counts":                {text: doseCounts, want: dose},
	"write.csv":             {text: "\"\",\"Dose\",\"Cured\",\"Freq\"\n\"1\",\"low\",\"yes\",3\n\"2\",\"low\",\"no\",1\n\"3\",\"high\",\"yes\",2\n\"4\",\"high\",\"no\",5\n", want: dose, notice: "Column 1"},
	"write.table":           {text: "\"Dose\" \"Cured\" \"Freq\"\n\"1\" \"low\" \"yes\" 3\n\"2\" \"low\" \"no\" 1\n\"3\" \"high\" \"yes\" 2\n\"4\" \"high\" \"no\" 5\n", want: dose},
	"printed frame":         {text: "  Dose Cured Freq\n1  low   yes    3\n2  low    no    1\n3 high   yes    2\n4 high    no    5\n", want: dose},
	"count first":           {text: "N\tCured\tDose\r3.0\tyes\tlow\r1.0\tno\tlow\r2.0\tyes\thigh\r5.0\tno\thigh", want: dose, options: TableOptions{Model: "[dose][cured]"}},
	"decimal commas":        {text: "sep=;\nDose;Cured;COUNT\nlow;yes;3,0\nlow;no;1,0\nhigh;yes;2E+00\nhigh;no;５\n", want: dose},
	"spaces and quotes":     {text: "\"Dose\" , \"Cured\" , \"Freq\"\n low , \"yes\" , 3\nlow,no,1\nhigh,yes,2\nhigh,no,5\n", want: dose},
	"title and notes":       {text: "A trial, 1950\n\n# Exported: today\n" + strings.Replace(doseCounts, "high,yes", ",,\nhigh,yes", 1) + "\nSource: the ward\n", want: dose, notice: "Source: the ward"},
	"title with commas":     {text: "Trial of dose, cure, and more\n\n" + doseCounts, want: dose, notice: "Line 1"},
	"group names":           {text: "Details,,Values\n" + doseCounts, want: dose},
	"units":                 {text: strings.Replace(doseCounts, "\n", "\n,,persons\n", 1), want: dose, notice: "persons"},
	"markdown":              {text: "```\n| Dose | yes | no |\n|---|--:|--:|\n| low | 3 | 1 |\n| high | 2 | 5 |\n```\n", want: "Dose(low|high) 2(yes|no): 3 1 2 5"},
	"letter case":           {text: "Dose,Cured,Freq\nlow,yes,1\nLow,yes,2\nlow,no,1\nhigh,YES,2\nhigh,No.,5\n", want: dose, notice: "low = Low"},
	"genotypes":             {text: "G,Ill,n\nAA,y,1\nAa,y,2\naa,y,3\nAA,x,4\n", want: "G(AA|Aa|aa) Ill(y|x): 1 4 2 0 3 0", notice: "kept apart"},
	"absent cells":          {text: "a,b,n\n10,x,1\n9.0,y,2\n9,x,4\n", want: "a(9.0|10) b(x|y): 4 2 1 0", notice: "3 of the 4 cells"},
	"chosen count":          {text: strings.Replace(doseCounts, "Freq", "Patients", 1), want: dose, options: TableOptions{Count: "patients"}},
	"left side":             {text: strings.Replace(doseCounts, "Freq", "Patients", 1), want: dose, options: TableOptions{Model: "patients ~ Dose + Cured"}, notice: "holds the counts"},
	"left side chooses":     {text: "a,b,n,Freq\nx,u,9,1\ny,v,9,2\n", want: "a(x|y) b(u|v): 1 0 0 2", options: TableOptions{Model: "Freq ~ a + b"}},
	"a remark of two lines": {text: "a,b,Remark\nx,u,\"so, and\nso\"\ny,v,\nx,u,\n", want: "a(x|y) b(u|v): 2 0 0 1", options: TableOptions{Model: "[a][b]"}},
	"total row":             {text: doseCounts + "Total,,11\n", want: dose, notice: "line 6"},
	"addmargins":            {text: doseCounts + "Sum,yes,5\nSum,no,6\nlow,Sum,4\nhigh,Sum,7\nSum,Sum,11\n", want: dose, notice: `"Sum"`},
	"total as a level":      {text: "Cut,Well,n\nTotal,y,3\nTotal,x,1\nPartial,y,2\nPartial,x,5\n", want: "Cut(Total|Partial) Well(y|x): 3 1 2 5", notice: "kept as a level"},
	"thousands":             {text: ",a,b\nx,\"1,234\",7\ny,2 000,\"1,000,000\"\n", want: "1(x|y) 2(a|b): 1234 7 2000 1000000", notice: "read as 1234"},
	"three decimals":        {text: ",yes,no\nlow,3.000,1.000\nhigh,2.000,5.000\n", want: doseGrid, notice: "read as 3"},
	"summed over":           {text: "Ward," + strings.ReplaceAll(strings.TrimSpace(doseCounts), "\n", "\neast,"), want: dose, options: TableOptions{Model: "~ Dose + Cured"}, notice: "leaves out Ward"},
	"awkward names":         {text: "\"Pay [£, net]\",Age group,n\nlow,old,1\nhigh,young,2\n", want: "Pay [£, net](low|high) Age group(old|young): 1 0 0 2"},

	"observations":       {text: "Dose,Cured\nlow,yes\nlow,no\nlow,yes\nhigh,no\n", want: "Dose(low|high) Cured(yes|no): 2 1 0 1", notice: "one observation"},
	"named observations": {text: ",cyl,am\nFord,8,0\nFiat,4,1\nKia,4,1\n", want: "cyl(4|8) am(0|1): 0 2 1 0", options: TableOptions{Model: "[cyl][am]"}},
	"numbers are labels": {text: "Sex,Kids\nf,2\nm,2\nf,0\nf,2\nTotal,6\n", want: "Sex(f|m) Kids(0|2): 1 2 0 1", notice: "Line 6 is a total"},
	"an id column":       {text: "id,a,b\n7,x,u\n9,y,v\n3,x,u\n", want: "a(x|y) b(u|v): 2 0 0 1", notice: "Column 1"},
	"names as levels":    {text: "ill,old\nill,no\nno,old\nill,old\n", want: "ill(ill|no) old(no|old): 1 1 0 1", notice: "taken as the header"},
	"omit missing":       {text: "a,b\nx,u\nNA,v\ny,\ny,v\nx,u\n", want: "a(x|y) b(u|v): 2 0 0 1", options: TableOptions{Missing: OmitMissing}, notice: "2 lines in all"},
	"keep missing":       {text: "a,b\nx,u\nNA,v\n,v\nx,u\n", want: "a(x|NA) b(u|v): 2 0 0 2", options: TableOptions{Missing: KeepMissing}},
	"missing elsewhere":  {text: "a,b,c\nx,u,NA\ny,v,k\nx,u,k\n", want: "a(x|y) b(u|v): 2 0 0 1", options: TableOptions{Model: "[a][b]"}},

	"grid":                {text: ",yes,no\nlow,3,1\nhigh,2,5\n", want: doseGrid},
	"grid, no corner":     {text: "yes\tno\nlow\t3\t1\nhigh\t2\t5\n", want: doseGrid},
	"grid, labels last":   {text: "yes,no,\n3,1,low\n2,5,high\n", want: doseGrid},
	"grid, corner last":   {text: "yes,no,Dose\\Cured\n3,1,low\n2,5,high\n", want: dose},
	"grid, number labels": {text: "Dose,yes,no\n10,3,1\n20,2,5\n", want: "Dose(10|20) 2(yes|no): 3 1 2 5", notice: "not as counts"},
	"no size line":        {text: "2 2\n3 1\n2 5\n", want: "1(1|2|3) 2(1|2): 2 2 3 1 2 5", options: TableOptions{Layout: Grid}},
	"grid, both names":    {text: "Dose\\Cured;yes;no\nlow;3;1\nhigh;2;5\n", want: dose},
	"grid, name above":    {text: "Trial,,\n,Cured,\nDose,yes,no\nlow,3,1\nhigh,2,5\n", want: dose},
	"grid of Y and N":     {text: "Dose,Y,N\nlow,3,1\nhigh,2,5\n", want: "Dose(low|high) 2(Y|N): 3 1 2 5"},
	"grid, numbered":      {text: ",2,1\n2,3,1\n1,2,5\n", want: "1(2|1) 2(2|1): 3 1 2 5"},
	"grid with totals":    {text: ",yes,no,Total\nlow,3,1,4\nhigh,2,5,7\nGrand Total,5,6,\n", want: doseGrid, notice: "Grand Total"},
	"unlabelled totals":   {text: ",yes,no,All\nlow,3,1,4\nhigh,2,5,7\n,5,6,11\n", want: doseGrid},
	"foreign totals":      {text: ",yes,no,Yhteensä\nlow,3,1,4\nhigh,2,5,7\nYhteensä,5,6,11\n", want: doseGrid},
	"a sum by chance":     {text: ",a,b\nx,1,2\ny,2,1\nz,3,3\n", want: "1(x|y|z) 2(a|b): 1 2 2 1 3 3", notice: "It is kept"},
	"bare numbers":        {text: "3 1\n2 5\n", want: "1(1|2) 2(1|2): 3 1 2 5", notice: "no header"},
	"printed table":       {text: "      Cured\nDose   yes no\n  low    3  1\n  high   2  5\n", want: dose},
	"labels with spaces": {
		text: "        Very glad Not glad\n< 15k           3        1\n> 40k           2        5\n",
		want: "1(< 15k|> 40k) 2(Very glad|Not glad): 3 1 2 5",
	},
	"blank is zero":  {text: ",yes,no\nlow,3,\nhigh,2,5\n", want: "1(low|high) 2(yes|no): 3 0 2 5", options: TableOptions{Missing: OmitMissing}, notice: "counts as 0"},
	"dashes":         {text: ",a,b,c\na,-,1,2\nb,3,–,4\nc,5,6,\n", want: "1(a|b|c) 2(a|b|c): 0 1 2 3 0 4 5 6 0 zeros [[1] [5] [9]]", options: TableOptions{Zeros: "missing"}},
	"omit diagonal":  {text: ",b,a\na,1,8\nb,9,2\n", want: "1(a|b) 2(b|a): 1 0 0 2 zeros [[2] [3]]", options: TableOptions{Zeros: "omit diagonal"}, notice: "17 of the"},
	"zeros by level": {text: "a,b,n\nx,u,1\ny,v,2\ny,w,1\n", want: "a(x|y) b(u|v|w): 1 0 0 0 2 1 zeros [[2] [4]]", options: TableOptions{Zeros: "B=v, a=X; y, u"}},

	"flat table": {want: wards, text: `
              Cured yes no
Ward     Dose             
east     low          3  1
         high         2  5
far west low          0  4
         high         7  6
`},
	"write.ftable": {want: wards, text: `           "Dose"  "low"      "high"     
           "Cured" "yes" "no"  "yes" "no"
"Ward"                                   
"east"                 3    1      2    5
"far west"             0    4      7    6
`},
	"flat table in a sheet": {want: wards, text: "Trial\n,,Cured,yes,no\nWard,Dose,,,\neast,low,,3,1\n,high,,2,5\nfar west,low,,0,4\n,high,,7,6\nTotal,,,12,16\n"},
	"flat table, compact":   {want: wards, text: "Ward,Dose,Cured,yes,no\neast,low,,3,1\n,high,,2,5\nfar west,low,,0,4\n,high,,7,6\n"},
	"pandas":                {want: wards, text: ",Cured,yes,no\nWard,Dose,,\neast,low,3,1\neast,high,2,5\nfar west,low,0,4\nfar west,high,7,6\n"},
	"pivot table":           {want: strings.Replace(wards, "Cured", "3", 1), text: "Ward,Dose,yes,no\neast,low,3,1\n,high,2,5\nfar west,low,0,4\n,high,7,6\n"},
	"two header rows":       {want: strings.NewReplacer("Dose", "2", "Cured", "3").Replace(wards), text: ",low,,high,\nWard,yes,no,yes,no\neast,3,1,2,5\nfar west,0,4,7,6\n"},
}

func TestReadTable(t *testing.T) {
	for name, c := range tableCases {
		c.options.Model = cmp.Or(c.options.Model, "independence")
		request, err := tableRequest(c.text, c.options)
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		if got := tableSummary(request); got != c.want || !strings.Contains(strings.Join(request.Notes, "\n"), c.notice) {
			t.Errorf("%s:\n got %s %q\nwant %s %q", name, got, request.Notes, c.want, c.notice)
		}
		tested, _ := request.TestedTable()
		again, err := tableRequest(TableAsText(tested))
		again.Notes = request.Notes
		if err != nil || !reflect.DeepEqual(again, request) {
			t.Errorf("%s: written and read again, it is %s (%v)", name, tableSummary(again), err)
		}
	}
}

func TestReadTableNamesTheFault(t *testing.T) {
	withCount := func(count string) string { return strings.Replace(doseCounts, ",2\n", ","+count+"\n", 1) }
	coded := ",cyl,am\n"
	for i := range 12 {
		coded += fmt.Sprintf("car %d,%d,%d\n", i, 4+2*(i%3), i%2)
	}
	for _, c := range []struct {
		text, want string
		options    TableOptions
	}{
		{text: " \n", want: "empty"},
		{text: "one\ntwo\n", want: "two columns or more"},
		{text: "a,b,Freq\n", want: "no row below"},
		{text: withCount("-2"), want: "line 4: the count of (high, yes) is -2, which is negative"},
		{text: withCount("2.5"), want: "line 4: the count of (high, yes) is 2.5, which is fractional"},
		{text: withCount("2.125"), want: "either fractional or has a mark for thousands"},
		{text: withCount("1.000"), want: "either fractional"},
		{text: withCount("about 2"), want: "not a number"},
		{text: withCount("Inf"), want: "not a number"},
		{text: withCount("1e99"), want: "the limit is"},
		{text: withCount("NA"), want: "line 4: the count of (high, yes) is missing"},
		{text: withCount(""), want: "line 4: the count of (high, yes) is missing"},
		{text: withCount("2,7"), want: "line 4 has more fields"},
		{text: withCount(`"2`), want: "line 4: a quotation mark"},
		{text: ",yes,no\nlow,-3,1\nhigh,2,5\n", want: "line 2: the count of (low, yes) is -3"},
		{text: ",yes,no\nlow,3,1\nhigh,two,5\n", want: `line 3: the count of (high, yes) is "two"`},
		{text: ",yes,no\nlow,3,1\nhigh,2\n", want: "line 3: the count of (high, no) is missing"},
		{text: ",yes,no\nlow,,\nmid,3,1\nhigh,2,5\n", want: "line 2: the count of (low, yes) is missing"},
		{text: ",yes,no\nlow,3,1\nmid,2,5\nhigh,,\n", want: "line 4: the count of (high, yes) is missing"},
		{text: ",yes,no\nlow,3,1\nlow,2,5\n", want: `line 3: an earlier row of the grid is also labelled "low"`},
		{text: ",yes,no\nlow,3,1\nhigh,2,5\nTotal,5,7\n", want: "line 4: the count of (Total, no) is 7, but the others add up to 6"},
		{text: "Ward 1\n\n     y n\nlow  3 1\nhigh 2 5\n\nWard two\n\n     y n\nlow  0 4\nhigh 7 6\n", want: "line 4 holds counts, but is no part"},
		{text: "a,b\nx,u\nx,NA\n", want: "line 3: b is missing"},
		{text: "a,a,n\nx,u,1\n", want: `two variables are named "a"`},
		{text: "a,n,Freq\nx,1,2\n", want: "each of n, Freq may hold the counts"},
		{text: strings.Replace(doseCounts, "Freq", "Patients", 1), want: `"Patients" may hold the counts`},
		{text: strings.Replace(doseCounts, "Freq", "Patients", 1), want: `"Patients" may hold`, options: TableOptions{Model: "[Dose][Cured]"}},
		{text: "a,b,ill\nx,u,0\ny,v,1\nx,u,1\n", want: `"ill" is a variable, but the left side`, options: TableOptions{Model: "ill ~ a + b"}},
		{text: doseCounts, want: `"Cured" is a variable, but the left side`, options: TableOptions{Model: "Cured ~ Dose"}},
		{text: "a,b\nx,u\ny,v\n", want: `no column is named "Cases"`, options: TableOptions{Model: "Cases ~ a + b"}},
		{text: ",yes,no,maybe\nm,3,<5,4\nf,9,<5,6\n", want: `line 2: a count under "no" is given only as <5`},
		{text: ",yes,no\nm,3 (30%),7 (70%)\nf,9 (45%),11 (55%)\n", want: `line 2: "3 (30%)" is no count`},
		{text: "2 2\n3 1\n2 5\n", want: "line 1 may be the header"},
		{text: "2 3\n1 3 4\n5 6 1\n", want: "line 1 may be the header"},
		{text: coded, want: "may be observations of the variables cyl, am, or a grid"},
		{text: doseCounts, want: `no column is named "k"`, options: TableOptions{Count: "k"}},
		{text: doseCounts, want: "the variables are Dose, Cured", options: TableOptions{Model: "[Dose][Sex]"}},
		{text: doseCounts, want: "(low, yes) has the count 3", options: TableOptions{Zeros: "low, yes"}},
		{text: doseCounts, want: `Dose has no level "mid"`, options: TableOptions{Zeros: "Dose=mid"}},
		{text: strings.Repeat("x,", maxTableColumns+1) + "\n" + strings.Repeat("x,", maxTableColumns+1), want: "the limit"},
		{text: "a,b\n" + strings.Repeat("\n", maxTableFields), want: "the limit"},
	} {
		c.options.Model = cmp.Or(c.options.Model, "independence")
		if request, err := tableRequest(c.text, c.options); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.80q gives %s, %v; want %q", c.text, tableSummary(request), err, c.want)
		} else {
			requireUsersFault(t, err)
		}
	}
}

// doseWorkbook has a sheet of notes, then a table that starts at B3.
func doseWorkbook(t testing.TB, first float64) []byte {
	text := func(index int) string { return fmt.Sprintf(`<c t="s"><v>%d</v></c>`, index) }
	shared := "<si><t>" + strings.Join([]string{"Notes", `Dose\Cured`, "yes", "no", "low", "high\n", "5"}, "</t></si><si><t>") + "</t></si>"
	rows := `<row r="3"><c/>` + text(1) + text(2) + text(3) + "</row>" +
		"<row><c/>" + text(4) + fmt.Sprintf("<c><v>%g</v></c><c><v>1</v></c></row>", first) +
		"<row><c/>" + text(5) + "<c><v>2</v></c>" + text(6) + "</row>"
	return xlsxtest.Workbook(t, shared, xlsxtest.Sheet{Name: "Sheet1", Rows: "<row>" + text(0) + "</row>"}, xlsxtest.Sheet{Name: "Trial", Rows: rows})
}

func TestWorkbook(t *testing.T) {
	for first, want := range map[float64]string{3: dose, 2.6: "line 4: the count of (low, yes) is 2.6, which is fractional"} {
		text, notices, err := TableText(doseWorkbook(t, first), "", "")
		if err != nil || len(notices) != 1 || !strings.Contains(notices[0], `"Trial"`) {
			t.Fatal(notices, err)
		}
		if request, err := tableRequest(text, TableOptions{Model: "independence"}); !strings.Contains(fmt.Sprint(tableSummary(request), err), want) {
			t.Errorf("got %s, %v; want %s", tableSummary(request), err, want)
		}
	}
	if _, _, err := TableText(doseWorkbook(t, 3), "Other", ""); err == nil || !strings.Contains(err.Error(), "it has Sheet1, Trial") {
		t.Error(err)
	}
}

func TestTableTextSpellsEachLevelOneWay(t *testing.T) {
	for _, data := range []string{"café,café,né", "caf\xe9,caf\xe9,n\xe9", "café,caf\xe9,né"} {
		if text, notices, err := TableText([]byte(data), "", ""); text != "café,café,né" || (text == data) != (notices == nil) {
			t.Errorf("%q gives %q, %q, %v", data, text, notices, err)
		}
	}
}

func TestWorkbookThatUnpacksTooLarge(t *testing.T) {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	_, err := archive.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", Method: zip.Deflate, UncompressedSize64: xlsx.MaxUnpacked + 1})
	if err = errors.Join(err, archive.Close()); err != nil {
		t.Fatal(err)
	}
	if _, _, err := TableText(data.Bytes(), "", ""); !errors.As(err, new(*compute.LimitError)) {
		t.Error(err)
	}
}

func TestDownloadsHoldNoFormula(t *testing.T) {
	test := &compute.ExactTest{Samples: [][]int64{{1, 2}}, Table: compute.TestedTable{
		Variables: []compute.Variable{{Name: "@a", Labels: []string{"=1+1", "-2"}}}, Counts: []int64{3, 0},
	}}
	var out strings.Builder
	if err := WriteSampledTables(&out, test); err != nil || out.String() != "'@a,Freq,sample1\n'=1+1,3,1\n-2,0,2\n" {
		t.Error(out.String(), err)
	}
}

func FuzzReadTable(f *testing.F) {
	for _, c := range tableCases {
		f.Add(c.text, cmp.Or(c.options.Model, "independence"), c.options.Zeros, uint8(0))
	}
	for _, c := range printedCases {
		f.Add(c.text, "independence", "", uint8(0))
	}
	f.Add("Arm,Deaths,N\na,3,10\nb,5,9\n", "independence", "", uint8(12))
	f.Fuzz(func(t *testing.T, text, model, zeros string, choice uint8) {
		property.BoundAllocation(t, len(text)+len(model)+len(zeros))
		request, err := tableRequest(text, TableOptions{
			Model: model, Zeros: zeros,
			Layout: []string{"", Counts, Observations, Grid}[choice%4], Missing: []string{"", OmitMissing, KeepMissing}[choice/4%3],
			Trials: []string{"", "N"}[choice/12%2], RowLabels: []string{"", noRowLabels}[choice/24%2], Header: []string{"", "yes", "no"}[choice/48%3],
		})
		if err != nil {
			requireUsersFault(t, err)
			return
		}
		tested, err := request.TestedTable()
		if err != nil || len(tested.Variables) != len(request.Variables) || !slices.Equal(tested.Numbered().Levels, request.Levels) {
			t.Fatalf("the request %s with the model %s does not hold: %v", tableSummary(request), request.Model, err)
		}
	})
}

func FuzzTableText(f *testing.F) {
	f.Add(doseWorkbook(f, 3))
	f.Add([]byte("\xff\xfea\x00,\x00b\x00"))
	f.Fuzz(func(t *testing.T, data []byte) {
		property.BoundAllocation(t, len(data))
		if _, _, err := TableText(data, "", ""); err != nil {
			requireUsersFault(t, err)
		}
	})
}
