package format

import (
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/fiberlift/fiberlift/compute"
)

// binomials returns the row of a layout that writes a move m as x^m⁺ − x^m⁻ in the named variables.
func binomials(variables []string) func([]byte, compute.Vector) []byte {
	one := compute.NewInt(1)
	monomial := func(line []byte, m compute.Vector, sign int) []byte {
		start := len(line)
		for i, x := range m {
			if x.Sign() != sign {
				continue
			}
			line = append(line, variables[i]...)
			if power := x.Abs(); !power.Equal(one) {
				line, _ = power.AppendText(append(line, '^'))
			}
			line = append(line, '*')
		}
		if len(line) == start {
			return append(line, '1')
		}
		return line[:len(line)-1]
	}
	return func(line []byte, m compute.Vector) []byte {
		return monomial(append(monomial(append(line, "\n  "...), m, 1), " - "...), m, -1)
	}
}

func writeMacaulay2(w io.Writer, l Listing) error {
	if l.Degree.Cmp(compute.NewInt(math.MaxInt32)) > 0 {
		return layout{
			head: "-- A move has a degree of 2^31 or more, which no polynomial ring of Macaulay2 takes.\n" +
				"-- So the binomials are given by their exponents: a row m stands for x^(m+) - x^(m-).\nmoves = matrix {",
			row: separated("\n  {", ',', "}"), separator: ",", tail: "\n};\n",
		}.write(w, l)
	}
	pattern := "x_%s"
	if len(l.Levels) > 1 {
		pattern = "x_(%s)"
	}
	variables := l.names(pattern, ",")
	f := layout{
		head: fmt.Sprintf("R = QQ[%s..%s];\nI = ideal(", variables[0], variables[len(variables)-1]),
		row:  binomials(variables), separator: ",", tail: "\n);\n",
	}
	if l.Count.IsZero() {
		f.tail = "0_R);\n"
	}
	return f.write(w, l)
}

func writeSingular(w io.Writer, l Listing) error {
	order := "dp"
	switch degree, small := l.Degree.Int64(); {
	case l.Length > math.MaxInt16:
		return tooLarge("a move has %d entries, but Singular takes at most %d variables; choose another format", l.Length, math.MaxInt16)
	case !small || degree > math.MaxInt32:
		return tooLarge("a move has a degree of 2^31 or more, which Singular does not take; choose another format")
	case degree > math.MaxInt16/2:
		// Unless told otherwise, Singular may keep an exponent in 16 bits. Two of them are to fit in a product.
		order = fmt.Sprintf("(dp, L(%d))", min(2*degree, math.MaxInt32))
	}
	variables := l.columnNames()
	f := layout{
		head: fmt.Sprintf("ring R = 0, (%s), %s;\nideal I =", strings.Join(variables, ", "), order),
		row:  binomials(variables), separator: ",", tail: ";\n",
	}
	if l.Count.IsZero() {
		f.tail = " 0;\n"
	}
	return f.write(w, l)
}

// maxRepeats is how often a tableau repeats a row. A larger count stands before the row as a factor.
const maxRepeats = 4

// writeLaTeX writes each move as the difference of two tableaux (§5), with a row for each cell. It needs no package.
func writeLaTeX(w io.Writer, l Listing) error {
	cells := l.indices(" & ")
	open := `\left[\begin{array}{` + strings.Repeat("c", max(1, len(l.Levels))) + "} "
	tableau := func(line []byte, m compute.Vector, sign int) []byte {
		var rows []string
		for i, x := range m {
			if x.Sign() != sign {
				continue
			}
			count, small := x.Abs().Int64()
			if !small || count > maxRepeats {
				rows, count = append(rows, fmt.Sprintf(`%v \times %s`, x.Abs(), cells[i])), 0
			}
			for range count {
				rows = append(rows, cells[i])
			}
		}
		return fmt.Appendf(line, `%s%s \end{array}\right]`, open, strings.Join(rows, ` \\ `))
	}
	return layout{
		head: "% Each move is the difference of two tableaux. A row of a tableau is a cell, repeated as often as it counts;\n" +
			"% a factor before a row stands for that many copies of it.\n",
		row: func(line []byte, m compute.Vector) []byte {
			return append(tableau(append(tableau(append(line, `\[ `...), m, 1), "\n - "...), m, -1), " \\]\n"...)
		},
	}.write(w, l)
}
