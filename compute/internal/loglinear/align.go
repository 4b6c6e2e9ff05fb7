package loglinear

import (
	"slices"
	"strings"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
)

// Square gives the two variables of a table one list of labels: the union of theirs. If they share no label, the
// levels are paired in their order, and the table is returned as it is.
func (t *Table) Square() (square *Table, byPosition bool, err error) {
	rows, columns := t.Variables[0], t.Variables[1]
	labels := slices.Clone(rows.Labels)
	for _, label := range columns.Labels {
		if !slices.Contains(labels, label) {
			labels = append(labels, label)
		}
	}
	if len(labels) == len(rows.Labels)+len(columns.Labels) {
		if len(rows.Labels) != len(columns.Labels) {
			return nil, false, fault.Input("model", "%.40s has %d levels and %.40s has %d, with no label in common, "+
				"but the model needs the same levels in both",
				rows.Name, len(rows.Labels), columns.Name, len(columns.Labels))
		}
		return t, true, nil
	}
	for _, v := range t.Variables {
		if len(slices.Compact(slices.Sorted(slices.Values(v.Labels)))) < len(v.Labels) {
			return nil, false, fault.Input("model", "%.40s has a label twice, so its levels cannot be paired with those of the other variable", v.Name)
		}
	}
	square = newSquare(rows.Name, columns.Name, labels)
	for j, label := range columns.Labels {
		place := slices.Index(labels, label)
		for i := range rows.Labels {
			from, to := i*len(columns.Labels)+j, i*len(labels)+place
			square.Counts[to], square.Structural[to] = t.Counts[from], t.Structural[from]
		}
	}
	return square, false, nil
}

func newSquare(rows, columns string, labels []string) *Table {
	cells := len(labels) * len(labels)
	return &Table{Variables: []Variable{{rows, labels}, {columns, labels}}, Counts: make([]int64, cells), Structural: make([]bool, cells)}
}

// Folded adds the upper triangle of a square table to the lower one, since a genotype is an unordered pair. It reports
// whether both had counts for some pair. A pair is a structural zero if it is one in both orders.
func (t *Table) Folded() (folded *Table, added bool) {
	n := len(t.Variables[0].Labels)
	folded = &Table{Variables: t.Variables, Counts: slices.Clone(t.Counts), Structural: slices.Clone(t.Structural)}
	for i := range n {
		for j := range i {
			lower, upper := i*n+j, j*n+i
			added = added || t.Counts[lower] > 0 && t.Counts[upper] > 0
			folded.Counts[lower], folded.Counts[upper] = t.Counts[lower]+t.Counts[upper], 0
			folded.Structural[lower], folded.Structural[upper] = t.Structural[lower] && t.Structural[upper], true
		}
	}
	return folded, added
}

// Genotypes turns a table of one variable, with labels such as Aa or 12/14, into the square table of the two alleles.
func (t *Table) Genotypes(maxAlleles int) (*Table, error) {
	genotype := t.Variables[0]
	var alleles []string
	pairs := make([][2]int, len(genotype.Labels))
	for level, label := range genotype.Labels {
		parts := strings.FieldsFunc(label, func(r rune) bool { return strings.ContainsRune("/| ", r) })
		if len(parts) == 1 {
			parts = strings.Split(parts[0], "")
		}
		if len(parts) != 2 {
			return nil, fault.Input("model", "the label %.40q of %.40s is no genotype such as Aa or 12/14", label, genotype.Name)
		}
		for k, allele := range parts {
			if !slices.Contains(alleles, allele) {
				alleles = append(alleles, allele)
			}
			pairs[level][k] = slices.Index(alleles, allele)
		}
		if len(alleles) > maxAlleles {
			return nil, fault.Limit("%.40s has more than %d alleles, which is the limit", genotype.Name, maxAlleles)
		}
	}
	n, square := len(alleles), newSquare("Allele1", "Allele2", alleles)
	for level, pair := range pairs {
		square.Counts[pair[0]*n+pair[1]] += t.Counts[level]
	}
	for level, pair := range pairs {
		cell, mirror := pair[0]*n+pair[1], pair[1]*n+pair[0]
		if t.Structural[level] && square.Counts[cell]+square.Counts[mirror] == 0 {
			square.Structural[cell], square.Structural[mirror] = true, true
		}
	}
	return square, nil
}
