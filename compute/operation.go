package compute

import (
	"context"
	"slices"
	"strings"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/work"
)

// Operation describes one kind of request. The command line, the API and the notebook offer all of [Operations].
type Operation struct {
	// Name is the op of a request.
	Name string
	// Title and Summary describe the operation to a user, in a few words and in one sentence.
	Title, Summary string
	// Fields are the JSON names of the request fields that it reads, beside op and max_moves.
	Fields []string
	// Example is a small request that runs. Its slices are shared, and not to be changed.
	Example Request

	// check refuses a bad request quickly, without allocating in proportion to what the request claims.
	check func(r *Request) error
	// run is given only requests that passed check.
	run func(ctx context.Context, r *Request, o work.Options) (*Result, error)
}

var operations []Operation

// register is called from the init function of each operation's file.
func register(op Operation) {
	operations = append(operations, op)
	slices.SortFunc(operations, func(a, b Operation) int { return strings.Compare(a.Name, b.Name) })
}

// Operations lists every operation by name.
func Operations() []Operation { return slices.Clone(operations) }

// Validate returns the error that [Run] would give at once. Faults that take a computation to find are left to Run.
func (r Request) Validate() error {
	_, err := r.operation()
	return err
}

// operation returns the operation that r names, once r has passed its checks.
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
	op := operations[i]
	for name, value := range r.fields() {
		if name != "op" && name != "max_moves" && !value.IsZero() && !slices.Contains(op.Fields, name) {
			return op, fault.Input(name, "%s does not take this field; it takes %s", op.Name, strings.Join(op.Fields, ", "))
		}
	}
	if err := r.checkShapes(); err != nil {
		return op, err
	}
	return op, op.check(r)
}

// runPart runs a request that another operation has made.
func (r Request) runPart(ctx context.Context, o work.Options) (*Result, error) {
	op, err := r.operation()
	if err != nil {
		return nil, err
	}
	return op.run(ctx, &r, o)
}
