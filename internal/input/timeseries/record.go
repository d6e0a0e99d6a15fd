// Package timeseries reads readings in time, such as pool levels, rain and
// piezometers, from the tables that package sheet finds.
//
// Read turns a file into a Record, which still has its repeats and
// contradictions. Record.Window resolves those within a span of time and says
// what it did, row by row. Messages follow the file's name and a colon, and
// name the case file's key that resolves them.
package timeseries

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/talus-fem/talus/internal/input/sheet"
	"github.com/talus-fem/talus/internal/input/units"
)

// Quantity is what a record is read for.
type Quantity int

// The quantities.
const (
	Level     Quantity = iota // a length
	Pressure                  // a stress
	Flux                      // a velocity, or a depth in each period
	Rain                      // as Flux, and never negative
	Head                      // of a piezometer: a length or a stress
	Discharge                 // of a weir: in all, or for a unit length of dam
	Movement                  // of a survey point: a length of any size
)

// Options say how a file is read. Those that are empty are inferred from the file.
type Options struct {
	sheet.Options
	Quantity   Quantity
	Name       string    // of what is read; a column of this name is taken
	Column     string    // a heading, or a number from 1
	Time       [4]string // likewise: the time, a date and a time of day, or a year, a month, a day and a time of day
	Series     [4]string // the station, parameter and the like whose rows are read
	Unit       string
	TimeUnit   string
	LengthUnit string // of a length whose heading gives none
	DateOrder  string // "dmy", "mdy" or "ymd"
	Zone       Zone   // to which times with a zone are brought; if unknown, that of the earliest
	TimeZone   string // of the times that state none: an offset, an abbreviation or a name such as "America/Denver"
	NearYear   int    // a year that the record should reach, which tells the century of two-digit years
}

// Reading is one row. Its time is in seconds: elapsed, or from the start of 1970 on the record's clock.
type Reading struct {
	Time, Value float64 // the value is in SI units
	Row         int
}

// Record is the readings of one column.
type Record struct {
	Readings     []Reading // by time, then by row; at least one
	Dated        bool
	Zone         Zone
	Dimension    units.Dimension
	Totals       bool   // each value is the depth of water that fell in a period
	PressureHead bool   // the file gave pressures, which were read as heights of water
	Heading      string // of the column, without its unit
	Unit         string
	DateOrder    string // where the file had to show it

	unitSize     float64            // of Unit, in SI
	unitsAt      int                // the column of units, or -1
	rowUnitSizes map[string]float64 // where rows are in different units
	intermittent bool               // rain or another inflow, in which spikes are normal
	notes        []string
	faults       []fault
}

// Read reads a text file or a workbook.
func Read(data []byte, o Options) (*Record, error) {
	r, err := read(data, o)
	if err != nil {
		return nil, errors.New(asKeys.Replace(err.Error()))
	}
	return r, nil
}

// asKeys rewords the flags that package sheet names.
var asKeys = strings.NewReplacer("--decimal point or --decimal comma", `decimal = "point" or "comma"`,
	"--decimal", "the key decimal", "--encoding", "the key encoding", "--sheet", "the key sheet")

func read(data []byte, o Options) (*Record, error) {
	grid, err := sheet.Decode(data, o.Options)
	if err != nil {
		return nil, err
	}
	spellOutDates(grid)
	table, err := grid.Keyed(isDate)
	if err != nil {
		return nil, err
	}
	r := &Record{Zone: o.Zone, intermittent: o.Quantity == Rain || o.Quantity == Flux}
	for _, note := range table.Notes {
		r.notes = append(r.notes, asKeys.Replace(strings.ToLower(note[:1])+strings.TrimSuffix(note[1:], ".")))
	}
	restoreMonthHeader(table)
	nameChannels(table)
	clock, err := r.findClock(table, &o)
	if err != nil {
		return nil, err
	}
	if err := r.selectSeries(table, clock, grid.Date1904, o); err != nil {
		return nil, err
	}
	column, err := r.valueColumn(table, clock, o)
	if err != nil {
		return nil, err
	}
	times, err := r.readTimes(table, clock, grid.Date1904, o)
	if err != nil {
		return nil, err
	}
	if err := r.readValues(table, column, times, o.Quantity); err != nil {
		return nil, err
	}
	r.noteOrder()
	slices.SortStableFunc(r.Readings, func(a, b Reading) int { return cmp.Compare(a.Time, b.Time) })
	return r, nil
}

// Larger magnitudes, in SI units, are taken for damaged cells.
const maxValue, maxTime = 1e12, 1e15

// missingValueCodes lists what loggers write in place of a value.
var missingValueCodes = []float64{-999, -999.9, -999.99, -9999, -9999.9, -9999.99, -99999, -999999, -6999, -7999, 998877}

// missingValueWords matches what loggers and agencies write in place of a value, such as Ice, or Eqp for failed equipment.
var missingValueWords = regexp.MustCompile(`^(?i:[-+]?inf|\*+|m|missing|no ?(data|record)|ice|eqp|ssn|dis|mnt|bkw|rat|fld|dry|[ab]rt)$`)

func (r *Record) readValues(table *sheet.Table, column int, times []float64, q Quantity) error {
	for i, row := range table.Rows {
		value, err := table.AsTyped(row, column)
		size := r.sizeIn(row, column)
		f := fault{row: row.Number, time: times[i], text: row.Cell(column).Text}
		switch {
		case math.IsNaN(times[i]):
			continue // already reported
		case errors.Is(err, sheet.ErrMark):
			return err
		case errors.Is(err, sheet.ErrMissing), err == nil && slices.Contains(missingValueCodes, value), err != nil && missingValueWords.MatchString(f.text):
			f.kind = noValue
		case err != nil, size == 0, math.Abs(value*size) > maxValue, q == Rain && value < 0:
			f.kind = badValue
		default:
			r.Readings = append(r.Readings, Reading{times[i], value * size, row.Number})
			continue
		}
		r.faults = append(r.faults, f)
	}
	unreadable := slices.DeleteFunc(slices.Clone(r.faults), func(f fault) bool { return f.kind != badTime && f.kind != badValue })
	switch {
	case len(unreadable) > len(r.Readings):
		return fmt.Errorf("most rows cannot be read, the first being row %d (%.40q); check the keys column, time and decimal", unreadable[0].row, unreadable[0].text)
	case len(r.Readings) == 0:
		return fmt.Errorf("%s has no readings; name another with the key column", table.Label(column))
	}
	return nil
}

// noteOrder finds the rows that go against the file's own direction, which may be newest first.
func (r *Record) noteOrder() {
	var back, forward []fault
	for i := 1; i < len(r.Readings); i++ {
		f := fault{kind: outOfOrder, row: r.Readings[i].Row, time: r.Readings[i].Time}
		if before := r.Readings[i-1].Time; f.time < before {
			back = append(back, f)
		} else if f.time > before {
			forward = append(forward, f)
		}
	}
	if len(forward) < len(back) {
		back = forward
	}
	r.faults = append(r.faults, back...)
}

// When formats a time of the record.
func (r *Record) When(t float64) string {
	if r.Dated {
		return Stamp(Date(t))
	}
	return fmt.Sprintf("%.6g d", t/day)
}

// Show formats a value in the file's unit.
func (r *Record) Show(value float64) string { return fmt.Sprintf("%.8g %s", value/r.unitSize, r.Unit) }
