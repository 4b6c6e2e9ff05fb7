// Package static holds the style sheets and ES modules, which are served as written.
// It serves package web alone, and is no part of Fiberlift's API.
package static

import (
	"embed"
	"io/fs"
)

// Files holds this folder. Every page loads the style sheets and modules at its top; they import those in folders.
//
//go:embed *
var Files embed.FS

// Top lists the files at the top of the folder that end in this extension.
func Top(extension string) []string {
	names, _ := fs.Glob(Files, "*"+extension) // Only a malformed pattern is an error.
	return names
}
