// Package digits writes counts for people to read.
package digits

import "fmt"

// Grouped writes a count of any integer type with commas, as in 1,953.
func Grouped(count any) string {
	text := fmt.Sprint(count)
	for i := len(text) - 3; i > 0; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return text
}

// Counted writes a count with its noun, as in "1 move" and "1,953 moves".
func Counted(count any, noun string) string {
	text := Grouped(count)
	if text != "1" {
		noun += "s"
	}
	return text + " " + noun
}
