package property

import (
	"runtime/metrics"
	"testing"
)

// What reading an input may allocate, garbage included: a fixed amount, and so much for each of its bytes.
const fixedBytes, bytesPerByte = 16 << 20, 1000

// BoundAllocation fails a test that from here on allocates out of proportion to an input of this many bytes.
// It counts the whole process, so no other test may run meanwhile; none does beside a fuzz target.
func BoundAllocation(t testing.TB, input int) {
	before := allocated()
	t.Cleanup(func() {
		if spent := allocated() - before; spent > fixedBytes+bytesPerByte*uint64(input) {
			t.Errorf("an input of %d bytes has had %d MB allocated", input, spent>>20)
		}
	})
}

func allocated() uint64 {
	sample := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}
