// Package xlsxtest writes workbooks for tests.
package xlsxtest

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"testing"
)

// Sheet has its name and the XML of its rows.
type Sheet struct{ Name, Rows string }

// Workbook packs sheets, and the XML of the strings that they share.
func Workbook(t testing.TB, shared string, sheets ...Sheet) []byte {
	const kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	add := func(name, content string) {
		member, err := archive.Create(name)
		if err == nil {
			_, err = io.WriteString(member, `<?xml version="1.0" encoding="UTF-8"?>`+content)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	list, relationships := "", `<Relationship Id="s" Type="`+kinds+`/sharedStrings" Target="/xl/sharedStrings.xml"/>`
	for i, sheet := range sheets {
		list += fmt.Sprintf(`<sheet name="%s" sheetId="%d" r:id="w%d"/>`, sheet.Name, i+1, i)
		relationships += fmt.Sprintf(`<Relationship Id="w%d" Type="%s/worksheet" Target="worksheets/%d.xml"/>`, i, kinds, i)
		add(fmt.Sprintf("xl/worksheets/%d.xml", i), "<worksheet><sheetData>"+sheet.Rows+"</sheetData></worksheet>")
	}
	add("xl/workbook.xml", `<workbook xmlns:r="`+kinds+`"><sheets>`+list+"</sheets></workbook>")
	add("xl/_rels/workbook.xml.rels", "<Relationships>"+relationships+"</Relationships>")
	add("xl/sharedStrings.xml", "<sst>"+shared+"</sst>")
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}
