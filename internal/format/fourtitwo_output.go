package format

import (
	"bytes"
	"fmt"
	"io"
	"math"

	"github.com/fiberlift/fiberlift/compute"
)

// ListIn4ti2 returns the writer of a list of lists between these brackets, on one line, as 4ti2's output writes it.
func ListIn4ti2(opening, closing string) func(io.Writer, Listing) error {
	return layout{head: opening, row: separated(opening, ',', closing), separator: ",", tail: closing + "\n"}.write
}

// BinomialsIn4ti2 returns the writer of a .bin file. Without names, the variables are x[1], x[2] and so on.
func BinomialsIn4ti2(names []string) func(io.Writer, Listing) error {
	return func(w io.Writer, l Listing) error {
		variables := names
		if variables == nil {
			variables = l.names("x[%s]", ",")
		}
		spaced := binomials(variables)
		f := layout{head: "[", separator: ",", tail: "\n]\n"}
		f.row = func(line []byte, v compute.Vector) []byte {
			return append(line, bytes.ReplaceAll(spaced(nil, v), []byte(" "), nil)...)
		}
		if l.Count.IsZero() {
			f.tail = "]\n"
		}
		return f.write(w, l)
	}
}

// TablesIn4ti2 returns the writer of a .3way file: each vector, and then its slices with the first side along a line.
func TablesIn4ti2(sides [3]int) func(io.Writer, Listing) error {
	const rule = "===============\n"
	row := func(line []byte, v compute.Vector) []byte {
		line = append(appendEntries(line, v, ' '), "\n"+rule...)
		for i, x := range v {
			if i > 0 && i%(sides[0]*sides[1]) == 0 {
				line = append(line, '\n')
			}
			end := " "
			if (i+1)%sides[0] == 0 {
				end = "\n"
			}
			line = fmt.Appendf(line, "%2s%s", x, end)
		}
		return append(line, rule...)
	}
	return func(w io.Writer, l Listing) error {
		head := fmt.Sprintln(sides[0], sides[1], sides[2], l.Count) + rule
		return layout{head: head, row: row}.write(w, l)
	}
}

// Write4ti2Bytes writes the binary file of 4ti2's ppi: the length of the vectors and their entries, a byte each.
func Write4ti2Bytes(w io.Writer, l Listing) error {
	fits := l.Length <= math.MaxInt8
	row := func(line []byte, v compute.Vector) []byte {
		for _, x := range v {
			entry, small := x.Int64()
			fits = fits && small && entry == int64(int8(entry))
			line = append(line, byte(entry))
		}
		return line
	}
	err := layout{head: string([]byte{byte(l.Length)}), row: row}.write(w, l)
	if err == nil && !fits {
		return tooLarge("a number does not fit in a byte; write the file as text")
	}
	return err
}
