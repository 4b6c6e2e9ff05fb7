package format

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/fiberlift/fiberlift/compute"
)

// Export is a format in which moves can be written. None of them holds text of the user's, so none needs escaping.
type Export struct {
	// Name is the format's name in flags and links, and Title its name for a reader.
	Name, Title string
	// Extension has no dot.
	Extension, MediaType string

	write func(io.Writer, Listing) error
	// sparse formats leave out the entries that are zero.
	sparse bool
}

const plainText = "text/plain; charset=utf-8"

// Exports lists the formats.
func Exports() []Export {
	return []Export{
		{Name: "4ti2", Title: "4ti2", Extension: "mar", MediaType: plainText, write: Write4ti2},
		{Name: "json", Title: "JSON", Extension: "json", MediaType: "application/json", write: writeJSONRows},
		{Name: "csv", Title: "CSV", Extension: "csv", MediaType: "text/csv; charset=utf-8", write: writeCSV},
		{Name: "latex", Title: "LaTeX", Extension: "tex", MediaType: plainText, write: writeLaTeX, sparse: true},
		{Name: "macaulay2", Title: "Macaulay2", Extension: "m2", MediaType: plainText, write: writeMacaulay2, sparse: true},
		{Name: "singular", Title: "Singular", Extension: "sing", MediaType: plainText, write: writeSingular, sparse: true},
		{Name: "r", Title: "R", Extension: "R", MediaType: plainText, write: writeR},
	}
}

// maxLength bounds the memory that a single vector, or the names of its entries, take.
const maxLength = 10_000_000

// Write streams a listing.
func (e Export) Write(w io.Writer, l Listing) error {
	if l.Length > maxLength {
		return tooLarge("a move has %d entries, and the limit for writing one out is %d; the JSON result has tableaux", l.Length, maxLength)
	}
	return e.write(w, l)
}

// LeastSize returns a number of bytes that the listing takes at least.
func (e Export) LeastSize(l Listing) float64 {
	if e.sparse {
		return l.Count.Float64() * float64(len("x_1-1,\n"))
	}
	return l.Count.Float64() * 2 * float64(l.Length)
}

// Write4ti2 writes one of 4ti2's matrix files, with a row to a line.
func Write4ti2(w io.Writer, l Listing) error {
	return layout{head: fmt.Sprintf("%v %d\n", l.Count, l.Length), row: separated("", ' ', "\n")}.write(w, l)
}

// Write4ti2Vector writes a listing of one vector under its length alone, as in a .min file.
func Write4ti2Vector(w io.Writer, l Listing) error {
	return layout{head: fmt.Sprintln(l.Length), row: separated("", ' ', "\n")}.write(w, l)
}

func writeJSONRows(w io.Writer, l Listing) error {
	return layout{head: "[", row: separated("\n[", ',', "]"), separator: ",", tail: "\n]\n"}.write(w, l)
}

func writeCSV(w io.Writer, l Listing) error {
	return layout{head: strings.Join(l.columnNames(), ",") + "\n", row: separated("", ',', "\n")}.write(w, l)
}

// writeR gives the entries as text to scan, since R parses a long c(...) slowly.
func writeR(w io.Writer, l Listing) error {
	if l.Degree.Cmp(compute.NewInt(1<<53)) > 0 {
		return tooLarge("a move has a degree above 2^53, and R would round its entries; choose another format")
	}
	return layout{
		head: "# One move to a row; t(moves) has one to a column.\n" +
			"moves <- matrix(scan(quiet = TRUE, text = \"\n",
		row: separated("", ' ', "\n"),
		tail: fmt.Sprintf("\"), ncol = %d, byrow = TRUE, dimnames = list(NULL, c(\n\"%s\")))\n",
			l.Length, strings.Join(l.columnNames(), "\",\n\"")),
	}.write(w, l)
}

// indices returns the index of each entry: its position from 1, or for a table the levels of its cell.
func (l Listing) indices(separator string) []string {
	levels := l.Levels
	if levels == nil {
		levels = []int{l.Length}
	}
	indices := make([]string, l.Length)
	for i := range indices {
		cell, rest := make([]string, len(levels)), i
		for v, size := range slices.Backward(levels) {
			cell[v], rest = strconv.Itoa(rest%size+1), rest/size
		}
		indices[i] = strings.Join(cell, separator)
	}
	return indices
}

// names returns each index of l within a pattern.
func (l Listing) names(pattern, separator string) []string {
	names := l.indices(separator)
	for i, index := range names {
		names[i] = fmt.Sprintf(pattern, index)
	}
	return names
}

func (l Listing) columnNames() []string { return l.names("x_%s", "_") }
