package main

import (
	"go/token"
	"go/types"
	"slices"
)

// withoutAliases copies packages so that each type which one of them aliases is declared where the alias is. apidiff
// takes a type that moved behind an alias for a new one, and would compare neither its fields nor its methods.
func withoutAliases(originals []*types.Package) []*types.Package {
	c := copier{}
	copies := make([]*types.Package, len(originals))
	for i, p := range originals {
		copies[i] = types.NewPackage(p.Path(), p.Name())
	}
	for _, aliases := range []bool{true, false} {
		for i, p := range originals {
			c.declare(p, copies[i], aliases)
		}
	}
	for original, copied := range c {
		copied.SetUnderlying(c.of(original.Underlying()))
		for m := range original.Methods() {
			copied.AddMethod(c.function(m, copied.Obj().Pkg()))
		}
	}
	for i, p := range originals {
		for _, name := range p.Scope().Names() {
			copies[i].Scope().Insert(c.object(p.Scope().Lookup(name), copies[i]))
		}
	}
	return copies
}

// copier holds the copy of each named type.
type copier map[*types.Named]*types.Named

// declare starts a copy of each type that has none yet and that p names, either by an alias or by a declaration.
func (c copier) declare(p, into *types.Package, aliases bool) {
	for _, name := range p.Scope().Names() {
		declared, isType := p.Scope().Lookup(name).(*types.TypeName)
		if !isType || declared.IsAlias() != aliases {
			continue
		}
		if named, ok := types.Unalias(declared.Type()).(*types.Named); ok && c[named] == nil && named.TypeParams() == nil {
			c[named] = types.NewNamed(types.NewTypeName(token.NoPos, into, name, nil), nil, nil)
			into.Scope().Insert(c[named].Obj())
		}
	}
}

func (c copier) object(o types.Object, into *types.Package) types.Object {
	switch o := o.(type) {
	case *types.Const:
		return types.NewConst(token.NoPos, into, o.Name(), c.of(o.Type()), o.Val())
	case *types.Var:
		return types.NewVar(token.NoPos, into, o.Name(), c.of(o.Type()))
	case *types.Func:
		return c.function(o, into)
	}
	return types.NewTypeName(token.NoPos, into, o.Name(), c.of(o.Type()))
}

func (c copier) function(f *types.Func, into *types.Package) *types.Func {
	return types.NewFunc(token.NoPos, into, f.Name(), c.of(f.Type()).(*types.Signature))
}

func (c copier) variable(v *types.Var) *types.Var {
	if v == nil {
		return nil
	}
	return types.NewField(token.NoPos, v.Pkg(), v.Name(), c.of(v.Type()), v.Embedded())
}

func (c copier) tuple(t *types.Tuple) *types.Tuple {
	return types.NewTuple(each(slices.Collect(t.Variables()), c.variable)...)
}

// of returns a type with the copies in place of the named types in it.
func (c copier) of(t types.Type) types.Type {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		if c[t] != nil {
			return c[t]
		}
		if t.TypeArgs() == nil {
			return t
		}
		instance, _ := types.Instantiate(nil, t.Origin(), each(slices.Collect(t.TypeArgs().Types()), c.of), false)
		return instance
	case *types.Pointer:
		return types.NewPointer(c.of(t.Elem()))
	case *types.Slice:
		return types.NewSlice(c.of(t.Elem()))
	case *types.Array:
		return types.NewArray(c.of(t.Elem()), t.Len())
	case *types.Map:
		return types.NewMap(c.of(t.Key()), c.of(t.Elem()))
	case *types.Struct:
		return types.NewStruct(each(slices.Collect(t.Fields()), c.variable), nil)
	case *types.Signature:
		if t.TypeParams() != nil {
			return t
		}
		return types.NewSignatureType(c.variable(t.Recv()), nil, nil, c.tuple(t.Params()), c.tuple(t.Results()), t.Variadic())
	default:
		return t
	}
}

func each[T any](items []T, f func(T) T) []T {
	for i, item := range items {
		items[i] = f(item)
	}
	return items
}
