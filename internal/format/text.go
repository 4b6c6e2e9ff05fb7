// Package format reads and writes users' files: 4ti2's, pasted matrices, contingency tables and exports.
// A fault in a file is a [*compute.InputError] that names the line, or a [*compute.LimitError].
package format

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/fiberlift/fiberlift/compute"
)

// maxFileSize bounds the bytes of a file that is read whole.
const maxFileSize = 256 << 20

// Text is a decoded file.
type Text struct {
	// Content is UTF-8, without a byte-order mark, and its lines end in \n.
	Content string
	// Guessed names the code page that was assumed for a file that is not Unicode, and is empty otherwise.
	// Digits are the same in all code pages, but a reader of names should tell the user.
	Guessed string
}

// ReadAll reads a file whole, unless it is larger than maxFileSize.
func ReadAll(r io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxFileSize+1))
	if len(data) > maxFileSize {
		return nil, tooLarge("the file is larger than the limit of %d MB", maxFileSize>>20)
	}
	return data, err
}

// Decode turns the bytes of a text file into text. A byte-order mark decides the encoding. Without one it is the named
// codePage, such as "windows-1250" or "shift_jis", or if that is empty UTF-8, UTF-16 or Windows-1252, whichever fits.
func Decode(data []byte, codePage string) (Text, error) {
	var text Text
	source := markedEncoding(data)
	switch {
	case source != nil:
	case codePage != "":
		var err error
		if source, err = htmlindex.Get(codePage); err != nil {
			return text, invalid("%.40q is not a known encoding; try utf-8, windows-1252 or shift_jis", codePage)
		}
	default:
		source = wideEncoding(data)
		if source == nil && !utf8.Valid(data) {
			source, text.Guessed = charmap.Windows1252, "windows-1252"
		}
	}
	if source != nil {
		var err error
		if data, err = source.NewDecoder().Bytes(data); err != nil {
			return text, invalid("the file cannot be decoded: %v", err)
		}
	}
	if bytes.IndexByte(data, 0) >= 0 {
		return text, invalid("this is a binary file, not text; save it as plain text or CSV")
	}
	// DOS programs end a file with Ctrl-Z.
	text.Content = lineEnds.Replace(strings.TrimSuffix(strings.TrimLeft(string(data), "\ufeff"), "\x1a"))
	return text, nil
}

// \r\r\n is what writing \r\n to a file in text mode leaves on Windows.
var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n")

func markedEncoding(data []byte) encoding.Encoding {
	switch head := string(data[:min(4, len(data))]); {
	case head == "\xff\xfe\x00\x00", head == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case strings.HasPrefix(head, "\xff\xfe"), strings.HasPrefix(head, "\xfe\xff"):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case strings.HasPrefix(head, "\xef\xbb\xbf"):
		return unicode.UTF8BOM
	}
	return nil
}

// wideEncoding recognises UTF-16 without a mark: digits and separators put zeros in every other byte.
func wideEncoding(data []byte) encoding.Encoding {
	var zeros [2]int
	head := data[:min(4096, len(data))]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case len(data)%2 != 0:
		return nil
	case zeros[1] > len(head)/8+4*zeros[0]:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case zeros[0] > len(head)/8+4*zeros[1]:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

func invalid(format string, args ...any) error {
	return &compute.InputError{Message: fmt.Sprintf(format, args...)}
}

func tooLarge(format string, args ...any) error {
	return &compute.LimitError{Message: fmt.Sprintf(format, args...)}
}
