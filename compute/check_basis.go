package compute

// BasisCheck is the verdict on a user's own moves.
type BasisCheck struct {
	// Holds says whether the moves have the property that was asked about.
	Holds bool `json:"holds"`
	// Witness, if they do not, is a fiber request that draws a smallest fiber on which they fail. It is nil if that
	// fiber is infinite.
	Witness *Request `json:"witness,omitempty"`
	// Separated has two points of that fiber: no path leads from the first to the second.
	Separated Matrix `json:"separated,omitempty"`
	// Missing has moves that would make the set a basis, the one for Separated first.
	Missing Matrix `json:"missing,omitempty"`
}
