package markdown

import (
	"regexp"
	"strings"
	"testing"

	"github.com/fiberlift/fiberlift/internal/property"
)

func FuzzRender(f *testing.F) {
	f.Add("# A $x_1^2$ and\n\n$$\n\\frac{a}{b} < \\text{<script>}\n$$\n\n|a|b|\n|-|:-:|\n|$|$|[l](javascript:x) ![i](y)|")
	f.Add("<img src=x onerror=y> `$` \\$ $$a$$ <a@b.c> www.a.b/\"onclick=\"")
	f.Add("[a]: /" + strings.Repeat("x", 16_000) + "\n\n" + strings.Repeat("[a] ", 4000))
	active := regexp.MustCompile(`(?i)<(script|img|iframe|style|form|svg)|<\w+(\s+[\w-]+="[^"]*")*\s+(on\w+=|style=|href="javascript:)`)
	f.Fuzz(func(t *testing.T, source string) {
		property.BoundAllocation(t, len(source))
		var page strings.Builder
		if err := Render(&page, source); err != nil || active.MatchString(page.String()) {
			t.Errorf("%v: %s", err, &page)
		}
	})
}
