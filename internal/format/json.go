package format

import (
	"bufio"
	"bytes"
	"encoding/json"
	"io"
	"strings"
)

// WriteJSON writes a value as JSON with a line for each field and for each row of a matrix.
// json.Indent would give every entry of a matrix its own line.
func WriteJSON(w io.Writer, value any) error {
	var compact bytes.Buffer
	encoder := json.NewEncoder(&compact)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		return err
	}
	out, data, depth := bufio.NewWriter(w), compact.Bytes(), 0
	indent := func() string { return "\n" + strings.Repeat("  ", depth) }
	for len(data) > 0 {
		n, before, after := 1, "", ""
		switch data[0] {
		case '"':
			for ; data[n] != '"'; n++ {
				if data[n] == '\\' {
					n++
				}
			}
			n++
		case '[', '{':
			if next := 1 + bytes.IndexAny(data[1:], `[]{}"`); data[next] == ']' || data[next] == '}' {
				n = next + 1 // numbers alone, or nothing
			} else {
				depth++
				after = indent()
			}
		case ']', '}':
			depth--
			before = indent()
		case ',':
			after = indent()
		case ':':
			after = " "
		}
		// A bufio.Writer keeps its first error for Flush.
		_, _ = out.WriteString(before)
		_, _ = out.Write(data[:n])
		_, _ = out.WriteString(after)
		data = data[n:]
	}
	return out.Flush()
}
