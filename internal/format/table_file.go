package format

import (
	"bytes"
	"fmt"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// TableText returns the text of a file that holds a table, with notices of what had to be assumed. Of a workbook it
// returns the named sheet, or else the first that holds a table, with a line for each row. For codePage see [Decode].
func TableText(data []byte, sheet, codePage string) (text string, notices []string, err error) {
	switch {
	case len(data) > MaxTableSize:
		return "", nil, tooLarge("the file has more than %d MB, which is the limit for a table", MaxTableSize>>20)
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		return workbookText(data, sheet)
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return "", nil, invalid("this is an old .xls workbook, or one with a password; save it as .xlsx or CSV")
	case sheet != "":
		return "", nil, invalidOption("sheet", "the file is not a workbook, so it has no sheets")
	}
	decoded, err := Decode(data, codePage)
	if decoded.Guessed != "" {
		if mended, ok := mendUTF8(data); ok {
			decoded, err = Decode(mended, "utf-8")
			return decoded.Content, []string{"The file is UTF-8 but for a few letters, which were read as Windows-1252."}, err
		}
		notices = append(notices, fmt.Sprintf("The file is not Unicode, and was read as %s. "+
			"If labels look wrong, save it as UTF-8.", decoded.Guessed))
	}
	return decoded.Content, notices, err
}

// mendUTF8 converts the stray bytes of a file that is mostly UTF-8, as after an edit in an old program. To read it all
// in one code page would spell a level in two ways.
func mendUTF8(data []byte) (mended []byte, ok bool) {
	balance := 0
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if size > 1 {
			balance++
		} else if r == utf8.RuneError {
			r, balance = charmap.Windows1252.DecodeByte(data[0]), balance-1
		}
		mended, data = utf8.AppendRune(mended, r), data[size:]
	}
	return mended, balance >= 0
}
