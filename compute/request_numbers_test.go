package compute

import (
	"encoding/json"
	"errors"
	"strings"
	"testing"
)

func TestNumbersOfARequestAreBounded(t *testing.T) {
	costs := func(entry string, rows int) string {
		row := "[" + entry + "," + entry + "]"
		return `{"op":"groebner","matrix":[[1,1]],"costs":[` + strings.Repeat(row+",", rows-1) + row + "]}"
	}
	longest := strings.Repeat("9", 10_000)
	for request, want := range map[string]string{
		`{"op":"zbasis","matrix":[[1,-` + longest + `]]}`: "",
		`{"op":"zbasis","matrix":[[1,1` + longest + `]]}`: "matrix: a number has 10001 digits",
		costs(`"1/1`+longest+`"`, 1):                      "costs: a number has 10001 digits",
		costs("1e999", 50):                                "",
		costs("1e999", 5100):                              "without exponents",
		costs(`"1.E-999"`, 5100):                          "without exponents",
	} {
		_, err := ParseRequest([]byte(request))
		if want == "" && err != nil || want != "" && (!errors.As(err, new(*LimitError)) || !strings.Contains(err.Error(), want)) {
			t.Errorf("%.70s: got %v, want %q", request, err, want)
		}
	}
}

func TestALongFractionIsReadBack(t *testing.T) {
	power := "1" + strings.Repeat("0", 12_000)
	for _, text := range []string{"-" + power, `"-3/` + power + `"`} {
		var value Rational
		err := json.Unmarshal([]byte(text), &value)
		if again, _ := json.Marshal(value); err != nil || string(again) != text {
			t.Errorf("%.20s… is read as %.20s…: %v", text, again, err)
		}
	}
}
