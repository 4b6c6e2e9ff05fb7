// Package tour holds the example notebooks of the home page. Each is an exported notebook, named NN-name.json.
package tour

import (
	"embed"
	"fmt"
	"slices"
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

// Around returns the stops before and after the one with this title. Either is nil where there is none.
func Around(title string) (previous, next *Stop) {
	stops, _ := Stops() // The home page reports a stop that cannot be read.
	i := slices.IndexFunc(stops, func(stop Stop) bool { return stop.Title == title })
	if i > 0 {
		previous = &stops[i-1]
	}
	if i >= 0 && i+1 < len(stops) {
		next = &stops[i+1]
	}
	return previous, next
}
