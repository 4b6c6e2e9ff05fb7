package format

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/property"
)

// pastes all hold the matrix with rows (1, -2, 3) and (4, 5, 60).
var pastes = map[string]string{
	"plain":              "1 -2 3\n4 5 60",
	"padded":             "\n\n  1  −2\u00a03 \r\n\r\n  4   5 60\r\n",
	"comments":           "# margins\n1 -2 3 # total\n4 5 60",
	"one line":           "1 -2 3; 4 5 60",
	"one line, commas":   "1,-2,3;4,5,60",
	"rows end in ;":      "1 -2 3;\n4 5 60;",
	"rows end in commas": "1, -2, 3,\n4, 5, 60",
	"spreadsheet":        "1\t-2\t3\n4\t5\t60\n",
	"with margins":       "\t\t\t\t\n\t1\t-2\t3\t\n\t4\t5\t60\t\n",
	"with names":         "Design matrix\t\t\t\n\tcell a\tcell b\tcell c\nrow 1\t1\t-2\t3\nrow 2\t4\t5\t60",
	"numeric names":      "\t11\t12\t13\nA\t1\t-2\t3\nB\t4\t5\t60",
	"CSV":                "\ufeffx_1,x_2,x_3\n1,-2,3\n4,5,60\n",
	"CSV, semicolons":    "\"a, b\";c;d\n\"1\";-2;3\n4;5;60",
	"R's write.csv":      "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",1,-2,3\n\"2\",4,5,60",
	"R's data frame":     "  V1 V2 V3\n1  1 -2  3\n2  4  5 60",
	"Markdown":           "| a | b | c |\n|---|---|--:|\n| 1 | -2 | 3 |\n| 4 | 5 | 60 |",
	"4ti2":               "2 3\n1 -2 3\n4 5 60",
	"4ti2, wrapped":      "2 3\n1 -2 3 4\n5 60",
	"JSON":               "[\n [1, -2, 3],\n [\n4,\n5,\n60\n]\n]",
	"Macaulay2":          "A = matrix{{1,-2,3},{4,5,60}};",
	"Macaulay2, text":    `i1 : A = matrix "1,-2,3;4,5,60"`,
	"Macaulay2, printed": "o1 = | 1 -2 3  |\n     | 4 5  60 |\n\n              2       3\no1 : Matrix ZZ  <--- ZZ",
	"Macaulay2, graded":  "o2 = {-1} | 1 -2 3  |\n     {-2} | 4 5  60 |",
	"R, by column":       "A <- matrix(c(1, 4, -2, 5, 3, 60), nrow = 2)",
	"R, by row":          "matrix(c(1, -2, 3,\n 4, 5, 60), ncol=3, byrow=TRUE)",
	"R, positional":      "matrix(c(1, -2, 3, 4, 5, 60), 2, 3, T)",
	"R, rbind":           "rbind(c(1, -2, 3),\n c(4, 5, 60))",
	"R, cbind":           "cbind(c(1, 4), c(-2, 5), c(3, 60))",
	"R, dput":            "structure(c(1L, 4L, -2L, 5L, 3L, 60L), dim = 2:3)",
	"R, dput with names": `structure(c(1, 4, -2, 5, 3, 60), dim = c(2L, 3L), dimnames = list(c("a", "b"), NULL))`,
	"R, printed":         "> A\n     [,1] [,2] [,3]\n[1,]    1   -2    3\n[2,]    4    5   60",
	"R, wrapped":         "     [,1] [,2]\n[1,]    1   -2\n[2,]    4    5\n     [,3]\n[1,]    3\n[2,]   60",
	"R, named columns":   "     a  b  c\n[1,] 1 -2  3\n[2,] 4  5 60",
	"NumPy":              "A = np.array([[1, -2, 3],\n [4, 5, 60]], dtype=np.int64)",
	"NumPy, printed":     "[[ 1. -2.\n  3.]\n [ 4.  5. 60.]]",
	"NumPy, savetxt":     "1.000e+00 -2.000e+00 3.000e+00\n4.000e+00 5.000e+00 6.000e+01",
	"Sage":               "matrix(ZZ, [[1, -2, 3], [4, 5, 60]])",
	"Sage, printed":      "[ 1 -2  3]\n[ 4  5 60]",
	"MATLAB":             "A = [1 -2 3; 4 5 60];",
	"Julia":              "[1 -2 3\n 4 5 60]",
	"tuples":             "(1, -2, 3)\n(4, 5, 60)",
	"LaTeX":              `$B = \begin{pmatrix} 1 & -2 & 3 \\ 4 & \phantom{-}5 & 60 \\ \end{pmatrix}$`,
	"LaTeX, array":       "\\left(\\begin{array}{r|r@{}r} % B\n1 & - 2 & 3 \\\\[2pt] \\hline\n4 & 5 & \\mathbf{60}\n\\end{array}\\right)",
	"LaTeX, bare":        `1 & -2 & 3 \\ 4 & 5 & 60`,
}

func TestParseMatrixReadsEveryNotation(t *testing.T) {
	for name, text := range pastes {
		if m, err := ParseMatrix(text); err != nil || MatrixText(m) != "1 -2 3\n4 5 60" {
			t.Errorf("%s: %v, %v", name, m, err)
		}
	}
}

func TestParseMatrixNamesTheFault(t *testing.T) {
	for text, want := range map[string]string{
		"1 2 3\n\n4 5":                        "line 3: row 2 has 2 entries, but row 1 has 3",
		"1 2 3\n4 0.5 6":                      `line 2: "0.5" is not an integer`,
		"l 2 3":                               `"l" is not an integer`,
		"1 2 3\nl 5 6":                        `line 2: "l" is not an integer`,
		"1\t\t3\n4\t5\t6":                     "line 1: entry 2 is empty",
		"1\t#REF!\t3":                         `"#REF!" is not an integer`,
		"1\t1.000\t3":                         "may mean 1 or 1000",
		"1\t1,000\t3":                         `"1,000" is not an integer`,
		"1 1.23457E+11 3":                     "may have been rounded",
		"2 2\n1 0\n0 1":                       "may be the first row or 4ti2's header",
		"3 3\n1 2 3\n4 5 6":                   "3 × 3 entries, but 6 follow",
		"\"a\nb\",1,2\nc,3,4":                 "line 1: a quote is not closed",
		"hello":                               "no numbers",
		"[[1, 2],\n[3, 4]":                    "line 1: this [ is not closed",
		"[[1, 2], [3, 4}]":                    "closes no bracket",
		"[[1,,2]]":                            "entry 2 is empty",
		"[[1, 2], []]":                        "a row is empty",
		"[[[1, 2], [3, 4]], [5, 6]]":          "outside the rows",
		"np.array([[1, 2], [3, 4]]).T":        `".T" stands outside`,
		"np.array([1, 2]).reshape(2, 1)":      `".reshape" stands outside`,
		"transpose matrix{{1, 2}}":            `"transpose" stands outside`,
		"-matrix{{1, 2}}":                     `"-" stands outside`,
		"matrix(ZZ, 2, 2, [1, 2, 3, 4])":      "outside the rows",
		"[1 2; 3 4]'":                         "outside the rows",
		"[[1 2 ... 9]]":                       "left out",
		"matrix(c(1, 2, 3), nrow = 2)":        "do not fill",
		"matrix(c(1, 2), nrow = n)":           "with plain numbers",
		"matrix(c(1, 2), 1, by = TRUE)":       "with plain numbers",
		"t(matrix(c(1, 2), 1))":               "",
		"| 1 2 |\n-------\n| 3 4 |":           "wrapped",
		`\begin{pmatrix}1&2\end{pmatrix}^T`:   "exponent",
		`2 \begin{pmatrix}1&2\end{pmatrix}`:   "factor",
		"\\begin{matrix}\n1&2\\\\\n3\\end{x}": "line 3: row 2 has 1 entry",
	} {
		m, err := ParseMatrix(text)
		if _, ok := errors.AsType[*compute.InputError](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, %v; want an error with %q", text, m, err, want)
		}
	}
}

func TestParseVector(t *testing.T) {
	for _, text := range []string{
		"1 2 3 4", "1,2,3,4", "1;2;3;4", "1\n2\n3\n4", "n\n1\n2\n3\n4", "1 2\n3 4\n", "1 4\n1 2 3 4", "(1, 2, 3, 4)", "c(1, 2,\n 3, 4)",
		"[1] 1 2 3\n[4] 4", "array([1, 2,\n 3, 4])", "vector {1, 2, 3, 4}", `\begin{pmatrix}1\\2\\3\\4\end{pmatrix}`,
	} {
		if v, err := ParseVector(text); err != nil || !v.Equal(compute.NewVector(1, 2, 3, 4)) {
			t.Errorf("%q gives %v, %v", text, v, err)
		}
	}
	if v, err := ParseVector(" \n"); v != nil || err != nil {
		t.Errorf("blank text gives %v, %v", v, err)
	}
}

func TestParseCosts(t *testing.T) {
	for _, text := range []string{"1/2 -0.25 3", `[["1/2", -0.25, 3]]`, `\begin{bmatrix}\frac12 & -\tfrac{1}{4} & 3\end{bmatrix}`} {
		if costs, err := ParseCosts(text); err != nil || MatrixText(costs) != "1/2 -1/4 3" {
			t.Errorf("%q gives %v, %v", text, costs, err)
		}
	}
}

func TestOnlyCommentsAndFencesAreDropped(t *testing.T) {
	if rows, err := ParseMatrix("```text\n#A remark!\n1 1 1\n0 1 2\n```\n"); err != nil || MatrixText(rows) != "1 1 1\n0 1 2" {
		t.Errorf("got %v, %v", rows, err)
	}
	for _, cell := range []string{"#DIV/0!", "#N/A", "#NAME?", "#REF!"} {
		for _, text := range []string{cell + ",1,1\n0,1,2\n3,4,5", "1\t1\t1\n" + cell + "\t1\t2"} {
			if rows, err := ParseMatrix(text); err == nil || !strings.Contains(err.Error(), cell) {
				t.Errorf("%q gives %v, %v", text, rows, err)
			}
		}
	}
}

func FuzzParseMatrix(f *testing.F) {
	for _, text := range pastes {
		f.Add(text)
	}
	f.Add("[2 2]\n[1 0]\n[0 1]")
	f.Fuzz(func(t *testing.T, text string) {
		property.BoundAllocation(t, len(text))
		m, err := ParseMatrix(text)
		if err != nil {
			requireUsersFault(t, err)
			return
		}
		if again, err := ParseMatrix(MatrixText(m)); err != nil || !slices.EqualFunc(m, again, compute.Vector.Equal) {
			t.Errorf("%v is read back as %v, %v", m, again, err)
		}
	})
}

func requireUsersFault(t *testing.T, err error) {
	t.Helper()
	if kind := fmt.Sprintf("%T", err); kind != "*run.InputError" && kind != "*run.LimitError" {
		t.Errorf("%s: %v", kind, err)
	}
}
