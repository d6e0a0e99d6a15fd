package casereader

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/input/timeseries"
	"github.com/talus-fem/talus/internal/input/units"
	"github.com/talus-fem/talus/seepage"
)

// instant is the difference, in seconds, below which two times of a record are the same.
const instant = 1e-3

const secondsPerDay = 86400

// calendar ties the time of a run to dates.
type calendar struct {
	known bool
	start float64 // the date of time 0, as records count
	zone  timeseries.Zone
}

func (c *calendar) startDate() time.Time {
	if !c.known || math.IsNaN(c.start) {
		return time.Time{}
	}
	return timeseries.Date(c.start)
}

func (c *calendar) readStartDate(v value) {
	c.start, c.known = c.readMoment(v, true, ""), v.given()
}

// nearYear returns the year of a record's window, or else of the run's start, or 0.
func (c *calendar) nearYear(from, to value) int {
	for _, v := range []value{from, to} {
		if !v.given() {
			continue
		}
		for _, order := range []string{"dmy", "mdy"} {
			if t, err := timeseries.ParseDate(v.node.text, order, &timeseries.Zone{}); err == nil {
				return timeseries.Date(t).Year()
			}
		}
	}
	if start := c.startDate(); !start.IsZero() {
		return start.Year()
	}
	return 0
}

// replay turns measured time series into the histories of stages.
type replay struct {
	model    *hm.Model // as far as it has been read
	geometry *geometry // nil if the section has errors
	drivers  map[string]driver
	calendar calendar
	recorded map[string]seepage.History // by the key of the change
}

// elapsed is the length of the stages read so far.
func (rp *replay) elapsed() (seconds float64) {
	for _, s := range rp.model.Stages {
		seconds += s.Duration
	}
	return seconds
}

// readDuration reads the records of a stage in time, and its length, which they may give.
func (rp *replay) readDuration(t *table) float64 {
	records, sound := rp.calendar.readStageRecords(t)
	if len(records) == 0 && sound {
		return t.need("duration", `"9 d"`).numeric()
	}
	stated := t.get("duration")
	duration := stated.numeric()
	if !sound || !rp.placeRecords(records) {
		return math.NaN()
	}
	if !stated.given() {
		duration = replayLength(records)
		if !plausibleLength(records, duration) {
			return math.NaN()
		}
		if duration > 0 {
			t.r.assume(stated.key, rounded(duration/secondsPerDay, 10)+" d")
		}
	}
	if math.IsNaN(duration) || slices.ContainsFunc(records, func(r *readings) bool { return !r.overlaps(duration) }) {
		return math.NaN()
	}
	for _, r := range records {
		rp.recorded[r.v.key.String()] = rp.historyOf(r, duration)
	}
	return duration
}

func (c *calendar) readStageRecords(t *table) (records []*readings, sound bool) {
	quantities := map[string]timeseries.Quantity{
		"level": timeseries.Level, "displacement": timeseries.Level, "pressure": timeseries.Pressure, "flux": timeseries.Flux, "rain": timeseries.Rain,
	}
	sound = true
	for _, key := range driverKeys {
		group := table{value: t.peek(key)}
		if !group.is(tableNode) {
			continue
		}
		for _, name := range group.node.keys {
			if v := group.peek(name); v.namesRecord() {
				r := c.readRecord(v, name, quantities[key])
				records, sound = append(records, r), sound && r != nil
			}
		}
	}
	return records, sound
}

// placeRecords sets each record's from to the stage's start, and ties the run
// to the calendar if that is still to do.
func (rp *replay) placeRecords(records []*readings) bool {
	stated, latest := math.NaN(), math.Inf(-1)
	for _, r := range records {
		if first, _ := r.Span(r.rules); r.Dated {
			stated, latest = given(stated, r.from), max(latest, given(first, latest))
		}
	}
	if !rp.calendar.known && !math.IsInf(latest, 0) {
		rp.calendar.known, rp.calendar.start = true, given(stated, latest)-rp.elapsed()
	}
	now := rp.calendar.start + rp.elapsed()
	for _, r := range records {
		switch {
		case !r.Dated:
			r.from = given(r.from, 0)
		case math.Abs(r.from-now) > instant:
			r.v.refuse(fmt.Sprintf("is read from %s, but the stage starts on %s", r.When(r.from), r.When(now)),
				"leave out from, or change start_date or the stages before")
			return false
		default:
			r.from = math.Round(now/instant) * instant
		}
	}
	return !rp.calendar.known || !math.IsNaN(now)
}

// replayLength is the time to the first end that the case gives, or else to the first end of a record.
func replayLength(records []*readings) float64 {
	stated, shortest := math.Inf(1), math.Inf(1)
	for _, r := range records {
		_, last := r.Span(r.rules)
		stated, shortest = min(stated, given(r.to-r.from, stated)), min(shortest, given(last-r.from, 0))
	}
	if math.IsInf(stated, 0) {
		return shortest
	}
	return stated
}

// overlaps refuses a record that says nothing of the stage, or one that leaves it no length.
func (r *readings) overlaps(duration float64) bool {
	first, last := r.Span(r.rules)
	if min(last, given(r.to, last)) <= r.from || duration > 0 && first > r.from+duration {
		r.v.refuse(fmt.Sprintf("%s runs from %s to %s, and has nothing for a stage that starts at %s", r.file, r.When(first), r.When(last), r.When(r.from)),
			"check from, to, start_date and the lengths of the stages")
		return false
	}
	return true
}

func (rp *replay) historyOf(r *readings, duration float64) seepage.History {
	end := r.from + duration
	w := r.window(r.from, min(end, given(r.to, end)))
	if w == nil || rp.drivers[r.v.name()].key == "level" && !rp.plausibleValues(r, w.Readings, 0) {
		return nil
	}
	history := w.History()
	if len(history) > maxSteps {
		r.v.refuse(fmt.Sprintf("%s gives %d points in this stage, and the limit is %d", r.file, len(history), maxSteps), "thin it, or share it among stages")
		return nil
	}
	for i := range history {
		history[i].Value = r.shifted(history[i].Value)
	}
	if r.Totals && history[len(history)-1].Time < duration-instant { // to has cut it short
		last := history[len(history)-1].Time
		history = append(history, seepage.Sample{Time: last + min(60, (duration-last)/2)})
	}
	rp.warnOfEnds(r, history, end)
	return history
}

func (rp *replay) warnOfEnds(r *readings, history seepage.History, end float64) {
	before, after := "the value moves to its first reading evenly", "its last value is held"
	if r.Totals {
		before, after = "the time before is taken as dry", "the rest is taken as dry"
	}
	first, last := r.Span(r.rules)
	if first > r.from+instant {
		r.v.warn(fmt.Sprintf("%s starts at %s, and the stage at %s", r.file, r.When(first), r.When(r.from)), before)
	}
	last = min(last, given(r.to, last))
	if last < end-instant {
		r.v.warn(fmt.Sprintf("%s ends at %s, and the stage at %s", r.file, r.When(last), r.When(end)), after)
	}
	now, start := rp.currentValue(r.v.name()), history[0]
	if r.Totals || start.Time > 0 || !(math.Abs(start.Value-now) > 1e-6*max(math.Abs(now), math.Abs(start.Value))) {
		return
	}
	show := r.Show
	if r.Dimension == units.Length {
		show = r.v.r.show
	}
	r.v.warn(fmt.Sprintf("%s starts at %s, but %q stands at %s", r.file, show(start.Value), r.v.name(), show(now)),
		"it will jump there at once; start it at that value, or check offset and unit")
}

// currentValue is that of a boundary, load or support after the stages read so far.
func (rp *replay) currentValue(name string) (value float64) {
	if i := slices.IndexFunc(rp.model.Boundaries, func(b hm.Boundary) bool { return b.Name == name }); i >= 0 {
		value = rp.model.Boundaries[i].Value
	}
	if i := slices.IndexFunc(rp.model.Loads, func(l hm.Load) bool { return l.Name == name }); i >= 0 {
		value = rp.model.Loads[i].Pressure
	}
	for _, s := range rp.model.Stages {
		for _, change := range s.Changes {
			if change.Name != name {
				continue
			}
			value = change.Target
			if len(change.History) > 0 {
				value = change.History.At(s.Duration)
			}
		}
	}
	return value
}

// recordedHistory returns what readDuration made of a change that names a record.
func (rp *replay) recordedHistory(v value, s *hm.Stage) seepage.History {
	if s.Kind != hm.Coupled && s.Kind != hm.Seepage {
		v.refuse("is a record in time, but this stage takes no time", "give a single value")
	}
	return rp.recorded[v.key.String()]
}
