package report

import (
	"time"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/output/results"
	"github.com/talus-fem/talus/internal/output/words"
)

// clock places the steps of all scenarios on one line: by time when every
// stage takes time, and otherwise by stage and fraction.
type clock struct {
	timed  bool
	unit   words.TimeUnit
	start  time.Time  // zero without dates; with them the unit is a day
	length float64    // s, of the longest scenario
	stages []hm.Stage // of the scenario that has most
}

func newClock(scenarios []*results.Scenario) clock {
	var longest float64
	var stages []hm.Stage
	drained := false
	for _, s := range scenarios {
		longest = max(longest, s.Recorded().PlannedTime())
		if s.Model != nil && len(s.Model.Stages) > len(stages) {
			stages = s.Model.Stages
		}
		drained = drained || s.Recorded().AnyStage(func(stage hm.Stage) bool { return stage.Kind == hm.Drained })
	}
	c := clock{timed: longest > 0 && !drained, unit: words.UnitFor(longest), start: sharedStart(scenarios), length: longest, stages: stages}
	if !c.start.IsZero() {
		c.unit = words.Days()
	}
	return c
}

func (c clock) position(row *results.Row) float64 {
	switch {
	case c.timed:
		return row.Time / c.unit.Seconds
	case row.Stage == 0:
		return 0
	}
	return float64(row.Stage-1) + row.Fraction
}

func (c clock) label() string {
	if c.timed {
		return "Time (" + c.unit.Symbol + ")"
	}
	return "Stages, each given the same width"
}
