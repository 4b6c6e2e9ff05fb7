package xlsx

import (
	"bufio"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// part streams the XML of a member of the archive.
type part struct {
	source  *bufio.Reader
	decoder *xml.Decoder
	// tokenSize counts the bytes of the token being read, which the decoder holds whole.
	tokenSize int
}

var errLongValue = LimitError(fmt.Sprintf("a value in the workbook has more than %d MB", maxValueSize>>20))

func (w *Workbook) open(name string) (*part, error) {
	member := w.members[name]
	if member == nil {
		return nil, fmt.Errorf("it lacks the part %s", name)
	}
	// The size can be trusted, since package zip refuses a member that is longer than it says.
	if member.UncompressedSize64 > MaxUnpacked-w.unpacked {
		return nil, errUnpacked
	}
	w.unpacked += member.UncompressedSize64
	content, err := member.Open()
	if err != nil {
		return nil, err
	}
	p := &part{source: bufio.NewReader(content)}
	p.decoder = xml.NewDecoder(p)
	return p, nil
}

// Read is required by the decoder, which then uses ReadByte alone.
func (p *part) Read(data []byte) (int, error) { return p.source.Read(data) }

func (p *part) ReadByte() (byte, error) {
	p.tokenSize++
	if p.tokenSize > maxValueSize {
		return 0, errLongValue
	}
	return p.source.ReadByte()
}

// token does not match tags, for which the decoder would keep a stack as deep as the file likes.
func (p *part) token() (xml.Token, error) {
	p.tokenSize = 0
	return p.decoder.RawToken()
}

// next returns the next start tag with one of these names, or io.EOF.
func (p *part) next(names ...string) (xml.StartElement, error) {
	for {
		token, err := p.token()
		if err != nil {
			return xml.StartElement{}, err
		}
		if e, ok := token.(xml.StartElement); ok && slices.Contains(names, e.Name.Local) {
			return e, nil
		}
	}
}

// value reads up to the end tag with this name, and joins the values and runs of text in between.
// It leaves out formulas, and the phonetic readings that Japanese text carries.
func (p *part) value(name string) (string, error) {
	var text []byte
	inValue, inReading := false, false
	for {
		token, err := p.token()
		if errors.Is(err, io.EOF) {
			return "", io.ErrUnexpectedEOF
		} else if err != nil {
			return "", err
		}
		switch t := token.(type) {
		case xml.StartElement:
			inValue = t.Name.Local == "v" || t.Name.Local == "t"
			inReading = inReading || t.Name.Local == "rPh"
		case xml.EndElement:
			if t.Name.Local == name {
				return unescape(string(text)), nil
			}
			inValue = false
			inReading = inReading && t.Name.Local != "rPh"
		case xml.CharData:
			if inValue && !inReading {
				text = append(text, t...)
			}
		}
		if len(text) > maxValueSize {
			return "", errLongValue
		}
	}
}

// escapedCharacter is how the format writes a character that XML lacks, as in _x000D_.
var escapedCharacter = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`) })

func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escapedCharacter().ReplaceAllStringFunc(text, func(escape string) string {
		code, _ := strconv.ParseUint(escape[2:6], 16, 16)
		return string(rune(code))
	})
}

func (w *Workbook) eachElement(partName, element string, visit func(xml.StartElement)) error {
	p, err := w.open(partName)
	if err != nil {
		return err
	}
	for {
		e, err := p.next(element)
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		visit(e)
	}
}

func attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}
