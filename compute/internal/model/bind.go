package model

import (
	"slices"
	"strconv"
	"strings"
)

// Bind reads a model whose variables are known, such as those of a table in a file. They keep their order, and one
// that the text leaves out lies in no facet. The text may call a variable by its name in any case, by its position
// from 1, or by a first letter that no other name has. Names that hold spaces need commas between them.
func Bind(text string, names []string, levels []int) (*Model, error) {
	found, err := brackets(text)
	if err != nil {
		return nil, err
	}
	m, err := newModel(names, levels, make([][]int, len(found)))
	if err != nil {
		return nil, err
	}
	splits := []func(string) []string{
		func(s string) []string { return strings.Split(s, ",") },
		strings.Fields,
		func(s string) []string { return strings.Split(s, "") },
	}
	for f, b := range found {
		facet, unknown := m.resolve(b.text, splits)
		if unknown != "" {
			return nil, b.errorf("holds %.40q, which names no single variable; the variables are %s", unknown, list(names))
		}
		for k, v := range facet {
			if slices.Index(facet, v) < k {
				return nil, b.errorf("has the variable %.40q twice", names[v])
			}
		}
		m.Facets[f] = facet
	}
	return m, nil
}

// resolve reads text as one variable, or else cuts it by each split in turn. It returns the first word that fails.
func (m *Model) resolve(text string, splits []func(string) []string) (variables []int, unknown string) {
	text = strings.TrimSpace(text)
	if text == "" {
		return nil, ""
	}
	if v := m.Variable(text); v >= 0 {
		return []int{v}, ""
	}
	if len(splits) == 0 {
		return nil, text
	}
	for _, piece := range splits[0](text) {
		more, unknown := m.resolve(piece, splits[1:])
		if unknown != "" && len(splits) == 1 {
			return nil, text
		} else if unknown != "" {
			return nil, unknown
		}
		variables = append(variables, more...)
	}
	return variables, ""
}

// Variable returns the only variable that word calls by name, position or first letter, or −1.
func (m *Model) Variable(word string) int {
	for _, calls := range []func(v int, name string) bool{
		func(_ int, name string) bool { return name == word },
		func(_ int, name string) bool { return strings.EqualFold(name, word) },
		func(v int, _ string) bool { return strconv.Itoa(v+1) == word },
		func(_ int, name string) bool { return strings.EqualFold(strings.SplitN(name+" ", "", 2)[0], word) },
	} {
		var called []int
		for v, name := range m.Names {
			if calls(v, name) {
				called = append(called, v)
			}
		}
		if len(called) == 1 {
			return called[0]
		} else if len(called) > 1 {
			break
		}
	}
	return -1
}
