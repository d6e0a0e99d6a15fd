package document

import "strings"

// Table is rows of text.
type Table struct {
	Caption string
	Head    []string
	Rows    [][]Cell
}

// Cell is text, followed by a tag if it has one.
type Cell struct {
	Text, Tag string
	Tone      Tone
	Swatch    string // a colour shown before the text, as the key to a figure
}

// Cells makes plain cells.
func Cells(texts ...string) []Cell {
	cells := make([]Cell, len(texts))
	for i, text := range texts {
		cells[i].Text = text
	}
	return cells
}

// Add appends a row of plain cells.
func (t *Table) Add(texts ...string) { t.Rows = append(t.Rows, Cells(texts...)) }

// IsEmpty reports whether the table has no rows.
func (t Table) IsEmpty() bool { return len(t.Rows) == 0 }

// Column is a column that has something to show.
type Column struct {
	Index   int
	Numeric bool // it holds only numbers, and is set to the right
}

// Columns returns the columns that are not blank in every row.
func (t Table) Columns() []Column {
	var columns []Column
	for i := range t.Head {
		used, numeric := false, true
		for row := range t.Rows {
			cell := t.At(row, i)
			used = used || cell.Text != "" || cell.Tag != "" || cell.Swatch != ""
			if cell.Tag != "" || strings.Trim(cell.Text, "0123456789.,e+−–/%* ") != "" {
				numeric = false
			}
		}
		if used {
			columns = append(columns, Column{i, numeric})
		}
	}
	return columns
}

// At returns a cell, which is blank past the end of a short row.
func (t Table) At(row, column int) Cell {
	if column < len(t.Rows[row]) {
		return t.Rows[row][column]
	}
	return Cell{}
}
