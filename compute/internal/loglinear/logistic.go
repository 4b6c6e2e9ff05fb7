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

// group is a cell of the explanatory variables that holds an observation.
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
		if failure := m.Index(levels); t.Counts[index]+t.Counts[failure] > 0 {
			groups = append(groups, group{levels, index, failure})
		}
	}
	return groups
}

// WithoutEmptyGroups makes structural zeros of the groups that hold no observation, as no part of the experiment.
func (t *Table) WithoutEmptyGroups(response int) *Table {
	structural := slices.Repeat([]bool{true}, len(t.Counts))
	for _, g := range t.groups(response) {
		structural[g.success], structural[g.failure] = t.Structural[g.success], t.Structural[g.failure]
	}
	return &Table{Variables: t.Variables, Counts: t.Counts, Structural: structural}
}

// Logistic returns the design of a regression, given the size of each group that is not empty.
func (t *Table) Logistic(r Regression) (*Design, error) {
	groups, response := t.groups(r.Response), t.Variables[r.Response]
	outcome := response.Name + " = " + response.Labels[response.Success()]
	d, intercept := &Design{}, newRow("odds of "+outcome)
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
		scores := t.Variables[v].Scores()
		if scores == nil || slices.Contains(r.Factors, v) {
			factors = append(factors, v)
			continue
		}
		names = append(names, t.Variables[v].Name)
		for k, g := range groups {
			products[k].Mul(products[k], scores[g.levels[v]])
		}
	}
	return factors, strings.Join(names, " × "), products
}
