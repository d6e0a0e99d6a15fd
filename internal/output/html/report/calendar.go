package report

import (
	"time"

	"github.com/talus-fem/talus/internal/input/timeseries"
	"github.com/talus-fem/talus/internal/output/chart"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
)

// sharedStart returns the date on which all the scenarios start, or the zero time.
func sharedStart(scenarios []*results.Scenario) (start time.Time) {
	for i, s := range scenarios {
		if i > 0 && !s.Start.Equal(start) {
			return time.Time{}
		}
		start = s.Start
	}
	return start
}

func (c clock) dated() bool { return c.timed && !c.start.IsZero() }

func (c clock) axis() chart.Axis {
	if c.dated() {
		return chart.Axis{Label: "Date", Origin: c.start}
	}
	return chart.Axis{Label: c.label()}
}

// counting is the unit of a scale of times, with the date that it counts from.
func (c clock) counting() string {
	return c.unit.Symbol + words.Only(c.dated(), " from "+timeseries.Stamp(c.start))
}
