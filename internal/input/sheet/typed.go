package sheet

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/talus-fem/talus/internal/input/units"
)

// maxSpellings bounds the different words after numbers that one file has looked up as units.
const maxSpellings = 1000

type knownUnit struct {
	dimension units.Dimension
	size      float64 // 0 for a text that is no unit
}

// unitCache remembers units by their spelling, since a column repeats a few of them in every row.
type unitCache map[string]knownUnit

func (known unitCache) find(text string) knownUnit {
	u, seen := known[text]
	if !seen && len(known) < maxSpellings {
		if d, size, ok := units.OfReading(text); ok {
			u = knownUnit{d, size}
		}
		known[text] = u
	}
	return u
}

// typedUnit returns the unit of a cell such as "9.00 m", or "" for any other cell.
func (known unitCache) typedUnit(c Cell) string {
	if c.Stored || c.Text == "" || len(c.Text) > maxNumberLength {
		return ""
	}
	at := strings.IndexFunc(c.Text, func(r rune) bool { return unicode.IsLetter(r) && r != 'e' && r != 'E' })
	if at <= 0 || !(Cell{Text: trim(c.Text[:at])}).IsNumber() || known.find(c.Text[at:]).size == 0 {
		return ""
	}
	return c.Text[at:]
}

// markTypedColumns makes numbers of the cells in columns that mostly hold values
// with their units. Elsewhere such a cell may be a heading, as "100 kPa" is over a curve.
func (g *Grid) markTypedColumns() {
	var balance [MaxColumns]int
	known := unitCache{}
	for _, r := range sampleOf(g.Rows) {
		for i, c := range r.Cells {
			if known.typedUnit(c) != "" {
				balance[i]++
			} else if c.IsNumber() {
				balance[i]--
			}
		}
	}
	for _, r := range g.Rows {
		for i, c := range r.Cells {
			if balance[i] > 0 && !isFormatRow(r) {
				r.Cells[i].Unit = known.typedUnit(c)
			}
		}
	}
}

// joinTypedUnits undoes the cut between a dated value and its unit in aligned text, unless a heading gives the units a column.
func (g *Grid) joinTypedUnits() {
	known := unitCache{}
	for i, r := range g.Rows {
		last := r.Cell(len(r.Cells) - 1).Text
		if strings.EqualFold(last, "unit") || strings.EqualFold(last, "units") {
			return
		}
		if len(r.Cells) == 3 && unicode.IsDigit(rune(r.Cells[0].Text[0])) && !r.Cells[0].IsNumber() && r.Cells[1].IsNumber() &&
			!r.Cells[2].IsNumber() && last != "M" && known.find(last).size > 0 && known.find(last).dimension != units.Time {
			r.Cells[1].Text += " " + last
			g.Rows[i].Cells = r.Cells[:2]
		}
	}
}

// sampleOf returns rows from all along a file.
func sampleOf(rows []Row) (sample []Row) {
	for i := 0; i < len(rows); i += 1 + len(rows)/sampleLines {
		if !rows[i].Comment {
			sample = append(sample, rows[i])
		}
	}
	return sample
}

// readTypedUnits finds the values typed with a unit. A column that has no unit,
// and no number without one, takes the first.
func (t *Table) readTypedUnits() {
	t.known = unitCache{}
	for i := range t.Columns {
		first := ""
		for _, r := range t.Rows {
			if unit := t.known.typedUnit(r.Cell(i)); unit != "" {
				r.Cells[i].Unit = unit
				if first == "" {
					first = unit
				}
			}
		}
		bare := func(r Row) bool { c := r.Cell(i); return c.Unit == "" && c.Text != "0" && c.IsNumber() }
		if first != "" && t.Columns[i].Unit == "" && !slices.ContainsFunc(t.Rows, bare) {
			t.Columns[i].Unit = first
		}
	}
}

// inColumnUnit converts a value from the unit that was typed with it.
func (t *Table) inColumnUnit(v float64, c Cell, column int) (float64, error) {
	if c.Unit == "" || c.Unit == t.Columns[column].Unit {
		return v, nil
	}
	from, to := t.known.find(c.Unit), t.known.find(t.Columns[column].Unit)
	if to.size == 0 || from.dimension != to.dimension {
		return 0, fmt.Errorf("%q is not in the unit of the rest of the column; write them alike", c.Text)
	}
	return v * from.size / to.size, nil
}
