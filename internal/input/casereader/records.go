package casereader

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/talus-fem/talus/internal/input/sheet"
	"github.com/talus-fem/talus/internal/input/timeseries"
	"github.com/talus-fem/talus/internal/input/units"
)

// readings is a record with what the case says of it.
type readings struct {
	*timeseries.Record
	v        value
	file     string
	rules    timeseries.Rules
	from, to float64 // on the record's clock; NaN where not given
	offset   float64
	downward bool
	anyRange bool // values far outside the section are meant
}

// parsedRecord is what one file gave for one set of options.
type parsedRecord struct {
	record *timeseries.Record
	err    error
}

var fileEnding = regexp.MustCompile(`\.[A-Za-z][A-Za-z0-9]{1,4}$`)

// namesRecord tells a file's name, or a table about one, from a value.
func (v value) namesRecord() bool {
	return v.is(tableNode) || v.is(textNode) && fileEnding.MatchString(v.node.text) &&
		!slices.ContainsFunc([]units.Dimension{units.Length, units.Stress, units.Velocity}, v.measures)
}

// readRecord reads a file's name, or a table of keys with one. It returns nil after an error.
func (c *calendar) readRecord(v value, name string, quantity timeseries.Quantity) *readings {
	r, t, file := &readings{v: v}, &table{value: value{r: v.r, key: v.key, spec: v.spec, near: v.at()}}, v
	var options timeseries.Options
	var f *namedFile
	sound := v.r.cleanly(func() {
		if v.is(tableNode) {
			t = v.table()
			file = t.need("file", `"pool.csv"`)
		}
		f, options, r.rules = v.r.load(file, sheet.MaxBytes), readRecordOptions(t), readRecordRules(t)
	})
	from, to, offset, downward := t.get("from"), t.get("to"), t.get("offset"), t.get("downward")
	checkRange := t.get("check_range")
	r.anyRange = checkRange.given() && !checkRange.flag()
	options.NearYear = c.nearYear(from, to)
	if !sound || f == nil {
		return nil
	}
	options.Name, options.Quantity, options.LengthUnit, options.Zone = name, quantity, v.r.unit, c.zone
	parsed := f.parse(options)
	r.Record, r.file = parsed.record, f.Path
	if parsed.err != nil {
		r.refuse(parsed.err)
		return nil
	}
	c.zone = r.Zone
	if r.DateOrder != "" {
		v.r.assume(v.key.with("date_order"), r.DateOrder)
	}
	if !v.r.cleanly(func() {
		order := cmp.Or(options.DateOrder, r.DateOrder)
		r.from, r.to = c.readMoment(from, r.Dated, order), c.readMoment(to, r.Dated, order)
		if r.to <= r.from {
			to.refuse("is not later than from", "check the two")
		}
		r.readDatum(offset, downward, quantity)
	}) {
		return nil
	}
	return r
}

func (f *namedFile) parse(o timeseries.Options) parsedRecord {
	parsed, known := f.records[o]
	if !known {
		if f.records == nil {
			f.records = map[timeseries.Options]parsedRecord{}
		}
		parsed.record, parsed.err = timeseries.Read(f.data, o)
		f.records[o] = parsed
	}
	return parsed
}

func readRecordOptions(t *table) (o timeseries.Options) {
	o.Column, o.Sheet = nameOrNumber(t.get("column")), nameOrNumber(t.get("sheet"))
	if clock := t.get("time"); clock.is(listNode) {
		for i, item := range clock.list(1, len(o.Time), `one column, or several as ["date", "hour"]`) {
			o.Time[i] = nameOrNumber(item)
		}
		clock.record("")
	} else {
		o.Time[0] = nameOrNumber(clock)
	}
	if series := t.get("series"); series.is(listNode) {
		for i, item := range series.list(1, len(o.Series), `one name, or several as ["ORO", "RES ELE"]`) {
			o.Series[i] = nameOrNumber(item)
		}
		series.record("")
	} else {
		o.Series[0] = nameOrNumber(series)
	}
	o.Unit, _ = t.get("unit").text()
	o.TimeUnit, _ = t.get("time_unit").text()
	o.TimeZone, _ = t.get("time_zone").text()
	o.Encoding, _ = t.get("encoding").text()
	o.Decimal = t.get("decimal").chosen()
	o.DateOrder = t.get("date_order").chosen()
	return o
}

func nameOrNumber(v value) string {
	if v.is(numberNode) {
		v.record("")
		return v.node.text
	}
	text, _ := v.text()
	return text
}

func readRecordRules(t *table) (rules timeseries.Rules) {
	rules.Conflicts = t.get("conflicts").chosen()
	rules.Period = t.get("period").numeric()
	rules.Ending = t.get("dated_at").chosen() == "end"
	if skip := t.get("skip_rows"); skip.given() {
		for _, row := range skip.list(0, maxPoints, "a list of rows, as [12, 40]") {
			rules.SkipRows = append(rules.SkipRows, row.count(math.MaxInt32))
		}
		slices.Sort(rules.SkipRows)
		skip.record("")
	}
	return rules
}

// readMoment reads a date or an elapsed time, or NaN if there is none.
func (c *calendar) readMoment(v value, dated bool, order string) float64 {
	if !v.given() {
		return math.NaN()
	}
	if !dated {
		return v.quantity(units.Time, anyNumber)
	}
	t, err := timeseries.ParseDate(v.node.text, order, &c.zone)
	if err != nil {
		v.refuse(fmt.Sprintf("%s %v", v.node.brief(), err), "write it as 2024-03-31, or 2024-03-31T08:00:00")
		return math.NaN()
	}
	v.record("")
	return t
}

// notLevels are headings of lengths that do not count from the section's datum.
var notLevels = regexp.MustCompile(`(?i)depth|below|pressure|profondeur|pression|tiefe|abstich|druck|profundidad|presi[oó]n`)

func (r *readings) readDatum(offset, downward value, quantity timeseries.Quantity) {
	isLength := r.Dimension == units.Length && !r.Totals
	r.downward = downward.flag()
	switch {
	case r.downward && (!isLength || !offset.given()):
		downward.refuse("needs lengths, and the level that they are measured down from", "give that level as offset")
	case r.PressureHead && strings.Contains(r.v.key.String(), "displacement."):
		r.v.refuse(fmt.Sprintf("%s: %.40q is in %s, which does not measure a displacement", r.file, r.Heading, r.Unit), "choose another with the key column")
	case r.PressureHead && !offset.given():
		r.v.refuse(fmt.Sprintf("%s: %.40q is in %s, so it is a pressure and not a level", r.file, r.Heading, r.Unit), "give offset, the level of the sensor")
	case isLength && quantity != timeseries.Movement && !offset.given() && notLevels.MatchString(r.Heading):
		r.v.refuse(fmt.Sprintf("%s: %.40q does not sound like a level", r.file, r.Heading),
			"give offset, the level that it counts from, and downward = true for a depth; offset = 0 takes it as it is")
	case isLength:
		r.offset = offset.length(anyNumber)
	case quantity == timeseries.Pressure, quantity == timeseries.Head:
		r.offset = offset.quantity(units.Stress, anyNumber)
	case quantity == timeseries.Discharge:
		r.offset = offset.quantity(r.Dimension, anyNumber)
	case offset.given():
		offset.refuse("does not apply to an inflow", "remove it")
	}
}

// shifted brings a reading to the section's datum.
func (r *readings) shifted(x float64) float64 {
	if r.downward {
		return r.offset - x
	}
	return r.offset + x
}

func (r *readings) refuse(err error) {
	remedy := ""
	if text := err.Error(); !r.v.is(tableNode) && (strings.Contains(text, "the key") || strings.Contains(text, " = ")) {
		remedy = fmt.Sprintf("such keys go beside the file's name, as { file = %q, ... }", r.file)
	}
	r.v.refuse(r.file+": "+err.Error(), remedy)
}

// window passes on what the record has to say of a span, and returns nil after an error.
func (r *readings) window(from, to float64) *timeseries.Window {
	w, err := r.Window(from, to, r.rules)
	if err != nil {
		r.refuse(err)
		return nil
	}
	for _, note := range w.Notes {
		r.v.warn(r.file+": "+note, "")
	}
	return w
}

// given returns x, or the fallback if x is NaN.
func given(x, fallback float64) float64 {
	if math.IsNaN(x) {
		return fallback
	}
	return x
}
