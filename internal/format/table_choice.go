package format

import (
	"errors"
	"fmt"

	"github.com/fiberlift/fiberlift/compute"
)

// Choice is one way to read a file that can be read in several.
type Choice struct {
	// Meaning says what the file then is.
	Meaning string
	// Settings are the options that make the choice.
	Settings []Setting
}

// Setting gives a value to a field of [TableOptions], which it names as the notebook's form does.
type Setting struct{ Option, Value string }

// Choices returns the ways to settle an error about a file that can be read in several.
func Choices(err error) []Choice {
	input, ok := errors.AsType[*compute.InputError](err)
	if !ok {
		return nil
	}
	choices, _ := input.Witness.([]Choice)
	return choices
}

// ambiguous returns an error with the choices to make.
func ambiguous(choices []Choice, format string, args ...any) error {
	const most = 6
	return &compute.InputError{
		Field: choices[0].Settings[0].Option, Message: fmt.Sprintf(format, args...), Witness: choices[:min(len(choices), most)],
	}
}

func choice(option, value, meaning string, args ...any) Choice {
	return Choice{Meaning: fmt.Sprintf(meaning, args...), Settings: []Setting{{option, value}}}
}

func (c Choice) and(option, value string) Choice {
	c.Settings = append(c.Settings, Setting{option, value})
	return c
}

func asObservations() Choice { return choice("layout", Observations, "Each row is one observation") }

func asGrid() Choice { return choice("layout", Grid, "It is a grid of counts") }

func asCounts(column string) Choice {
	return choice("count", column, "Each row is a cell, and %.40q is its count", column)
}
