package figure

import (
	"net/url"

	"github.com/fiberlift/fiberlift/compute"
)

// modelOf returns the model of a result, which has no levels if the result is that of a matrix.
func modelOf(r *compute.Result) *compute.Model {
	if model, err := compute.ParseModel(r.Request.Model, r.Request.Levels); err == nil {
		return model
	}
	return &compute.Model{}
}

// Slider moves the two bounds on the sum over a subset.
type Slider struct {
	Subset, Sum  string
	Lower, Upper compute.Int
	Min, Max     compute.Int
}

// Choice picks one axis of a shadow, or the value of one coordinate of a slice.
type Choice struct {
	// Name is that of the state's list that it is part of.
	Name, Label string
	Options     []Option
	Value       string
}

// Option is one value of a choice.
type Option struct{ Value, Text string }

// Offer is a link to another state of the figure. Key names it across states.
type Offer struct {
	Key, Label, Detail string
	State              State
	// Moves are those that it adds, in the cells of a model with these Levels.
	Moves  compute.Matrix
	Levels []int
}

// OtherState returns the state in which the result's other figure shows the same fiber and moves.
func (f *Figure) OtherState() State {
	return State{At: f.State.At, Off: f.State.Off, Added: f.State.Added, Graph: !f.State.Graph}
}

// ForgetsOff reports whether the moves are numbered anew when the list of this name changes.
func (f *Figure) ForgetsOff(name string) bool { return name == "at" && f.Steppers.forgetOff }

// KeptWith returns what stays of the state when its list of this name changes, and with it the points that are drawn.
func (f *Figure) KeptWith(name string) url.Values {
	kept := f.State.Query()
	delete(kept, name)
	delete(kept, "path")
	delete(kept, "colours")
	if f.ForgetsOff(name) {
		kept.Set("off", "")
	}
	return kept
}
