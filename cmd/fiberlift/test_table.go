package main

import (
	"errors"
	"fmt"
	"strings"
	"text/tabwriter"
	"unicode"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/format"
)

// tableFlags settle what the file of a table leaves open.
type tableFlags struct {
	Layout    string `group:"table" placeholder:"NAME" help:"counts, observations or grid (default: as the file shows)."`
	Count     string `group:"table" placeholder:"COLUMN" help:"The column of counts, if it is not named Freq, count or n; with --trials, that of the events."`
	Trials    string `group:"table" placeholder:"COLUMN" help:"The size of each group, of which another column counts the events."`
	RowLabels string `group:"table" placeholder:"COLUMN" help:"The column that labels the rows of a grid, or none."`
	Header    string `group:"table" placeholder:"yes|no" help:"Whether the first row names the columns (default: as the file shows)."`
	Missing   string `group:"table" placeholder:"HOW" help:"omit what has a missing value, or keep NA as a level (default: refuse it)."`
	Unlisted  string `group:"table" placeholder:"HOW" help:"The cells that the file does not list are empty (the default) or impossible."`
	Sheet     string `group:"table" placeholder:"NAME" help:"The sheet of a workbook (default: the first with a table)."`
	Encoding  string `group:"table" placeholder:"NAME" help:"The code page of a file that is not Unicode, such as windows-1251."`
}

func (c *testCommand) read(s *session) (*format.Table, error) {
	data, err := s.readFile(c.Table)
	if err != nil {
		return nil, err
	}
	text, notices, err := format.TableText(data, c.Sheet, c.Encoding)
	if err != nil {
		return nil, err
	}
	table, err := format.ReadTable(text, format.TableOptions{
		Layout: c.Layout, Count: c.Count, Trials: c.Trials, RowLabels: c.RowLabels, Header: c.Header, Missing: c.Missing,
		Unlisted: c.Unlisted, Zeros: strings.Join(c.Zeros, "\n"), Model: c.Model, Against: c.Against,
	})
	if err == nil {
		table.Notices = append(notices, table.Notices...)
	}
	return table, err
}

// explain names the flag that an error is about, or else the file, and lists the flags that would settle it.
func (c *testCommand) explain(err error) error {
	input, ok := errors.AsType[*compute.InputError](err)
	switch choices := format.Choices(err); {
	case !ok:
		return err
	case choices != nil:
		return inFile(c.Table, badInput("%s. Add the flags that fit:\n%s", input.Message, listChoices(choices)))
	case input.Field == "" || input.Field == "counts" || input.Field == "variables":
		return inFile(c.Table, badInput("%s", input.Message))
	case input.Field == "layout" || input.Field == "count":
		return inFile(c.Table, badInput("%s (see --%s)", input.Message, input.Field))
	}
	return badInput("%s: %s", flagName(input.Field), input.Message)
}

func flagName(field string) string { return "--" + strings.ReplaceAll(field, "_", "-") }

func listChoices(choices []format.Choice) string {
	var list strings.Builder
	columns := tabwriter.NewWriter(&list, 0, 0, 3, ' ', 0)
	for _, choice := range choices {
		fmt.Fprint(columns, " ")
		for _, setting := range choice.Settings {
			// The flag for zeros is repeated, so only the rule that is added is given.
			value := setting.Value[strings.LastIndexByte(setting.Value, '\n')+1:]
			fmt.Fprintf(columns, " %s", flagText(flagName(setting.Option), value))
		}
		fmt.Fprintf(columns, "\t%s.\n", choice.Meaning)
	}
	columns.Flush()
	return strings.TrimSuffix(list.String(), "\n")
}

// flagText writes a flag so that it can be pasted into a shell, whatever the file has called a column.
func flagText(flag, value string) string {
	separator := " "
	if strings.HasPrefix(value, "-") {
		separator = "="
	}
	if strings.ContainsFunc(value, func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("._-", r)
	}) {
		value = "'" + strings.ReplaceAll(value, "'", `'\''`) + "'"
	}
	return flag + separator + value
}
