package compute

// DegreeBound bounds the Markov degree of every toric fiber power.
type DegreeBound struct {
	// Bound is the largest of 2, KernelDegree and the Degree of each of the Terms.
	Bound        Int          `json:"bound"`
	KernelDegree Int          `json:"kernel_degree"`
	Terms        []DegreeTerm `json:"terms,omitempty"`
	// Derivation is the proof of the bound, a sentence for each step.
	Derivation []string `json:"derivation"`
}

// DegreeTerm is lem:iterated-degree for one move g of the PFI basis.
type DegreeTerm struct {
	Move Vector `json:"move"`
	// Excess is the maximum of φ(m⁺) − g⁺ over the lifts m of g, entry by entry.
	Excess Vector `json:"excess"`
	// Degree is deg g + deg Excess, which no glue of these lifts exceeds.
	Degree Int `json:"degree"`
}
