package integer

import (
	"math/rand/v2"
	"strings"
	"testing"
)

func TestWhatIsWrittenIsReadBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, length := range []int{1, 19, MaxDigits, MaxDigits + 1, 2*MaxDigits + 3, 70_001} {
		digits := []byte{'7'}
		for len(digits) < length {
			digits = append(digits, "0000123456789"[random.IntN(13)])
		}
		for _, text := range []string{string(digits), "-" + string(digits), "1" + strings.Repeat("0", length)} {
			var x Int
			if err := x.UnmarshalJSON([]byte(text)); err != nil || x.String() != text {
				t.Errorf("%.20s…, of %d digits, is read as %.20s…: %v", text, length, x, err)
			}
		}
	}
	long := strings.Repeat("1", MaxDigits)
	for _, text := range []string{long + "-" + long, long + ".5", "--" + long, long + "e5"} {
		if err := new(Int).UnmarshalJSON([]byte(text)); err == nil {
			t.Errorf("…%s is read as an integer", text[len(text)-5:])
		}
	}
}
