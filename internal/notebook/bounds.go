package notebook

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/lazy"
)

var (
	boundSigns  = strings.NewReplacer("≤", "<=", "≥", ">=", "−", "-", "==", "=", "_", "", " ", "", "\t", "")
	boundSyntax = lazy.Regexp(`^(?:(-?\d+)(<=|>=|=))?([a-zA-Z]\d{1,3}(?:\+[a-zA-Z]\d{1,3})*)(?:(<=|>=|=)(-?\d+))?$`)
)

// parseSubsetBounds reads lines such as "-1 <= x1 + x2 <= 2".
func parseSubsetBounds(text string) (bounds []compute.SubsetBound, err error) {
	for i, line := range strings.Split(text, "\n") {
		line = boundSigns.Replace(strings.TrimSpace(line))
		if line == "" {
			continue
		}
		bound, err := parseSubsetBound(line)
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", i+1, err)
		}
		bounds = append(bounds, bound)
	}
	return bounds, nil
}

func parseSubsetBound(line string) (bound compute.SubsetBound, err error) {
	match := boundSyntax().FindStringSubmatch(line)
	if match == nil {
		return bound, errors.New("write a sum of coordinates with its bounds, as in -1 <= x1 + x2 <= 2")
	}
	for term := range strings.SplitSeq(match[3], "+") {
		coordinate, _ := strconv.Atoi(term[1:]) // The syntax allows only a few digits.
		bound.Subset = append(bound.Subset, coordinate)
	}
	set := func(side **compute.Int, applies bool, number string) {
		if applies && *side != nil {
			err = errors.New("the sum is bounded twice from the same side")
		} else if applies && err == nil {
			*side, err = parseBound(number)
		}
	}
	left, right := match[2], match[4]
	set(&bound.Lower, left == "<=" || left == "=", match[1])
	set(&bound.Upper, left == ">=" || left == "=", match[1])
	set(&bound.Lower, right == ">=" || right == "=", match[5])
	set(&bound.Upper, right == "<=" || right == "=", match[5])
	return bound, err
}

func writeSubsetBound(bound compute.SubsetBound) string {
	text := join(bound.Subset, " + ", func(i int) string { return "x" + strconv.Itoa(i) })
	if bound.Lower != nil {
		text = bound.Lower.String() + " <= " + text
	}
	if bound.Upper != nil {
		text += " <= " + bound.Upper.String()
	}
	return text
}
