package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strconv"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/internal/format"
	"github.com/fiberlift/fiberlift/internal/vectors"
)

type outputCommand struct {
	File         string  `arg:"" help:"A matrix file, such as PROJECT.gra."`
	Binomials    bool    `group:"4ti2" help:"Write FILE.bin: binomials, in the variables of FILE.vars if that exists."`
	Maple        bool    `group:"4ti2" help:"Write FILE.maple: a list in square brackets."`
	Cocoa        bool    `group:"4ti2" help:"Write the same to FILE.cocoa."`
	Mathematica  bool    `group:"4ti2" help:"Write the same to FILE.mathematica."`
	Macaulay2    bool    `group:"4ti2" name:"macaulay2" help:"Write FILE.macaulay2: a list in braces."`
	ZeroOne      bool    `group:"4ti2" name:"0-1" help:"Write FILE.0-1: the vectors whose entries are 0, 1 or -1."`
	Transpose    bool    `group:"4ti2" help:"Write FILE.tra: the transpose."`
	Positive     bool    `group:"4ti2" help:"Write FILE.pos: the positive parts."`
	Degree       numbers `group:"4ti2" aliases:"degrees" help:"Count the vectors by 1-norm. Followed by N or N1 N2, write those of such a norm to FILE.deg.N or FILE.deg.N1-N2."`
	Support      numbers `group:"4ti2" help:"The same by the number of entries that are not 0, to FILE.supp.N."`
	ThreeWay     numbers `group:"4ti2" name:"3way" help:"Followed by A B C, write FILE.3way: tables of that size."`
	NonzeroAt    *int    `group:"4ti2" placeholder:"K" help:"Write FILE.nonzero.K: the vectors whose entry K is not 0."`
	RemoveColumn *int    `group:"4ti2" aliases:"remcol" placeholder:"K" help:"Write FILE.remcol: the vectors without entry K."`
	Sum          bool    `group:"4ti2" help:"Print the sum of the vectors."`
}

// numbers is a flag that any number of whole numbers may follow. It is nil if the flag is not given.
type numbers []int

func (numbers) IsBool() bool { return true }

func (n *numbers) Decode(ctx *kong.DecodeContext) error {
	*n = numbers{}
	// The last argument is the file, whatever its name.
	for ctx.Scan.Len() > 1 {
		number, err := strconv.ParseUint(ctx.Scan.Peek().String(), 10, 31)
		if err != nil {
			break
		}
		ctx.Scan.Pop()
		*n = append(*n, int(number))
	}
	return nil
}

// conversion gathers what the flags of output ask for, so that nothing is written unless all of them are valid.
type conversion struct {
	file    string
	rows    compute.Matrix
	columns int
	outputs []output
	printed strings.Builder
}

func (v *conversion) add(extension string, rows compute.Matrix, columns int) {
	v.outputs = append(v.outputs, output{v.file + "." + extension, format.ListRows(rows, columns), format.Write4ti2})
}

func (v *conversion) addAs(extension string, write func(io.Writer, format.Listing) error) {
	v.outputs = append(v.outputs, output{v.file + "." + extension, format.ListRows(v.rows, v.columns), write})
}

func (c *outputCommand) Run(s *session) error {
	text, err := s.readText(c.File)
	if err != nil {
		return err
	}
	v := &conversion{file: c.File}
	v.rows, v.columns, err = format.Read4ti2[compute.Vector](text.Content, format.Integer)
	if err != nil {
		return inFile(c.File, err)
	}
	c.addLists(v)
	c.addMatrices(v)
	err = errors.Join(
		c.addBinomials(s, v),
		c.addTables(v),
		c.addByColumn(v),
		v.addBySize("--degree", c.Degree, vectors.Norm, "deg", "Norm"),
		v.addBySize("--support", c.Support, vectors.SupportSize, "supp", "Size of support"),
	)
	if err != nil {
		return err
	}
	if len(v.outputs) == 0 && !c.Sum && c.Degree == nil && c.Support == nil {
		return badInput("say what to make of %s, as with --binomials or --transpose; --help lists the flags", c.File)
	}
	if err := s.saveAndReport(v.outputs...); err != nil {
		return err
	}
	_, err = io.WriteString(s.stdout, v.printed.String())
	return err
}

func (c *outputCommand) addLists(v *conversion) {
	if c.Maple {
		v.addAs("maple", format.ListIn4ti2("[", "]"))
	}
	if c.Cocoa {
		v.addAs("cocoa", format.ListIn4ti2("[", "]"))
	}
	if c.Mathematica {
		v.addAs("mathematica", format.ListIn4ti2("[", "]"))
	}
	if c.Macaulay2 {
		v.addAs("macaulay2", format.ListIn4ti2("{", "}"))
	}
}

func (c *outputCommand) addMatrices(v *conversion) {
	if c.ZeroOne {
		v.add("0-1", vectors.Select(v.rows, vectors.IsSquareFree), v.columns)
	}
	if c.Transpose {
		v.add("tra", vectors.Transpose(v.rows, v.columns), len(v.rows))
	}
	if c.Positive {
		positive := vectors.Map(format.ListRows(v.rows, v.columns), compute.Vector.Plus)
		v.outputs = append(v.outputs, output{v.file + ".pos", positive, format.Write4ti2})
	}
	if c.Sum {
		fmt.Fprintln(&v.printed, []compute.Int(vectors.Sum(v.rows, v.columns)))
	}
}

func (c *outputCommand) addBinomials(s *session, v *conversion) error {
	if !c.Binomials {
		return nil
	}
	path := c.File + ".vars"
	text, err := s.readText(path)
	if errors.Is(err, fs.ErrNotExist) {
		v.addAs("bin", format.BinomialsIn4ti2(nil))
		return nil
	}
	if err != nil {
		return err
	}
	names, err := format.Read4ti2Row(text.Content, func(word string) (string, error) { return word, nil })
	if err != nil {
		return inFile(path, err)
	}
	if len(names) != v.columns {
		return badInput("%s: there are %d names, but %s has %d columns", path, len(names), c.File, v.columns)
	}
	v.addAs("bin", format.BinomialsIn4ti2(names))
	return nil
}

func (c *outputCommand) addTables(v *conversion) error {
	if c.ThreeWay == nil {
		return nil
	}
	if len(c.ThreeWay) != 3 {
		return badInput("--3way takes the three sides of a table, as in --3way 3 3 4")
	}
	sides := [3]int(c.ThreeWay)
	if v.columns == 0 || float64(sides[0])*float64(sides[1])*float64(sides[2]) != float64(v.columns) {
		return badInput("--3way: %s has %d columns, which do not fill a %d × %d × %d table", c.File, v.columns, sides[0], sides[1], sides[2])
	}
	v.addAs("3way", format.TablesIn4ti2(sides))
	return nil
}

func (c *outputCommand) addByColumn(v *conversion) error {
	for _, column := range []*int{c.NonzeroAt, c.RemoveColumn} {
		if column != nil && (*column < 1 || *column > v.columns) {
			return badInput("%s has the columns 1 to %d, and no column %d", c.File, v.columns, *column)
		}
	}
	if c.NonzeroAt != nil {
		nonzero := vectors.Select(v.rows, func(row compute.Vector) bool { return !row[*c.NonzeroAt-1].IsZero() })
		v.add(fmt.Sprint("nonzero.", *c.NonzeroAt), nonzero, v.columns)
	}
	if c.RemoveColumn != nil {
		v.add("remcol", vectors.WithoutColumn(v.rows, *c.RemoveColumn-1), v.columns-1)
	}
	return nil
}

// addBySize counts the vectors by size if the flag stands alone, and else extracts those whose size is in its range.
func (v *conversion) addBySize(flag string, limits numbers, size func(compute.Vector) compute.Int, extension, label string) error {
	switch {
	case limits == nil:
	case len(limits) == 0:
		for _, class := range vectors.CountBy(v.rows, size) {
			fmt.Fprintf(&v.printed, "%s = %v,   number of elements = %d\n", label, class.Size, class.Count)
		}
	case len(limits) > 2:
		return badInput("%s takes one number, or the two ends of a range", flag)
	default:
		least, most := limits[0], limits[len(limits)-1]
		extension += fmt.Sprint(".", least)
		if len(limits) == 2 {
			extension += fmt.Sprint("-", most)
		}
		v.add(extension, vectors.Select(v.rows, vectors.SizeBetween(size, least, most)), v.columns)
	}
	return nil
}
