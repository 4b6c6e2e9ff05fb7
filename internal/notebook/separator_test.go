package notebook

import (
	"fmt"
	"strings"
	"testing"
)

func TestASeparatorIsReadByNameOrByPosition(t *testing.T) {
	const named = "~ Sex*`Age group` + Sex*Tax + `Age group`*Vote"
	for _, c := range []struct{ text, model, want string }{
		{"2, 3", "[12][13][24][34]", "[2 3]"},
		{"23", "[12][13][24][34]", "[2 3]"},
		{"c(2 3)", "[12][13][24][34]", "[2 3]"},
		{"[BC]", "[AB][AC][BD][CD]", "[2 3]"},
		{"3", "[13][35]", "[3]"},
		{"age group, Tax", named, "[2 3]"},
		{"Sex 4", named, "[1 4]"},
		{"Sex, Income", named, `"Income" is no variable of the model, which has Sex, Age group, Tax, Vote`},
	} {
		got, err := ParseSeparator(c.text, c.model, []int{2})
		if fmt.Sprint(got) != c.want && (err == nil || !strings.Contains(err.Error(), c.want)) {
			t.Errorf("%q in %s gives %v, %v", c.text, c.model, got, err)
		}
	}
}
