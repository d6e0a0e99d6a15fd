package viewer

import (
	"maps"
	"math"
	"slices"

	"github.com/talus-fem/talus/internal/assess/verdict"
	"github.com/talus-fem/talus/internal/output/results"
)

// stop is a position on the clock at which some scenario has a frame.
type stop struct {
	position float64
	frames   int  // of all scenarios
	landmark bool // a stage ends, or a factor is at its lowest
}

func (c Clock) positionOf(s *results.Scenario, frame *results.Frame) float64 {
	return c.Position(&s.History[frame.Row])
}

func (c Clock) stops(scenarios []*results.Scenario) (stops []stop) {
	all := map[float64]stop{}
	for _, s := range scenarios {
		run := s.Recorded()
		minima := verdict.Minima(run)
		for _, frame := range s.Frames {
			at := c.positionOf(s, frame)
			lowest := slices.ContainsFunc(minima, func(low *verdict.Sample) bool { return low.Row == &s.History[frame.Row] })
			all[at] = stop{at, all[at].frames + 1, all[at].landmark || lowest || frame == run.EndFrame(frame.Stage)}
		}
	}
	for _, at := range slices.Sorted(maps.Keys(all)) {
		stops = append(stops, all[at])
	}
	return stops
}

// thinnedStops chooses the same positions for all scenarios, so that they stay in step. It drops those
// that are closest to their neighbours and that the fewest scenarios share, and the landmarks last.
func (c Clock) thinnedStops(scenarios []*results.Scenario, limit int) []stop {
	stops := c.stops(scenarios)
	span := stops[len(stops)-1].position - stops[0].position
	for len(stops) > max(limit, leastFrames) {
		drop, least := 1, math.Inf(1)
		for i := 1; i < len(stops)-1; i++ {
			worth := (stops[i+1].position - stops[i-1].position) / span * float64(stops[i].frames) / float64(len(scenarios))
			if stops[i].landmark {
				worth += float64(len(stops))
			}
			if worth < least {
				drop, least = i, worth
			}
		}
		stops = slices.Delete(stops, drop, drop+1)
	}
	return stops
}

// thinned returns the frames of a scenario that are nearest the stops, with its first and its last.
// A scenario that has no more frames than there are stops keeps them all.
func (c Clock) thinned(s *results.Scenario, stops []stop) (frames []*results.Frame) {
	if len(s.Frames) <= len(stops) {
		return s.Frames
	}
	kept := map[int]bool{0: true, len(s.Frames) - 1: true}
	for _, stop := range stops {
		nearest, least := 0, math.Inf(1)
		for i, frame := range s.Frames {
			if distance := math.Abs(c.positionOf(s, frame) - stop.position); distance < least {
				nearest, least = i, distance
			}
		}
		kept[nearest] = true
	}
	for _, i := range slices.Sorted(maps.Keys(kept)) {
		frames = append(frames, s.Frames[i])
	}
	return frames
}
