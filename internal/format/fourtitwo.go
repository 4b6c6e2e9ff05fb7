package format

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/fiberlift/fiberlift/compute"
)

// Read4ti2 reads one of 4ti2's matrix files: the numbers of rows and columns, then the entries, between any white space.
// A # starts a comment, and so does a word after the last entry, where some files name their columns.
// parse reads one entry; [Integer] is the usual one.
func Read4ti2[Row ~[]E, E any](text string, parse func(string) (E, error)) (rows []Row, columns int, err error) {
	var (
		header  []int
		entries []E
		last    int
	)
	for line, word := range words(text) {
		if len(header) < 2 {
			header, err = extendHeader(header, word)
			if err != nil {
				return nil, 0, atLine(line, err)
			}
			continue
		}
		if len(entries) == header[0]*header[1] {
			if unicode.IsLetter([]rune(word)[0]) {
				break
			}
			return nil, 0, miscounted(text, header[0], header[1], fmt.Sprintf("line %d: %.40q comes after the last entry", line, word))
		}
		entry, err := parse(word)
		if err != nil {
			return nil, 0, atLine(line, err)
		}
		entries, last = append(entries, entry), line
	}
	if len(header) < 2 {
		return nil, 0, invalid("line 1: the file must start with its numbers of rows and columns, such as 2 4")
	}
	height, width := header[0], header[1]
	if len(entries) < height*width {
		return nil, 0, miscounted(text, height, width, fmt.Sprintf("line %d: the file ends after %d entries", max(1, last), len(entries)))
	}
	rows = make([]Row, height)
	for i := range rows {
		rows[i] = entries[i*width : (i+1)*width : (i+1)*width]
	}
	return rows, width, nil
}

// Read4ti2Row reads a matrix file of one row or column, or a vector headed by its length alone, as a .min file is.
func Read4ti2Row[E any](text string, parse func(string) (E, error)) ([]E, error) {
	if lines := countWords(text); len(lines) == 2 && lines[0].words == 1 && strings.Fields(text)[0] == strconv.Itoa(lines[1].words) {
		text = "1 " + text
	}
	rows, columns, err := Read4ti2[[]E](text, parse)
	if err == nil && len(rows) != 1 && columns != 1 {
		return nil, invalid("the header announces %d rows, but the file must have one", len(rows))
	}
	return slices.Concat(rows...), err
}

func extendHeader(header []int, word string) ([]int, error) {
	size, err := strconv.ParseUint(word, 10, 31)
	if errors.Is(err, strconv.ErrRange) {
		return nil, tooLarge("the header announces %.40s rows or columns; the limit is %d entries", word, compute.MaxEntries)
	} else if err != nil {
		return nil, fmt.Errorf("the file must start with its numbers of rows and columns, such as 2 4, not with %.40q", word)
	}
	header = append(header, int(size))
	switch {
	case len(header) < 2:
	case header[0] > compute.MaxEntries/max(1, header[1]) || header[1] > compute.MaxEntries:
		return nil, tooLarge("the header announces %d × %d entries; the limit is %d", header[0], header[1], compute.MaxEntries)
	case header[0] > 1 && header[1] == 0:
		return nil, errors.New("the header announces rows without columns")
	}
	return header, nil
}

// words yields each word outside comments, with the number of its line.
func words(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		number := 0
		for line := range strings.Lines(text) {
			number++
			line, _, _ = strings.Cut(line, "#")
			for word := range strings.FieldsSeq(line) {
				if !yield(number, word) {
					return
				}
			}
		}
	}
}

type lineCount struct{ line, words int }

// countWords counts the words of each line that has any.
func countWords(text string) (lines []lineCount) {
	for line := range words(text) {
		if len(lines) == 0 || lines[len(lines)-1].line != line {
			lines = append(lines, lineCount{line: line})
		}
		lines[len(lines)-1].words++
	}
	return lines
}

// miscounted explains a wrong number of entries. Line breaks mean nothing to the format, but people write a row to a
// line, so the line that differs is the likely fault. fallback serves where the lines say nothing.
func miscounted(text string, height, width int, fallback string) error {
	announced := fmt.Sprintf("the header announces %d × %d (rows × columns)", height, width)
	lines := countWords(text)
	if first := lines[0]; first.words > 2 && len(lines) > 1 && first.words == lines[len(lines)-1].words {
		return invalid("line %d has %d entries, so the header seems to be missing; start the file with the line %d %d",
			first.line, first.words, len(lines), first.words)
	}
	for i, l := range lines[1:] {
		if lines[0].words == 2 && l.words != width && i < height {
			return invalid("line %d has %s, but %s", l.line, entryCount(l.words), announced)
		}
	}
	return invalid("%s, but %s", fallback, announced)
}

func entryCount(n int) string {
	if n == 1 {
		return "1 entry"
	}
	return fmt.Sprintf("%d entries", n)
}

// atLine puts a line number before an error, and keeps a limit a limit.
func atLine(line int, err error) error {
	if _, ok := errors.AsType[*compute.LimitError](err); ok {
		return tooLarge("line %d: %v", line, err)
	}
	return invalid("line %d: %v", line, err)
}

// SignIn4ti2 is [Sign] with the words that 4ti2 has for the signs.
func SignIn4ti2(word string) (int, error) {
	switch word {
	case "f", "free":
		return compute.SignFree, nil
	case "+", "h", "hilbert":
		return compute.SignPlus, nil
	case "-", "-h":
		return compute.SignMinus, nil
	case "g", "graver":
		return compute.SignBoth, nil
	}
	return Sign(word)
}

// RelationIn4ti2 is [Relation] with the 3 that marks an equation in some files for qsolve.
func RelationIn4ti2(word string) (string, error) {
	if word == "3" {
		return "=", nil
	}
	return Relation(word)
}
