package compute

import "github.com/fiberlift/fiberlift/compute/lifting"

func init() {
	register(Operation{
		Name:    "inequality-basis",
		Title:   "Inequality basis",
		Summary: "Moves that connect the integer solutions of a system of inequalities, whatever its right-hand sides.",
		Gives:   []string{"moves"},
		Example: Request{Op: "inequality-basis", System: "y1 >= c1\ny1 + y2 <= c2\ny1 + y2 >= c3\n2 y1 + y2 <= c4"},
	}, lifting.InequalityBasis, systemResult)

	register(Operation{
		Name:    "lift",
		Title:   "Lifting",
		Summary: "A Markov or Gröbner basis built along a linear map, from a kernel basis and the lifts of a projected fiber basis.",
		Gives:   []string{"moves"},
		Example: Request{
			Op:     "lift",
			Matrix: NewMatrix([][]int64{{1, 1, 1, 1}, {0, 0, 1, 2}}),
			Map:    NewMatrix([][]int64{{1, 0, 0, 0}, {0, 1, 1, 0}, {0, 0, 0, 1}}),
		},
	}, lifting.Lift, liftResult)
}

func systemResult(b *lifting.SystemBasis) *Result {
	result := basisResult(&b.Basis)
	result.Construction = &Construction{System: &b.System, Preorder: b.Preorder}
	return result
}

func liftResult(l *lifting.Result) *Result {
	result := basisResult(&l.Basis)
	result.Construction = liftConstruction(&l.Parts)
	result.Minimized, result.System = basisResult(&l.Minimized), l.System
	return result
}

func liftConstruction(p *lifting.Parts) *Construction {
	c := &Construction{
		Kernel: basisResult(&p.Kernel), Projected: basisResult(&p.Projected), Lifts: basisResult(&p.Lifts),
		Descriptions: []Description{p.Description}, Codimension: &p.Codimension,
		Preorder: p.Preorder, ImagePreorder: p.ImagePreorder,
	}
	if p.Inner != nil {
		c.Projected.Construction = liftConstruction(p.Inner)
	}
	if p.Codimension == 1 {
		c.SlowVarying = &p.SlowVarying
	}
	for _, step := range p.Steps {
		c.Steps = append(c.Steps, LiftStep{Move: step.Move, Lattice: step.Lattice, Form: step.Form, Lifts: []*Result{basisResult(&step.Lifts)}})
	}
	return c
}
