package timeseries

import (
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/talus-fem/talus/internal/input/sheet"
)

var (
	seriesNames = regexp.MustCompile(`^(id|name|tag|point|(monitoring )?(station|site|location|parameter|param|variable|sensor|instrument|piezometer|well|borehole|gau?ge|channel|series|statistic)` +
		` ?(id|no\.?|number|name|nm|code|cd|type)?)$`)
	unitNames  = regexp.MustCompile(`(^| )(units?( of measure(ment)?| name| code)?|uom|einheit|unites?|unidad(es)?)$`)
	valueNames = regexp.MustCompile(`^(value|result|reading|measurement|wert|messwert|valeur|valor)$`)
	flagNames  = regexp.MustCompile(`\b(flags?|quality|qualifiers?|qc|approval)\b|\d cd$`)
	// counterNames head numbers that are not readings.
	counterNames = regexp.MustCompile(`^(record|rec|no\.?|nr\.?|index|(100 )?ms|(site|station|sensor|parameter|statistic|time ?series) ?(id|no\.?|number|code|cd))$`)
)

// series is the rows of a long table that have the same station, parameter and the like.
type series struct {
	names []string // one for each column that tells series apart
	rows  []sheet.Row
}

func (s series) String() string {
	quoted := make([]string, len(s.names))
	for i, name := range s.names {
		quoted[i] = strconv.Quote(name)
	}
	if len(quoted) == 1 {
		return quoted[0]
	}
	return "[" + strings.Join(quoted, ", ") + "]"
}

// splitSeries groups the rows by the columns that name a series. A row that names none continues the one above.
func splitSeries(table *sheet.Table, clock []int, o Options) (all []series) {
	chosen, _ := findColumn(table, o.Column, "column")
	keys := columnsWhere(table, func(i int, c sheet.Column) bool {
		return isNamed(c, seriesNames) && unitOf(c) == "" && !slices.Contains(clock, i) && (o.Column == "" || i != chosen) && tellsSeriesApart(table, i)
	})
	if len(keys) == 0 {
		return nil
	}
	index, names := map[string]int{}, make([]string, len(keys))
	for _, row := range table.Rows {
		for k, i := range keys {
			if text := row.Cell(i).Text; text != "" {
				names[k] = text
			}
		}
		key := strings.ToLower(strings.Join(names, "\n"))
		if _, seen := index[key]; !seen {
			index[key], all = len(all), append(all, series{names: slices.Clone(names)})
		}
		all[index[key]].rows = append(all[index[key]].rows, row)
	}
	return all
}

// tellsSeriesApart is true of a column with several names. Numbers are names only under a heading such as "site_no".
func tellsSeriesApart(table *sheet.Table, column int) bool {
	if mostly(table, column, sheet.Cell.IsNumber) && !isNamed(table.Columns[column], counterNames) {
		return false
	}
	first := table.Rows[0].Cell(column).Text
	return slices.ContainsFunc(table.Rows, func(row sheet.Row) bool {
		text := row.Cell(column).Text
		return text != "" && !strings.EqualFold(text, first)
	})
}

// keepRowsWith keeps the rows that have a text in the column where it first stands, and tells whether there are any.
func keepRowsWith(table *sheet.Table, text string, columns []int) bool {
	for _, i := range columns {
		var kept []sheet.Row
		matches := false
		for _, row := range table.Rows {
			if own := row.Cell(i).Text; own != "" {
				matches = strings.EqualFold(own, text)
			}
			if matches {
				kept = append(kept, row)
			}
		}
		if kept != nil {
			table.Rows = kept
			return true
		}
	}
	return false
}

// selectSeries leaves one series in a table that has several, one under the other or interleaved.
func (r *Record) selectSeries(table *sheet.Table, clock []int, from1904 bool, o Options) error {
	labelled := columnsWhere(table, func(_ int, c sheet.Column) bool { return isNamed(c, seriesNames) })
	worded := columnsWhere(table, func(i int, _ sheet.Column) bool {
		return !slices.Contains(clock, i) && !mostly(table, i, sheet.Cell.IsNumber)
	})
	for _, text := range o.Series {
		if text != "" && !keepRowsWith(table, text, slices.Concat(labelled, worded)) {
			return fmt.Errorf("has no rows of %q; give the key series a station or a parameter as the file writes it", text)
		}
	}
	if before := len(table.Rows); o.Series[0] == "" && o.Name != "" && keepRowsWith(table, o.Name, labelled) && len(table.Rows) < before {
		r.notes = append(r.notes, fmt.Sprintf("only the rows of %q were read; the key series names others", o.Name))
	}
	all := splitSeries(table, clock, o)
	if len(all) < 2 {
		return nil
	}
	var names []string
	for _, s := range all {
		names = append(names, s.String())
	}
	if unitsAt := columnsWhere(table, func(_ int, c sheet.Column) bool { return isNamed(c, unitNames) }); len(unitsAt) == 1 && len(all) <= maxListed {
		fitting := slices.DeleteFunc(slices.Clone(all), func(s series) bool { return !o.Quantity.suits(s.rows[0].Cell(unitsAt[0]).Text) })
		if len(fitting) == 1 {
			table.Rows = fitting[0].rows
			r.notes = append(r.notes, fmt.Sprintf("only the rows of %v were read, as the only ones with a fitting unit; the key series names others", fitting[0]))
			return nil
		}
	}
	if inSuccession(table, all, clock, from1904, o) {
		r.notes = append(r.notes, fmt.Sprintf("the series %s follow one another and were read as one; the key series chooses among them", listed(names, maxListedColumns)))
		return nil
	}
	return fmt.Errorf("holds the series %s; choose one, as with series = %s", listed(names, maxListedColumns), names[0])
}

// inSuccession tells whether no two series overlap in time, as when an instrument was replaced.
func inSuccession(table *sheet.Table, all []series, clock []int, from1904 bool, o Options) bool {
	times, err := (&Record{}).readTimes(table, clock, from1904, o)
	if err != nil {
		return false
	}
	timeOf := map[int]float64{}
	for i, row := range table.Rows {
		timeOf[row.Number] = times[i]
	}
	ends := map[float64]float64{} // by start
	for _, s := range all {
		first, last := math.Inf(1), math.Inf(-1)
		for _, row := range s.rows {
			if t := timeOf[row.Number]; !math.IsNaN(t) {
				first, last = min(first, t), max(last, t)
			}
		}
		ends[first] = last
	}
	starts := slices.Sorted(maps.Keys(ends))
	for i := 1; i < len(starts); i++ {
		if starts[i] <= ends[starts[i-1]] {
			return false
		}
	}
	return len(starts) == len(all)
}

// noteFlags reports the quality flags beside the readings. What they mean is the agency's to say, so the readings are kept.
func (r *Record) noteFlags(table *sheet.Table, column int) {
	flags := columnsWhere(table, func(i int, c sheet.Column) bool { return i != column && isNamed(c, flagNames) })
	if slices.Contains(flags, column+1) {
		flags = []int{column + 1}
	}
	if len(flags) != 1 {
		return
	}
	counts := map[string]int{}
	for _, row := range table.Rows {
		if flag := row.Cell(flags[0]).Text; flag != "" && row.Cell(column).IsNumber() {
			counts[flag]++
		}
	}
	var found []string
	for _, flag := range slices.Sorted(maps.Keys(counts)) {
		found = append(found, fmt.Sprintf("%d as %.20q", counts[flag], flag))
	}
	if found != nil {
		r.notes = append(r.notes, fmt.Sprintf("%s flags readings, %s; all were kept, and skip_rows leaves any out", table.Label(flags[0]), listed(found, maxListedColumns)))
	}
}
