package format

import (
	"strings"
	"testing"
)

const wide = "Dose(low dose|high) Cured(not yet|yes|no): 3 1 1200 2 5 0"

var printedCases = map[string]struct{ text, want string }{
	"a matrix":              {"> m\n     [,1] [,2]\n[1,]    3    1\n[2,]    2    5\n> \n", "1(1|2) 2(1|2): 3 1 2 5"},
	"a matrix, trimmed":     {"[,1] [,2]\n[1,]    3    1\n[2,]    2    5", "1(1|2) 2(1|2): 3 1 2 5"},
	"a matrix, named rows":  {"     [,1] [,2]\nlow     3    1\nhigh    2    5\n", "1(low|high) 2(1|2): 3 1 2 5"},
	"a matrix, named heads": {"     yes no\n[1,]   3  1\n[2,]   2  5\n", "1(1|2) 2(yes|no): 3 1 2 5"},
	"knitr":                 {"xtabs(~ Dose + Cured)\n##       Cured\n## Dose   yes no\n##   low    3  1\n##   high   2  5\n", dose},
	"a command":             {"> table(d$a, d$b)\n      \n       yes no\n  low    3  1\n  high   2  5\n", doseGrid},
	"wrapped": {want: wide, text: `          Cured
Dose       not yet yes
  low dose       3   1
  high           2   5
          Cured
Dose         no
  low dose 1200
  high        0
`},
	"wrapped, no names": {"    1.5 2.5\n9.5   3   1\n10    2   5\n    3.5\n9.5   4\n10    0\n", "1(9.5|10) 2(1.5|2.5|3.5): 3 1 4 2 5 0"},
	"three variables": {want: "Dose(low|high) Cured(yes|no) Ward(east|far west): 3 0 1 4 2 7 5 6", text: `, , Ward = east

      Cured
Dose   yes no
  low    3  1
  high   2  5

, , Ward = far west

      Cured
Dose   yes no
  low    0  4
  high   7  6

`},
	"three variables, no names": {
		want: "1(4|6) 2(3|4) 3(0|1): 1 0 2 6 2 0 2 2",
		text: ", ,  = 0\n\n   \n     3  4\n  4  1  2\n  6  2  2\n\n, ,  = 1\n\n   \n     3  4\n  4  0  6\n  6  0  2\n",
	},
	"intervals": {
		want: "Age((1,2]|(2,3]) Outcome at 1 year((0,5]|(5,9]): 3 1 2 5",
		text: "       Outcome at 1 year\nAge     (0,5] (5,9]\n  (1,2]     3     1\n  (2,3]     2     5\n",
	},
	"labels that end in numbers": {
		want: "Treatment(Grade 1|Grade 2) x(very low|2): 3 1 2 5",
		text: "         x\nTreatment very low 2\n  Grade 1        3 1\n  Grade 2        2 5\n",
	},
	"a matrix with such labels": {
		want: "1(Grade 1|Grade 2) 2(Day 1|Day 2): 3 1 2 5",
		text: "        Day 1 Day 2\nGrade 1     3     1\nGrade 2     2     5\n",
	},
	"an indented frame":    {"      a b Freq\n    1 0 0    3\n    2 0 1    1\n    3 1 0    2\n    4 1 1    5\n", "a(0|1) b(0|1): 3 1 2 5"},
	"a frame of intervals": {"    Age Ill Freq\n1 (1,2] yes    3\n2 (2,3]  no    5\n", "Age((1,2]|(2,3]) Ill(yes|no): 3 0 0 5"},
	"a frame with spaces": {
		want: "Severity(Grade 1|Grade 2) x(Day 1|Day 2): 3 0 0 5",
		text: "  Severity     x Freq\n1  Grade 1 Day 1    3\n2  Grade 2 Day 2    5\n",
	},
	"a flat table with spaces": {
		want: "Age group(Grade 1|Grade 2) Outcome at 1 year(very low|low): 3 1 2 5",
		text: "          Outcome at 1 year very low low\nAge group\nGrade 1                            3   1\nGrade 2                            2   5\n",
	},
	"an array": {want: "1(1|2) 2(1|2) 3(1|2): 1 5 3 7 2 6 4 8",
		text: ", , 1\n\n     [,1] [,2]\n[1,]    1    3\n[2,]    2    4\n\n, , 2\n\n     [,1] [,2]\n[1,]    5    7\n[2,]    6    8\n"},
	"a tibble": {want: dose, text: `# A tibble: 4 × 3
  Dose  Cured     n
  <chr> <chr> <int>
1 low   yes       3
2 low   no        1
3 high  yes       2
4 high  no        5
`},
	"Stata, wrapped, with percentages": {want: wide, text: `. tabulate Dose Cured, row chi2

+----------------+
| Key            |
|----------------|
|   frequency    |
| row percentage |
+----------------+

           |         Cured
      Dose |   not yet        yes |     Total
-----------+----------------------+----------
  low dose |         3          1 |     1,204 
           |      0.25       0.08 |    100.00 
-----------+----------------------+----------
      high |         2          5 |         7 
           |     28.57      71.43 |    100.00 
-----------+----------------------+----------
     Total |         5          6 |     1,211 
           |      0.41       0.50 |    100.00 


           |   Cured
      Dose |        no |     Total
-----------+-----------+----------
  low dose |     1,200 |     1,204 
      high |         0 |         7 
-----------+-----------+----------
     Total |     1,200 |     1,211 

          Pearson chi2(2) = 863.0000   Pr = 0.000
`},
	"psql":            {" Dose | Cured | count\n------+-------+------\n low  | yes   |     3\n low  | no    |     1\n high | yes   |     2\n high | no    |     5\n(4 rows)\n", dose},
	"pandas, printed": {"Cured  yes  no  All\nDose               \nlow      3   1    4\nhigh     2   5    7\nAll      5   6   11\n", dose},
	"pandas, margins": {want: wards,
		text: "Dose,low,,high,,All\nCured,yes,no,yes,no,\nWard,,,,,\neast,3,1,2,5,11\nfar west,0,4,7,6,17\nAll,3,5,9,11,28\n"},
	"pandas, two and two": {want: "a(x|y) b(u|v) c(p|q) d(r): 1 2 3 4 5 6 7 8",
		text: "c,,p,q\nd,,r,r\na,b,,\nx,u,1,2\nx,v,3,4\ny,u,5,6\ny,v,7,8\n"},

	"parts that differ":  {", , 1\n\n  a b\nx 1 2\ny 3 4\n\n, , 2\n\n  a b\nx 1 2\nz 3 4\n", "line 9 starts a part of the table whose rows"},
	"a part of a tibble": {"  a b\n1 x u\n2 y v\n# ℹ 90 more rows\n", "line 4 says that only a part"},
	"a wrapped frame":    {"  a b\n1 x u\n2 y v\n  c\n1 p\n2 q\n", "save the table with write.csv"},
}

func TestPrintedTables(t *testing.T) {
	for name, c := range printedCases {
		for _, text := range []string{c.text, strings.ReplaceAll(c.text, "\n", "\r\n")} {
			request, err := tableRequest(text, TableOptions{Model: "independence"})
			if got := tableSummary(request); got != c.want && (err == nil || !strings.Contains(err.Error(), c.want)) {
				t.Errorf("%s:\n got %s, %v\nwant %s", name, got, err, c.want)
			}
		}
	}
}
