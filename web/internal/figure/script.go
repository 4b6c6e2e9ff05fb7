package figure

// Script is what the modules of the page need to recolour and turn a drawing without asking the server.
// Its lists are in the order of the drawing's elements.
type Script struct {
	Query     string    `json:"query"`
	Off       string    `json:"off"`
	Partial   bool      `json:"partial"`
	ForgetOff bool      `json:"forgetOff"`
	Size      [2]int    `json:"size"`
	Verdicts  []Verdict `json:"verdicts"`
	Shapes    []Shape   `json:"shapes"`
	// Marks has the path of each shape of mark, and Tints the number of colours.
	Marks []string `json:"marks"`
	Tints int      `json:"tints"`

	Nodes   []scriptNode   `json:"nodes"`
	Strands []scriptStrand `json:"strands"`
	// The rest is set only if the drawing turns.
	Camera    *[2]float64 `json:"camera"`
	FaintNode float64     `json:"faintNode"`
	Outlines  [][]spot    `json:"outlines"`
	Labels    []spot      `json:"labels"`
}

// spot is a place: x and y on the screen, then x, y and z in space.
type spot [5]float32

type scriptNode struct {
	Spot      spot   `json:"spot"`
	Table     string `json:"table"`
	Component int    `json:"component"`
	Layer     int    `json:"layer,omitempty"`
	Rank      int    `json:"rank,omitempty"`
	Group     int    `json:"group,omitempty"`
	Hole      bool   `json:"hole,omitempty"`
	Sink      bool   `json:"sink,omitempty"`
	Remark    string `json:"remark,omitempty"`
	Veiled    bool   `json:"veiled,omitempty"`
	Faces     []int  `json:"faces,omitempty"`
}

type scriptStrand struct {
	Move   int  `json:"move"`
	Behind bool `json:"behind,omitempty"`
	// Ends has the two nodes of each edge in turn, and Bends its bend.
	Ends  []int     `json:"ends"`
	Bends []float32 `json:"bends"`
}

func spotOf(p Place) spot {
	return spot{float32(p.At.X), float32(p.At.Y), float32(p.Space.X), float32(p.Space.Y), float32(p.Space.Z)}
}

// Script returns the data for the modules of the page.
func (f *Figure) Script() Script {
	s := Script{
		Query: f.State.Query().Encode(), Off: f.Off.String(), Partial: f.Partial, ForgetOff: f.Steppers != nil && f.Steppers.ForgetOff,
		Size: [2]int{Width, int(f.Height)}, Verdicts: f.Verdicts, Tints: len(componentColours),
		Nodes: []scriptNode{}, Strands: []scriptStrand{},
	}
	_, radius := f.Mark()
	for k := range componentMarks {
		s.Marks = append(s.Marks, MarkPath(k, radius))
	}
	for _, layer := range f.Layers {
		s.Shapes = append(s.Shapes, layer.Shape)
	}
	for _, n := range f.Nodes {
		s.Nodes = append(s.Nodes, scriptNode{
			spotOf(n.Place), joined(n.Table), n.Component, n.Layer, n.Rank, n.Group, n.Hole, n.Sink, n.Remark, n.Veiled, n.Faces,
		})
	}
	for _, strand := range f.Strands {
		script := scriptStrand{Move: strand.Move, Behind: strand.Behind}
		for _, e := range strand.Edges {
			script.Ends, script.Bends = append(script.Ends, e.From, e.To), append(script.Bends, float32(e.Bend))
		}
		s.Strands = append(s.Strands, script)
	}
	if !f.Turns {
		return s
	}
	s.Camera, s.FaintNode = &[2]float64{f.Camera.Yaw, f.Camera.Pitch}, f.FaintNode()
	for _, o := range f.Outlines {
		var spots []spot
		for _, p := range o.Places {
			spots = append(spots, spotOf(p))
		}
		s.Outlines = append(s.Outlines, spots)
	}
	for _, l := range f.Labels {
		s.Labels = append(s.Labels, spotOf(l.Place))
	}
	return s
}
