package web

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"math/rand/v2"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/paging"
	"github.com/fiberlift/fiberlift/web/templates"
)

// pagedParts yields the parts of a stored result whose moves are on pages and within the request's max_moves.
func pagedParts(r *compute.Result) iter.Seq2[string, *compute.Result] {
	most := compute.NewInt(compute.DefaultMaxMoves)
	if r.Request.MaxMoves != nil {
		most = compute.NewInt(int64(*r.Request.MaxMoves))
	}
	return func(yield func(string, *compute.Result) bool) {
		for path, part := range paging.Parts(r) {
			listed := part.MoveSet != nil && part.Moves == nil && part.Count.Cmp(most) <= 0
			if listed && !yield(path, part) {
				return
			}
		}
	}
}

// writeWhole writes JSON that holds a result as it was computed, without holding its long lists of moves. It has encode
// write the result with a row of random numbers for each list, and puts the moves in that row's place.
func (s *Server) writeWhole(ctx context.Context, w io.Writer, r *templates.Result, encode func(io.Writer) error) error {
	secret := compute.NewVector(rand.Int64(), rand.Int64())
	lists := map[string]iter.Seq2[compute.Vector, error]{}
	for path, part := range pagedParts(r.Result) {
		first, err := s.someMoves(ctx, r.ID, path, part.MoveSet, 0, 1)
		if err != nil {
			return err
		}
		stored := *part.MoveSet
		part.Moves = first
		if len(first) > 0 {
			number := compute.NewInt(int64(len(lists)))
			part.Moves = compute.Matrix{{secret[0], secret[1], number}}
			lists[number.String()] = s.storedMoves(ctx, r.ID, path, &stored, 0)
		}
	}
	var text bytes.Buffer
	if err := encode(&text); err != nil {
		return err
	}
	marker := fmt.Appendf(nil, "[%v,%v,", secret[0], secret[1])
	out, rest := bufio.NewWriterSize(w, 64<<10), text.Bytes()
	for range lists {
		before, after, _ := bytes.Cut(rest, marker)
		number, after, found := bytes.Cut(after, []byte("]"))
		if !found {
			return errors.New("a list of moves has no place in its result")
		}
		_, _ = out.Write(before) // A bufio.Writer keeps its first error for Flush.
		indent := before[len(bytes.TrimRight(before, " \n")):]
		if err := writeRows(out, lists[string(number)], ","+string(indent)); err != nil {
			return err
		}
		rest = after
	}
	_, _ = out.Write(rest)
	return out.Flush()
}

func writeRows(out *bufio.Writer, rows iter.Seq2[compute.Vector, error], separator string) error {
	lead := ""
	for row, err := range rows {
		if err != nil {
			return err
		}
		text, _ := row.MarshalJSON() // A vector always has a JSON form.
		_, _ = out.WriteString(lead)
		if _, err := out.Write(text); err != nil {
			return err
		}
		lead = separator
	}
	return nil
}
