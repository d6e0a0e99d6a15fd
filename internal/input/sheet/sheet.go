// Package sheet reads users' tables: delimited or aligned text, and xlsx.
//
// Load cuts a file into a Grid of cells that keep their text and their place.
// Grid.Table finds the header and the rows of data in it, and Table.Value
// reads one cell as a number. Errors are worded to follow the file's name and
// a colon, and name the flag that resolves them.
package sheet

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/talus-fem/talus/internal/input/textfile"
)

// The limits on what is read.
const (
	MaxBytes    = 20_000_000 // of a file
	MaxUnzipped = 50_000_000 // of a workbook's contents
	MaxRows     = 200_000
	MaxColumns  = 500
	MaxCells    = 2_000_000
)

var errTooLong = fmt.Errorf("has more than the limit of %d rows or %d cells; thin the readings", MaxRows, MaxCells)

// Options are the flags that decide how a file is read.
type Options struct {
	Sheet    string // --sheet: a name, or a number from 1
	Decimal  string // --decimal: "point" or "comma"
	Encoding string // --encoding
}

// Cell is one cell of a file.
type Cell struct {
	Text    string // as written, without quotes and outer spaces
	Unit    string // typed after the number, as in "9.00 m"; set when the table is found
	Row     int    // line or row of the file, from 1
	Stored  bool   // a workbook holds it as a number, so Text has a decimal point
	Percent bool   // Stored, and shown multiplied by 100
	Date    bool   // Stored, and shown as a date or a time: Text counts days

	Duration   bool   // a Date that is shown as elapsed time, as by [h]:mm
	FormatUnit string // what the format of a Stored number shows after it
}

// Row is a row that is not empty.
type Row struct {
	Number  int // in the file, from 1
	Cells   []Cell
	Comment bool   // it starts with # or //
	line    string // the whole line of a text file
}

// Cell returns cell i, which is empty past the end of the row.
func (r Row) Cell(i int) Cell {
	if i < 0 || i >= len(r.Cells) {
		return Cell{Row: r.Number}
	}
	return r.Cells[i]
}

func (r Row) texts() (texts []string) {
	for _, c := range r.Cells {
		if c.Text != "" {
			texts = append(texts, c.Text)
		}
	}
	return texts
}

// Grid is the cells of a file, or of one sheet of a workbook.
type Grid struct {
	Rows      []Row
	Notes     []string // what was inferred
	Date1904  bool     // dates count days from 1904, not from 1900
	separator byte     // ' ' for aligned text, 0 for a workbook
	decimal   decimalMark
	cells     int
}

// Load reads a file. Its format is recognised from its contents, not from its name.
func Load(path string, o Options) (*Grid, error) {
	data, err := textfile.Load(path, MaxBytes)
	if err != nil {
		return nil, err
	}
	return Decode(data, o)
}

// Decode is Load for bytes.
func Decode(data []byte, o Options) (*Grid, error) {
	g := &Grid{}
	switch o.Decimal {
	case "":
	case "point", ".":
		g.decimal = point
	case "comma", ",":
		g.decimal = comma
	default:
		return nil, fmt.Errorf("--decimal is %q; write point or comma", o.Decimal)
	}
	var err error
	switch {
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		err = g.readWorkbook(data, o.Sheet)
	case bytes.HasPrefix(data, []byte("\xD0\xCF\x11\xE0")):
		err = errors.New("is an old xls workbook or has a password; save it as plain xlsx or as CSV")
	default:
		err = g.readText(data, o.Encoding)
	}
	if err != nil {
		return nil, err
	}
	if len(g.Rows) == 0 {
		return nil, errors.New("is empty")
	}
	return g, nil
}

func (g *Grid) add(r Row) error {
	g.cells += len(r.Cells)
	switch {
	case len(r.Cells) > MaxColumns:
		return fmt.Errorf("row %d has more than the limit of %d columns", r.Number, MaxColumns)
	case len(g.Rows) == MaxRows || g.cells > MaxCells:
		return errTooLong
	case slices.ContainsFunc(r.Cells, func(c Cell) bool { return c.Text != "" }):
		g.Rows = append(g.Rows, r)
	}
	return nil
}

// Transposed returns the grid of a table printed sideways. Rows of fewer than
// three cells are its titles and are left out. Cells keep their row in the file.
func (g *Grid) Transposed() *Grid {
	turned := &Grid{Notes: slices.Clone(g.Notes), Date1904: g.Date1904, decimal: g.decimal}
	rows := slices.DeleteFunc(slices.Clone(g.Rows), func(r Row) bool { return r.Comment || len(r.texts()) < 3 })
	if len(rows) > MaxColumns {
		return turned
	}
	for i := range MaxColumns {
		var turn Row
		for _, r := range rows {
			turn.Number, turn.Cells = rows[0].Number, append(turn.Cells, r.Cell(i))
		}
		if len(turn.texts()) > 0 {
			turned.Rows = append(turned.Rows, turn)
		}
	}
	if g.separator == ',' {
		turned.separator = ','
	}
	return turned
}
