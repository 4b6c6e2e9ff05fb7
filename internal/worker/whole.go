package worker

import (
	"cmp"
	"context"
	"encoding/json"
	"io"
	"iter"
	"sort"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/paging"
)

// Compute is [compute.Run] in a worker: it keeps the pages itself, and returns the result with its moves.
func (j Job) Compute(ctx context.Context, request compute.Request) (*compute.Result, error) {
	pages, started := map[string][]paging.Page{}, j.Started
	j.Started = func(place Place) error {
		clear(pages)
		return started(place)
	}
	j.Page = func(page paging.Page) error {
		pages[page.Part] = append(pages[page.Part], page)
		return nil
	}
	text, err := json.Marshal(request)
	if err != nil {
		return nil, err
	}
	write := func(w io.Writer) error {
		_, err := w.Write(text)
		return err
	}
	data, err := j.Run(ctx, write)
	if err != nil {
		return nil, err
	}
	var result *compute.Result
	if err := json.Unmarshal(data, &result); err != nil {
		return nil, err
	}
	most := compute.DefaultMaxMoves
	if request.MaxMoves != nil {
		most = *request.MaxMoves
	}
	for path, part := range paging.Parts(result) {
		if own := pages[path]; own != nil {
			if err := restoreMoves(part.MoveSet, own, most); err != nil {
				return nil, err
			}
		}
	}
	return result, nil
}

// restoreMoves undoes [paging.Split] for one set, which lists its moves if they are at most so many.
func restoreMoves(set *compute.MoveSet, pages []paging.Page, most int) error {
	all := paging.Moves(set, 0, func(index int) (paging.Page, error) {
		return pages[sort.Search(len(pages), func(i int) bool { return pages[i].First > index })-1], nil
	})
	if set.Count.Cmp(compute.NewInt(int64(most))) > 0 {
		set.ListFrom(func(ctx context.Context) iter.Seq2[compute.Vector, error] {
			return func(yield func(compute.Vector, error) bool) {
				for move, err := range all {
					err = cmp.Or(err, ctx.Err())
					if !yield(move, err) || err != nil {
						return
					}
				}
			}
		})
		return nil
	}
	var moves compute.Matrix
	for move, err := range all {
		if err != nil {
			return err
		}
		moves = append(moves, move)
	}
	set.Moves = moves
	return nil
}
