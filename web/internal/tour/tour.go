// Package tour holds the example notebooks of the home page. Each is an exported notebook, named NN-name.json.
package tour

import (
	"embed"
	"fmt"
	"strings"
	"sync"

	"github.com/fiberlift/fiberlift/internal/notebook"
)

//go:embed *.json
var files embed.FS

// Stop is one notebook of the tour.
type Stop struct {
	notebook.Notebook
	Name string
	// Lead is the first paragraph of the first cell, in Markdown.
	Lead string
}

// Stops lists the notebooks in order. Callers must not change them.
var Stops = sync.OnceValues(func() ([]Stop, error) {
	entries, err := files.ReadDir(".")
	if err != nil {
		return nil, err
	}
	stops := make([]Stop, len(entries))
	for i, entry := range entries {
		stop := &stops[i]
		data, err := files.ReadFile(entry.Name())
		if err == nil {
			stop.Notebook, err = notebook.Read(data)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", entry.Name(), err)
		}
		_, stop.Name, _ = strings.Cut(strings.TrimSuffix(entry.Name(), ".json"), "-")
		stop.Lead, _, _ = strings.Cut(stop.Cells[0].Fields["text"], "\n\n")
	}
	return stops, nil
})
