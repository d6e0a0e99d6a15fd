package results

import (
	"encoding/csv"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/talus-fem/talus/internal/output/quantity"

	"github.com/talus-fem/talus/internal/output/words"
)

// WriteHistory writes the rows that are in memory, in the form of history.csv.
func WriteHistory(w io.Writer, s *Scenario) error {
	columns := s.Quantities().Columns()
	rows := [][]string{historyHeading(columns)}
	for i := range s.History {
		rows = append(rows, historyCells(s, columns, &s.History[i]))
	}
	return csv.NewWriter(w).WriteAll(rows)
}

func historyHeading(columns []quantity.Series) []string {
	cells := []string{"stage"}
	for _, c := range columns {
		cells = append(cells, c.Column)
	}
	return cells
}

// columnsHeaded is the inverse of historyHeading. It fails if the quantities lack a column.
func columnsHeaded(quantities *quantity.Set, heading []string) (columns []quantity.Series, ok bool) {
	unused := quantities.Columns()
	for _, name := range heading[min(1, len(heading)):] {
		i := slices.IndexFunc(unused, func(c quantity.Series) bool { return c.Column == name })
		if i < 0 {
			return nil, false
		}
		columns = append(columns, unused[i])
		unused = slices.Delete(unused, i, i+1)
	}
	return columns, true
}

func historyCells(s *Scenario, columns []quantity.Series, row *Row) []string {
	cells := append(make([]string, 0, len(columns)+1), TextCell(s.Model.Stages[row.Stage].Name))
	for _, c := range columns {
		if text, ok := c.Text(row); ok {
			cells = append(cells, text)
		} else {
			cells = append(cells, NumberCell(c.Value(row)))
		}
	}
	return cells
}

// TextCell keeps a spreadsheet from running a user's text as a formula. Headers need
// no such care: each starts with a word of ours.
func TextCell(text string) string { return words.TextCell(text) }

// NumberCell is a number as a cell of a CSV file, empty if it is not finite.
func NumberCell(x float64) string {
	switch {
	case !finite(x):
		return ""
	case x == 0:
		return "0" // never −0
	}
	return strconv.FormatFloat(x, 'g', 12, 64)
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
