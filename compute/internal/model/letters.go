package model

import (
	"slices"
	"unicode"
)

// Words returns the brackets of a model if they were read letter by letter although they look like names, as those of
// [age][sex] do. Letters in the order of the alphabet look like none.
func Words(text string) (words []string) {
	found, err := brackets(text)
	if err != nil || usesNames(found) {
		return nil
	}
	wordLike := false
	for _, b := range found {
		letters := []rune(b.text)
		if slices.ContainsFunc(letters, unicode.IsDigit) {
			return nil
		}
		wordLike = wordLike || len(letters) > 2 && !slices.IsSorted(letters)
		words = append(words, b.text)
	}
	if !wordLike {
		return nil
	}
	return words
}
