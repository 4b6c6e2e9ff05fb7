// Package docs holds the manual, so that the notebook can serve it. It is no API.
package docs

import "embed"

// Files has the pages and their images.
//
//go:embed *.md images
var Files embed.FS
