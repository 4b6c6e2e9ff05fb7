package markdown

import (
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"strings"
	"testing"

	"github.com/fiberlift/fiberlift/internal/property"
)

func rendered(t testing.TB, source string) string {
	t.Helper()
	var out strings.Builder
	if err := Render(&out, source); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

var attributes = regexp.MustCompile(` [a-z]+="[^"]*"`)

func TestFormulas(t *testing.T) {
	for source, want := range map[string]string{
		`$x_12$`:                                   `<msub><mi>x</mi><mn>1</mn></msub><mn>2</mn>`,
		`$a_{ij}^2 * b_1$`:                         `<msubsup><mi>a</mi><mrow><mi>i</mi><mi>j</mi></mrow><mn>2</mn></msubsup><mo>∗</mo>`,
		`\(\mathbb{Z}^n < 1.5\)`:                   `<mrow><mi>ℤ</mi></mrow><mi>n</mi></msup><mo>&lt;</mo><mn>1.5</mn>`,
		`$\mathcal F \mathbf{u}$`:                  `<mi>ℱ</mi><mrow><mi>𝐮</mi></mrow>`,
		`$$\frac12\sum_{i}$$`:                      `<mfrac><mn>1</mn><mn>2</mn></mfrac><munder><mo>∑</mo>`,
		"$a +\nb$":                                 `<mi>a</mi><mo>+</mo><mi>b</mi>`,
		"text\n$$\na\n- b\n$$\nz":                  `<mi>a</mi><mo>−</mo><mi>b</mi></mrow></math></span><p>z</p>`,
		`$\begin{pmatrix}1&2\\3&4\\\end{pmatrix}$`: `<mtd><mrow><mn>4</mn></mrow></mtd></mtr></mtable><mo>)</mo>`,
		`$\unknown{<b>}$`:                          `<code>\unknown{&lt;b&gt;}</code>`,
		`${x$`:                                     `<code>{x</code>`,
		`from $5 to $6, or \$x\$`:                  `<p>from $5 to $6, or $x$</p>`,
		"`$x$`":                                    `<code>$x$</code>`,
		"# Title":                                  `<h2>Title</h2>`,
		"$" + strings.Repeat("{", 99) + strings.Repeat("}", 99) + "$": `<code>{{{`,
	} {
		if got := attributes.ReplaceAllString(rendered(t, source), ""); !strings.Contains(got, want) {
			t.Errorf("%.60q gives %.300s, want it to hold %s", source, got, want)
		}
	}
}

func TestTextStaysText(t *testing.T) {
	for _, source := range []string{
		"<script>alert(1)</script>", "a <img src=x onerror=alert(1)> b", "[a](javascript:alert(1))", "![a](https://example.com/a.png)",
		`$\text{<script>}$`, `$\begin{"><script>}\end{x}$`, "| a |\n|:-:|\n| b |", strings.Repeat("<script>", maxBytes),
	} {
		if got := rendered(t, source); regexp.MustCompile(`<script|<img|href="javascript|style=`).MatchString(got) {
			t.Errorf("%.60q gives %.300s", source, got)
		}
	}
}

func TestAWideTableOfEmptyRowsCostsNothing(t *testing.T) {
	source := strings.Repeat("|a", 5000) + "\n" + strings.Repeat("|-", 5000) + "\n" + strings.Repeat("a\n", 6000)
	if got := rendered(t, source); len(got) > 2*len(source) {
		t.Errorf("%d bytes became %d", len(source), len(got))
	}
}

// FuzzFormula holds that any formula becomes well-formed markup of harmless elements.
func FuzzFormula(f *testing.F) {
	for _, seed := range []string{`\left\{x'_1\right.`, `\begin{cases}a&\text{if <b>}\\\end{cases}`, `\hat\mathbb Z^-`, `\`} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, tex string) {
		property.BoundAllocation(t, len(tex))
		rendered(t, "$"+tex+"$\n$$\n"+tex)
		printable := regexp.MustCompile(`[^ -~α-ω]`).ReplaceAllString(tex, "")
		decoder := xml.NewDecoder(strings.NewReader(mathML(printable, false)))
		for {
			token, err := decoder.Token()
			if errors.Is(err, io.EOF) {
				return
			} else if err != nil {
				t.Fatal(err)
			}
			if start, ok := token.(xml.StartElement); ok && start.Name.Local != "code" && start.Name.Local[0] != 'm' {
				t.Fatalf("element %s", start.Name.Local)
			}
		}
	})
}
