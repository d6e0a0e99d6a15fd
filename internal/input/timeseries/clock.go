package timeseries

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/talus-fem/talus/internal/input/sheet"
)

var (
	yearColumn    = regexp.MustCompile(`^(years?|yr|yyyy|annee|jahr|año|ano|wy|water year|calendar year)( rtm)?$`)
	monthColumn   = regexp.MustCompile(`^(month|mon?|mois|monat|mes)$`)
	dayColumn     = regexp.MustCompile(`^(days?|dd|dy|jours?|tage?|d[ií]as?)$`)
	ordinalColumn = regexp.MustCompile(`^(doy|yday|jday|day ?of ?(the )?year|julian( ?(day|date))?|day rtm)$`)
	hourColumn    = regexp.MustCompile(`^(hour|hr|hh|heure|stunde|hora)$`)
	minuteColumn  = regexp.MustCompile(`^(minute|minuto)$`)
	hhmmColumn    = regexp.MustCompile(`\b(hhmm|hrmin|hrmn|hour.?min(ute)?|uhrzeit)\b`)
	stampColumn   = regexp.MustCompile(`^(date ?/?time|time ?stamp)\b`)
	unixColumn    = regexp.MustCompile(`\b(unix|epoch|posix|timestamp)`)
)

// findClock returns the columns that make up the time. It first rewrites the
// table's other ways to give a date as dates and times of day.
func (r *Record) findClock(table *sheet.Table, o *Options) ([]int, error) {
	restoreYearHeader(table)
	unquoteNames(table)
	if months, ok := findMonthTable(table); ok && len(datedColumns(table)) == 0 {
		if err := r.unfold(months, o); err != nil {
			return nil, err
		}
	}
	spellOutOffsets(table)
	columns, err := r.timeColumns(table, *o)
	if err != nil {
		return nil, err
	}
	if columns, err = r.joinDate(table, columns, *o); err != nil {
		return nil, err
	}
	isDated := len(columns) >= 3 || mostly(table, columns[0], isDate)
	if isDated && len(columns)%2 == 1 && o.Time[0] == "" {
		columns = append(columns, timeOfDayColumn(table, columns, o.Column)...)
	}
	if len(columns)%2 == 0 {
		spellOutClock(table, columns[len(columns)-1])
	}
	return columns, nil
}

func holdsYears(c sheet.Column) bool { return isNamed(c, yearColumn) }

func datedColumns(table *sheet.Table) []int {
	return columnsWhere(table, func(i int, _ sheet.Column) bool { return mostly(table, i, isDate) })
}

func columnsNamed(table *sheet.Table, names *regexp.Regexp) []int {
	return columnsWhere(table, func(_ int, c sheet.Column) bool { return isNamed(c, names) })
}

// numberIn reads a part of a date, in which a comma can only be a decimal mark. It returns NaN for other text.
func numberIn(c sheet.Cell) float64 {
	x, err := strconv.ParseFloat(strings.Replace(c.Text, ",", ".", 1), 64)
	if err != nil || c.Date {
		return math.NaN()
	}
	return x
}

func within(low, high float64) func(sheet.Cell) bool {
	return func(c sheet.Cell) bool { x := numberIn(c); return x >= low && x <= high }
}

func anyCell(table *sheet.Table, column int, test func(sheet.Cell) bool) bool {
	return slices.ContainsFunc(table.Rows, func(row sheet.Row) bool { return test(row.Cell(column)) })
}

func varies(table *sheet.Table, column int) bool {
	return anyCell(table, column, func(c sheet.Cell) bool { return c.Text != table.Rows[0].Cell(column).Text })
}

// joinDate turns a year alone, a year with a month or a day of the year, or Unix time into one column of dates.
func (r *Record) joinDate(table *sheet.Table, columns []int, o Options) ([]int, error) {
	first := table.Columns[columns[0]]
	rewrite := func(used int, date func(sheet.Row) string) []int {
		for _, row := range table.Rows {
			if text := date(row); text != "" {
				setText(row, columns[0], text)
			} else {
				setText(row, columns[0], "? "+row.Cell(columns[0]).Text) // lest it pass for a count of days
			}
			for _, column := range columns[1:used] {
				setText(row, column, "")
			}
		}
		return slices.Delete(slices.Clone(columns), 1, used)
	}
	year := func(row sheet.Row) int { return wholeNumber(row.Cell(columns[0]).Text) }
	const firstUnixTime, lastUnixTime = 1e8, 7e9 // 1973 and 2191
	switch {
	case len(columns) == 1 && o.TimeUnit != "":
		return columns, nil
	case len(columns) == 1 && isNamed(first, unixColumn) && mostly(table, columns[0], within(firstUnixTime, lastUnixTime)):
		return rewrite(1, func(row sheet.Row) string {
			if cell := row.Cell(columns[0]); within(0, lastUnixTime)(cell) {
				return Date(numberIn(cell)).Format(time.RFC3339)
			}
			return ""
		}), nil
	case !mostly(table, columns[0], within(firstYear, lastYear+1)):
		return columns, nil
	case len(columns) == 1 && (holdsYears(first) || isNamed(first, dateNames)):
		r.notes = append(r.notes, table.Label(columns[0])+` was read as calendar years, each from 1 January; time_unit = "yr" makes them elapsed time`)
		return rewrite(1, func(row sheet.Row) string { return decimalYear(numberIn(row.Cell(columns[0]))) }), nil
	case len(columns) == 1, len(columns) == 4:
		return columns, nil
	}
	second := table.Columns[columns[1]]
	switch {
	case isNamed(second, ordinalColumn), !isNamed(second, monthColumn) && (isNamed(second, dayColumn) || mostly(table, columns[1], within(13, 367))),
		len(columns) == 3 && !isNamed(second, monthColumn) && mostly(table, columns[2], within(32, 2400)):
		return rewrite(2, func(row sheet.Row) string {
			if t, ok := dayOfYear(year(row), numberIn(row.Cell(columns[1]))); ok {
				return Stamp(t)
			}
			return ""
		}), nil
	case len(columns) == 3:
		return columns, nil
	case isNamed(second, monthColumn):
		r.notes = append(r.notes, "each reading was dated on the first of its month")
		return rewrite(2, func(row sheet.Row) string { return isoDate(year(row), monthIn(row.Cell(columns[1]).Text), 1) }), nil
	}
	return nil, fmt.Errorf(`%s could hold months or days of the year; head it "month" or "day of year"`, table.Label(columns[1]))
}

// decimalYear writes the date of a year such as 2019 or 2019.5, or "".
func decimalYear(x float64) string {
	if !(x >= firstYear && x < lastYear+1) {
		return ""
	}
	year, share := math.Modf(x)
	start := time.Date(int(year), 1, 1, 0, 0, 0, 0, time.UTC)
	return Stamp(Date(float64(start.Unix()) + share*start.AddDate(1, 0, 0).Sub(start).Seconds()))
}

// isHHMM reports whether a cell could be a time of day from 0 to 2400, written without a colon.
func isHHMM(c sheet.Cell) bool {
	n, err := strconv.Atoi(c.Text)
	return err == nil && !c.Date && len(c.Text) <= 4 && n >= 0 && n <= 2400 && n%100 < 60
}

func isPaddedHHMM(c sheet.Cell) bool { return len(c.Text) == 4 && c.Text[0] == '0' }

// timeOfDayColumn returns the column, if there is one, that adds a time of day to dates that have none.
func timeOfDayColumn(table *sheet.Table, date []int, readings string) []int {
	if anyCell(table, date[0], hasTimeOfDay) {
		return nil
	}
	taken, err := findColumn(table, readings, "column")
	found := columnsWhere(table, func(i int, c sheet.Column) bool {
		_, isZone := zoneNamed(c.Name)
		switch {
		case slices.Contains(date, i), err == nil && i == taken:
			return false
		case mostly(table, i, isClock):
			return true
		case !mostly(table, i, isHHMM):
			return false
		case isNamed(c, hourColumn), isNamed(c, hhmmColumn):
			return true
		case timeUnitOf(c) != "":
			return false
		case c.Name == "" || isZone:
			return i == date[len(date)-1]+1 && i+1 < len(table.Columns) && anyCell(table, i, isPaddedHHMM)
		}
		// A column of elapsed time beside the dates rises throughout from near 0, and they do not repeat.
		return isNamed(c, timeNames) && (anyCell(table, i, isPaddedHHMM) || !anyCell(table, i, within(0, 99)) ||
			!rises(table, i) || repeats(table, date[len(date)-1]))
	})
	return found[:min(len(found), 1)]
}

func hasTimeOfDay(c sheet.Cell) bool {
	if c.Stored {
		return strings.Contains(c.Text, ".")
	}
	s, ok := splitDate(c.Text)
	return ok && s.clock != 0
}

func rises(table *sheet.Table, column int) bool {
	return slices.IsSortedFunc(table.Rows, func(a, b sheet.Row) int {
		return cmp.Or(cmp.Compare(numberIn(a.Cell(column)), numberIn(b.Cell(column))), -1)
	})
}

func repeats(table *sheet.Table, column int) bool {
	for i := 1; i < len(table.Rows); i++ {
		if table.Rows[i].Cell(column).Text == table.Rows[i-1].Cell(column).Text {
			return true
		}
	}
	return false
}

// spellOutClock gives a colon to times of day such as 0800 and 2400, and to hours, which a column of minutes may follow.
func spellOutClock(table *sheet.Table, column int) {
	heading := table.Columns[column]
	isFraction := func(c sheet.Cell) bool { return c.Stored && within(0, 1)(c) }
	if !mostly(table, column, isHHMM) || !isNamed(heading, hourColumn) && !anyCell(table, column, func(c sheet.Cell) bool { return isHHMM(c) && !isFraction(c) }) {
		return
	}
	// Numbers up to 24 are hours, unless they are written or headed as hours and minutes.
	areHours := !anyCell(table, column, isPaddedHHMM) && !mostly(table, column, within(25, 2400)) && !anyCell(table, column, within(100, 2400)) &&
		!strings.Contains(normalise(heading.Name), "min") && !strings.Contains(normalise(heading.Name), "mm")
	hasMinutes := areHours && column+1 < len(table.Columns) &&
		(isNamed(table.Columns[column+1], minuteColumn) || isNamed(heading, hourColumn) && strings.EqualFold(table.Columns[column+1].Name, "min"))
	for _, row := range table.Rows {
		cell := row.Cell(column)
		if !isHHMM(cell) {
			continue
		}
		n := wholeNumber(cell.Text)
		text := fmt.Sprintf("%02d:%02d", n/100, n%100)
		switch {
		case hasMinutes:
			text = fmt.Sprintf("%02d:%02d", n, wholeNumber(row.Cell(column+1).Text))
			setText(row, column+1, "")
		case areHours:
			text = fmt.Sprintf("%02d:00", n)
		}
		setText(row, column, text)
	}
}
