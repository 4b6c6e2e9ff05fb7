package format

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fiberlift/fiberlift/internal/lazy"
)

var (
	// inputPrompt starts a line that was typed into Macaulay2, Python, Sage, R, Julia, GAP, MATLAB, Mathematica or a shell.
	inputPrompt  = lazy.Regexp(`^[ \t]*(ii?\d+ :|In ?\[\d*\]:=?|(sage:|>{1,3}|julia>|gap>|octave:\d+>|\$)( |$))`)
	continuation = lazy.Regexp(`^[ \t]*(\.{3,4}:?|\+)( |$)`)
	echo         = lazy.Regexp(`^[ \t]*(oo?\d+ =|Out\[\d+\](//\w+)?[:=])`)
	// typeLine matches what Macaulay2 says under a value, with its line of exponents, and Julia above one.
	typeLine = lazy.Regexp(`(?m)(^ {8,}[\d ]+\n)?^[ \t]*oo?\d+ : .*$|^\d+(×\d+|-element) \w+\{.*\}:$`)
)

const maxExchanges = 100

// An exchange is what was typed at one prompt, and what came back.
type exchange struct {
	line           int
	typed, printed []string
}

// exchanges splits the transcript of a program. It returns nil for text without a prompt or an echo.
func exchanges(text string) (found []exchange) {
	lines := strings.Split(blank(typeLine(), text), "\n")
	// A formula in LaTeX may start with a dollar sign too.
	marked := func(line string) bool { return inputPrompt().MatchString(line) || echo().MatchString(line) }
	if strings.Contains(text, `\begin`) || !slices.ContainsFunc(lines, marked) {
		return nil
	}
	current, open, echoed := exchange{line: 1}, 0, false
	for i, line := range lines {
		switch isEcho := echo().MatchString(line); {
		case open > 0 && !isEcho:
			typed := blank(inputPrompt(), blank(continuation(), line))
			current.typed, open = append(current.typed, typed), open+opened(typed)
		case inputPrompt().MatchString(line):
			found = append(found, current)
			current, open, echoed = exchange{line: i + 1, typed: []string{blank(inputPrompt(), line)}}, opened(blank(inputPrompt(), line)), false
		case isEcho && echoed:
			found = append(found, current)
			current = exchange{line: i + 1, printed: []string{blank(echo(), line)}}
		default:
			current.printed, open, echoed = append(current.printed, blank(echo(), line)), 0, echoed || isEcho
		}
	}
	return append(found, current)
}

// opened counts the brackets that a line opens, less those that it closes.
func opened(line string) (n int) {
	for _, r := range line {
		if strings.ContainsRune("([{", r) {
			n++
		} else if strings.ContainsRune(")]}", r) {
			n--
		}
	}
	return n
}

// readTranscript returns the one matrix of a transcript: as it was printed or, failing that, as it was typed. Commands
// before it are passed over, but not those after it, which may have changed it.
func readTranscript[Rows any](all []exchange, read func(text string) (Rows, error)) (rows Rows, err error) {
	if len(all) > maxExchanges {
		return rows, tooLarge("the text has more than %d prompts; paste only the matrix", maxExchanges)
	}
	first := 0
	for _, e := range all {
		// Blank lines in front keep the numbers of the lines in messages.
		typed := strings.Repeat("\n", e.line-1) + strings.Join(e.typed, "\n")
		printed := strings.Repeat("\n", e.line-1+len(e.typed)) + strings.Join(e.printed, "\n")
		texts := slices.DeleteFunc([]string{printed, typed}, func(text string) bool { return strings.TrimSpace(text) == "" })
		if len(texts) == 0 {
			continue
		}
		next, failure := read(texts[0])
		if failure != nil && len(texts) > 1 {
			if literal, err := read(texts[1]); err == nil {
				next, failure = literal, nil
			}
		}
		switch {
		case first > 0 && failure != nil:
			return rows, invalid("line %d: this comes after the matrix of line %d, and may have changed it; paste only the matrix that is meant", e.line, first)
		case first > 0 && fmt.Sprint(next) != fmt.Sprint(rows):
			return rows, invalid("lines %d and %d hold different matrices; paste only the one that is meant", first, e.line)
		case first == 0 && failure == nil:
			first = e.line
		}
		rows, err = next, failure
	}
	return rows, err
}
