package format

import (
	"archive/zip"
	"bytes"
	"encoding/csv"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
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

func workbookText(data []byte, wanted string) (text string, notices []string, err error) {
	// The library indexes by what a damaged file claims.
	defer func() {
		if cause := recover(); cause != nil {
			err = damaged(cause)
		}
	}()
	book, err := openWorkbook(data)
	if err != nil {
		return "", nil, err
	}
	defer book.Close()
	names := book.GetSheetList()
	if wanted != "" {
		i := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, wanted) })
		if i < 0 {
			return "", nil, invalidOption("sheet", "the workbook has no sheet %.40q; it has %s", wanted, brief(names))
		}
		text, _, err = sheetText(book, names[i])
		return text, nil, err
	}
	for _, name := range names {
		if visible, _ := book.GetSheetVisible(name); !visible {
			continue
		}
		text, isTable, err := sheetText(book, name)
		if len(names) > 1 {
			notices = []string{fmt.Sprintf("Of the sheets %s, the one read is %.40q.", brief(names), name)}
		}
		if err != nil || isTable {
			return text, notices, err
		}
	}
	return "", nil, invalid("no sheet of the workbook holds a table of two rows and two columns or more")
}

func damaged(cause any) error {
	return invalid("the file is not an .xlsx workbook that can be read (%.100v); save it again as .xlsx or CSV", cause)
}

func openWorkbook(data []byte) (*excelize.File, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, damaged(err)
	}
	// The sizes can be trusted, since package zip refuses a member that is longer than it says.
	left, isWorkbook := uint64(maxUnpackedSize), false
	for _, member := range archive.File {
		if member.UncompressedSize64 > left {
			return nil, tooLarge("the workbook unpacks to more than %d MB, which is the limit", maxUnpackedSize>>20)
		}
		left -= member.UncompressedSize64
		isWorkbook = isWorkbook || strings.HasSuffix(member.Name, "workbook.xml")
	}
	if !isWorkbook {
		return nil, damaged("it is another kind of archive")
	}
	// Raw values keep a format from hiding the fraction of a count. With equal limits, nothing is unpacked to disk.
	book, err := excelize.OpenReader(bytes.NewReader(data),
		excelize.Options{RawCellValue: true, UnzipSizeLimit: maxUnpackedSize, UnzipXMLSizeLimit: maxUnpackedSize})
	if err != nil {
		return nil, damaged(err)
	}
	return book, nil
}

// sheetText writes a sheet with tabs, and reports whether it has two rows with two cells each.
func sheetText(book *excelize.File, name string) (string, bool, error) {
	rows, err := book.Rows(name)
	if err != nil {
		return "", false, damaged(err)
	}
	defer rows.Close()
	var text strings.Builder
	w := csv.NewWriter(&text)
	w.Comma = '\t'
	fields, wide := 0, 0
	for rows.Next() {
		cells, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return "", false, damaged(err)
		}
		// A long shared string may stand in any number of cells, so sizes are checked before they are written.
		size := text.Len()
		for _, cell := range cells {
			size += len(cell)
		}
		if fields += len(cells) + 1; fields > maxTableFields || size > MaxTableSize {
			return "", false, tooLarge("the sheet %.40q has more than %d cells or %d MB, which is the limit", name, maxTableFields, MaxTableSize>>20)
		}
		for i, cell := range cells {
			cells[i] = cleanCell(cell)
		}
		if countFilled(cells) >= 2 {
			wide++
		}
		if err := w.Write(cells); err != nil {
			return "", false, err
		}
	}
	if err := rows.Error(); err != nil {
		return "", false, damaged(err)
	}
	w.Flush()
	return text.String(), wide >= 2, w.Error()
}
