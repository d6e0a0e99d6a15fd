package hm

import (
	"fmt"
	"math"

	"github.com/talus-fem/talus/hm/internal/stepping"
	"github.com/talus-fem/talus/seepage"
)

// isRate reports whether a place in the flat list of values holds rain or a flux, whose total matters.
func (m *Model) isRate(i int) bool {
	return i < len(m.Boundaries) && (m.Boundaries[i].Kind == Rain || m.Boundaries[i].Kind == Flux)
}

// recordTolerance shrinks with the steps, so that a study of convergence sees the error of thinning too.
func (m *Model) recordTolerance(change Change) float64 {
	return change.Tolerance * m.Solver.WithDefaults().StepScale
}

// followed returns the history that a stage follows for a change.
func (m *Model) followed(stage *Stage, change Change) seepage.History {
	if stage.StrictTimeStep || m.isRate(m.valueIndex(change.Name)) {
		return change.History
	}
	return stepping.Thin(change.History, m.recordTolerance(change), stage.TimeStep, stage.Duration)
}

// valuesUpTo returns the flat list of values for the step that ends at a fraction of the
// stage. A step that may pass over turning points takes the mean of each rate, which keeps its total.
func (s *stepper) valuesUpTo(fraction float64) []float64 {
	values := s.schedule.At(fraction)
	for i := range values {
		if s.stage.StrictTimeStep && fraction > s.done && s.section.model.isRate(i) {
			values[i] = s.schedule.Mean(i, s.done, fraction)
		}
	}
	return values
}

// noteHistories tells how far the stage departs from each history that it does not follow exactly.
func (s *stepper) noteHistories() {
	m := s.section.model
	for _, change := range s.stage.Changes {
		switch i := m.valueIndex(change.Name); {
		case len(change.History) == 0:
		case s.stage.StrictTimeStep && m.isRate(i):
			s.noteMeanRates(change.Name, i)
		case s.stage.StrictTimeStep:
			s.noteMissedTurns(change.Name, i)
		default:
			line := m.followed(s.stage, change)
			if off, _ := stepping.Departure(change.History, line); change.Tolerance > 0 && math.Abs(off) > negligibleDeparture*change.Tolerance {
				s.log.note(fmt.Sprintf("The %d points of the history of %q are followed by a line through %d, which departs from them by %s at most. "+
					"The record_tolerance is %s; at 0 the steps follow every point.",
					len(change.History), change.Name, len(line), m.showValue(i, math.Abs(off)), m.showValue(i, m.recordTolerance(change))))
			}
		}
	}
}

// negligibleDeparture is the share of a tolerance or a value below which a departure is round-off.
const negligibleDeparture = 1e-9

const secondsPerDay = 86400

// givenEnds returns 0 and the fractions at which the steps of the stage's TimeStep end.
func (s *stepper) givenEnds() []float64 {
	ends, controller := []float64{0}, s.givenSteps()
	for done := 0.0; done < 1; {
		done = controller.Next(done, 1)
		ends = append(ends, done)
	}
	return ends
}

func (s *stepper) noteMissedTurns(name string, i int) {
	path, size := s.schedule.Path(i), 0.0
	var line seepage.History
	for _, end := range s.givenEnds() {
		line = append(line, seepage.Sample{Time: end, Value: path.At(end)})
		size = max(size, math.Abs(path.At(end)))
	}
	above, at := stepping.Departure(path, line)
	if math.Abs(above) <= negligibleDeparture*size {
		return
	}
	side := "above"
	if above < 0 {
		side = "below"
	}
	s.log.note(fmt.Sprintf("The steps keep strictly to time_step, and miss what %q does between their ends. On day %.5g of the stage its history is %s %s the line that they follow.",
		name, at*s.stage.Duration/secondsPerDay, s.section.model.showValue(i, math.Abs(above)), side))
}

func (s *stepper) noteMeanRates(name string, i int) {
	var peak, mean float64
	for _, sample := range s.schedule.Path(i) {
		if sample.Time >= 0 && sample.Time <= 1 {
			peak = max(peak, math.Abs(sample.Value))
		}
	}
	ends := s.givenEnds()
	for k, end := range ends[1:] {
		mean = max(mean, math.Abs(s.schedule.Mean(i, ends[k], end)))
	}
	m := s.section.model
	s.log.note(fmt.Sprintf("The steps keep strictly to time_step, so %q takes its mean over each. That keeps its total, but its greatest rate is %s where the history has %s.",
		name, m.showValue(i, mean), m.showValue(i, max(peak, mean))))
}

// showValue writes an amount of the value at a place in the flat list, with its unit.
func (m *Model) showValue(i int, amount float64) string {
	const kilo = 1000
	isLoad := i >= len(m.Boundaries) && i < len(m.Boundaries)+len(m.Loads)
	switch {
	case m.isRate(i):
		return fmt.Sprintf("%.3g mm/d", amount*kilo*secondsPerDay)
	case isLoad || i < len(m.Boundaries) && m.Boundaries[i].Kind == Pressure:
		return fmt.Sprintf("%.3g kPa", amount/kilo)
	}
	return fmt.Sprintf("%.3g m", amount)
}
