// Package templates draws the pages, cells and figures of the notebook. A template draws what it is given.
//
// It is no API: its names are exported for package web alone, and change without notice.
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
