package limit

import (
	"math"
	"testing"

	"github.com/fiberlift/fiberlift/internal/property"
)

// A cap that is read is one that can be kept: 0 would mean none, and the runtime takes an int64.
func FuzzUnits(f *testing.F) {
	for _, text := range []string{"4G", "1.5 MiB", "90", "1h30m", "0", "-1K", "NaNK", "9E"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		property.BoundAllocation(t, len(text))
		var (
			size Size
			time Duration
		)
		if size.UnmarshalText([]byte(text)) == nil && !(size >= 1 && size < math.MaxInt64) {
			t.Errorf("the size is %g", float64(size))
		}
		if time.UnmarshalText([]byte(text)) == nil && time <= 0 {
			t.Errorf("the time is %d", time)
		}
	})
}
