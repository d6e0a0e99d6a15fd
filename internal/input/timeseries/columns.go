package timeseries

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/talus-fem/talus/internal/input/sheet"
	"github.com/talus-fem/talus/internal/input/units"
)

const (
	sampleRows       = 200 // examined to decide what a column holds
	maxListedColumns = 20  // in one message
	maxRainUnit      = 0.1 // m; rain is given in smaller units, and levels in larger ones
)

var (
	dateNames  = regexp.MustCompile(`\b(date|datum|fecha|datetime|timestamp)\b`)
	timeNames  = regexp.MustCompile(`^t$|\b(time|temps|zeit|tiempo|elapsed)\b`)
	yearNames  = regexp.MustCompile(`^(year|annee|jahr|año|ano)$`)
	monthNames = regexp.MustCompile(`^(month|mois|monat|mes)$`)
	dayNames   = regexp.MustCompile(`^(days?|jours?|tage?|d[ií]as?)$`)

	lastBracket = regexp.MustCompile(`\(([^()]+)\)$`)
	stampNames  = regexp.MustCompile(`^(date[ /]?time|timestamp|time)\b`)
	levelNames  = regexp.MustCompile(`level|lvl|stage|elevation|head|pressure|pegel|niveau|nivel`)
)

func isNamed(c sheet.Column, names *regexp.Regexp) bool {
	return names.MatchString(strings.ReplaceAll(normalise(c.Name), "_", " "))
}

func isAmbiguousDecimalMark(err error) bool { return errors.Is(err, sheet.ErrMark) }

func isClock(c sheet.Cell) bool {
	_, ok := clockOf(c)
	return ok && (c.Date || !c.Stored)
}

// isDate goes by the look of a cell: 31 February is a date, though a wrong one.
func isDate(c sheet.Cell) bool {
	if c.Stored {
		return c.Date && !c.Duration && !isClock(c)
	}
	_, ok := splitDate(c.Text)
	return ok && !c.IsNumber()
}

// mostly tells whether most of the filled cells, in a sample of a column, pass a test.
func mostly(table *sheet.Table, column int, test func(sheet.Cell) bool) bool {
	balance, sampled := 0, 0
	for _, row := range table.Rows {
		cell := row.Cell(column)
		if !strings.ContainsAny(cell.Text, "0123456789") {
			continue
		}
		balance--
		if test(cell) {
			balance += 2
		}
		sampled++
		if sampled == sampleRows {
			break
		}
	}
	return balance > 0
}

func columnsWhere(table *sheet.Table, test func(int, sheet.Column) bool) (found []int) {
	for i, c := range table.Columns {
		if test(i, c) {
			found = append(found, i)
		}
	}
	return found
}

func labels(table *sheet.Table, columns []int) string {
	var texts []string
	for _, i := range columns[:min(len(columns), maxListedColumns)] {
		texts = append(texts, table.Label(i))
	}
	return strings.Join(texts, ", ")
}

// named returns the columns that have a heading, with or without its unit.
func named(table *sheet.Table, heading string) []int {
	name, unit := sheet.Heading(heading)
	return columnsWhere(table, func(_ int, c sheet.Column) bool {
		bare := strings.TrimSpace(lastBracket.ReplaceAllString(c.Name, ""))
		return name != "" && (unit == "" || unit == c.Unit) &&
			slices.ContainsFunc([]string{c.Name, bare, c.Above}, func(own string) bool { return strings.EqualFold(own, name) })
	})
}

func findColumn(table *sheet.Table, wanted, key string) (int, error) {
	found := named(table, wanted)
	if n, err := strconv.Atoi(wanted); len(found) == 0 && err == nil && n >= 1 && n <= len(table.Columns) {
		return n - 1, nil
	}
	switch len(found) {
	case 0:
		all := columnsWhere(table, func(int, sheet.Column) bool { return true })
		return 0, fmt.Errorf("has no column %q; give the key %s the heading or the number of one of %s", wanted, key, labels(table, all))
	case 1:
		return found[0], nil
	}
	return 0, fmt.Errorf("%q heads %s; give the key %s a number", wanted, labels(table, found), key)
}

// timeColumns returns the columns that make up the time, in the order of Options.Time. It chooses among
// several columns of dates, and finds a calendar year with what follows it. Other tables go to plainTimeColumns.
func (r *Record) timeColumns(table *sheet.Table, o Options) ([]int, error) {
	dates, year := datedColumns(table), columnsNamed(table, yearColumn)
	switch {
	case o.Time[0] != "":
	case len(dates) > 1:
		if stamps := slices.DeleteFunc(dates, func(i int) bool { return !isNamed(table.Columns[i], stampColumn) }); len(stamps) == 1 {
			r.notes = append(r.notes, "of several columns of dates, "+table.Label(stamps[0])+" was read; the key time names another")
			return stamps, nil
		}
	case len(dates) == 0 && len(year) == 1 && mostly(table, year[0], within(firstYear, lastYear)):
		month, days, ordinal := columnsNamed(table, monthColumn), columnsNamed(table, dayColumn), columnsNamed(table, ordinalColumn)
		switch {
		case len(month) == 1 && len(days) <= 1:
			return slices.Concat(year, month, days), nil
		case len(ordinal) == 1:
			return append(year, ordinal...), nil
		case len(days) == 1 && anyCell(table, days[0], within(32, 366)):
			return append(year, days...), nil
		}
	}
	return plainTimeColumns(table, o)
}

// plainTimeColumns returns the columns that the case names, or else those of a whole date or of elapsed time.
func plainTimeColumns(table *sheet.Table, o Options) (columns []int, err error) {
	for _, wanted := range o.Time {
		if wanted != "" {
			column, err := findColumn(table, wanted, "time")
			if err != nil {
				return nil, err
			}
			columns = append(columns, column)
		}
	}
	if columns != nil {
		return columns, nil
	}
	clocks := columnsWhere(table, func(i int, _ sheet.Column) bool { return mostly(table, i, isClock) })
	dates := datedColumns(table)
	if len(dates) == 0 {
		dates = slices.DeleteFunc(columnsNamed(table, dateNames), func(i int) bool { return slices.Contains(clocks, i) })
	}
	if stamps := slices.DeleteFunc(slices.Clone(dates), func(i int) bool { return !isNamed(table.Columns[i], stampNames) }); len(stamps) == 1 {
		dates = stamps
	}
	elapsed := columnsWhere(table, func(_ int, c sheet.Column) bool { return timeUnitOf(c) != "" || isNamed(c, timeNames) })
	year, month, days := columnsNamed(table, yearNames), columnsNamed(table, monthNames), columnsNamed(table, dayNames)
	switch {
	case len(dates) > 1, len(clocks) > 1:
		return nil, fmt.Errorf("has times in %s; choose with the key time", labels(table, append(dates, clocks...)))
	case len(dates) == 1:
		return append(dates, clocks...), nil
	case len(year) == 1 && len(month) == 1 && len(days) == 1:
		return slices.Concat(year, month, days, clocks), nil
	case len(elapsed) > 1:
		return nil, fmt.Errorf("has times in %s; choose with the key time", labels(table, elapsed))
	case len(elapsed) == 1:
		return elapsed, nil
	}
	return []int{0}, nil
}

func measures(unit string, dimensions ...units.Dimension) bool {
	d, _, ok := units.OfReading(unit)
	return ok && slices.Contains(dimensions, d)
}

// unitOf returns what a heading gives as its unit, known or not, as in "level (TMC)" or "level_ft".
func unitOf(c sheet.Column) string {
	unit := c.Unit
	if m := lastBracket.FindStringSubmatch(c.Name); unit == "" && m != nil {
		unit = strings.TrimSpace(m[1])
	}
	unit = units.WithoutDatum(unit)
	if unit == "" && len(c.Name) > 1 && c.Name != "in" && measures(c.Name, units.Length, units.Stress) {
		return c.Name
	}
	if i := strings.LastIndexAny(c.Name, " _"); unit == "" && i > 0 {
		if last := c.Name[i+1:]; last != "in" && measures(last, units.Length, units.Time, units.Stress, units.Velocity) {
			return last
		}
	}
	return unit
}

func timeUnitOf(c sheet.Column) string {
	switch unit := cmp.Or(unitOf(c), c.Name); {
	case unit == "j", dayNames.MatchString(normalise(unit)):
		return "d"
	case (unitOf(c) != "" || len(unit) > 1) && measures(unit, units.Time): // alone, h is a head
		return unit
	}
	return ""
}

func (q Quantity) dimensions() []units.Dimension {
	switch q {
	case Pressure:
		return []units.Dimension{units.Stress}
	case Flux, Rain:
		return []units.Dimension{units.Velocity, units.Length}
	case Head:
		return []units.Dimension{units.Length, units.Stress}
	case Level, Movement:
		return []units.Dimension{units.Length}
	case Discharge:
		return []units.Dimension{units.Discharge, units.DischargePerLength}
	}
	return nil
}

// valueColumn finds the column of readings, and sets the record's unit.
func (r *Record) valueColumn(table *sheet.Table, clock []int, o Options) (column int, err error) {
	if o.Column != "" {
		column, err = findColumn(table, o.Column, "column")
	} else {
		column, err = r.onlyColumn(table, clock, o)
	}
	if err != nil {
		return 0, err
	}
	if slices.Contains(clock, column) {
		return 0, fmt.Errorf("%s holds the time; check the keys column and time", table.Label(column))
	}
	others := columnsWhere(table, func(i int, _ sheet.Column) bool { return !slices.Contains(clock, i) && mostly(table, i, isDate) })
	if others != nil && o.Time[0] == "" {
		r.notes = append(r.notes, fmt.Sprintf("the time was read from %s, not from %s; the key time names another", labels(table, clock), labels(table, others)))
	}
	r.Heading = cmp.Or(description(table, column), table.Columns[column].Name)
	r.noteFlags(table, column)
	return column, r.setUnit(table, column, o)
}

// readingColumns returns the columns of numbers that are not times, counters, codes or flags.
func readingColumns(table *sheet.Table, clock []int) []int {
	return columnsWhere(table, func(i int, c sheet.Column) bool {
		return !slices.Contains(clock, i) && !isBookkeeping(c) && !isNamed(c, timeNames) && !isNamed(c, dateNames) && timeUnitOf(c) == "" && mostly(table, i, sheet.Cell.IsNumber)
	})
}

func isBookkeeping(c sheet.Column) bool { return isNamed(c, counterNames) || isNamed(c, flagNames) }

func (r *Record) onlyColumn(table *sheet.Table, clock []int, o Options) (int, error) {
	headed := table.Columns[clock[0]].Name != ""
	columns := columnsWhere(table, func(i int, c sheet.Column) bool {
		return !slices.Contains(clock, i) && (c.Name != "" || !headed || i > clock[0]) &&
			(mostly(table, i, sheet.Cell.IsNumber) || measures(unitOf(c), o.Quantity.dimensions()...))
	})
	if own := named(table, o.Name); len(own) == 1 && !slices.Contains(clock, own[0]) {
		return own[0], nil
	}
	columns = slices.DeleteFunc(columns, func(i int) bool { return isBookkeeping(table.Columns[i]) })
	fitting := slices.DeleteFunc(slices.Clone(columns), func(i int) bool { return !o.Quantity.suits(unitOf(table.Columns[i])) })
	if len(fitting) == 0 && len(columns) <= maxListedColumns {
		fitting = slices.DeleteFunc(slices.Clone(columns), func(i int) bool {
			unit := anyUnitOf(table, i)
			isLevel := (o.Quantity == Level || o.Quantity == Head) && isNamed(table.Columns[i], levelNames)
			return !o.Quantity.suits(unit) && (!isLevel || !measures(unit, units.Length, units.Stress))
		})
	}
	switch {
	case len(columns) == 0:
		return 0, errors.New("has no column of numbers beside the time; save it with one reading to a row")
	case len(columns) == 1:
		return columns[0], nil
	case len(fitting) == 1:
		r.notes = append(r.notes, table.Label(fitting[0])+" was read, as the only one with a fitting unit; the key column names another")
		return fitting[0], nil
	}
	return 0, fmt.Errorf("has readings in %s; choose one with the key column", labels(table, columns))
}

// suits distinguishes levels from rain by the size of their unit, where one file holds both.
func (q Quantity) suits(unit string) bool {
	d, size, ok := units.OfReading(unit)
	if !ok || d != units.Length || q == Discharge || q == Movement {
		return measures(unit, q.dimensions()...)
	}
	return q != Pressure && (size < maxRainUnit) == (q == Rain || q == Flux)
}
