package paging

import (
	"testing"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/property"
)

// A damaged page gives an error or as many moves as its set has, never fewer.
func FuzzPage(f *testing.F) {
	f.Add([]byte("0:1 3:-1 \n\n2:123456789012345678901234567890 \n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		property.BoundAllocation(t, len(data))
		set, count := &compute.MoveSet{Count: compute.NewInt(3), Length: 4}, 0
		for move, err := range Moves(set, 0, func(int) (Page, error) { return Page{Moves: data}, nil }) {
			count++
			if err != nil {
				return
			} else if len(move) != set.Length {
				t.Errorf("read the move %v", move)
			}
		}
		if count != 3 {
			t.Errorf("read %d moves", count)
		}
	})
}
