package graver

import (
	"context"
	"fmt"

	"github.com/fiberlift/fiberlift/compute/internal/automorphism"
)

// maxSymmetryColumns bounds the columns among which symmetries are sought, since that takes cubic time.
const maxSymmetryColumns = 400

// symmetryThreshold is the number of pairs of opposite sign from which a step looks for symmetries. Tests lower it.
var symmetryThreshold = 1 << 18

// stabilizer returns permutations of the store's columns that keep the lattice, the new column, and the set of lifted
// columns with their ranges. They permute the vectors that the step must find.
func (t *tower) stabilizer(ctx context.Context) (group []automorphism.Permutation, err error) {
	if len(t.columns) > maxSymmetryColumns {
		return nil, nil
	}
	if t.finder == nil {
		if t.finder, err = automorphism.NewFinder(ctx, t.span); err != nil {
			return nil, err
		}
	}
	classes, numbers := make([]int, len(t.columns)), map[string]int{}
	for _, c := range t.columns[:t.lifted] {
		kind := fmt.Sprint(c.Range, c.index < t.problem.N)
		if numbers[kind] == 0 {
			numbers[kind] = len(numbers) + 2
		}
		classes[c.index] = numbers[kind]
	}
	classes[t.columns[t.lifted].index] = 1
	places := t.places()
	for _, byIndex := range t.finder.Generators(classes) {
		p := make(automorphism.Permutation, len(byIndex))
		for index, source := range byIndex {
			p[places[index]] = places[source]
		}
		group = append(group, p)
	}
	return group, nil
}

// closeOrbit adds the images of a vector that are missing, and marks all but the vector itself as followers.
// The sums with a follower are the images of the sums with the first of its orbit, so followers get no task.
func (s *step) closeOrbit(ctx context.Context, first int) error {
	isFirst := func(id int) bool { return id == first || s.symmetric && id == first^1 }
	for pending := []int{first}; len(pending) > 0 && len(s.group) > 0; {
		if err := ctx.Err(); err != nil {
			return err
		}
		id := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		for _, p := range s.group {
			image, isNew := s.image(id, p)
			if isNew && s.symmetric {
				s.image(id^1, p)
			}
			if !isFirst(image) && !s.follows[image] {
				s.follows[image], pending = true, append(pending, image)
				if s.symmetric {
					s.follows[image^1] = true
				}
			}
		}
	}
	return nil
}

// image returns the number of the image of a vector, which it adds if it is new.
func (s *step) image(id int, p automorphism.Permutation) (image int, isNew bool) {
	image = s.vectors.count()
	s.vectors.addImage(id, p)
	hash := s.vectors.hash(image, s.lifted+1)
	for known := range s.found.withHash(hash) {
		if s.vectors.compare(known, image, s.lifted+1) == 0 {
			s.vectors.truncate(image)
			return known, false
		}
	}
	s.enqueue(image, s.norms[id], hash)
	return image, true
}
