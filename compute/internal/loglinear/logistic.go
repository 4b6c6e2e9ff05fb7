package loglinear

import (
	"cmp"
	"maps"
	"math/big"
	"slices"
	"strings"
)

// Regression is a logistic regression. Its groups are the cells of all variables of the table but the response.
type Regression struct {
	// Response has two levels.
	Response  int
	Intercept bool
	// Terms lists the variables of each main effect and interaction.
	Terms [][]int
	// Factors lists variables that are no covariates even if their labels are numbers.
	Factors []int
}

var successes = []string{"yes", "y", "true", "t", "success", "event", "case", "positive", "pos", "present", "dead", "died"}

// Success returns the level of a binary response whose odds are modelled: the larger number, a word such as yes, or
// else the second.
func (v Variable) Success() int {
	success := func(level int) bool { return slices.Contains(successes, strings.ToLower(v.Labels[level])) }
	if scores := v.Scores(); scores != nil && scores[0].Cmp(scores[1]) > 0 || success(0) && !success(1) {
		return 0
	}
	return 1
}

// group is a cell of the explanatory variables that can occur.
type group struct {
	levels           []int
	success, failure int
}

func (t *Table) groups(response int) (groups []group) {
	m, success := t.Model(nil), t.Variables[response].Success()
	for index := range t.Counts {
		levels := m.Cell(index)
		if levels[response] != success {
			continue
		}
		levels[response] = 1 - success
		if failure := m.Index(levels); !t.Structural[index] || !t.Structural[failure] {
			groups = append(groups, group{levels, index, failure})
		}
	}
	return groups
}

// WithoutEmptyGroups makes structural zeros of the groups that hold no observation, as no part of the experiment.
// That is right only for a test that is given the sizes of the groups.
func (t *Table) WithoutEmptyGroups(response int) *Table {
	structural := slices.Clone(t.Structural)
	for _, g := range t.groups(response) {
		if t.Counts[g.success]+t.Counts[g.failure] == 0 {
			structural[g.success], structural[g.failure] = true, true
		}
	}
	return &Table{Variables: t.Variables, Counts: t.Counts, Structural: structural}
}

// Logistic returns the design of a regression, given the size of each group.
func (t *Table) Logistic(r Regression) (*Design, error) {
	groups, response := t.groups(r.Response), t.Variables[r.Response]
	outcome := response.Name + " = " + response.Labels[response.Success()]
	d, intercept := &Design{Edges: t.factorEdges(r, groups)}, newRow("odds of "+outcome)
	for _, g := range groups {
		size := newRow("factor of a group's size")
		size.add(g.success, 1)
		size.add(g.failure, 1)
		intercept.add(g.success, 1)
		d.Rows = append(d.Rows, size)
	}
	if r.Intercept {
		d.Rows = append(d.Rows, intercept)
	}
	for _, term := range r.Terms {
		rows, err := t.termRows(r, term, groups, outcome)
		if err != nil {
			return nil, err
		}
		d.Rows = append(d.Rows, rows...)
	}
	return d, nil
}

// factorEdges returns the graph of a regression on at most two factors, or interactions of factors, and else nil. Its
// vertices are the cells of these two, and each group joins those that it lies in.
func (t *Table) factorEdges(r Regression, groups []group) (edges []Edge) {
	var maximal [][]int
	for _, term := range r.Terms {
		// By itself, a covariate with two values is a factor.
		covariate := func(v int) bool {
			scores := t.Variables[v].Scores()
			return t.isCovariate(r, v) && (len(term) > 1 || len(scores) != 2 || scores[0].Cmp(scores[1]) == 0)
		}
		if slices.ContainsFunc(term, covariate) {
			return nil
		}
		contains := func(other []int) bool {
			return len(other) > len(term) && !slices.ContainsFunc(term, func(v int) bool { return !slices.Contains(other, v) })
		}
		if !slices.ContainsFunc(r.Terms, contains) {
			maximal = append(maximal, term)
		}
	}
	if !r.Intercept || len(maximal) > 2 {
		return nil
	}
	m := t.Model(nil)
	maximal = append(maximal, nil, nil)
	from, to := m.Projection(maximal[0]), m.Projection(maximal[1])
	for _, g := range groups {
		edges = append(edges, Edge{From: from[g.success], To: len(t.Counts) + to[g.success], Plus: g.success, Minus: g.failure})
	}
	return edges
}

// isCovariate reports whether a variable enters a regression by its values.
func (t *Table) isCovariate(r Regression, v int) bool {
	return !slices.Contains(r.Factors, v) && t.Variables[v].Scores() != nil
}

// termRows returns a row for each cell of the factors of a term: the sum, over its successes, of the product of the
// term's covariates. Later levels come first, so that the parameter of a binary factor compares its second level with
// its first.
func (t *Table) termRows(r Regression, term []int, groups []group, outcome string) (rows []Row, err error) {
	factors, covariates, products := t.splitTerm(r, term, groups)
	if r.Intercept && len(factors) == 0 {
		products = fromLeast(products)
	}
	weights, scale, err := t.cleared(products, covariates)
	if err != nil {
		return nil, err
	}
	cellOf, byCell := t.Model(nil).Projection(factors), map[int]*Row{}
	for k, g := range groups {
		row := byCell[cellOf[g.success]]
		if row == nil {
			row = &Row{Name: "odds ratio of " + outcome, Scale: scale}
			if covariates != "" {
				row.Name += " for one unit of " + covariates
			}
			if len(factors) > 0 {
				row.Name += " at " + t.levelNames(factors, g.levels)
			}
			byCell[cellOf[g.success]] = row
		}
		// Since a group's size is fixed, a negative weight on its successes is a positive one on its failures.
		row.add(g.success, max(0, weights[k]))
		row.add(g.failure, max(0, -weights[k]))
	}
	for _, cell := range slices.SortedFunc(maps.Keys(byCell), func(a, b int) int { return cmp.Compare(b, a) }) {
		rows = append(rows, *byCell[cell])
	}
	return rows, nil
}

// splitTerm returns the factors of a term, the names of its covariates, and their product in each group.
func (t *Table) splitTerm(r Regression, term []int, groups []group) (factors []int, covariates string, products []*big.Rat) {
	for range groups {
		products = append(products, big.NewRat(1, 1))
	}
	var names []string
	for _, v := range term {
		if !t.isCovariate(r, v) {
			factors = append(factors, v)
			continue
		}
		scores := t.Variables[v].Scores()
		names = append(names, t.Variables[v].Name)
		for k, g := range groups {
			products[k].Mul(products[k], scores[g.levels[v]])
		}
	}
	return factors, strings.Join(names, " × "), products
}
