package notebook

import (
	"bytes"
	"os"
	"strings"
	"testing"
)

func TestOnlyTheStateOfAFigureNeedsVersion2(t *testing.T) {
	data, err := os.ReadFile("testdata/version2.json")
	if err != nil {
		t.Fatal(err)
	}
	book, err := Read(data)
	var with, without bytes.Buffer
	if err != nil || book.Write(&with) != nil || with.String() != string(data) {
		t.Fatalf("got %s (%v)", &with, err)
	}
	stamp := book.Stamps()[0]
	book.Cells[0].Figure = ""
	if book.Write(&without) != nil || !strings.Contains(without.String(), `"version": 1`) || book.Stamps()[0] != stamp {
		t.Errorf("without the state it is %s", &without)
	}
}
