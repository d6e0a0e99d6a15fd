package casereader

import (
	"fmt"
	"math"
	"slices"

	"github.com/talus-fem/talus/internal/input/timeseries"
	"github.com/talus-fem/talus/internal/input/units"
)

// These limits decide when a record is questioned. They change no reading.
const (
	// A level is far from the section if it passes it, and every level that the
	// case types, by farHeights times the section's height and by farMetres.
	farHeights = 3
	farMetres  = 10
	// farShare is the share of far readings above which they cannot be typing errors.
	farShare = 0.2

	secondsPerYear = 365.25 * secondsPerDay
	// longestReplay is more than the oldest gauges have recorded.
	longestReplay = 200 * secondsPerYear
	// A record of elapsed time that starts after lateStart, and after lateSpans of its own length, probably holds dates.
	lateStart = 10 * secondsPerYear
	lateSpans = 2
)

// plausibleLength refuses a stage whose length, which the case does not state, suggests that dates were read as elapsed time.
func plausibleLength(records []*readings, duration float64) bool {
	for _, r := range records {
		if !math.IsNaN(r.to) {
			return true
		}
	}
	for _, r := range records {
		first, last := r.Span(r.rules)
		isLate := !r.Dated && first-r.from > max(lateStart, lateSpans*(last-first))
		if !isLate && !(duration > longestReplay) {
			continue
		}
		remedy := "check its dates, or choose a part with from and to"
		if !r.Dated {
			remedy = `if its times are dates, head their column "date" ("year" for years, "unix time" for seconds since 1970) and give no time_unit; ` +
				fmt.Sprintf(`if they are elapsed, check their unit, or start at the first with from = "%s d"`, rounded(first/secondsPerDay, 15))
		}
		r.v.refuse(fmt.Sprintf("%s runs from %s to %s, which makes a stage of %.0f years", r.file, r.When(first), r.When(last), duration/secondsPerYear),
			remedy+"; if so long a stage is meant, give the stage its duration")
		return false
	}
	return true
}

// plausibleLevels returns the range of piezometric levels that the section, its water and its loads could explain.
func (rp *replay) plausibleLevels() (low, high float64) {
	lower, upper := rp.geometry.bounds()
	low, high = lower.Y, upper.Y
	stress := 0.0
	include := func(name string, value float64) {
		switch rp.drivers[name].key {
		case "level":
			low, high = min(low, value), max(high, value)
		case "pressure":
			stress = max(stress, math.Abs(value))
		}
	}
	for _, b := range rp.model.Boundaries {
		include(b.Name, b.Value)
	}
	for _, load := range rp.model.Loads {
		include(load.Name, load.Pressure)
	}
	for _, s := range rp.model.Stages {
		stress = max(stress, s.Stress.Vertical)
		for _, point := range s.Water.Line {
			low, high = min(low, point.Y), max(high, point.Y)
		}
		for _, change := range s.Changes {
			if len(change.History) == 0 {
				include(change.Name, change.Target)
			}
			for _, sample := range change.History {
				include(change.Name, sample.Value)
			}
		}
	}
	margin := max(farHeights*(upper.Y-lower.Y), farMetres)
	return low - margin, high + margin + stress/rp.model.Water.UnitWeight
}

// plausibleValues refuses levels, or pore pressures at the elevation y, of which many lie
// far outside the section. It warns of a few.
func (rp *replay) plausibleValues(r *readings, all []timeseries.Reading, y float64) bool {
	// After a rejected value, such as the length unit, the section's place is not known.
	rejected := slices.ContainsFunc(r.v.r.findings, func(f finding) bool { return f.inValue })
	if r.anyRange || rejected || rp.geometry == nil || rp.model.Weightless {
		return true
	}
	low, high := rp.plausibleLevels()
	isLevel := r.Dimension == units.Length
	levelOf := func(reading timeseries.Reading) float64 {
		if isLevel {
			return r.shifted(reading.Value)
		}
		return y + max(r.shifted(reading.Value), 0)/rp.model.Water.UnitWeight // suction has no such bound
	}
	var far []timeseries.Reading
	for _, reading := range all {
		if level := levelOf(reading); level < low || level > high {
			far = append(far, reading)
		}
	}
	if far == nil {
		return true
	}
	lower, upper := rp.geometry.bounds()
	show := r.v.r.show
	problem := fmt.Sprintf("%s puts the water far outside the section, which lies between %s and %s, in %d of %d readings: row %d (%s) is a level of %s",
		r.file, show(lower.Y), show(upper.Y), len(far), len(all), far[0].Row, r.Show(far[0].Value), show(levelOf(far[0])))
	if len(far) < len(all) && (len(far) == 1 || float64(len(far)) <= farShare*float64(len(all))) {
		r.v.warn(problem, "such readings are kept, unless skip_rows names them")
		return true
	}
	r.v.refuse(problem, fmt.Sprintf(`give the readings' real unit or datum, as { file = %q, unit = "cm" } or offset = -100, `+
		"or the right column; if they are meant, give check_range = false there", r.file))
	return false
}
