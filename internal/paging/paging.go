// Package paging takes the long lists of moves out of a result, so that it can be stored and shown a page at a time.
//
// A page has a line for each move. The line lists the entries that are not zero as "index:entry", counted from 0.
package paging

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"iter"
	"strconv"

	"github.com/fiberlift/fiberlift/compute"
)

const (
	// inlineEntries is the size up to which a set of moves stays in its result.
	inlineEntries = 4000
	pageBytes     = 64 << 10
	// orbitEntries is the size past which a set that has orbits is kept as orbits alone.
	orbitEntries = 20_000_000
)

// Page is a run of the moves of one part of a result. First counts the moves before it.
type Page struct {
	Part  string `json:"part"`
	First int    `json:"first"`
	Moves []byte `json:"moves"`
}

// Split moves the long lists of a result that has just been computed into pages, which it passes to emit.
func Split(ctx context.Context, result *compute.Result, emit func(Page) error) error {
	var paged []*compute.MoveSet
	for path, part := range Parts(result) {
		if part.MoveSet == nil {
			continue
		}
		entries := part.Count.Float64() * float64(part.Length)
		if part.Moves != nil && entries <= inlineEntries || part.Moves == nil && part.Orbits != nil && entries > orbitEntries {
			continue
		}
		if err := split(path, part.AllMoves(ctx), emit); err != nil && !errors.Is(err, compute.ErrNotListed) {
			return err
		}
		paged = append(paged, part.MoveSet)
	}
	// Two parts may be one set, so no list is dropped before all are written.
	for _, set := range paged {
		set.Moves = nil
	}
	return nil
}

func split(path string, moves iter.Seq2[compute.Vector, error], emit func(Page) error) error {
	page, count := Page{Part: path}, 0
	for move, err := range moves {
		if err != nil {
			return err
		}
		for i, entry := range move {
			if !entry.IsZero() {
				page.Moves = fmt.Appendf(page.Moves, "%d:%s ", i, entry)
			}
		}
		page.Moves = append(page.Moves, '\n')
		count++
		if len(page.Moves) >= pageBytes {
			if err := emit(page); err != nil {
				return err
			}
			page = Page{Part: path, First: count}
		}
	}
	if page.Moves == nil {
		return nil
	}
	return emit(page)
}

// Moves yields the moves of a set from the one with index from on, wherever they are kept.
// It gets the page that holds a move from load, and yields load's error if there is none.
func Moves(set *compute.MoveSet, from int, load func(index int) (Page, error)) iter.Seq2[compute.Vector, error] {
	return func(yield func(compute.Vector, error) bool) {
		var lines [][]byte
		for index := from; compute.NewInt(int64(index)).Cmp(set.Count) < 0; index++ {
			if set.Moves != nil {
				if !yield(set.Moves[index], nil) {
					return
				}
				continue
			}
			if len(lines) == 0 {
				page, err := load(index)
				lines = bytes.Split(bytes.TrimSuffix(page.Moves, []byte("\n")), []byte("\n"))
				if err == nil && index-page.First >= len(lines) {
					err = fmt.Errorf("move %d is on no page", index+1)
				}
				if err != nil {
					yield(nil, err)
					return
				}
				lines = lines[index-page.First:]
			}
			move, err := decode(lines[0], set.Length)
			if !yield(move, err) || err != nil {
				return
			}
			lines = lines[1:]
		}
	}
}

func decode(line []byte, length int) (compute.Vector, error) {
	move := make(compute.Vector, length)
	for pair := range bytes.FieldsSeq(line) {
		index, entry, _ := bytes.Cut(pair, []byte(":"))
		i, err := strconv.Atoi(string(index))
		if err != nil || i < 0 || i >= length {
			return nil, fmt.Errorf("a stored move has the damaged entry %.40q", pair)
		}
		if err := move[i].UnmarshalJSON(entry); err != nil {
			return nil, err
		}
	}
	return move, nil
}
