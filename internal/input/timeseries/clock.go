package timeseries

import "github.com/talus-fem/talus/internal/input/sheet"

func spellOutDates(*sheet.Grid) {}

func (r *Record) findClock(table *sheet.Table, o *Options) ([]int, error) {
	return timeColumns(table, *o)
}
