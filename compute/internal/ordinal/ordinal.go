// Package ordinal converts between the indices from 0 of the algorithms and those from 1 that users see.
package ordinal

// Shifted returns the rows with a number added to each index.
func Shifted(rows [][]int, by int) [][]int {
	moved := make([][]int, len(rows))
	for i, row := range rows {
		moved[i] = make([]int, len(row))
		for k, x := range row {
			moved[i][k] = x + by
		}
	}
	return moved
}

// FromOne returns indices that count from 0 as they are shown.
func FromOne(fromZero []int) []int { return Shifted([][]int{fromZero}, 1)[0] }
