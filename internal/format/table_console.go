package format

import (
	"strings"

	"github.com/fiberlift/fiberlift/internal/lazy"
)

var (
	// outputMark is what knitr and reprex put before each line that R prints.
	outputMark = lazy.Regexp(`(?m)^(?:##|#>)(?: |$)`)
	// prompt matches a command of R's or Stata's, but not a row labelled "> 40k".
	prompt = lazy.Regexp(`(?m)^(?:> *(?:[A-Za-z.][\w.$]*(?: *(?:\(|<-|\|>|%>%|\[).*)?)?|\. (?:tab|list).*) *$`)
	// columnType is what a tibble prints below a name.
	columnType = lazy.Regexp(`^<(?:chr|fct|ord|int|dbl|lgl)>$`)
	// cutShort is how R, tibbles and pandas say that they have not printed everything.
	cutShort = lazy.Regexp(`(?m)^(?: *\[ reached .*max|# .* more (?:rows?|variables?)\b|\.\.+ +\.\.\. )`)
)

// withoutConsole blanks the commands that were copied along with a printed table, and takes the marks off its lines.
func withoutConsole(text string) string {
	if marks := len(outputMark().FindAllStringIndex(text, maxTableFields)); marks > 2 && 2*marks > strings.Count(text, "\n") {
		var printed strings.Builder
		for line := range strings.Lines(text) {
			if mark := outputMark().FindString(line); mark != "" {
				printed.WriteString(strings.TrimSuffix(line[len(mark):], "\n"))
			}
			printed.WriteByte('\n')
		}
		return printed.String()
	}
	return prompt().ReplaceAllString(text, "")
}

// checkWhole refuses a table of which only a part was printed.
func checkWhole(text string) error {
	at := cutShort().FindStringIndex(text)
	if at == nil {
		return nil
	}
	return invalid("line %d says that only a part of the table was printed; save all of it as CSV", 1+strings.Count(text[:at[0]], "\n"))
}
