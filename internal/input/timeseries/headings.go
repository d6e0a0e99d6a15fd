package timeseries

import (
	"slices"
	"strings"

	"github.com/talus-fem/talus/internal/input/sheet"
)

// unquoteNames takes single quotes off headings, where they would hide a unit.
func unquoteNames(table *sheet.Table) {
	for i, c := range table.Columns {
		if c.Unit == "" && strings.HasPrefix(c.Name, "'") && strings.HasSuffix(c.Name, "'") {
			table.Columns[i].Name, table.Columns[i].Unit = sheet.Heading(strings.Trim(c.Name, "'"))
		}
	}
}

// restoreMonthHeader repairs a header of year, month and day, which package sheet takes for a row of units.
func restoreMonthHeader(table *sheet.Table) {
	if slices.ContainsFunc(table.Columns, func(c sheet.Column) bool { return c.Name == "" && monthNames.MatchString(normalise(c.Unit)) }) {
		namesFromUnits(table)
	}
}

// restoreYearHeader does the same for a header such as "year,day,hour", where no column has a name.
func restoreYearHeader(table *sheet.Table) {
	named := slices.ContainsFunc(table.Columns, func(c sheet.Column) bool { return c.Name != "" })
	if !named && slices.ContainsFunc(table.Columns, func(c sheet.Column) bool { return normalise(c.Unit) == "year" }) {
		namesFromUnits(table)
	}
}

// namesFromUnits reads the unit of each unnamed column as its heading.
func namesFromUnits(table *sheet.Table) {
	for i, c := range table.Columns {
		if c.Name == "" {
			table.Columns[i].Name, table.Columns[i].Unit = sheet.Heading(c.Unit)
		}
	}
}
