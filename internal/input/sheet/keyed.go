package sheet

import "slices"

// Keyed is Table for rows that are recognised by one cell, such as a date, and may
// lack any of their numbers. Where few rows have such a cell, it is Table.
func (g *Grid) Keyed(isKey func(Cell) bool) (*Table, error) {
	g.markTypedColumns()
	first, last, usual := g.dataBlock()
	keyed, count := g.keyedRows(isKey)
	if usual == "" || count < 2 || 2*count <= last-first {
		return g.table(first, last, usual)
	}
	// Numbers above the table, such as a station's coordinates, may outweigh those of a short one.
	if i := slices.Index(keyed, true); i > last && g.Rows[i].pattern() != "" {
		last, usual = i, g.Rows[i].pattern()
	}
	damaged := func(i int) bool { return !g.Rows[i].Comment && g.Rows[i].pattern() == usual }
	first = -1
	for i := range g.Rows {
		// A key with only words in the row under it is part of a title.
		if keyed[i] && first < 0 && (i+1 == len(keyed) || keyed[i+1] || g.Rows[i+1].Comment || g.Rows[i+1].pattern() != "") {
			first = i
		}
		if keyed[i] || damaged(i) && i == last+1 {
			last = i
		}
	}
	if first < 0 {
		return g.Table()
	}
	for first > 0 && damaged(first-1) {
		first--
	}
	return g.table(first, last, usual)
}

// keyedRows marks the rows that have a key in the column that holds most keys.
func (g *Grid) keyedRows(isKey func(Cell) bool) (keyed []bool, count int) {
	var counts [MaxColumns]int
	column := 0
	for _, r := range sampleOf(g.Rows) {
		for i, c := range r.Cells {
			if isKey(c) {
				counts[i]++
				if counts[i] > counts[column] {
					column = i
				}
			}
		}
	}
	keyed = make([]bool, len(g.Rows))
	if counts[column] == 0 {
		return keyed, 0
	}
	var last Cell // the last key found
	for i, r := range g.Rows {
		if c := r.Cell(column); !r.Comment && (looksLike(c, last) || isKey(c)) {
			keyed[i], last = true, c
			count++
		}
	}
	return keyed, count
}

// looksLike tells whether two texts differ only in their digits, which is much quicker than to parse a date.
func looksLike(a, b Cell) bool {
	if a.Stored || b.Stored || a.Text == "" || len(a.Text) != len(b.Text) {
		return false
	}
	for i := range len(a.Text) {
		if x, y := a.Text[i], b.Text[i]; x != y && (x-'0' > 9 || y-'0' > 9) {
			return false
		}
	}
	return true
}
