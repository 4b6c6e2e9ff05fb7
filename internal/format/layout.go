package format

import (
	"bufio"
	"fmt"
	"io"

	"github.com/fiberlift/fiberlift/compute"
)

// layout is a file format that is a head, rows with a separator between them, and a tail.
type layout struct {
	head, separator, tail string
	row                   func(line []byte, v compute.Vector) []byte
}

// write streams l. It fails if l.Count was wrong, since a head may have announced it.
func (f layout) write(w io.Writer, l Listing) error {
	out := bufio.NewWriterSize(w, int(min(256<<10, 512+3*l.Count.Float64()*float64(l.Length))))
	line, written := []byte(f.head), int64(0)
	for v, err := range l.Vectors {
		if err != nil {
			return err
		}
		written++
		if written > 1 {
			line = append(line, f.separator...)
		}
		line = f.row(line, v)
		if _, err := out.Write(line); err != nil {
			return err
		}
		line = line[:0]
	}
	if !l.Count.Equal(compute.NewInt(written)) {
		return fmt.Errorf("%d vectors were listed, but %v were announced", written, l.Count)
	}
	if _, err := out.Write(append(line, f.tail...)); err != nil {
		return err
	}
	return out.Flush()
}

// appendEntries appends the entries of v with a separator between them.
func appendEntries(line []byte, v compute.Vector, separator byte) []byte {
	for _, x := range v {
		if x.IsZero() { // nearly all entries of a move are
			line = append(line, '0', separator)
			continue
		}
		line, _ = x.AppendText(line)
		line = append(line, separator)
	}
	return line[:len(line)-min(1, len(v))]
}

// separated returns the row of a layout that has the entries between open and end.
func separated(open string, separator byte, end string) func([]byte, compute.Vector) []byte {
	return func(line []byte, v compute.Vector) []byte {
		return append(appendEntries(append(line, open...), v, separator), end...)
	}
}
