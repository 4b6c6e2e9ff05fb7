package figure

import (
	"fmt"
	"maps"
	"math"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/digits"
)

const (
	maxZoom  = 40
	panParts = 830.0
	// maxOff bounds what a short range such as 1-999999999 can make the server hold.
	maxOff = 200_000
)

// State is all that a reader has changed in a figure. It is the query of the figure's link.
type State struct {
	// Off has the moves that are switched off, or nil for those that the result was computed without.
	Off Set
	// At has the values of the steppers, and Bounds those of the sliders.
	At, Bounds compute.Vector
	// Disconnect asks for bounds that only this orbit connects.
	Disconnect int
	// Added has moves beyond those of the result, one after another.
	Added compute.Vector
	// Colours has a point, from 1, of the component of each colour, or 0 if no component has it.
	Colours []int
	// Graph shows the fiber graph of a result that also has projected fibers.
	Graph bool
	// AllEdges and Above draw the edges, and the fiber above an image, even if they are too many to read.
	AllEdges, Above bool
	// From and To are the picked nodes, counted from 1.
	From, To int
	// Axes are the coordinates of a shadow, and Slice the values of the coordinates that are held fixed.
	Axes  []int
	Slice compute.Vector
	// Pan moves the centre of the view, in parts of which the width has panParts. Zoom magnifies it.
	Pan  r2.Vec
	Zoom float64
	Turn *Camera
}

// ParseState reads the query of a link. It ignores names that it does not know.
func ParseState(query url.Values) (State, error) {
	q := queryReader{Values: query}
	s := State{At: q.vector("at"), Bounds: q.vector("bounds"), Graph: query.Get("show") == "graph"}
	s.AllEdges, s.Above = query.Get("edges") == "all", query.Get("above") == "points"
	s.Added, s.Colours = q.vector("add"), q.ints("colours", 0)
	s.Axes, s.Slice = q.ints("axes", 0), q.vector("slice")
	if n := q.ints("disconnect", 1); n != nil {
		s.Disconnect = n[0]
	}
	if ends := q.ints("path", 2); ends != nil {
		s.From, s.To = ends[0], ends[1]
	}
	if v := q.floats("view", 3); v != nil {
		s.Pan, s.Zoom = r2.Vec{X: v[0], Y: v[1]}, min(v[2], maxZoom)
	}
	if v := q.floats("turn", 2); v != nil {
		s.Turn = &Camera{v[0], v[1]}
	}
	if query.Has("off") {
		s.Off = Set{}
		for _, span := range readList(&q, "off", 0, parseSpan) {
			if len(s.Off)+span[1]-span[0] >= maxOff {
				return State{}, &compute.InputError{Field: "off", Message: "more than " + digits.Grouped(maxOff) + " moves are named"}
			}
			for k := range span[1] - span[0] + 1 {
				s.Off[span[0]+k] = true
			}
		}
	}
	if q.err != nil {
		return State{}, q.err
	}
	return s, nil
}

// queryReader keeps the first error of many readings.
type queryReader struct {
	url.Values
	err error
}

// readList reads a list with commas, or a repeated name as a form sends it. A count of 0 allows any length.
func readList[T any](q *queryReader, name string, count int, parse func(string) (T, error)) (list []T) {
	text := strings.Join(q.Values[name], ",")
	if text == "" || q.err != nil {
		return nil
	}
	for word := range strings.SplitSeq(text, ",") {
		item, err := parse(strings.TrimSpace(word))
		if err != nil {
			q.err = &compute.InputError{Field: name, Message: fmt.Sprintf("entry %d, %.20q, is not a number that fits here", len(list)+1, word)}
			return nil
		}
		list = append(list, item)
	}
	if count > 0 && len(list) != count {
		q.err = &compute.InputError{Field: name, Message: fmt.Sprintf("there are %d numbers, but %d are needed", len(list), count)}
		return nil
	}
	return list
}

func (q *queryReader) vector(name string) compute.Vector {
	return readList(q, name, 0, compute.ParseInt)
}

func (q *queryReader) ints(name string, count int) []int {
	return readList(q, name, count, strconv.Atoi)
}

func (q *queryReader) floats(name string, count int) []float64 {
	return readList(q, name, count, func(word string) (float64, error) {
		x, err := strconv.ParseFloat(word, 64)
		if math.IsNaN(x) || math.Abs(x) > 1e6 {
			return 0, strconv.ErrRange
		}
		return x, err
	})
}

// parseSpan reads 3 or 3-7.
func parseSpan(word string) (span [2]int, err error) {
	first, last, isRange := strings.Cut(word, "-")
	if !isRange {
		last = first
	}
	span[0], err = strconv.Atoi(first)
	if err == nil {
		span[1], err = strconv.Atoi(last)
	}
	if err == nil && (span[0] < 1 || span[1] < span[0] || span[1] > math.MaxInt32) {
		err = strconv.ErrRange
	}
	return span, err
}

// Query writes the state as [ParseState] reads it.
func (s State) Query() url.Values {
	q := url.Values{}
	set := func(name, value string, wanted bool) {
		if wanted {
			q.Set(name, value)
		}
	}
	set("off", s.Off.String(), s.Off != nil)
	set("at", joined(s.At), s.At != nil)
	set("bounds", joined(s.Bounds), s.Bounds != nil)
	set("disconnect", strconv.Itoa(s.Disconnect), s.Disconnect != 0)
	set("add", joined(s.Added), s.Added != nil)
	set("colours", joined(s.Colours), s.Colours != nil)
	set("edges", "all", s.AllEdges)
	set("above", "points", s.Above)
	set("show", "graph", s.Graph)
	set("path", joined([]int{s.From, s.To}), s.To != 0)
	set("axes", joined(s.Axes), s.Axes != nil)
	set("slice", joined(s.Slice), s.Slice != nil)
	set("view", joined([]float64{s.Pan.X, s.Pan.Y, s.Zoom}), s.Zoom != 0)
	if s.Turn != nil {
		q.Set("turn", joined([]float64{s.Turn.Yaw, s.Turn.Pitch}))
	}
	return q
}

// Link writes the query of a link, with commas that can be read.
func (s State) Link() string { return strings.ReplaceAll(s.Query().Encode(), "%2C", ",") }

func joined[T any](list []T) string {
	words := make([]string, len(list))
	for i, x := range list {
		words[i] = fmt.Sprint(x)
	}
	return strings.Join(words, ",")
}

// Set is a set of moves, orbits or PF moves, by their numbers from 1.
type Set map[int]bool

func setOf(numbers ...int) Set {
	s := Set{}
	for _, k := range numbers {
		s[k] = true
	}
	return s
}

func (s Set) sorted() []int { return slices.Sorted(maps.Keys(s)) }

// String writes the set as 1,3-7.
func (s Set) String() string {
	var spans []string
	for rest := s.sorted(); len(rest) > 0; {
		n := 1
		for n < len(rest) && rest[n] == rest[0]+n {
			n++
		}
		span := strconv.Itoa(rest[0])
		if n > 1 {
			span += "-" + strconv.Itoa(rest[n-1])
		}
		spans, rest = append(spans, span), rest[n:]
	}
	return strings.Join(spans, ",")
}

// maxShortSpans bounds the ranges of a set that is written for a reader.
const maxShortSpans = 8

// inShort writes the set as 1, 3–7, and only its start and its size if that would be long.
func (s Set) inShort() string {
	spans := strings.Split(strings.ReplaceAll(s.String(), "-", "–"), ",")
	if len(spans) > maxShortSpans {
		spans = append(spans[:maxShortSpans-3], "… ("+digits.Grouped(len(s))+" in all)")
	}
	return strings.Join(spans, ", ")
}
