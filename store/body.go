package store

import (
	"context"
	"slices"
)

// bodyPart names the pages that hold a long body. No set of moves has such a name.
const bodyPart = "#body"

// AddBodyPiece adds the piece of a running result's body that starts at offset, so that the writer need not hold all of
// it. [Store.Finish] is then given no body.
func (s *Store) AddBodyPiece(ctx context.Context, id string, offset int, piece []byte) error {
	return s.AddMovePage(ctx, id, MovePage{Part: bodyPart, First: offset, Moves: piece})
}

func (s *Store) joinBody(ctx context.Context, id string) ([]byte, error) {
	pieces, err := list(ctx, s, func(piece *[]byte) []any { return []any{piece} },
		`SELECT moves FROM move_pages WHERE result_id = ? AND part = ? ORDER BY first`, id, bodyPart)
	return slices.Concat(pieces...), err
}
