package xlsx

import (
	"errors"
	"fmt"
	"io"
)

// The limits of the strings that the sheets share.
const (
	maxSharedStrings = 4_000_000
	maxSharedSize    = 32 << 20
)

// sharedStrings are read only as far as a cell needs them, and packed end to end.
type sharedStrings struct {
	name   string
	source *part
	text   []byte
	ends   []uint32
}

func (w *Workbook) sharedString(index int) (string, error) {
	if index >= maxSharedStrings {
		return "", LimitError(fmt.Sprintf("the workbook has more than %d different texts", maxSharedStrings))
	}
	s := &w.shared
	if s.source == nil {
		source, err := w.open(s.name)
		if err != nil {
			return "", err
		}
		s.source, s.ends = source, []uint32{0}
	}
	for len(s.ends) <= index+1 {
		if err := s.readOne(); err != nil {
			return "", err
		}
	}
	return string(s.text[s.ends[index]:s.ends[index+1]]), nil
}

func (s *sharedStrings) readOne() error {
	_, err := s.source.next("si")
	if errors.Is(err, io.EOF) {
		return errors.New("a cell refers to a text that it lacks")
	} else if err != nil {
		return err
	}
	value, err := s.source.value("si")
	if err != nil {
		return err
	}
	if len(s.text)+len(value) > maxSharedSize {
		return LimitError(fmt.Sprintf("the texts of the workbook have more than %d MB", maxSharedSize>>20))
	}
	s.text = append(s.text, value...)
	s.ends = append(s.ends, uint32(len(s.text)))
	return nil
}
