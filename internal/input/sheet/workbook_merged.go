package sheet

import (
	"bytes"
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

type cellRange struct{ first, last address }

var mergeTag = regexp.MustCompile(`<(?:\w+:)?mergeCell\s+ref\s*=\s*["']([^"']*)`)

// mergedRanges reads the end of a sheet before its cells, so that a range past the limit is refused at once.
func mergedRanges(data []byte) (ranges []cellRange, err error) {
	data = data[max(bytes.LastIndex(data, []byte("sheetData")), 0):]
	covered := 0
	for {
		at := mergeTag.FindSubmatchIndex(data)
		if at == nil {
			return ranges, nil
		}
		name := string(data[at[2]:at[3]])
		data = data[at[1]:]
		from, to, _ := strings.Cut(name, ":")
		first, firstOK := parseAddress(from)
		last, lastOK := parseAddress(cmp.Or(to, from))
		if !firstOK || !lastOK || last.row < first.row || last.column < first.column {
			return nil, fmt.Errorf("has the merged cells %.30q, which are not a block of cells; unmerge them", name)
		}
		covered += (last.row - first.row + 1) * min(last.column-first.column+1, MaxColumns)
		if covered > MaxCells {
			return nil, fmt.Errorf("has more than the limit of %d merged cells, with those of %s; unmerge them", MaxCells, name)
		}
		ranges = append(ranges, cellRange{first, last})
	}
}

// rowsIn returns the rows of the grid whose numbers lie from first to last.
func (g *Grid) rowsIn(first, last int) []Row {
	index := func(number int) int {
		i, _ := slices.BinarySearchFunc(g.Rows, number, func(r Row, n int) int { return r.Number - n })
		return i
	}
	return g.Rows[index(first):index(last+1)]
}

// fillMerged repeats the content of merged cells in the rows and columns that they label.
// A workbook stores it in the top left cell alone.
func (g *Grid) fillMerged(ranges []cellRange) error {
	g.clearCovered(ranges)
	type copied struct {
		row    *Row
		column int
		cell   Cell
	}
	var copies []copied // all are decided on the rows as they were stored
	for _, m := range ranges {
		rows, column := g.rowsIn(m.first.row, m.last.row), m.first.column-1
		if len(rows) == 0 || rows[0].Number != m.first.row || rows[0].Comment || rows[0].Cell(column).Text == "" {
			continue
		}
		cell := rows[0].Cell(column)
		for i := 1; i < len(rows); i++ {
			if labelsRow(cell, column, rows[i]) {
				copies = append(copies, copied{&rows[i], column, cell})
			}
		}
		for _, other := range headedColumns(m, rows[0], g.rowsIn(m.last.row+1, m.last.row+1)) {
			copies = append(copies, copied{&rows[0], other, cell})
		}
	}
	for _, c := range copies {
		for len(c.row.Cells) <= c.column {
			c.row.Cells = append(c.row.Cells, Cell{Row: c.row.Number})
			g.cells++
		}
		if g.cells > MaxCells {
			return errTooLong
		}
		c.cell.Row = c.row.Number
		c.row.Cells[c.column] = c.cell
	}
	return nil
}

// clearCovered drops the contents that LibreOffice can keep, unseen, under a merged cell.
func (g *Grid) clearCovered(ranges []cellRange) {
	for _, m := range ranges {
		for _, r := range g.rowsIn(m.first.row, m.last.row) {
			for column := m.first.column; column <= min(m.last.column, len(r.Cells)); column++ {
				if (address{r.Number, column}) != m.first {
					r.Cells[column-1] = Cell{Row: r.Number}
				}
			}
		}
	}
	g.Rows = slices.DeleteFunc(g.Rows, func(r Row) bool { return r.firstFilled() < 0 })
}

func (r Row) firstFilled() int {
	return slices.IndexFunc(r.Cells, func(c Cell) bool { return c.Text != "" })
}

// labelsRow tells whether a cell that is merged down belongs in a lower row too. A number does so only on the
// left of the row's own cells, as a year or a cell pressure does: a day's rainfall must not count twice.
func labelsRow(cell Cell, column int, r Row) bool {
	if cell.IsNumber() {
		return column < r.firstFilled()
	}
	if cell.Date || slices.ContainsFunc(r.Cells, func(c Cell) bool { return c.Stored }) {
		return true
	}
	_, onlyUnits := unitRow(r.texts())
	return !onlyUnits || r.pattern() != ""
}

// headedColumns returns the further columns, from 0, that have a name of their own under a merged heading.
// A text that is alone in its row and starts where the table does is a title, and heads none.
func headedColumns(m cellRange, top Row, below []Row) (columns []int) {
	isName := func(c Cell) bool { return c.Text != "" && !c.Stored && !c.IsNumber() }
	first := m.first.column - 1
	if m.last.column == m.first.column || len(below) == 0 || !isName(top.Cell(first)) || len(top.texts()) == 1 && first <= below[0].firstFilled() {
		return nil
	}
	for column := first + 1; column < min(m.last.column, len(below[0].Cells)); column++ {
		if isName(below[0].Cells[column]) {
			columns = append(columns, column)
		}
	}
	return columns
}
