package notebook

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/fiberlift/fiberlift/compute"
)

var (
	// moveFields are filled with the moves of an earlier result.
	moveFields = []string{"moves", "generators", "basis", "projected_basis"}
	// copiedFields are filled with what an earlier cell has in the same field, as are moveFields if it gives no moves.
	copiedFields = []string{"map", "costs", "point", "table", "factor_moves"}
)

// Usable reports whether a field can be taken from an earlier cell.
func Usable(field string) bool {
	return field == "source" || field == "matrix" || slices.Contains(moveFields, field) || slices.Contains(copiedFields, field)
}

// Supplies lists the fields that later cells can take from this one.
func (c Cell) Supplies() []string {
	fields := []string{}
	if c.Kind == ExactTest || Sources(c.Kind) != nil {
		fields = append(fields, "source")
	}
	if c.gives("moves") {
		fields = append(fields, moveFields...)
	}
	if c.gives("matrix") {
		fields = append(fields, "matrix")
	}
	for _, field := range slices.Concat(copiedFields, moveFields) {
		filled := c.Fields[field] != "" || c.Uses[field] != "" || field == "point" && (c.Kind == ExactTest || c.gives("point"))
		if filled && !slices.Contains(fields, field) {
			fields = append(fields, field)
		}
	}
	return fields
}

// gives reports whether the result of the cell has moves, a point or a matrix for later cells.
func (c Cell) gives(what string) bool {
	op, _ := Operation(c.Kind)
	return slices.Contains(op.Gives, what)
}

// Results returns the result of the cell at an index. Its errors are passed on as they are.
type Results func(index int) (*compute.Result, error)

// Request returns the valid request of the cell at an index, with all that it takes from earlier cells.
func (n Notebook) Request(index int, results Results) (compute.Request, error) {
	cell, err := n.Resolve(index, results)
	if err != nil {
		return compute.Request{}, err
	}
	request, err := cell.Request()
	if err != nil {
		return request, err
	}
	return request, cell.inForm(request.Validate())
}

// inForm moves the blame from a source that the cell has not chosen, and its form hides, to the blank one that it has.
func (c Cell) inForm(err error) error {
	input, ok := errors.AsType[*compute.InputError](err)
	if name := c.SourceName(); ok && name != "" && !c.Reads(input.Field) && strings.TrimSpace(c.Fields[name]) == "" {
		return invalid(name, "fill this in, or choose something else to start from")
	}
	return err
}

// Resolve returns the cell at an index as if all that it takes from earlier cells had been typed into it.
func (n Notebook) Resolve(index int, results Results) (Cell, error) {
	cell := n.Cells[index]
	resolved := Cell{ID: cell.ID, Kind: cell.Kind, Fields: Fields{}}
	for name, text := range cell.Fields {
		if cell.Reads(name) || name == "source" {
			resolved.Fields[name] = text
		}
	}
	for _, field := range slices.Sorted(maps.Keys(cell.Uses)) {
		taken, err := n.take(index, field, cell.Kind, results)
		if err != nil {
			return cell, err
		}
		maps.Copy(resolved.Fields, taken)
	}
	return resolved, nil
}

// take follows a field of the cell at an index back to where it comes from, for a cell of the given kind.
func (n Notebook) take(index int, field, kind string, results Results) (Fields, error) {
	from := n.Index(n.Cells[index].Uses[field])
	switch {
	case from < 0:
		return nil, invalid(field, "the cell that this is taken from was deleted")
	case from >= index:
		return nil, invalid(field, "this is taken from cell %d, which must come before cell %d", n.Number(from), n.Number(index))
	}
	switch cell := n.Cells[from]; {
	case !slices.Contains(cell.Supplies(), field):
		return nil, invalid(field, "cell %d has nothing to give here", n.Number(from))
	case slices.Contains(moveFields, field) && cell.gives("moves"), field == "point" && cell.gives("point"), field == "matrix":
		return n.takeOutcome(from, field, results)
	case cell.Uses[field] != "":
		return n.take(from, field, kind, results)
	case field == "source":
		return n.takeSource(from, kind, results)
	case field == "point" && cell.Kind == ExactTest:
		return n.takeTested(from, field, results)
	default:
		return Fields{field: cell.Fields[field]}, nil
	}
}

// takeOutcome takes the moves, the matrix or the optimal point that a cell computed.
func (n Notebook) takeOutcome(from int, field string, results Results) (Fields, error) {
	switch result, err := results(from); {
	case err != nil:
		return nil, err
	case field == "point" && result.Point == nil:
		return nil, invalid(field, "cell %d found no optimal point", n.Number(from))
	case field == "point":
		return Fields{field: write(result.Point)}, nil
	case field == "matrix":
		return Fields{field: write(result.Matrix)}, nil
	case result.FiberReport != nil && field == "projected_basis":
		return Fields{field: write(result.Fiber.PFMoves)}, nil
	case result.FiberReport != nil && result.Fiber.Moves == nil && result.Fiber.Graph == nil:
		return nil, invalid(field, "cell %d has only moves of the image", n.Number(from))
	case result.FiberReport != nil:
		return Fields{field: write(result.Fiber.MoveRows())}, nil
	case result.Moves == nil:
		return nil, invalid(field, "cell %d has %v moves; at most %d can be passed on", n.Number(from), result.Count, compute.DefaultMaxMoves)
	default:
		return Fields{field: write(result.Moves)}, nil
	}
}

func (n Notebook) takeSource(from int, kind string, results Results) (Fields, error) {
	cell, takes := n.Cells[from], Takes(kind)
	if cell.Kind == ExactTest {
		return n.takeTested(from, "source", results)
	}
	name := cell.SourceName()
	taken, fits := Fields{"source": name}, slices.Contains(Sources(kind), name)
	for field, text := range cell.Fields {
		if text != "" && SourcesOf(field) != nil && cell.Reads(field) {
			taken[field] = text
			fits = fits && (field != "power" || slices.Contains(takes, field))
		}
	}
	switch {
	case fits && name == "matrix" && cell.Uses[name] != "":
		matrix, err := n.take(from, name, kind, results)
		maps.Copy(taken, matrix)
		return taken, err
	case fits:
		return taken, nil
	case cell.gives("matrix") && slices.Contains(takes, "matrix"):
		result, err := results(from)
		if err != nil {
			return nil, err
		}
		return Fields{"source": "matrix", "matrix": write(result.Matrix)}, nil
	}
	return nil, invalid("source", "this kind of cell cannot start from the %s of cell %d", name, n.Number(from))
}

// takeTested takes the model or the table of an exact test, with its variables numbered.
func (n Notebook) takeTested(from int, field string, results Results) (Fields, error) {
	request, err := n.Request(from, results)
	var table *compute.TestedTable
	if err == nil {
		table, err = request.TestedTable()
	}
	switch {
	case err != nil:
		return nil, invalid(field, "cell %d cannot be read: %v", n.Number(from), err)
	case field == "point":
		return Fields{field: write(compute.NewVector(table.Counts...))}, nil
	case len(table.Facets) == 0:
		return nil, invalid(field, "the model of cell %d is not hierarchical", n.Number(from))
	case len(table.Zeros) > 0:
		return nil, invalid(field, "cell %d has structural zeros, which its model alone does not describe", n.Number(from))
	}
	model := table.Numbered()
	return Fields{field: "model", "model": model.String(), "levels": write(model.Levels)}, nil
}
