// Package relation reads linear inequalities and equations that are typed as text (§2.2).
package relation

import (
	"cmp"
	"maps"
	"math/big"
	"slices"
	"strings"
	"unicode"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

const maxSystemBytes = 1 << 20

// System is a system of linear relations between integers.
type System struct {
	// Variables names the columns, and Constants lists the other names.
	Variables, Constants []string
	// A row d of Inequalities says d·u ≥ c, and one of Equations says d·u = c.
	Inequalities, Equations lattice.Matrix
	// Sides has the c of each inequality, and Values that of each equation, which need not be whole. In them a constant
	// without a value counts as 0.
	Sides  lattice.Vector
	Values []*big.Rat
	// Unvalued lists the constants without a value. Numeric counts the inequalities that hold none of them.
	Unvalued []string
	Numeric  int
}

// statement is a chain of sums such as l <= y1 + y2 <= u. Each of signs is 1 for ≥, −1 for ≤ and 0 for =.
type statement struct {
	line   int
	sums   []linear
	signs  []int
	strict []bool
}

// Parse reads relations, separated by line ends, commas or semicolons. A line "variables: x, y" names the
// coordinates in order. Without it they are guessed, and sorted by name. A line "c1 = 3" gives a constant a value.
func Parse(text string, maxVariables, maxEntries int) (*System, error) {
	if len(text) > maxSystemBytes {
		return nil, fault.Limit("the system has %d bytes; the limit is %d", len(text), maxSystemBytes)
	}
	s := &System{}
	var statements []statement
	for i, line := range strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text), "\n") {
		line, _, _ = strings.Cut(line, "#")
		p := &parser{line: i + 1, text: []rune(line)}
		if p.acceptDeclaration() {
			s.Variables = p.names(s.Variables)
		} else {
			statements = append(statements, p.statements()...)
		}
		if p.err != nil {
			return nil, p.err
		}
	}
	statements, values, err := takeValues(statements, s.Variables)
	if err != nil {
		return nil, err
	}
	sorted := namesIn(statements)
	if s.Variables == nil {
		s.Variables = guessVariables(statements, sorted)
	}
	column := map[string]int{}
	for j, name := range s.Variables {
		if _, twice := column[name]; twice {
			return nil, fault.Input("system", "the variable %.40q is declared twice", name)
		}
		column[name] = j
	}
	s.Constants = slices.DeleteFunc(sorted, func(name string) bool { _, ok := column[name]; return ok })
	s.Unvalued = slices.DeleteFunc(slices.Clone(s.Constants), func(name string) bool { return values[name] != nil })
	return s, s.addRows(statements, column, values, maxVariables, maxEntries)
}

func namesIn(statements []statement) []string {
	names := map[string]bool{}
	for _, st := range statements {
		for _, sum := range st.sums {
			for _, name := range sum.names() {
				names[name] = true
			}
		}
	}
	return slices.SortedFunc(maps.Keys(names), compareNames)
}

// guessVariables takes the names on the left of a relation, or in the middle of a chain, and all names that differ
// from those only in their index. A left side that is a number or a lone c, c1, … gives way to the right side.
func guessVariables(statements []statement, names []string) []string {
	chosen, indexed := map[string]bool{}, map[string]bool{}
	for _, st := range statements {
		left, right := st.sums[0].names(), st.sums[1].names()
		if len(st.sums) > 2 || len(left) == 0 || len(left) == 1 && stem(left[0]) == "c" && len(right) > 0 {
			left = right
		}
		for _, name := range left {
			chosen[name] = true
			indexed[stem(name)] = indexed[stem(name)] || name != stem(name)
		}
	}
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool {
		return !chosen[name] && (name == stem(name) || !indexed[stem(name)])
	})
}

func stem(name string) string { return strings.TrimRightFunc(name, unicode.IsDigit) }

// compareNames puts y2 before y10.
func compareNames(a, b string) int {
	return cmp.Or(strings.Compare(stem(a), stem(b)), len(a)-len(b), strings.Compare(a, b))
}

func (s *System) addRows(statements []statement, column map[string]int, values linear, maxVariables, maxEntries int) error {
	n, rows := len(s.Variables), 0
	for _, st := range statements {
		rows += len(st.signs)
	}
	switch {
	case rows == 0:
		return fault.Input("system", "there is no relation; write one to a line, such as y1 + y2 <= c")
	case n > maxVariables || n > maxEntries/rows:
		return fault.Limit("the system has %d relations in %d variables; the limits are %d variables and %d entries", rows, n, maxVariables, maxEntries)
	}
	for _, st := range statements {
		for k, sign := range st.signs {
			difference := st.sums[k].minus(st.sums[k+1])
			row := difference.row(column)
			side, known := difference.side(row, column, values)
			switch {
			case row.IsZero():
				return fault.Input("system", `line %d has a relation without a variable; name them in a line such as "variables: x, y"`, st.line)
			case sign == 0:
				s.Equations, s.Values = append(s.Equations, row), append(s.Values, side)
			default:
				s.Inequalities = append(s.Inequalities, row.Scale(lattice.NewInt(sign)))
				s.Sides = append(s.Sides, leastAllowed(side, sign, st.strict[k]))
				if known {
					s.Numeric++
				}
			}
		}
	}
	return nil
}
