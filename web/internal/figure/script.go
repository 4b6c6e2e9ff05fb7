package figure

// Script is what the modules of the page need to turn a drawing, to describe its points and to ask for the next state.
// Its lists are in the order of the drawing's elements.
type Script struct {
	Query string `json:"query"`
	Off   string `json:"off"`
	// Colours goes with a change of the switches, so that the components keep their colours.
	Colours string  `json:"colours"`
	Size    [2]int  `json:"size"`
	Shapes  []Shape `json:"shapes"`

	Nodes    []scriptNode    `json:"nodes"`
	EdgeSets []scriptEdgeSet `json:"edgeSets"`
	// Undrawn has the two ends of each edge that is on but left out, in turn, unless they are very many.
	Undrawn []int `json:"undrawn"`
	// The rest is set only if the drawing turns.
	Camera     *[2]float64     `json:"camera"`
	BehindNode float64         `json:"behindNode"`
	Outlines   []scriptOutline `json:"outlines"`
	Labels     []spot          `json:"labels"`
}

const maxUndrawnEdges = 12_000

// spot is a place: x and y on the screen, then x, y and z in space.
type spot [5]float32

type scriptNode struct {
	Spot      spot   `json:"spot"`
	Table     string `json:"table"`
	Component int    `json:"component"`
	Layer     int    `json:"layer,omitempty"`
	Group     int    `json:"group,omitempty"`
	Hole      bool   `json:"hole,omitempty"`
	Sink      bool   `json:"sink,omitempty"`
	Remark    string `json:"remark,omitempty"`
	InSolid   bool   `json:"inSolid,omitempty"`
	Faces     []int  `json:"faces,omitempty"`
}

type scriptEdgeSet struct {
	Kind   Kind `json:"kind"`
	Front  bool `json:"front,omitempty"`
	Behind bool `json:"behind,omitempty"`
	// Ends has the two nodes of each edge in turn, and Bends its bend.
	Ends  []int     `json:"ends"`
	Bends []float32 `json:"bends"`
}

type scriptOutline struct {
	Spots  []spot      `json:"spots"`
	Normal *[3]float64 `json:"normal,omitempty"`
}

func spotOf(p Place) spot {
	return spot{float32(p.At.X), float32(p.At.Y), float32(p.Space.X), float32(p.Space.Y), float32(p.Space.Z)}
}

// Script returns the data for the modules of the page.
func (f *Figure) Script() Script {
	s := Script{
		Query: f.State.Query().Encode(), Off: f.Off.String(), Colours: joined(f.colours),
		Size: [2]int{Width, int(f.Height)}, Nodes: []scriptNode{}, EdgeSets: []scriptEdgeSet{}, Undrawn: []int{},
	}
	for _, layer := range f.Layers {
		s.Shapes = append(s.Shapes, layer.Shape)
	}
	for _, n := range f.Nodes {
		s.Nodes = append(s.Nodes, scriptNode{
			spotOf(n.Place), joined(n.Table), n.Component, n.Layer, n.Group, n.Hole, n.Sink, n.Remark, n.InSolid, n.Faces,
		})
	}
	for _, set := range f.EdgeSets {
		script := scriptEdgeSet{Kind: set.Kind, Front: set.Front, Behind: set.Behind}
		for _, e := range set.Edges {
			script.Ends, script.Bends = append(script.Ends, e.From, e.To), append(script.Bends, float32(e.Bend))
		}
		s.EdgeSets = append(s.EdgeSets, script)
	}
	for _, e := range f.edges {
		if !e.off && !e.drawn && len(f.edges) <= maxUndrawnEdges {
			s.Undrawn = append(s.Undrawn, e.From, e.To)
		}
	}
	if f.Turns {
		f.addDepth(&s)
	}
	return s
}

func (d *Drawing) addDepth(s *Script) {
	s.Camera, s.BehindNode = &[2]float64{d.Camera.Yaw, d.Camera.Pitch}, d.BehindNode()
	for _, o := range d.Outlines {
		var outline scriptOutline
		for _, p := range o.Places {
			outline.Spots = append(outline.Spots, spotOf(p))
		}
		if o.Kind == Face {
			outline.Normal = &[3]float64{o.Normal.X, o.Normal.Y, o.Normal.Z}
		}
		s.Outlines = append(s.Outlines, outline)
	}
	for _, l := range d.Labels {
		s.Labels = append(s.Labels, spotOf(l.Place))
	}
}
