package web

import (
	"slices"
	"strconv"

	"github.com/labstack/echo/v4"

	"github.com/fiberlift/fiberlift/compute"
	"github.com/fiberlift/fiberlift/store"
)

// stampsOfAnyEngine is Stamps for a snapshot, whose results stay those of its input when the engine changes.
func (d *document) stampsOfAnyEngine() []string {
	stamps := d.Stamps()
	current, _ := strconv.Atoi(compute.EngineVersion) // Versions count from 1.
	for engine := 1; engine < current; engine++ {
		for i, stamp := range d.StampsUnder(strconv.Itoa(engine)) {
			if stamp == d.stored[i].Stamp {
				stamps[i] = stamp
			}
		}
	}
	return stamps
}

// copiedCells returns the cells of a fork or a snapshot. A snapshot runs those that were edited since their last run,
// so that each of its results answers the input above it.
func (d *document) copiedCells(frozen bool) []store.Cell {
	cells := slices.Clone(d.stored)
	if !frozen {
		return cells
	}
	for i, stamp := range d.stampsOfAnyEngine() {
		if cells[i].Stamp != "" && cells[i].Stamp != stamp {
			cells[i].Run, cells[i].Pending = store.Run{}, true
		}
	}
	return cells
}

// unlistSnapshot stands in for deleting a snapshot, which others may have cited. It also cancels the cells that are still
// being computed, since nothing else can.
func (s *Server) unlistSnapshot(c echo.Context, d *document) error {
	ctx := c.Request().Context()
	for i := range d.Cells {
		if err := s.cancelRun(ctx, d, i); err != nil {
			return err
		}
	}
	if err := s.store.UnlistNotebook(ctx, d.head.ID); err != nil {
		return err
	}
	return redirect(c, "/?unlisted="+d.head.ID)
}
