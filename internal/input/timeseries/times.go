package timeseries

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/talus-fem/talus/internal/input/sheet"
	"github.com/talus-fem/talus/internal/input/units"
)

// readTimes returns the time of each row of the table, or NaN.
func (r *Record) readTimes(table *sheet.Table, columns []int, from1904 bool, o Options) ([]float64, error) {
	first := table.Columns[columns[0]]
	unit := cmp.Or(o.TimeUnit, timeUnitOf(first))
	switch {
	case len(columns) == 1 && mostly(table, columns[0], func(c sheet.Cell) bool { return c.Duration }):
		return r.readDurations(table, columns[0]), nil
	case len(columns) > 1, mostly(table, columns[0], isDate), unit == "" && isNamed(first, dateNames):
		r.Dated = true
		return r.readDates(table, columns, from1904, o)
	case unit == "":
		return nil, fmt.Errorf(`%s has no unit of time; head it "date" if it holds dates, or give the unit of its elapsed time, as time_unit = "d"`, table.Label(columns[0]))
	case o.TimeZone != "":
		return nil, fmt.Errorf("%s holds elapsed time, which has no zone; remove time_zone", table.Label(columns[0]))
	}
	size, err := units.Factor(unit, units.Time)
	if err != nil {
		return nil, fmt.Errorf("time_unit: %w", err)
	}
	times := make([]float64, len(table.Rows))
	for i, row := range table.Rows {
		t, err := table.Value(row, columns[0])
		if isAmbiguousDecimalMark(err) {
			return nil, err
		}
		times[i] = t * size
		if err != nil || math.Abs(times[i]) > maxTime {
			times[i] = r.rejectTime(row.Number, row.Cell(columns[0]).Text)
		}
	}
	return times, nil
}

// rejectTime records a row whose time cannot be read, and returns NaN for that time.
func (r *Record) rejectTime(row int, text string) float64 {
	r.faults = append(r.faults, fault{kind: badTime, row: row, time: math.NaN(), text: text})
	return math.NaN()
}

// datedRow is the date of a row, as text or as a spreadsheet's serial number.
type datedRow struct {
	dateFields
	row              int
	text             string
	isText, isSerial bool
	hasClock         bool    // in a column of its own
	at               float64 // of a serial
}

func (d datedRow) String() string { return fmt.Sprintf("row %d (%.40q)", d.row, d.text) }

// isAmbiguous reports whether only the other rows can show the order of the parts.
func (d datedRow) isAmbiguous() bool { return d.isText && d.order == "" }

func dateOf(table *sheet.Table, row sheet.Row, columns []int, from1904 bool) datedRow {
	var texts []string
	for _, column := range columns {
		texts = append(texts, row.Cell(column).Text)
	}
	d := datedRow{row: row.Number, text: strings.TrimSpace(strings.Join(texts, " "))}
	parts := 1
	if len(columns) >= 3 {
		parts = 3
	}
	d.dateFields, d.isText = splitDate(strings.Join(texts[:parts], "-"))
	if parts == 3 {
		d.order = "ymd"
	} else if !d.isText {
		days, err := table.Value(row, columns[0])
		if cell := row.Cell(columns[0]); cell.Stored {
			days, err = strconv.ParseFloat(cell.Text, 64)
		}
		d.dateFields = dateFields{}
		d.at, d.isSerial = fromSerial(days, from1904)
		d.isSerial = d.isSerial && err == nil
	}
	if len(columns) > parts {
		clock, ok := clockOf(row.Cell(columns[parts]))
		d.clock, d.at = clock.clock, math.Floor(d.at/day)*day+clock.clock
		d.zone, d.zoneLabel, d.hasClock = clock.zone, clock.zoneLabel, ok
		d.isText, d.isSerial = d.isText && ok, d.isSerial && ok
	}
	return d
}

// laterOnTheDayOf gives a row that has only a time of day the date of the row above, as field books
// write it. A clock that has not gone forward leaves the day in doubt, and the row unread.
func (d datedRow) laterOnTheDayOf(above datedRow) datedRow {
	if d.clock <= above.clock || !d.hasClock {
		return d
	}
	above.row, above.text, above.at = d.row, d.text, above.at+d.clock-above.clock
	above.clock, above.zone, above.zoneLabel = d.clock, d.zone, d.zoneLabel
	return above
}

// clockOf reads a cell that holds only a time of day.
func clockOf(c sheet.Cell) (s dateFields, ok bool) {
	if c.Stored {
		days, err := strconv.ParseFloat(c.Text, 64)
		return dateFields{clock: math.Round(days * day)}, err == nil && days >= 0 && days <= 1
	}
	if c.Text == "" || len(c.Text) > 40 {
		return s, false
	}
	rest, ok := s.cutClock(normalise(c.Text))
	return s, ok && rest == "" && strings.ContainsAny(c.Text, "0123456789")
}

func (r *Record) readDates(table *sheet.Table, columns []int, from1904 bool, o Options) ([]float64, error) {
	order := o.DateOrder
	dates := make([]datedRow, len(table.Rows))
	for i, row := range table.Rows {
		dates[i] = dateOf(table, row, columns, from1904)
		if i > 0 && len(columns) == 2 && row.Cell(columns[0]).Text == "" {
			dates[i] = dates[i].laterOnTheDayOf(dates[i-1])
		}
	}
	if order == "" {
		var err error
		if order, err = r.inferOrder(dates); err != nil {
			return nil, err
		}
	}
	if i := slices.IndexFunc(dates, datedRow.isAmbiguous); i >= 0 && slices.ContainsFunc(dates, func(d datedRow) bool { return d.isSerial }) {
		r.notes = append(r.notes, fmt.Sprintf("%v is text among date cells; check that the spreadsheet has not swapped day and month in those", dates[i]))
	}
	r.supplyCenturies(dates, order, o.NearYear)
	times := make([]float64, len(dates))
	for i, d := range dates {
		t, ok := d.time(order)
		switch {
		case d.isSerial:
			times[i] = d.at
		case d.isText && ok:
			times[i] = t
		default:
			times[i] = r.rejectTime(d.row, d.text)
		}
	}
	if err := r.alignZones(table, columns, dates, times, o.TimeZone); err != nil {
		return nil, err
	}
	r.noteShortYears(dates, times, order)
	return times, nil
}

// noteShortYears reports years without a century, unless most of the file has them.
func (r *Record) noteShortYears(dates []datedRow, times []float64, order string) {
	var short []fault
	for i, d := range dates {
		if d.isText && !math.IsNaN(times[i]) && d.shortYear(order) {
			short = append(short, fault{shortYear, d.row, times[i], d.text})
		}
	}
	if 2*len(short) <= len(dates) {
		r.faults = append(r.faults, short...)
	}
}

// inferOrder takes the order of day and month from the rows that allow only one.
func (r *Record) inferOrder(dates []datedRow) (string, error) {
	const remedy = `give date_order = "dmy" or "mdy"`
	open := slices.DeleteFunc(slices.Clone(dates), func(d datedRow) bool { return !d.isAmbiguous() })
	if len(open) == 0 {
		return "dmy", nil
	}
	dayFirst := slices.IndexFunc(open, func(d datedRow) bool { return d.fits("dmy") && !d.fits("mdy") })
	monthFirst := slices.IndexFunc(open, func(d datedRow) bool { return d.fits("mdy") && !d.fits("dmy") })
	either := slices.IndexFunc(open, func(d datedRow) bool { return d.fits("mdy") && d.fits("dmy") && d.parts[0] != d.parts[1] })
	order := "dmy"
	if monthFirst >= 0 {
		order = "mdy"
	}
	switch {
	case span(open, "ymd") < span(open, order) && (dayFirst >= 0 || monthFirst >= 0 || span(open, "ymd") < span(open, "mdy")):
		return "", fmt.Errorf(`%v could have the year first or last; give date_order = "ymd", "dmy" or "mdy"`, open[0])
	case dayFirst >= 0 && monthFirst >= 0:
		return "", fmt.Errorf("%v has the day first and %v the month; correct one, or %s", open[dayFirst], open[monthFirst], remedy)
	case dayFirst >= 0 || monthFirst >= 0 || either < 0:
	case open[either].dotted:
		r.notes = append(r.notes, fmt.Sprintf(`%v was read with the day first, as is usual with dots; date_order = "mdy" says otherwise`, open[either]))
	default:
		return "", fmt.Errorf("%v could have the day or the month first, and no other row tells; %s", open[either], remedy)
	}
	r.DateOrder = order
	return order, nil
}

// span is the time from the first date to the last in an order, or infinite if most do not fit it.
func span(dates []datedRow, order string) float64 {
	first, last, fit := math.Inf(1), math.Inf(-1), 0
	for _, d := range dates {
		if t, ok := d.time(order); ok {
			first, last, fit = min(first, t), max(last, t), fit+1
		}
	}
	if 2*fit <= len(dates) {
		return math.Inf(1)
	}
	return last - first
}
