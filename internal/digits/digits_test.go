package digits

import (
	"math/big"
	"testing"
)

func TestCounted(t *testing.T) {
	for want, count := range map[string]any{
		"0 moves": 0, "1 move": 1, "999 moves": 999, "1,000 moves": int64(1000), "148,968 moves": 148968,
		"18,446,744,073,709,551,616 moves": new(big.Int).Lsh(big.NewInt(1), 64),
	} {
		if got := Counted(count, "move"); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
