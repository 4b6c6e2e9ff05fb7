package bases

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/fiberlift/fiberlift/compute/core"
	"github.com/fiberlift/fiberlift/compute/integer"
	"github.com/fiberlift/fiberlift/compute/internal/fault"
	"github.com/fiberlift/fiberlift/compute/internal/formula"
	"github.com/fiberlift/fiberlift/compute/internal/model"
	"github.com/fiberlift/fiberlift/compute/internal/report"
	"github.com/fiberlift/fiberlift/compute/internal/work"
	"github.com/fiberlift/fiberlift/compute/run"
	"github.com/fiberlift/fiberlift/internal/digits"
)

const maxSweepRows = 200

// SweepInput asks for the counts of a model's minimal Markov basis as some of its levels grow.
type SweepInput struct {
	// Model is in bracket notation, and Levels has the levels of the variables that do not grow.
	Model  string `json:"model"`
	Levels []int  `json:"levels"`
	// Vary lists the variables, by position, whose levels are raised together. The default is all of them.
	Vary []int `json:"vary"`
	// From and To are the first and the last number of levels. The defaults are 2 and 8.
	From int `json:"from"`
	To   int `json:"to"`
}

// SweepTable is a sweep with what is claimed of it.
type SweepTable struct {
	core.Claim
	// Design is the model at the last level.
	Design core.Model
	Sweep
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
	Level    int                    `json:"level"`
	Levels   []int                  `json:"levels"`
	Count    integer.Int            `json:"count"`
	ByDegree map[string]integer.Int `json:"by_degree"`
	// Orbits counts the orbits of the fibers that hold moves.
	Orbits         int            `json:"orbits"`
	OrbitsByDegree map[string]int `json:"orbits_by_degree"`
}

func (in SweepInput) sweepRange() (from, to int) {
	from = cmp.Or(in.From, 2)
	return from, cmp.Or(in.To, max(from, 8))
}

// sweptModel returns the model with this number of levels for each variable that varies, and those variables.
func (in SweepInput) sweptModel(level int) (*model.Model, []int, error) {
	levels := in.Levels
	if len(levels) == 0 && len(in.Vary) == 0 {
		levels = []int{1}
	}
	m, err := formula.Complex(in.Model, levels)
	if err != nil {
		return nil, nil, err
	}
	for i, v := range in.Vary {
		if v < 1 || v > len(m.Levels) {
			return nil, nil, fault.Input("vary", "entry %d is %d, but the variables are numbered 1 to %d", i+1, v, len(m.Levels))
		}
	}
	var vary []int
	for v := range m.Levels {
		if len(in.Vary) == 0 || slices.Contains(in.Vary, v+1) {
			m.Levels[v], vary = level, append(vary, v+1)
		}
	}
	m, err = formula.Complex(in.Model, m.Levels)
	return m, vary, err
}

// Check refuses a bad input quickly.
func (in SweepInput) Check() error {
	from, to := in.sweepRange()
	switch {
	case from < 1:
		return fault.Input("from", "a variable needs at least 1 level, not %d", from)
	case to < from:
		return fault.Input("to", "the sweep would end at %d, before it starts at %d", to, from)
	case to-from >= maxSweepRows:
		return fault.Limit("the sweep has %d rows; the limit is %d", to-from+1, maxSweepRows)
	}
	_, _, err := in.sweptModel(to)
	return err
}

var sweepRows = work.NewPieces("sweep", func(ctx context.Context, in SweepInput, i int, o work.Options) (SweepRow, error) {
	from, _ := in.sweepRange()
	m, _, err := in.sweptModel(from + i)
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

// SweepLevels counts a minimal Markov basis at each level, and finds where its orbits stop changing.
func SweepLevels(ctx context.Context, in SweepInput, options run.Options) (*SweepTable, error) {
	if err := in.Check(); err != nil {
		return nil, err
	}
	from, to := in.sweepRange()
	m, vary, err := in.sweptModel(to)
	if err != nil {
		return nil, err
	}
	rows, err := sweepRows.Each(ctx, work.From(options), in, to-from+1)
	if err != nil {
		return nil, err
	}
	sweep, last := Sweep{Vary: vary, Rows: rows}, rows[len(rows)-1]
	for i := len(rows) - 2; i >= 0 && maps.Equal(rows[i].OrbitsByDegree, last.OrbitsByDegree); i-- {
		sweep.StableFrom = rows[i].Level
	}
	summary := fmt.Sprintf("%s in %s at %d levels", digits.Counted(last.Count, "move"), digits.Counted(last.Orbits, "orbit"), to)
	if sweep.StableFrom > 0 {
		summary += fmt.Sprintf("; the orbits are the same from %d levels on", sweep.StableFrom)
	} else if from < to {
		summary += "; the orbits are still changing"
	}
	reason := fmt.Sprintf("Each row counts a minimal Markov basis exactly. Nothing is claimed past %d levels.", to)
	return &SweepTable{report.ClaimOf(summary, core.Proved, reason), *report.ModelOf(m), sweep}, nil
}
