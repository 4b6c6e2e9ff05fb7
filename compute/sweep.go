package compute

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/model"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/internal/digits"
)

const maxSweepRows = 200

func init() {
	register(Operation{
		Name:    "sweep",
		Title:   "Sweep over levels",
		Summary: "Count a model's minimal Markov basis as some of its levels grow, and see where its orbits stop changing.",
		Fields:  []string{"model", "levels", "vary", "from", "to"},
		Example: Request{Op: "sweep", Model: "[12][13][24][34]", Levels: []int{2, 2, 3, 2}, Vary: []int{1, 4}},
		check:   (*Request).checkSweep,
		run:     runSweep,
	})
}

// Sweep tabulates the minimal bases of a model as some of its levels grow.
type Sweep struct {
	// Vary lists the variables whose levels grow, by position.
	Vary []int      `json:"vary"`
	Rows []SweepRow `json:"rows"`
	// StableFrom is the first level from which the orbits stay the same to the end of the sweep, or 0 if the last
	// level still changes them.
	StableFrom int `json:"stable_from"`
}

// SweepRow describes a minimal basis with Level levels for each of the growing variables.
type SweepRow struct {
	Level    int            `json:"level"`
	Levels   []int          `json:"levels"`
	Count    Int            `json:"count"`
	ByDegree map[string]Int `json:"by_degree"`
	// Orbits counts the orbits of the fibers that hold moves.
	Orbits         int            `json:"orbits"`
	OrbitsByDegree map[string]int `json:"orbits_by_degree"`
}

func (r *Request) sweepRange() (from, to int) {
	if from, to = r.From, r.To; from == 0 {
		from = 2
	}
	if to == 0 {
		to = max(from, 8)
	}
	return from, to
}

// sweptModel returns the model with this number of levels for each variable that varies, and those variables.
func (r *Request) sweptModel(level int) (*model.Model, []int, error) {
	levels := r.Levels
	if len(levels) == 0 && len(r.Vary) == 0 {
		levels = []int{1}
	}
	m, err := model.Parse(r.Model, levels)
	if err != nil {
		return nil, nil, err
	}
	for i, v := range r.Vary {
		if v < 1 || v > len(m.Levels) {
			return nil, nil, fault.Input("vary", "entry %d is %d, but the variables are numbered 1 to %d", i+1, v, len(m.Levels))
		}
	}
	var vary []int
	for v := range m.Levels {
		if len(r.Vary) == 0 || slices.Contains(r.Vary, v+1) {
			m.Levels[v], vary = level, append(vary, v+1)
		}
	}
	m, err = model.Parse(r.Model, m.Levels)
	return m, vary, err
}

func (r *Request) checkSweep() error {
	from, to := r.sweepRange()
	switch {
	case from < 1:
		return fault.Input("from", "a variable needs at least 1 level, not %d", from)
	case to < from:
		return fault.Input("to", "the sweep would end at %d, before it starts at %d", to, from)
	case to-from >= maxSweepRows:
		return fault.Limit("the sweep has %d rows; the limit is %d", to-from+1, maxSweepRows)
	}
	_, _, err := r.sweptModel(to)
	return err
}

var sweepRows = work.NewPieces("sweep", func(ctx context.Context, r *Request, i int, o work.Options) (SweepRow, error) {
	from, _ := r.sweepRange()
	m, _, err := r.sweptModel(from + i)
	if err != nil {
		return SweepRow{}, err
	}
	basis, err := model.Markov(ctx, m, model.Auto, o.Within(fmt.Sprintf("%d levels", from+i)))
	if err != nil {
		return SweepRow{}, err
	}
	row := SweepRow{
		Level: from + i, Levels: m.Levels, Count: basis.Plan.Moves, ByDegree: movesByDegree(basis.Orbits),
		Orbits: len(basis.Orbits), OrbitsByDegree: map[string]int{},
	}
	for _, orbit := range basis.Orbits {
		row.OrbitsByDegree[strconv.Itoa(orbit.Degree())]++
	}
	return row, nil
})

func runSweep(ctx context.Context, r *Request, o work.Options) (*Result, error) {
	from, to := r.sweepRange()
	m, vary, err := r.sweptModel(to)
	if err != nil {
		return nil, err
	}
	rows, err := sweepRows.Each(ctx, o, r, to-from+1)
	if err != nil {
		return nil, err
	}
	sweep, last := &Sweep{Vary: vary, Rows: rows}, rows[len(rows)-1]
	for i := len(rows) - 2; i >= 0 && maps.Equal(rows[i].OrbitsByDegree, last.OrbitsByDegree); i-- {
		sweep.StableFrom = rows[i].Level
	}
	summary := fmt.Sprintf("%s in %s at %d levels", digits.Counted(last.Count, "move"), digits.Counted(last.Orbits, "orbit"), to)
	if sweep.StableFrom > 0 {
		summary += fmt.Sprintf("; the orbits are the same from %d levels on", sweep.StableFrom)
	} else if from < to {
		summary += "; the orbits are still changing"
	}
	return &Result{
		Summary: summary, Trust: Proved, ModelReport: &ModelReport{Design: describeModel(m), Sweep: sweep},
		Reason: fmt.Sprintf("Each row counts a minimal Markov basis exactly. Nothing is claimed past %d levels.", to),
	}, nil
}
