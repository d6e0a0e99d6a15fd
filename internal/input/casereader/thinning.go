package casereader

import (
	"math"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/seepage"
)

// Unless the stage says otherwise, a record of more than longRecord points is followed
// to usualShareOfRange of its range, and to usualRecordTolerance if that is less.
const (
	longRecord           = 200
	usualShareOfRange    = 0.01
	usualRecordTolerance = 0.1 // m of water
)

// readThinning reads how closely the steps of a stage in time follow its histories. It comes after the changes.
func (sr *stageReader) readThinning(t *table, s *hm.Stage) {
	strict, stated := t.get("strict_time_step"), t.get("record_tolerance")
	s.StrictTimeStep = strict.given() && strict.flag()
	tolerance, used := stated.numeric(), false
	switch {
	case s.StrictTimeStep && !t.peek("time_step").given():
		strict.refuse("there is no time_step to keep to", "give one, or remove this key")
	case s.StrictTimeStep && stated.given():
		stated.refuse("has no effect on steps that keep strictly to time_step", "remove it, or remove strict_time_step")
	}
	if s.StrictTimeStep {
		return
	}
	for i := range s.Changes {
		change := &s.Changes[i]
		key := sr.drivers[change.Name].key
		perMetre := map[string]float64{"level": 1, "pressure": sr.model.Water.UnitWeight}[key]
		if perMetre == 0 || len(change.History) == 0 {
			continue
		}
		used = true
		group := table{value: t.peek(key)}
		if stated.given() {
			change.Tolerance = given(tolerance*perMetre, 0)
		} else if len(change.History) > longRecord && group.peek(change.Name).namesRecord() {
			change.Tolerance = min(usualShareOfRange*valueRange(change.History), usualRecordTolerance*perMetre)
		}
	}
	if stated.given() && !used {
		stated.warn("has no effect", "no level or pressure follows a history in this stage")
	}
}

func valueRange(history seepage.History) float64 {
	least, greatest := math.Inf(1), math.Inf(-1)
	for _, sample := range history {
		least, greatest = min(least, sample.Value), max(greatest, sample.Value)
	}
	return greatest - least
}
