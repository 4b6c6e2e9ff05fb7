package xlsx

import (
	"errors"
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/fiberlift/fiberlift/internal/xlsx/xlsxtest"
)

// cellsOf writes the cells of all sheets as "row,column=value".
func cellsOf(data []byte) (string, error) {
	book, err := Open(data)
	if err != nil {
		return "", err
	}
	var cells []string
	for _, sheet := range book.Sheets {
		err = errors.Join(err, book.EachCell(sheet, func(c Cell) error {
			cells = append(cells, fmt.Sprintf("%d,%d=%s", c.Row, c.Column, c.Value))
			return nil
		}))
	}
	return strings.Join(cells, " "), err
}

func TestCells(t *testing.T) {
	const shared = `<si><t>a &amp; b</t></si><si><r><rPr><b/></rPr><t>東</t></r> <r><t>京</t></r><rPh><t>トウ</t></rPh></si><si/>`
	for rows, want := range map[string]string{
		`<row r="3"><c r="AB3" t="s"><v>1</v></c><c t="s"><v>0</v></c><c t="s"><v>2</v></c></row>`:   "2,27=東京 2,28=a & b",
		`<x:row><x:c/><x:c><x:f>1+2</x:f><x:v>3</x:v></x:c></x:row><row><c t="b"><v>1</v></c></row>`: "0,1=3 1,0=TRUE",
		`<row><c><v>9.4000000000000004</v></c><c t="e"><v>#N/A</v></c></row>`:                        "0,0=9.4 0,1=#N/A",
		`<row><c t="inlineStr"><is><t>a_x0009_b_x005F_x0041_</t></is></c></row>`:                     "0,0=a\tb_x0041_",

		`<row><c t="s"><v>3</v></c></row>`:                           "a text that it lacks",
		`<row><c t="s"><v>-1</v></c></row>`:                          "not the number of a text",
		`<row><c t="s"><v>99999999</v></c></row>`:                    "different texts",
		`<row r="2"/><row r="1"/>`:                                   "out of place",
		`<row r="9999999"/>`:                                         "out of place",
		`<row><c r="ZZZZZZZZZZZZZZZZ1"/></row>`:                      "out of place",
		`<c><v>1</v></c>`:                                            "out of place",
		`<row><c><v>1`:                                               "unexpected EOF",
		`<row><c><v>` + strings.Repeat("1", maxValueSize+1) + `</v>`: "more than 1 MB",
	} {
		got, err := cellsOf(xlsxtest.Workbook(t, shared, xlsxtest.Sheet{Name: "S", Rows: rows}))
		if err == nil && got != want || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%.100s gives %q, %v; want %q", rows, got, err, want)
		}
	}
}

func TestUnusedStringsTakeNoMemory(t *testing.T) {
	sheet := xlsxtest.Sheet{Name: "S", Rows: `<row><c t="s"><v>0</v></c></row>`}
	data := xlsxtest.Workbook(t, strings.Repeat("<si><t>a</t></si>", 500_000), sheet)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	got, err := cellsOf(data)
	runtime.ReadMemStats(&after)
	if allocated := after.TotalAlloc - before.TotalAlloc; got != "0,0=a" || err != nil || allocated > 1<<20 {
		t.Errorf("got %q, %v with %d bytes", got, err, allocated)
	}
}

func TestWorkbookThatUnpacksTooLarge(t *testing.T) {
	book, err := Open(xlsxtest.Workbook(t, "", xlsxtest.Sheet{Name: "S"}))
	if err != nil {
		t.Fatal(err)
	}
	book.members[book.Sheets[0].part].UncompressedSize64 = MaxUnpacked
	if err := book.EachCell(book.Sheets[0], nil); !errors.Is(err, errUnpacked) {
		t.Error(err)
	}
}
