// Package xlsx reads the values in the sheets of a workbook (ECMA-376), and nothing else of it.
//
// It streams, so memory is bounded by the limits below whatever the file claims. The libraries for this format hold
// whole parts in memory, and take milliseconds to initialize in every run of the program.
package xlsx

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"path"
	"strings"
)

const (
	// MaxUnpacked bounds the bytes that are unpacked from one workbook.
	MaxUnpacked = 128 << 20
	// maxListSize bounds the bytes of a part that lists sheets or other parts.
	maxListSize = 4 << 20
	// maxValueSize bounds the bytes of a tag or a value. Excel allows 32,767 characters in a cell.
	maxValueSize = 1 << 20
	// maxRows and maxColumns are the size of Excel's sheets.
	maxRows    = 1 << 20
	maxColumns = 1 << 14
)

// LimitError says which limit a workbook is past. Any other error means that it is damaged.
type LimitError string

func (e LimitError) Error() string { return string(e) }

var errUnpacked = LimitError(fmt.Sprintf("the workbook unpacks to more than %d MB", MaxUnpacked>>20))

// Sheet is a sheet of cells.
type Sheet struct {
	Name   string
	Hidden bool
	part   string
}

// Workbook is an open workbook.
type Workbook struct {
	Sheets []Sheet

	members map[string]*zip.File
	// unpacked counts the bytes of all parts that were opened, since many sheets may point at one.
	unpacked uint64
	shared   sharedStrings
}

// Open reads the list of sheets.
func Open(data []byte) (*Workbook, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, err
	}
	w := &Workbook{members: map[string]*zip.File{}}
	main := ""
	for _, member := range archive.File {
		name := partName(member.Name)
		w.members[name] = member
		if path.Base(name) == "workbook.xml" {
			main = name
		}
	}
	if main == "" {
		return nil, errors.New("it is another kind of archive")
	}
	if w.members[main].UncompressedSize64 > maxListSize {
		return nil, LimitError(fmt.Sprintf("the workbook's list of sheets has more than %d MB", maxListSize>>20))
	}
	targets, err := w.readRelationships(main)
	if err != nil {
		return nil, err
	}
	err = w.eachElement(main, "sheet", func(e xml.StartElement) {
		if part, isWorksheet := targets[attribute(e, "id")]; isWorksheet {
			state := attribute(e, "state")
			w.Sheets = append(w.Sheets, Sheet{Name: attribute(e, "name"), Hidden: state != "" && state != "visible", part: part})
		}
	})
	return w, err
}

// partName spells a name in one way: the format ignores case, and some programs write backslashes.
func partName(name string) string {
	return strings.ToLower(path.Clean("/" + strings.ReplaceAll(name, `\`, "/")))
}

// readRelationships finds the shared strings, and returns the part of each worksheet by its id.
func (w *Workbook) readRelationships(main string) (map[string]string, error) {
	folder, targets := path.Dir(main), map[string]string{}
	list := path.Join(folder, "_rels/workbook.xml.rels")
	if member := w.members[list]; member != nil && member.UncompressedSize64 > maxListSize {
		return nil, LimitError(fmt.Sprintf("the workbook's list of parts has more than %d MB", maxListSize>>20))
	}
	w.shared.name = path.Join(folder, "sharedstrings.xml")
	err := w.eachElement(list, "Relationship", func(e xml.StartElement) {
		target := attribute(e, "Target")
		if !strings.HasPrefix(target, "/") {
			target = path.Join(folder, target)
		}
		switch path.Base(attribute(e, "Type")) {
		case "worksheet":
			targets[attribute(e, "Id")] = partName(target)
		case "sharedStrings":
			w.shared.name = partName(target)
		}
	})
	return targets, err
}
