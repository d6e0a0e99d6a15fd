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

// replay turns measured time series into the histories of stages and the readings of piezometers.
type replay struct {
	model       *hm.Model // as far as it has been read
	geometry    *geometry // nil if the section has errors
	drivers     map[string]driver
	calendar    calendar
	recorded    map[string]seepage.History // by the key of the change
	piezometers []timeseries.Piezometer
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

// readPiezometers follows the stages, whose dates it needs.
func (p *plan) readPiezometers(root *table, whole bool) {
	for _, t := range root.sections("piezometer") {
		place := t.need("at", "[30, 5]")
		at, ok := place.point()
		if ok && whole && !p.geometry.contains(at) {
			place.refuse(place.node.brief()+" is off the section", "move it into a zone or onto its edge")
		}
		if slices.ContainsFunc(p.model.Probes, func(probe hm.Probe) bool { return probe.Name == t.name() }) {
			t.refuse("a probe has this name too", "remove the probe, since a piezometer is one")
		}
		p.model.Probes = append(p.model.Probes, hm.Probe{Name: t.name(), At: at})
		if v := t.need("readings", `"piezometers.csv"`); v.given() {
			switch r := p.replay.calendar.readRecord(v, t.name(), timeseries.Head); {
			case r == nil:
			case r.Heading != t.name() && slices.Contains(t.siblings, r.Heading) && v.node.child("column") == nil:
				v.refuse(fmt.Sprintf("%s has a column for %q, and none for %q", r.file, r.Heading, t.name()), "add one, or choose with the key column")
			default:
				p.replay.addPiezometer(r, at.Y)
			}
		}
	}
}

func (rp *replay) addPiezometer(r *readings, y float64) {
	meter := timeseries.Piezometer{Probe: len(rp.model.Probes) - 1, AsLevel: r.Dimension == units.Length}
	origin, length := 0.0, rp.elapsed()
	if r.Dated {
		origin = rp.calendar.start
	}
	switch {
	case math.IsNaN(length):
		return
	case r.Dated && !rp.calendar.known:
		r.v.refuse(r.file+" has dates, and the run has none", "give start_date at the top of the file, as in start_date = "+timeseries.Date(r.Readings[0].Time).Format(time.DateOnly))
		return
	case meter.AsLevel && rp.model.Weightless:
		r.v.refuse(r.file+" has levels, which mean nothing without gravity", "give pressures")
		return
	}
	from, to := max(origin, given(r.from, origin))-instant, min(origin+length, given(r.to, origin+length))+instant
	if from < to && length > 0 {
		w := r.window(from+instant, max(from+instant, to-instant))
		if w == nil || !rp.plausibleValues(r, w.Readings, y) {
			return
		}
		for _, reading := range w.Readings {
			if reading.Time < from || reading.Time > to {
				continue
			}
			pressure := r.shifted(reading.Value)
			if meter.AsLevel {
				pressure = (pressure - y) * rp.model.Water.UnitWeight
			}
			meter.Times, meter.Pressures = append(meter.Times, min(max(reading.Time-origin, 0), length)), append(meter.Pressures, pressure)
		}
	}
	if meter.Times == nil {
		r.v.warn(fmt.Sprintf("%s has no reading from %s to %s", r.file, r.When(origin), r.When(origin+length)), "there is nothing to compare the run with")
	}
	rp.piezometers = append(rp.piezometers, meter)
}
