package chart

import (
	"math"
	"time"

	"github.com/talus-fem/talus/internal/output/words"
)

const (
	minMagnitude, maxMagnitude = 1e-300, 1e300 // beyond these, the arithmetic of an axis would underflow or overflow
	roundoff                   = 1e-9          // relative
	tickAllowance              = 1e-3          // of an interval, by which data may pass the last tick without adding another
	maxLogIntervals            = 7
	maxCalendarDays            = 1e7 // a longer axis is labelled in days, not dates
)

// Axis is one direction of a chart. It spans the data, out to round numbers.
type Axis struct {
	Label    string    // with its unit
	Log      bool      // values of 0 or less are left out
	Reversed bool      // values rise leftward or downward
	Include  []float64 // values to span besides the data, such as 0
	Origin   time.Time // if not zero, values are days from it and ticks are dates; for X only
}

func (a Axis) shows(value float64) bool {
	return !math.IsNaN(value) && math.Abs(value) < maxMagnitude && (!a.Log || value > minMagnitude)
}

// Step returns the smallest of 1, 2 or 5 times a power of ten that is not
// below a positive size.
func Step(size float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(size)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= size*(1-roundoff) {
			return factor * power
		}
	}
	return 10 * power
}

// Ticks returns evenly spaced round values from low or below to high or
// above, in about so many intervals or fewer.
func Ticks(low, high float64, intervals int) []float64 {
	if size := max(math.Abs(low), math.Abs(high)); high-low <= roundoff*size || size < minMagnitude {
		margin := size / 10
		if size < minMagnitude {
			return []float64{0, 0.5, 1}
		}
		low, high = low-margin, high+margin
	}
	step := Step((high - low) / float64(intervals))
	var ticks []float64
	for i := math.Floor(low/step + tickAllowance); i <= math.Ceil(high/step-tickAllowance); i++ {
		ticks = append(ticks, i*step)
	}
	return ticks
}

// Labels writes ticks with the fewest digits that show each exactly.
func Labels(ticks []float64) []string {
	labels := make([]string, len(ticks))
	for i, tick := range ticks {
		labels[i] = words.Significant(tick, 12)
	}
	return labels
}

func decades(low, high float64) []float64 {
	first, last := math.Floor(math.Log10(low)+roundoff), math.Ceil(math.Log10(high)-roundoff)
	last = max(last, first+1)
	stride := math.Ceil((last - first) / maxLogIntervals)
	var ticks []float64
	for power := first; power < last+stride; power += stride {
		ticks = append(ticks, math.Pow(10, min(power, 308)))
	}
	return ticks
}

// scale is an Axis fitted to its values and laid between two pixels.
type scale struct {
	Axis
	ticks    []float64
	labels   []string
	from, to float64
}

func (a Axis) fit(values []float64, intervals int) scale {
	low, high := math.Inf(1), math.Inf(-1)
	for _, list := range [][]float64{values, a.Include} {
		for _, value := range list {
			if a.shows(value) {
				low, high = min(low, value), max(high, value)
			}
		}
	}
	if low > high {
		low, high = 1, 1
	}
	r := scale{Axis: a}
	switch {
	case !a.Origin.IsZero() && max(-low, high) < maxCalendarDays:
		r.ticks, r.labels = dates(a.Origin, low, high, max(2, intervals*2/3))
		return r
	case a.Log:
		r.ticks = decades(low, high)
	default:
		r.ticks = Ticks(low, high, intervals)
	}
	r.labels = Labels(r.ticks)
	return r
}

func (r scale) pixel(value float64) float64 {
	low, high := r.ticks[0], r.ticks[len(r.ticks)-1]
	if r.Log {
		value, low, high = math.Log(value), math.Log(low), math.Log(high)
	}
	share := (value - low) / (high - low)
	if r.Reversed {
		share = 1 - share
	}
	return r.from + share*(r.to-r.from)
}
