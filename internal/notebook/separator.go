package notebook

import (
	"slices"
	"strconv"
	"strings"

	"github.com/fiberlift/fiberlift/compute"
)

// ParseSeparator reads variables of a model, by name or by position, and returns their positions from 1. A number is a
// position wherever the model has that many variables.
func ParseSeparator(text, model string, levels []int) ([]int, error) {
	m, err := compute.ParseModel(model, levels)
	if err != nil {
		// The names can be read while the levels are still wrong.
		if m, err = compute.ParseModel(model, []int{1}); err != nil {
			return parsePositions(text)
		}
	}
	var positions []int
	for item := range strings.FieldsFuncSeq(strings.TrimPrefix(strings.TrimSpace(text), "c("), func(r rune) bool { return strings.ContainsRune(",;()[]{}\n", r) }) {
		found, unknown := positionsOf(strings.TrimSpace(item), m.Variables)
		if unknown != "" {
			return nil, invalid("separator", "%.40q is no variable of the model, which has %.200s", unknown, strings.Join(m.Variables, ", "))
		}
		positions = append(positions, found...)
	}
	return positions, nil
}

func parsePositions(text string) (positions []int, err error) {
	err = parse(text, &positions)
	return positions, inField("separator", err)
}

// positionsOf reads an item as one variable or, failing that, as words or letters that each are one.
func positionsOf(item string, variables []string) (positions []int, unknown string) {
	if k, err := strconv.Atoi(item); err == nil && k <= len(variables) {
		return []int{k}, ""
	}
	i := slices.Index(variables, item)
	if i < 0 {
		i = slices.IndexFunc(variables, func(name string) bool { return strings.EqualFold(name, item) })
	}
	if i >= 0 {
		return []int{i + 1}, ""
	}
	parts := strings.Fields(item)
	if len(parts) != 1 {
		for _, word := range parts {
			found, unknown := positionsOf(word, variables)
			if unknown != "" {
				return nil, unknown
			}
			positions = append(positions, found...)
		}
		return positions, ""
	}
	for _, letter := range item {
		i := slices.Index(variables, string(letter))
		if i < 0 {
			return nil, item
		}
		positions = append(positions, i+1)
	}
	return positions, ""
}
