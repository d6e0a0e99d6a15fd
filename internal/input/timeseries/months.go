package timeseries

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/talus-fem/talus/internal/input/sheet"
)

const minMonthColumns = 3 // consecutive months that make a table one of months

var (
	yearPair   = regexp.MustCompile(`^(\d{4}) ?[-/] ?(\d\d|\d{4})$`)
	yearInText = regexp.MustCompile(`\b(?:wy)?(1[89]\d\d|2[01]\d\d)(?:[-/](\d\d)(?:$|[^-/\d]))?`)
	waterYear  = regexp.MustCompile(`\bwy|water[ _]?year`)
)

// monthHeaded returns the month that a heading such as "Jan" or "Jan (m)" names, or 0.
func monthHeaded(text string) int {
	if len(text) > len("septiembre (m above sea level)") {
		return 0
	}
	name, _ := sheet.Heading(text)
	return monthOf(strings.TrimSuffix(normalise(name), "."))
}

// monthRun returns the first run of consecutive months among n headings.
func monthRun(n int, month func(i int) int) (first, count int) {
	previous := 0
	for i := range n {
		m := month(i)
		switch {
		case m != 0 && previous != 0 && m == previous%12+1 && count < 12:
			count++
		case count >= minMonthColumns:
			return first, count
		default:
			first, count = i, 1
		}
		previous = m
	}
	if count < minMonthColumns {
		return 0, 0
	}
	return first, count
}

// nameMonths reports whether the grid has a column to each month, and names the months that are headed 1 to 12.
func nameMonths(grid *sheet.Grid) bool {
	for _, row := range grid.Rows[:min(len(grid.Rows), sampleRows)] {
		if _, count := monthRun(len(row.Cells), func(i int) int { return monthHeaded(row.Cells[i].Text) }); count > 0 {
			return true
		}
		first, count := monthRun(len(row.Cells), func(i int) int { return wholeNumber(row.Cells[i].Text) })
		corner := sheet.Column{Name: row.Cell(first - 1).Text}
		if count == 12 && !row.Cell(first+count).IsNumber() && (holdsYears(corner) || isNamed(corner, dayNames)) {
			for i := range count {
				setText(row, first+i, time.Month(wholeNumber(row.Cells[first+i].Text)).String())
			}
			return true
		}
	}
	return false
}

// monthTable is a table with a column to each month, and a row to each year or each day.
type monthTable struct {
	*sheet.Table
	first, count int    // of the columns of months
	month        int    // of the first of them
	years, days  int    // columns; -1 where there is none
	above        string // the titles and the headings left of the months, normalised
}

func findMonthTable(table *sheet.Table) (m monthTable, ok bool) {
	m = monthTable{Table: table, years: -1, days: -1}
	m.first, m.count = monthRun(len(table.Columns), func(i int) int { return monthHeaded(table.Columns[i].Name) })
	if m.count == 0 {
		return m, false
	}
	m.month, m.above = monthHeaded(table.Columns[m.first].Name), strings.Join(table.Titles, " | ")
	for i, c := range table.Columns[:m.first] {
		m.above += " | " + c.Above + " " + c.Name
		switch {
		case mostly(table, i, func(c sheet.Cell) bool { return isYear(wholeNumber(c.Text)) || yearPair.MatchString(normalise(c.Text)) }):
			m.years = i
		case (isNamed(c, dayNames) || isNamed(c, dateNames) || len(table.Rows) >= 28 && !holdsYears(c) && varies(table, i)) && mostly(table, i, within(1, 31)):
			m.days = i
		}
	}
	m.above = normalise(m.above)
	return m, true
}

// unfold rewrites the table as one of dates and readings.
func (r *Record) unfold(m monthTable, o *Options) error {
	if m.years < 0 && m.days < 0 {
		return errors.New("has a column to each month, but none of years or days; put the years, with four digits, left of the months")
	}
	from, to := m.first, m.first+m.count
	if o.Column != "" {
		column, err := findColumn(m.Table, o.Column, "column")
		if err != nil || column < from || column >= to {
			return err
		}
		from, to = column, column+1
	}
	var rows []sheet.Row
	label, dayOfMonth, lastDay := m.titleYears(), 1, 0
	for _, row := range m.Rows {
		if text := row.Cell(m.years).Text; m.years >= 0 && (text != "" || m.days < 0) {
			label = normalise(text)
		}
		if m.days >= 0 {
			dayOfMonth = wholeNumber(row.Cell(m.days).Text)
		}
		if m.years < 0 && dayOfMonth == 1 && lastDay > 1 {
			return fmt.Errorf("row %d begins another table of days by months; give each row its year, in a column left of the days", row.Number)
		}
		lastDay = max(lastDay, dayOfMonth)
		year, err := m.firstYear(label)
		if err != nil {
			return err
		}
		if !isYear(year) || dayOfMonth < 1 || dayOfMonth > 31 {
			r.rejectTime(row.Number, row.Cell(max(m.years, m.days)).Text)
			continue
		}
		for i := from; i < to; i++ {
			months := m.month - 1 + i - m.first
			date := isoDate(year+months/12, months%12+1, dayOfMonth)
			switch cell := row.Cell(i); {
			case date != "":
				rows = append(rows, sheet.Row{Number: row.Number, Cells: []sheet.Cell{{Text: date, Row: row.Number}, cell}})
			case cell.IsNumber():
				r.rejectTime(row.Number, fmt.Sprint(dayOfMonth, " ", m.Columns[i].Name))
			}
		}
		if len(rows) > sheet.MaxRows {
			return fmt.Errorf("has more than the limit of %d readings; thin them", sheet.MaxRows)
		}
	}
	if rows == nil {
		return errors.New("has a column to each month, but no row with a date; check its years and days")
	}
	readings := m.Columns[from]
	for _, c := range m.Columns[from:to] {
		if c.Unit != "" && readings.Unit != "" && c.Unit != readings.Unit {
			return fmt.Errorf("has months in %.20q and in %.20q; write them in one unit", readings.Unit, c.Unit)
		}
		readings.Unit = cmp.Or(readings.Unit, c.Unit)
	}
	slices.SortStableFunc(rows, func(a, b sheet.Row) int { return cmp.Compare(a.Cells[0].Text, b.Cells[0].Text) })
	layout := "years by months, each reading dated on the first of its month"
	if m.days >= 0 {
		layout = "days by months"
	}
	r.notes = append(r.notes, fmt.Sprintf("read as a table of %s, from %s to %s", layout, rows[0].Cells[0].Text, rows[len(rows)-1].Cells[0].Text))
	readings.Name, readings.Above = "months", ""
	m.Columns, m.Rows = []sheet.Column{{Name: "date"}, readings}, rows
	o.Column, o.Time, o.TimeUnit = "", [4]string{}, ""
	return nil
}

// titleYears returns the one year, or the two consecutive years, that the text above the table names, or "".
func (m monthTable) titleYears() string {
	var years []int
	for _, match := range yearInText.FindAllStringSubmatch(m.above, -1) {
		year := wholeNumber(match[1])
		years = append(years, year)
		if match[2] != "" && wholeNumber(match[2]) == (year+1)%100 {
			years = append(years, year+1)
		}
	}
	slices.Sort(years)
	switch years = slices.Compact(years); {
	case len(years) == 1:
		return strconv.Itoa(years[0])
	case len(years) == 2 && years[1] == years[0]+1 && m.crossesNewYear():
		return fmt.Sprint(years[0], "-", years[1])
	}
	return ""
}

func (m monthTable) crossesNewYear() bool { return m.month+m.count-1 > 12 }

// firstYear returns the calendar year of the first column of months, in a row with the given label.
func (m monthTable) firstYear(label string) (int, error) {
	year, pair := wholeNumber(label), yearPair.FindStringSubmatch(label)
	switch {
	case label == "" && m.years < 0:
		return 0, errors.New("is a table of days by months, and the lines above it name no year or several; give each row its year, in a column left of the days")
	case pair != nil && m.crossesNewYear():
		return wholeNumber(pair[1]), nil
	case !m.crossesNewYear() || !isYear(year):
		return year, nil
	case m.month == int(time.October) && waterYear.MatchString(m.above):
		return year - 1, nil // a water year of the United States is named for the year in which it ends
	}
	return 0, fmt.Errorf("has months from %v on, so %d could be the year in which they begin or end; write each year as %d-%d or %d-%d",
		time.Month(m.month), year, year, year+1, year-1, year)
}
