package timeseries

import (
	"math"

	"github.com/talus-fem/talus/internal/input/sheet"
)

// readDurations reads a workbook's column of elapsed times. Its cells hold days, whichever unit they
// are shown in, so the heading's unit does not apply. Of cells in another format only a zero is clear.
func (r *Record) readDurations(table *sheet.Table, column int) []float64 {
	times := make([]float64, len(table.Rows))
	for i, row := range table.Rows {
		cell := row.Cell(column)
		days, ok := cell.Days()
		times[i] = math.Round(days*day*1000) / 1000 // a spreadsheet keeps times to the millisecond
		if !ok && cell.Text != "0" || math.Abs(times[i]) > maxTime {
			times[i] = r.rejectTime(row.Number, cell.Text)
		}
	}
	return times
}
