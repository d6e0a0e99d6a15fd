package figure

import (
	"encoding/csv"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/talus-fem/talus/internal/output/words"
)

// WriteCSV writes series side by side under one row of headings. A series
// shares the last column of X if it has the same one. A missing value is an empty cell.
func WriteCSV(w io.Writer, series []Series) error {
	var columns [][]string
	var shared []string
	for _, s := range series {
		x := append([]string{words.TextCell(s.XLabel)}, numberCells(s.X)...)
		if s.XText != nil {
			x = x[:1]
			for _, text := range s.XText {
				x = append(x, words.TextCell(text))
			}
		}
		if !slices.Equal(x, shared) {
			columns, shared = append(columns, x), x
		}
		heading := s.YLabel
		if s.Name != "" {
			heading = strings.TrimSuffix(s.Name+": "+s.YLabel, ": ")
		}
		columns = append(columns, append([]string{words.TextCell(heading)}, numberCells(s.Y)...))
	}
	var rows [][]string
	for i, column := range columns {
		for row, cell := range column {
			if row == len(rows) {
				rows = append(rows, make([]string, len(columns)))
			}
			rows[row][i] = cell
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}

func numberCells(values []float64) []string {
	const digits = 10
	cells := make([]string, len(values))
	for i, value := range values {
		if !math.IsNaN(value) && !math.IsInf(value, 0) {
			cells[i] = strconv.FormatFloat(value, 'g', digits, 64)
		}
	}
	return cells
}
