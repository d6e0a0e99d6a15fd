package history

import (
	"fmt"
	"slices"
	"time"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/input/timeseries"
	"github.com/talus-fem/talus/internal/output/words"
)

// Dated tells whether the run's time is tied to the calendar.
func (r *Run) Dated() bool { return !r.Start.IsZero() }

// Date returns the date of a time of a Dated run, to the second.
func (r *Run) Date(seconds float64) time.Time {
	return timeseries.Date(float64(r.Start.Unix()) + seconds)
}

// PlannedTime returns the length of all the stages, in seconds.
func (r *Run) PlannedTime() (seconds float64) {
	if r.Model != nil {
		for _, stage := range r.Model.Stages {
			seconds += stage.Duration
		}
	}
	return seconds
}

// When names a time of the run, by its date if it has one.
func (r *Run) When(seconds float64) string {
	if r.Dated() {
		return words.Date(r.Date(seconds), r.PlannedTime())
	}
	return words.Duration(seconds)
}

// Moment names a step, as in "day 4.25", "λ = 0.6" or "60 % of “filling”".
func (r *Run) Moment(row *Row) string {
	stage := r.Model.Stages[row.Stage]
	switch {
	case stage.Kind == hm.Initial:
		return "the initial state"
	case TakesTime(stage) && !r.Dated() && words.UnitFor(r.PlannedTime()) == words.Days():
		return "day " + words.Number(row.Time/words.Day)
	case TakesTime(stage):
		return r.When(row.Time)
	case deconfines(stage) && Opens(r.Model):
		several := len(slices.DeleteFunc(slices.Clone(r.Model.Stages), func(other hm.Stage) bool { return !deconfines(other) })) > 1
		return "λ = " + words.Number(row.Deconfinement) + words.Only(several, " in "+words.Quoted(stage.Name))
	case row.Fraction == 1:
		return "the end of " + words.Quoted(stage.Name)
	}
	return words.Percent(row.Fraction) + " of " + words.Quoted(stage.Name)
}

// Ending returns a clause to follow the name of a step if the run stopped after it, and otherwise nothing.
func (r *Run) Ending(row *Row) string {
	if row != r.Last() {
		return ""
	}
	switch r.Status() {
	case hm.Completed:
		return ""
	case hm.Collapsed:
		return ", the last converged state before the collapse"
	case hm.NotConverged:
		return ", after which the solver failed"
	case hm.Interrupted, hm.NotRun:
	}
	return ", after which the run was interrupted"
}

// MomentAndLevel adds to the moment what drives it: the deconfinement while
// a stage releases it, or else the level of the moving pool.
func (r *Run) MomentAndLevel(row *Row) string {
	if stage := r.Model.Stages[row.Stage]; deconfines(stage) && TakesTime(stage) && Opens(r.Model) {
		return r.Moment(row) + ", with λ = " + words.Number(row.Deconfinement)
	}
	if pool := r.MovingPool(); pool >= 0 {
		return fmt.Sprintf("%s, with %s at level %s %s", r.Moment(row), words.Quoted(r.Model.Boundaries[pool].Name),
			r.Units.Coordinate(row.Values[pool]), r.Units.Unit(words.OfLength).Symbol)
	}
	return r.Moment(row)
}

// deconfines tells whether a stage releases the excavation forces of removed zones.
func deconfines(stage hm.Stage) bool { return len(stage.Remove) > 0 || stage.Deconfinement > 0 }

// MovingPool returns the index of the pool whose level changes most, or −1 if none does.
func (r *Run) MovingPool() int {
	pool, widest := -1, 0.0
	for i, boundary := range r.Model.Boundaries {
		if boundary.Kind != hm.Pool || len(r.Rows) == 0 {
			continue
		}
		low, high := r.Rows[0].Values[i], r.Rows[0].Values[i]
		for _, row := range r.Rows {
			low, high = min(low, row.Values[i]), max(high, row.Values[i])
		}
		if high-low > widest {
			pool, widest = i, high-low
		}
	}
	return pool
}
