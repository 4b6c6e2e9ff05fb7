package loglinear

import (
	"fmt"
	"math"
	"math/big"
	"slices"
)

// Symmetry returns the design of pᵢⱼ = pⱼᵢ for a square table.
func (t *Table) Symmetry() *Design {
	n, d := len(t.Variables[0].Labels), &Design{}
	for i := range n {
		for j := i; j < n; j++ {
			row := newRow("factor of the cells at " + t.levelNames([]int{0, 1}, []int{i, j}) + " and its mirror image")
			row.add(i*n+j, 1)
			if i < j {
				row.add(j*n+i, 1)
				// Each pair is free of all others: a loop.
				d.Edges = append(d.Edges, Edge{Plus: i*n + j, Minus: j*n + i})
			}
			d.Rows = append(d.Rows, row)
		}
	}
	return d
}

// QuasiSymmetry returns the design of pᵢⱼ = aᵢbⱼsᵢⱼ with a symmetric s.
func (t *Table) QuasiSymmetry() *Design {
	n, d := len(t.Variables[0].Labels), t.Symmetry()
	for k, e := range d.Edges {
		d.Edges[k].From, d.Edges[k].To = e.Plus/n, e.Plus%n
	}
	for i := range n {
		row := newRow("ratio of the cells at " + t.levelNames([]int{0}, []int{i}) + " to their mirror images")
		for j := range n {
			row.add(i*n+j, 1)
		}
		d.Rows = append(d.Rows, row)
	}
	return d
}

// HardyWeinberg returns the design of random mating, for genotypes in the lower triangle of a square table. A
// heterozygote has twice the weight, since either parent may have given either allele.
func (t *Table) HardyWeinberg() *Design {
	n := len(t.Variables[0].Labels)
	d := &Design{Alleles: n, LogWeights: make([]float64, n*n)}
	for _, allele := range t.Variables[0].Labels {
		d.Rows = append(d.Rows, newRow("factor of the allele "+allele))
	}
	for i := range n {
		for j := range i {
			d.Rows[i].add(i*n+j, 1)
			d.Rows[j].add(i*n+j, 1)
			d.LogWeights[i*n+j] = math.Ln2
		}
		d.Rows[i].add(i*n+i, 2)
	}
	return d
}

// LinearByLinear returns the design of log pᵢⱼ = aᵢ + bⱼ + θuᵢvⱼ for a two-way table. The scores u and v are the labels
// where all are numbers, and else 1, 2, ….
func (t *Table) LinearByLinear() (*Design, error) {
	var products []*big.Rat
	right := t.Variables[1].scoresFromLeast()
	for _, u := range t.Variables[0].scoresFromLeast() {
		for _, v := range right {
			products = append(products, new(big.Rat).Mul(u, v))
		}
	}
	both := t.Variables[0].Name + " and " + t.Variables[1].Name
	weights, scale, err := t.cleared(products, both)
	if err != nil {
		return nil, err
	}
	row := Row{Name: fmt.Sprintf("odds ratio for one unit each of %s", both), Scale: scale}
	for cell, weight := range weights {
		row.add(cell, weight)
	}
	d := t.Hierarchical([][]int{{0}, {1}})
	d.Rows = append(d.Rows, row)
	return d, nil
}

// scoresFromLeast shifts the scores so that the least is 0, which the margins make up for.
func (v Variable) scoresFromLeast() []*big.Rat {
	scores := v.Scores()
	for i := len(scores); i < len(v.Labels); i++ {
		scores = append(scores, big.NewRat(int64(i), 1))
	}
	return fromLeast(scores)
}

func fromLeast(scores []*big.Rat) []*big.Rat {
	least, shifted := slices.MinFunc(scores, (*big.Rat).Cmp), make([]*big.Rat, len(scores))
	for i, score := range scores {
		shifted[i] = new(big.Rat).Sub(score, least)
	}
	return shifted
}
