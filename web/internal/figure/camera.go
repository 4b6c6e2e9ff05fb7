package figure

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// maxComparedPoints bounds the points whose distances on the screen choose a camera.
const maxComparedPoints = 90

// clearestCamera returns the view of a three-dimensional chart from which its points hide each other least.
func clearestCamera(c *chart) (best Camera) {
	offsets := c.offsets[:min(len(c.offsets), maxComparedPoints)]
	highest := math.Inf(-1)
	for yaw := -18.0; yaw >= -60; yaw -= 3 {
		for pitch := 14.0; pitch <= 34; pitch += 4 {
			d := Drawing{Camera: Camera{yaw, pitch}}
			places := make([]r2.Vec, len(offsets))
			for i, offset := range offsets {
				places[i] = d.Screen(Place{Space: c.place(offset)})
			}
			size := boxOf(places).Size()
			if score := -crowding(places, min(Width/size.X, maxHeight/size.Y)); score > highest {
				best, highest = d.Camera, score
			}
		}
	}
	return best
}

// crowding grows as places, once scaled, come near each other.
func crowding(places []r2.Vec, scale float64) (sum float64) {
	for i, p := range places {
		for _, q := range places[:i] {
			sum += math.Exp(-r2.Norm(r2.Sub(p, q)) * scale / 16)
		}
	}
	return sum
}

// turn gives a drawing depth, and the camera of the state or else this one.
func (f *Figure) turn(camera Camera) {
	f.Camera, f.Turns = camera, true
	if f.State.Turn != nil {
		f.Camera = *f.State.Turn
	}
}
