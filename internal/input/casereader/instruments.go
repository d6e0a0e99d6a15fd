package casereader

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"time"

	"github.com/talus-fem/talus/hm"
	"github.com/talus-fem/talus/internal/assess/instrument"
	"github.com/talus-fem/talus/internal/input/timeseries"
	"github.com/talus-fem/talus/internal/input/units"
	"github.com/talus-fem/talus/meshes"
)

// instrumentReader reads the piezometers, weirs and survey points. It follows the stages, whose dates it needs.
type instrumentReader struct {
	*plan
	whole bool                       // the section's shape is known in full
	kinds map[string]instrument.Kind // of those read so far, by name
}

func (p *plan) readInstruments(root *table, whole bool) {
	ir := instrumentReader{p, whole, map[string]instrument.Kind{}}
	// Checkpoints hold their values in this order.
	for kind, read := range []func(*table, *instrument.Instrument) bool{
		instrument.Piezometer: ir.readPiezometer, instrument.Weir: ir.readWeir, instrument.Survey: ir.readSurvey,
	} {
		for _, t := range root.sections(instrument.Kind(kind).String()) {
			m := instrument.Instrument{Name: t.name(), Kind: instrument.Kind(kind)}
			if other, taken := ir.kinds[m.Name]; taken {
				t.refuse(fmt.Sprintf("[%s] has this name too", path{other.String(), m.Name}), "give each instrument its own name, and choose its readings with the key column")
			}
			if read(t, &m) {
				p.instruments = append(p.instruments, m)
			}
			ir.kinds[m.Name] = m.Kind
		}
	}
}

func (ir instrumentReader) readPiezometer(t *table, m *instrument.Instrument) bool {
	m.Elevation, m.WaterWeight = ir.addProbe(t, m).Y, ir.model.Water.UnitWeight
	r := ir.readReadings(t, timeseries.Head)
	switch stated := t.get("error"); {
	case stated.measures(units.Stress):
		m.Error = stated.quantity(units.Stress, positive)
	case stated.given():
		m.Error = stated.length(positive) * m.WaterWeight
	}
	ir.readStage(t, m)
	if r == nil {
		return false
	}
	m.AsLevel = r.Dimension == units.Length
	if m.AsLevel && ir.model.Weightless {
		r.v.refuse(r.file+" has levels, which mean nothing without gravity", "give pressures")
		return false
	}
	if !ir.take(r, m) {
		return false
	}
	if m.AsLevel {
		for k, level := range m.Values {
			m.Values[k] = (level - m.Elevation) * m.WaterWeight
		}
	}
	return true
}

func (ir instrumentReader) readWeir(t *table, m *instrument.Instrument) bool {
	ir.readThrough(t.need("through", `"toe_drain"`), m)
	r, length, stated := ir.readReadings(t, timeseries.Discharge), t.get("length"), t.get("error")
	m.Length = length.numeric()
	dimension := units.Discharge
	if r != nil {
		dimension = r.Dimension
	} else if stated.measures(units.DischargePerLength) {
		dimension = units.DischargePerLength
	}
	m.Error, m.PerLength = stated.quantity(dimension, positive), dimension == units.DischargePerLength
	ir.readStage(t, m)
	switch {
	case r == nil:
	case m.PerLength && length.given():
		length.refuse(fmt.Sprintf("does not apply, since %s is in %s, a flow for a unit length of dam", r.file, r.Unit), "remove it")
	case !m.PerLength && !length.given():
		t.refuse(fmt.Sprintf("%s is in %s, a total flow, and the section gives the flow for a unit length of dam", r.file, r.Unit),
			"give length, the length of dam that the weir drains")
	case m.Steady && !instrument.SolvesFlow(&ir.model, m.Stage):
		t.refuse(fmt.Sprintf("measures a flow, and stage %q computes none", ir.model.Stages[m.Stage].Name), `give that stage water = "steady", or remove the weir`)
	default:
		return ir.take(r, m)
	}
	return false
}

// readThrough reads the boundaries and profiles whose water reaches a weir.
func (ir instrumentReader) readThrough(v value, m *instrument.Instrument) {
	if !v.given() {
		return
	}
	items := []value{v}
	if v.is(listNode) {
		items = v.list(1, maxPoints, `a name, or several as ["toe_drain", "wells"]`)
	}
	boundaries, profiles := v.r.root.node.child("boundary").names(), v.r.root.node.child("profile").names()
	for _, item := range items {
		name, ok := item.word()
		switch isBoundary, isProfile := slices.Contains(boundaries, name), slices.Contains(profiles, name); {
		case !ok:
		case slices.Contains(m.Boundaries, name) || slices.Contains(m.Profiles, name):
			v.refuse(fmt.Sprintf("names %q twice", name), "name it once")
		case isBoundary && isProfile:
			v.refuse(fmt.Sprintf("%q is both a boundary and a profile", name), "rename one of them")
		case isBoundary:
			m.Boundaries = append(m.Boundaries, name)
		case isProfile:
			m.Profiles = append(m.Profiles, name)
		case len(boundaries)+len(profiles) == 0:
			v.refuse(fmt.Sprintf("there is no boundary or profile %q", name), fmt.Sprintf("add [%s]", path{"boundary", name}))
		default:
			v.refuse(fmt.Sprintf("there is no boundary or profile %q", name), suggest(name, slices.Concat(boundaries, profiles)))
		}
	}
	v.record("")
}

// settlementHeadings name a movement that counts downwards.
var settlementHeadings = regexp.MustCompile(`(?i)settl|subsid|tassement|setzung|asiento|recalque`)

func (ir instrumentReader) readSurvey(t *table, m *instrument.Instrument) bool {
	ir.addProbe(t, m)
	measures := t.need("measures", `"settlement"`)
	m.Component = instrument.Component(measures.chosen())
	r, zero := ir.readReadings(t, timeseries.Movement), t.get("zero")
	m.Error = t.get("error").numeric()
	switch stages := ir.model.Stages; {
	case r == nil || len(stages) == 0:
		return false
	case stages[0].Stress.Kind == hm.NoStress:
		t.refuse(`measures a displacement, and a run with stress = "none" computes none`,
			`give the first stage stress = "gravity" and use coupled stages, or remove the survey point`)
		return false
	case ir.replay.elapsed() == 0:
		t.refuse("measures movement in time, and no stage takes time", "add a coupled stage that covers the surveys, or remove the survey point")
		return false
	}
	if m.Component == instrument.UY && settlementHeadings.MatchString(r.Heading) {
		measures.warn(fmt.Sprintf("counts upwards, and the readings are headed %.40q", r.Heading), `if they grow as the point sinks, write measures = "settlement"`)
	}
	if !ir.take(r, m) || !ir.countFromZero(zero, r, m) {
		return false
	}
	start := 0.0
	for _, s := range ir.model.Stages {
		if n := len(m.Times); n > 0 && s.Kind == hm.Seepage && start < m.Times[n-1]-instant && start+s.Duration > m.Zero+instant {
			t.refuse(fmt.Sprintf("is surveyed during stage %q, which solves for the flow alone", s.Name),
				`give that stage kind = "coupled", or leave its time out with the keys from and to of the readings`)
			return false
		}
		start += s.Duration
	}
	return true
}

// countFromZero turns a survey's readings into movements since its zero, and drops those up to then.
func (ir instrumentReader) countFromZero(zero value, r *readings, m *instrument.Instrument) bool {
	origin, length := ir.origin(r), ir.replay.elapsed()
	base := 0.0
	switch {
	case zero.given():
		moment := ir.replay.calendar.readMoment(zero, r.Dated, r.DateOrder)
		if math.IsNaN(moment) {
			return false
		}
		if moment < origin-instant || moment > origin+length {
			zero.refuse(fmt.Sprintf("lies outside the run, from %s to %s", r.When(origin), r.When(origin+length)), "leave it out to count from the first reading within the run")
			return false
		}
		m.Zero = max(moment-origin, 0)
		// Readings that begin after the zero are taken to count from it already.
		if first, _ := r.Span(r.rules); first <= moment+instant {
			w, err := r.Window(moment, moment+instant, r.rules)
			if err != nil {
				r.refuse(err)
				return false
			}
			base = r.shifted(w.History()[0].Value)
		}
	case len(m.Times) > 0:
		m.Zero, base = m.Times[0], m.Values[0]
		zero.r.assume(zero.key, "the first reading, at "+r.When(origin+m.Zero))
	}
	earlier, _ := slices.BinarySearch(m.Times, m.Zero-instant)
	if earlier > 0 {
		zero.warn(fmt.Sprintf("is later than %d of the readings", earlier), "they are not compared")
	}
	first, _ := slices.BinarySearch(m.Times, m.Zero+instant)
	if first > 0 && first == len(m.Times) {
		r.v.warn(r.file+" has no reading in the run after the zero", "there is nothing to compare the run with")
	}
	m.Times, m.Values = m.Times[first:], m.Values[first:]
	for k := range m.Values {
		m.Values[k] -= base
	}
	return true
}

func (ir instrumentReader) addProbe(t *table, m *instrument.Instrument) meshes.Point {
	place := t.need("at", "[30, 5]")
	at, ok := place.point()
	if ok && ir.whole && !ir.geometry.contains(at) {
		place.refuse(place.node.brief()+" is off the section", "move it into a zone or onto its edge")
	}
	_, refused := ir.kinds[m.Name]
	if !refused && slices.ContainsFunc(ir.model.Probes, func(probe hm.Probe) bool { return probe.Name == m.Name }) {
		t.refuse("a probe has this name too", fmt.Sprintf("remove the probe, since a %s is one", m.Kind.Noun()))
	}
	m.Probe, ir.model.Probes = len(ir.model.Probes), append(ir.model.Probes, hm.Probe{Name: m.Name, At: at})
	return at
}

// readReadings returns nil after an error.
func (ir instrumentReader) readReadings(t *table, quantity timeseries.Quantity) *readings {
	v := t.need("readings", `"readings.csv"`)
	if !v.given() {
		return nil
	}
	r := ir.replay.calendar.readRecord(v, t.name(), quantity)
	if r != nil && r.Heading != t.name() && slices.Contains(t.siblings, r.Heading) && v.node.child("column") == nil {
		v.refuse(fmt.Sprintf("%s has a column for %q, and none for %q", r.file, r.Heading, t.name()), "add one, or choose with the key column")
		return nil
	}
	return r
}

// readStage chooses the stage that the readings are compared with, in a run that takes no time.
func (ir instrumentReader) readStage(t *table, m *instrument.Instrument) {
	stages, v := ir.model.Stages, t.get("stage")
	name, named := v.text()
	m.Steady, m.Stage = len(stages) > 0 && ir.replay.elapsed() == 0, len(stages)-1
	var names []string
	for _, s := range stages {
		names = append(names, s.Name)
	}
	switch {
	case !m.Steady:
		if named && ir.replay.elapsed() > 0 {
			v.refuse("applies only to a run that takes no time", "remove it, since each reading is compared at its own time")
		}
	case slices.Contains(names, name):
		m.Stage = slices.Index(names, name)
	case named:
		v.refuse(fmt.Sprintf("there is no stage %q", name), suggest(name, names))
	case len(stages) > 1:
		t.warn(fmt.Sprintf("is compared with the end of the last stage, %q, since no stage takes time", names[m.Stage]), "the key stage names another")
	}
}

// origin is the start of the run on a record's clock.
func (ir instrumentReader) origin(r *readings) float64 {
	if r.Dated {
		return ir.replay.calendar.start
	}
	return 0
}

// take gives an instrument the readings that lie within the run, or all of them if that takes no time.
func (ir instrumentReader) take(r *readings, m *instrument.Instrument) bool {
	origin, length := ir.origin(r), ir.replay.elapsed()
	start, end := origin, origin+length
	switch {
	case math.IsNaN(length):
		return false
	case m.Steady:
		first, last := r.Span(r.rules)
		start, end = given(first, 0), given(last, 0)
		origin = start // the run may have no dates, and every reading is at its time 0
	case r.Dated && !ir.replay.calendar.known:
		r.v.refuse(r.file+" has dates, and the run has none", "give start_date at the top of the file, as in start_date = "+timeseries.Date(r.Readings[0].Time).Format(time.DateOnly))
		return false
	}
	from, to := max(start, given(r.from, start))-instant, min(end, given(r.to, end))+instant
	if from < to {
		w := r.window(from+instant, max(from+instant, to-instant))
		if w == nil || m.Kind == instrument.Piezometer && !ir.replay.plausibleValues(r, w.Readings, m.Elevation) {
			return false
		}
		for _, reading := range w.Readings {
			if reading.Time >= from && reading.Time <= to {
				m.Times, m.Values = append(m.Times, min(max(reading.Time-origin, 0), length)), append(m.Values, r.shifted(reading.Value))
			}
		}
	}
	switch {
	case m.Times != nil:
	case m.Steady:
		r.v.warn(r.file+" has no reading between from and to", "there is nothing to compare the run with")
	default:
		r.v.warn(fmt.Sprintf("%s has no reading from %s to %s", r.file, r.When(start), r.When(end)), "there is nothing to compare the run with")
	}
	return true
}
