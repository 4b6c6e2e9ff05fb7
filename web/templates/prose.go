package templates

import (
	"regexp"

	"github.com/a-h/templ"

	"github.com/fiberlift/fiberlift/internal/paper"
)

var (
	// script matches a letter with a script of one letter, as in B^φ and L_g, but not a name such as max_moves.
	script = regexp.MustCompile(`((?:^|[^A-Za-z_])[A-Za-z])([_^])(\pL)($|[^\pL_])`)
	minus  = regexp.MustCompile(`([( ])-(\d)`)
)

// prose draws a sentence of the engine's with its scripts and minus signs set, and the paper's results called by their printed numbers.
func prose(text string) templ.Component {
	html := script.ReplaceAllStringFunc(templ.EscapeString(minus.ReplaceAllString(text, "$1−$2")), func(match string) string {
		parts := script.FindStringSubmatch(match)
		tag := map[string]string{"_": "sub>", "^": "sup>"}[parts[2]]
		return parts[1] + "<" + tag + parts[3] + "</" + tag + parts[4]
	})
	return templ.Raw(withTerms(paper.Cite(html)))
}
