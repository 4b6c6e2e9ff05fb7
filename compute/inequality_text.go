package compute

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/lattice"
)

const maxSystemBytes = 1 << 20

// typedSystem is a system of relations without its right-hand sides, which no basis depends on.
type typedSystem struct {
	variables, constants    []string
	inequalities, equations Matrix
}

// statement is a chain of sums such as l <= y1 + y2 <= u. Each of signs is 1 for ≥, −1 for ≤ and 0 for =.
type statement struct {
	line  int
	sums  []linear
	signs []int
}

// parseSystem reads relations, separated by line ends, commas or semicolons. A line "variables: x, y" names the
// coordinates in order. Without it they are guessed, and sorted by name.
func parseSystem(text string) (*typedSystem, error) {
	if len(text) > maxSystemBytes {
		return nil, fault.Limit("the system has %d bytes; the limit is %d", len(text), maxSystemBytes)
	}
	s := &typedSystem{}
	var statements []statement
	for i, line := range strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text), "\n") {
		line, _, _ = strings.Cut(line, "#")
		p := &relationParser{line: i + 1, text: []rune(line)}
		if p.acceptDeclaration() {
			s.variables = p.names(s.variables)
		} else {
			statements = append(statements, p.statements()...)
		}
		if p.err != nil {
			return nil, p.err
		}
	}
	names := map[string]bool{}
	for _, st := range statements {
		for _, sum := range st.sums {
			for _, name := range sum.names() {
				names[name] = true
			}
		}
	}
	sorted := slices.SortedFunc(maps.Keys(names), compareNames)
	if s.variables == nil {
		s.variables = guessVariables(statements, sorted)
	}
	column := map[string]int{}
	for j, name := range s.variables {
		if _, twice := column[name]; twice {
			return nil, fault.Input("system", "the variable %.40q is declared twice", name)
		}
		column[name] = j
	}
	s.constants = slices.DeleteFunc(sorted, func(name string) bool { _, ok := column[name]; return ok })
	return s, s.addRows(statements, column)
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

func (s *typedSystem) addRows(statements []statement, column map[string]int) error {
	n, rows := len(s.variables), 0
	for _, st := range statements {
		rows += len(st.signs)
	}
	switch {
	case rows == 0:
		return fault.Input("system", "there is no relation; write one to a line, such as y1 + y2 <= c")
	case n > MaxColumns || n > MaxEntries/rows:
		return fault.Limit("the system has %d relations in %d variables; the limits are %d variables and %d entries", rows, n, MaxColumns, MaxEntries)
	}
	for _, st := range statements {
		for k, sign := range st.signs {
			switch row := st.sums[k].minus(st.sums[k+1]).row(column); {
			case row.IsZero():
				return fault.Input("system", `line %d has a relation without a variable; name them in a line such as "variables: x, y"`, st.line)
			case sign == 0:
				s.equations = append(s.equations, row)
			default:
				s.inequalities = append(s.inequalities, row.Scale(NewInt(int64(sign))))
			}
		}
	}
	return nil
}

// row returns the coefficients of the variables, scaled to coprime integers.
func (l linear) row(column map[string]int) Vector {
	var places []int
	var exact []Rational
	for name, x := range l {
		if j, ok := column[name]; ok {
			places, exact = append(places, j), append(exact, Rational{x})
		}
	}
	row := make(Vector, len(column))
	for k, x := range lattice.Primitive(Costs{exact}.integral()[0]) {
		row[places[k]] = x
	}
	return row
}
