// Package stepping divides a stage into steps: the schedule of its loading, the
// step-size controller, and the estimate of the error in time. Time and load are
// both measured by the fraction of the stage that is done.
package stepping

import (
	"math"
	"slices"
	"sort"

	"github.com/talus-fem/talus/seepage"
)

const (
	sameFraction = 1e-12 // two fractions of a stage that differ by less are the same
	sameRate     = 1e-9  // likewise two rates, relative to their size
)

// Schedule gives a list of values through a stage.
type Schedule struct {
	Before []float64 // as the last stage left them
	paths  []seepage.History
	turns  []float64 // fractions at which a path changes its rate, and then 1
}

// NewSchedule returns a schedule in which the values stay as they are.
func NewSchedule(before []float64) *Schedule {
	s := &Schedule{Before: slices.Clone(before), turns: []float64{1}}
	for _, value := range before {
		s.paths = append(s.paths, seepage.History{{Time: 0, Value: value}})
	}
	return s
}

// Ramp takes value i linearly to a target at the end of the stage.
func (s *Schedule) Ramp(i int, target float64) {
	s.paths[i] = append(s.paths[i][:1], seepage.Sample{Time: 1, Value: target})
}

// Follow makes value i follow a history in a stage of that duration. A history
// that starts with the stage sets the first value too, at a jump if need be.
func (s *Schedule) Follow(i int, history seepage.History, duration float64) {
	path := s.paths[i][:1]
	if history[0].Time <= 0 {
		path = nil
	}
	for _, sample := range history {
		path = append(path, seepage.Sample{Time: sample.Time / duration, Value: sample.Value})
	}
	s.paths[i], s.turns = path, append(s.turns, turningPoints(path)...)
	slices.Sort(s.turns)
	s.turns = slices.Compact(s.turns)
}

// turningPoints returns the fractions inside the stage at which a path changes its rate.
func turningPoints(path seepage.History) []float64 {
	var turns []float64
	rate := 0.0
	for i, sample := range path {
		next := 0.0
		if i+1 < len(path) {
			next = (path[i+1].Value - sample.Value) / (path[i+1].Time - sample.Time)
		}
		if sample.Time > sameFraction && sample.Time < 1-sameFraction && math.Abs(next-rate) > sameRate*math.Abs(rate) {
			turns = append(turns, sample.Time)
		}
		rate = next
	}
	return turns
}

// At returns the values at a fraction of the stage.
func (s *Schedule) At(fraction float64) []float64 {
	values := make([]float64, len(s.paths))
	for i, path := range s.paths {
		values[i] = path.At(fraction)
	}
	return values
}

// Mean returns the mean of value i between two fractions of the stage.
func (s *Schedule) Mean(i int, from, to float64) float64 {
	path := s.paths[i]
	first := sort.Search(len(path), func(k int) bool { return path[k].Time > from })
	last, sum := seepage.Sample{Time: from, Value: path.At(from)}, 0.0
	for _, sample := range path[first:] {
		if sample.Time >= to {
			break
		}
		sum += (sample.Time - last.Time) * (sample.Value + last.Value) / 2
		last = sample
	}
	return (sum + (to-last.Time)*(path.At(to)+last.Value)/2) / (to - from)
}

// Path returns the course of value i by the fraction of the stage. It must not be changed.
func (s *Schedule) Path(i int) seepage.History { return s.paths[i] }

// IgnoreTurns lets steps pass over the turning points.
func (s *Schedule) IgnoreTurns() { s.turns = []float64{1} }

// NextTurn returns the first turning point after a fraction of the stage, or 1.
func (s *Schedule) NextTurn(fraction float64) float64 {
	i, _ := slices.BinarySearch(s.turns, fraction+sameFraction)
	return s.turns[min(i, len(s.turns)-1)]
}

// LastTurn returns the last turning point up to a fraction of the stage, or 0.
func (s *Schedule) LastTurn(fraction float64) float64 {
	if i, _ := slices.BinarySearch(s.turns, fraction+sameFraction); i > 0 {
		return s.turns[i-1]
	}
	return 0
}

// TurnsAt reports whether a fraction of the stage is its start or a turning point.
func (s *Schedule) TurnsAt(fraction float64) bool {
	return fraction-s.LastTurn(fraction) < sameFraction
}

// Jumps reports whether a value changes at once when the stage starts.
func (s *Schedule) Jumps() bool { return !slices.Equal(s.Before, s.At(0)) }

// Reverses reports whether a value that moved one way before a fraction of the
// stage stops or moves the other way after it.
func (s *Schedule) Reverses(from, fraction, to float64) bool {
	return slices.ContainsFunc(s.paths, func(path seepage.History) bool {
		before, after := path.At(fraction)-path.At(from), path.At(to)-path.At(fraction)
		return before != 0 && before*after <= 0
	})
}
