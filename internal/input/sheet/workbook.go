package sheet

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

func (g *Grid) readWorkbook(data []byte, wanted string) error {
	book, err := openWorkbook(data)
	if err != nil {
		return err
	}
	chosen, err := g.chooseSheet(book, wanted)
	if err != nil {
		return err
	}
	g.Date1904 = book.Properties.Date1904
	return g.readSheet(book, chosen)
}

// chooseSheet takes the sheet asked for, or else the only visible one with a table.
func (g *Grid) chooseSheet(book *xlsxBook, wanted string) (sheetEntry, error) {
	var names []string
	for _, s := range book.Sheets {
		names = append(names, s.Name)
	}
	if len(names) == 0 {
		return sheetEntry{}, errors.New("is a workbook without a worksheet; save the table as xlsx or CSV")
	}
	if wanted != "" {
		if i := slices.IndexFunc(names, func(n string) bool { return strings.EqualFold(trim(n), trim(wanted)) }); i >= 0 {
			return book.Sheets[i], nil
		}
		if n, err := strconv.Atoi(wanted); err == nil && n >= 1 && n <= len(names) {
			return book.Sheets[n-1], nil
		}
		return sheetEntry{}, fmt.Errorf("has no sheet %q; give --sheet one of %q", wanted, names)
	}
	if len(names) == 1 {
		return book.Sheets[0], nil
	}
	var tables []sheetEntry
	for _, s := range book.Sheets {
		if len(tables) < 2 && !strings.Contains(strings.ToLower(s.State), "hidden") && mayHoldTable(book, s) {
			tables = append(tables, s)
		}
	}
	if len(tables) != 1 {
		return sheetEntry{}, fmt.Errorf("has the sheets %q; choose one with --sheet", names)
	}
	g.Notes = append(g.Notes, fmt.Sprintf("Sheet %q was read, the only visible one with rows of numbers.", tables[0].Name))
	return tables[0], nil
}

// mayHoldTable is true also of a sheet that cannot be read, so that no other is taken in its place.
func mayHoldTable(book *xlsxBook, entry sheetEntry) bool {
	var trial Grid
	return trial.readSheet(book, entry) != nil || len(slices.DeleteFunc(trial.Rows, func(r Row) bool { return r.pattern() == "" })) >= 2
}

func (g *Grid) readSheet(book *xlsxBook, entry sheetEntry) error {
	s, err := book.worksheet(entry)
	if err != nil {
		return err
	}
	notes, err := s.calculate(book.isStale())
	if err != nil {
		return err
	}
	g.Notes = append(g.Notes, notes...)
	scaled := false
	for cells := s.cells; len(cells) > 0; {
		row := Row{Number: cells[0].row}
		for ; len(cells) > 0 && cells[0].row == row.Number; cells = cells[1:] {
			c := cells[0]
			for len(row.Cells) < c.column-1 {
				row.Cells = append(row.Cells, Cell{Row: row.Number})
			}
			cell := book.cell(c)
			if row.firstFilled() < 0 && c.kind != errorCell {
				blanked, comment := uncomment(cell.Text)
				if comment {
					cell.Text, row.Comment = trim(blanked), true
				}
			}
			if cell.Stored && book.format(c).thousands > 0 && !scaled {
				scaled = true
				g.Notes = append(g.Notes, fmt.Sprintf("The format of cell %v divides it by a power of 1000. Such cells were read as they are shown.", c.address))
			}
			row.Cells = append(row.Cells, cell)
		}
		if err := g.add(row); err != nil {
			return err
		}
	}
	return g.fillMerged(s.merged)
}
