package timeseries

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/talus-fem/talus/internal/input/sheet"
)

// spelledShare is the share of a column's cells that must be valid dates before
// its numbers are taken for dates. Of all eight-digit numbers, 0.14 % are.
const spelledShare = 0.8

var (
	ordinalDate = regexp.MustCompile(`^(\d{4})-(\d{3})([T ].+)?$`)
	yearMonth   = regexp.MustCompile(`^(\d{4})[-/](\d\d)$`)
	monthYear   = regexp.MustCompile(`^(\d\d?|\pL{3,10})\.?[-/ ](\d{4})$`)
)

// spellOutDates rewrites columns of dates such as 20190129, 2019-029 or Jan 2019
// in ISO form, so that the search for the table does not take them for readings or titles.
func spellOutDates(grid *sheet.Grid) {
	if nameMonths(grid) {
		return // its 2011-12 is a pair of years
	}
	var columns [sheet.MaxColumns]struct {
		cells, spelled, dates int
		first                 string
		varies                bool
	}
	mostDates := 0
	for _, row := range grid.Rows {
		for i, cell := range row.Cells {
			c := &columns[i]
			if row.Comment || !hasDigit(cell.Text) {
				continue
			}
			if text := spelledOut(cell); text != "" {
				if c.spelled == 0 {
					c.first = text
				}
				c.spelled, c.varies = c.spelled+1, c.varies || text != c.first
			} else if row.Number-grid.Rows[0].Number < sampleRows && isDate(cell) {
				c.dates++
				mostDates = max(mostDates, c.dates)
			}
			if c.spelled > 0 {
				c.cells++
			}
		}
	}
	for i, c := range columns {
		// A constant number beside other dates is that of a station or a logger.
		isSerialNumber := !c.varies && 2*mostDates > min(c.spelled, sampleRows)
		if c.spelled < 2 || float64(c.spelled+c.dates) < spelledShare*float64(c.cells-1) || isSerialNumber {
			continue
		}
		for _, row := range grid.Rows {
			if text := spelledOut(row.Cell(i)); text != "" && !row.Comment {
				setText(row, i, text)
			}
		}
	}
}

func hasDigit(text string) bool { return strings.ContainsAny(text, "0123456789") }

func setText(row sheet.Row, column int, text string) {
	if column < len(row.Cells) {
		row.Cells[column] = sheet.Cell{Text: text, Row: row.Cells[column].Row}
	}
}

// spelledOut returns the ISO form of a date in one of the short forms, or "".
func spelledOut(c sheet.Cell) string {
	text := c.Text
	if c.Date || len(text) < len("1/2019") || len(text) > len("2019-029T08:00:00+00:00") {
		return ""
	}
	if x, err := strconv.ParseFloat(text, 64); err == nil {
		return compactDate(x)
	}
	if m := ordinalDate.FindStringSubmatch(text); m != nil {
		if t, ok := dayOfYear(wholeNumber(m[1]), float64(wholeNumber(m[2]))); ok {
			return t.Format(time.DateOnly) + m[3]
		}
	}
	if m := yearMonth.FindStringSubmatch(text); m != nil {
		return isoDate(wholeNumber(m[1]), wholeNumber(m[2]), 1)
	}
	if m := monthYear.FindStringSubmatch(text); m != nil {
		return isoDate(wholeNumber(m[2]), monthIn(m[1]), 1)
	}
	return ""
}

// compactDate reads yyyymmdd, which hh, hhmm or hhmmss may follow.
func compactDate(x float64) string {
	if !(x >= firstYear*1e4 && x < (lastYear+1)*1e10) || x != float64(int64(x)) {
		return ""
	}
	digits := strconv.FormatInt(int64(x), 10)
	if len(digits) == len("yyyymmddhh") {
		digits += "00"
	}
	s, ok := splitDate(digits)
	if t, valid := s.time("ymd"); ok && valid {
		return Stamp(Date(t))
	}
	return ""
}

// wholeNumber returns the number that a text is, or 0.
func wholeNumber(text string) int {
	n, _ := strconv.Atoi(text)
	return n
}

// monthIn returns the month that a number or a name gives.
func monthIn(text string) int {
	return max(wholeNumber(text), monthOf(strings.TrimSuffix(normalise(text), ".")))
}

func isYear(year int) bool { return year >= firstYear && year <= lastYear }

// isoDate writes a date, or "" if there is no such day.
func isoDate(year, month, dayOfMonth int) string {
	t := time.Date(year, time.Month(month), dayOfMonth, 0, 0, 0, 0, time.UTC)
	if !isYear(year) || int(t.Month()) != month || t.Day() != dayOfMonth {
		return ""
	}
	return fmt.Sprintf("%04d-%02d-%02d", year, month, dayOfMonth)
}

// dayOfYear counts from 1 at the start of 1 January.
func dayOfYear(year int, days float64) (time.Time, bool) {
	if !isYear(year) || !(days >= 1 && days < 367) {
		return time.Time{}, false
	}
	t := time.Date(year, 1, 1, 0, 0, int((days-1)*day+0.5), 0, time.UTC)
	return t, t.Year() == year
}
