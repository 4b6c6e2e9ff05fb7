package format

import (
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/fiberlift/fiberlift/internal/property"
)

func TestDecode(t *testing.T) {
	const want = "é 1\n2\n"
	for name, c := range map[string]struct{ data, codePage, guessed string }{
		"UTF-8":               {data: want},
		"marked UTF-8":        {data: "\ufeffé 1\r\n2\r\n"},
		"a mark wins":         {data: "\ufeffé 1\n2\n", codePage: "shift_jis"},
		"old Mac line ends":   {data: "é 1\r2\r"},
		"doubled returns":     {data: "é 1\r\r\n2\r\r\n\x1a"},
		"UTF-16":              {data: "\xff\xfe\xe9\x00 \x001\x00\n\x002\x00\n\x00"},
		"big-endian UTF-16":   {data: "\xfe\xff\x00\xe9\x00 \x001\x00\n\x002\x00\n"},
		"unmarked UTF-16":     {data: "\xe9\x00 \x001\x00\n\x002\x00\n\x00"},
		"unmarked big-endian": {data: "\x00\xe9\x00 \x001\x00\n\x002\x00\n"},
		"UTF-32":              {data: "\xff\xfe\x00\x00\xe9\x00\x00\x00 \x00\x00\x001\x00\x00\x00\n\x00\x00\x002\x00\x00\x00\n\x00\x00\x00"},
		"guessed code page":   {data: "\xe9 1\n2\n", guessed: "windows-1252"},
		"named code page":     {data: "\x8e 1\n2\n", codePage: "macintosh"},
	} {
		if got, err := Decode([]byte(c.data), c.codePage); err != nil || got != (Text{want, c.guessed}) {
			t.Errorf("%s: %q, %v", name, got, err)
		}
	}
}

func TestDecodeRefuses(t *testing.T) {
	if _, err := Decode([]byte("PK\x03\x04\x14\x00\x00\x00\x08"), ""); err == nil || !strings.Contains(err.Error(), "binary") {
		t.Errorf("a zip file: %v", err)
	}
	if _, err := Decode([]byte("1"), "klingon"); err == nil || !strings.Contains(err.Error(), "klingon") {
		t.Errorf("an unknown encoding: %v", err)
	}
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte("\xff\xfe1\x00\r\x00"))
	f.Add([]byte("\xef\xbb\xbf\xe9\r\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		property.BoundAllocation(t, len(data))
		text, err := Decode(data, "")
		if err != nil {
			requireUsersFault(t, err)
		} else if !utf8.ValidString(text.Content) || strings.ContainsAny(text.Content, "\r\x00") {
			t.Errorf("%q is decoded as %q", data, text.Content)
		}
	})
}
