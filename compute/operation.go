package compute

import (
	"context"
	"maps"
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/input"
	"github.com/fiberlift/fiberlift/compute/run"
)

// Operation describes one kind of request. The command line, the API and the notebook offer all of [Operations].
type Operation struct {
	// Name is the op of a request.
	Name string
	// Title and Summary describe the operation to a user, in a few words and in one sentence.
	Title, Summary string
	// Fields are the JSON names of the request fields that it reads, beside op and max_moves.
	Fields []string
	// Gives says what a later request can take from its result: "moves", a "point" or a "matrix".
	Gives []string
	// Example is a small request that runs. Its slices are shared, and not to be changed.
	Example Request

	input reflect.Type
	// fields finds Fields on first use, since doing so for all operations would slow every start.
	fields func() []string
	check  func(*Request) error
	run    func(context.Context, *Request, run.Options) (*Result, error)
}

var operations []Operation

// checked is the typed input of an operation. Its JSON tags name the fields of a request that it is filled from.
type checked interface {
	// Check refuses a bad input quickly, without allocating in proportion to what the input claims.
	Check() error
}

// register enters an operation in the table, with the function that computes it and the one that wraps its result.
func register[In checked, Out any](op Operation, call func(context.Context, In, run.Options) (Out, error), wrap func(Out) *Result) {
	op.input, op.fields = reflect.TypeFor[In](), sync.OnceValue(fieldsOf[In])
	op.check = func(r *Request) error { return inputOf[In](r).Check() }
	op.run = func(ctx context.Context, r *Request, options run.Options) (*Result, error) {
		out, err := call(ctx, inputOf[In](r), options)
		if err != nil {
			return nil, err
		}
		return wrap(out), nil
	}
	operations = append(operations, op)
	slices.SortFunc(operations, func(a, b Operation) int { return strings.Compare(a.Name, b.Name) })
}

func fieldsOf[In any]() (names []string) {
	for name := range input.Fields(new(In)) {
		if name != "max_moves" {
			names = append(names, name)
		}
	}
	return names
}

func (op Operation) withFields() Operation {
	op.Fields = op.fields()
	return op
}

// inputOf turns a request into a typed input.
func inputOf[In any](r *Request) (in In) {
	given := maps.Collect(input.Fields(r))
	for name, field := range input.Fields(&in) {
		field.Set(given[name])
	}
	return in
}

// requestFor is the inverse of inputOf.
func requestFor[In any](in *In) *Request {
	i := slices.IndexFunc(operations, func(op Operation) bool { return op.input == reflect.TypeFor[In]() })
	r := &Request{Op: operations[i].Name}
	fields := maps.Collect(input.Fields(r))
	for name, value := range input.Fields(in) {
		fields[name].Set(value)
	}
	return r
}

// Operations lists every operation by name.
func Operations() []Operation {
	listed := make([]Operation, len(operations))
	for i, op := range operations {
		listed[i] = op.withFields()
	}
	return listed
}

// Validate returns the error that [Run] would give at once. Faults that take a computation to find are left to Run.
func (r Request) Validate() error {
	op, err := r.operation()
	if err != nil {
		return err
	}
	plain, err := r.withDesign(op)
	if err != nil {
		return err
	}
	return op.check(plain)
}

// operation returns the operation that r names, if that takes all the fields that r has.
func (r *Request) operation() (Operation, error) {
	i := slices.IndexFunc(operations, func(op Operation) bool { return op.Name == r.Op })
	if i < 0 {
		names := make([]string, len(operations))
		for k, op := range operations {
			names[k] = op.Name
		}
		if r.Op == "" {
			return Operation{}, fault.Input("op", "name the operation: one of %s", strings.Join(names, ", "))
		}
		return Operation{}, fault.Input("op", "%.40q is not an operation; choose one of %s", r.Op, strings.Join(names, ", "))
	}
	op := operations[i].withFields()
	for name, value := range input.Fields(r) {
		if name != "op" && name != "max_moves" && !value.IsZero() && !slices.Contains(op.Fields, name) {
			return op, fault.Input(name, "%s does not take this field; it takes %s", op.Name, strings.Join(op.Fields, ", "))
		}
	}
	return op, input.CheckShapes(core.Listing{MaxMoves: r.MaxMoves})
}
