// Package templates draws the notebook's pages, cells and figures. A template draws what it is given.
package templates

import "context"

type prefixKey struct{}

// WithPrefix returns a context in which every URL starts with prefix, such as "/fiberlift".
func WithPrefix(ctx context.Context, prefix string) context.Context {
	return context.WithValue(ctx, prefixKey{}, prefix)
}

// URL returns the address of a path of this server.
func URL(ctx context.Context, path string) string {
	prefix, _ := ctx.Value(prefixKey{}).(string)
	return prefix + path
}
