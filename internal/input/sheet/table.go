package sheet

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// Column describes one column of a table. Its names are empty without a header.
type Column struct {
	Name  string // without the unit
	Above string // the cell over the name, where the header has two rows of names
	Unit  string // without brackets; "%" too if the cells carry the sign
}

// Table is the rows of data in a grid, with what the header says of them.
type Table struct {
	Columns []Column // empty columns on the left are not counted
	Rows    []Row
	Titles  []string // the rows above the header
	Footers []string // the first rows below the table
	Notes   []string // what was inferred or left out
	decimal decimalMark
	known   unitCache
}

// Label names a column, counted from 0, for a message.
func (t *Table) Label(column int) string {
	if name := t.Columns[column].Name; name != "" {
		return fmt.Sprintf("column %d (%.40s)", column+1, name)
	}
	return fmt.Sprintf("column %d", column+1)
}

// Value reads a cell as a number; one shown as 5 % is 5. The error gives the
// row and the column, and wraps ErrMissing for a cell without a value.
func (t *Table) Value(r Row, column int) (float64, error) {
	c := r.Cell(column)
	v, err := c.value(t.decimal)
	if err == nil {
		v, err = t.inColumnUnit(v, c, column)
	}
	if err != nil {
		return 0, fmt.Errorf("row %d, %s: %w", c.Row, t.Label(column), err)
	}
	return v, nil
}

// AsTyped is Value without the conversion from a unit typed in the cell to the column's.
func (t *Table) AsTyped(r Row, column int) (float64, error) {
	c := r.Cell(column)
	v, err := c.value(t.decimal)
	if err != nil {
		return 0, fmt.Errorf("row %d, %s: %w", c.Row, t.Label(column), err)
	}
	return v, nil
}

// pattern has a 1 for each number of the row and a 0 for any other cell before the last.
func (r Row) pattern() string {
	marks := make([]byte, len(r.Cells))
	for i, c := range r.Cells {
		marks[i] = '0'
		if c.IsNumber() {
			marks[i] = '1'
		}
	}
	return strings.TrimRight(string(marks), "0")
}

// Table finds the block of numbers in the grid and the header over it.
func (g *Grid) Table() (*Table, error) {
	first, last, usual := g.dataBlock()
	if usual == "" {
		g.markTypedColumns()
		first, last, usual = g.dataBlock()
	}
	return g.table(first, last, usual)
}

func (g *Grid) table(first, last int, usual string) (*Table, error) {
	if usual == "" {
		return nil, errors.New("holds no table of numbers")
	}
	t := &Table{Notes: slices.Clone(g.Notes)}
	width := len(usual)
	for _, r := range g.Rows[first : last+1] {
		if !r.Comment && g.separator != ' ' {
			width = max(width, len(r.Cells))
		}
	}
	if g.separator == ' ' {
		width = g.usualWidth(first, last)
	}
	header, err := t.readHeader(g.Rows[:first], g.Rows[first], width, g.separator)
	if err != nil {
		return nil, err
	}
	if err := t.readRows(g.Rows[first:last+1], header, usual, g.separator); err != nil {
		return nil, err
	}
	if below := g.Rows[last+1:]; len(below) > 0 {
		for _, r := range below[:min(len(below), sampleLines)] {
			t.Footers = append(t.Footers, strings.Join(r.texts(), " "))
		}
		t.note("What stands below the table, from row %d (%.40q), was left out.", below[0].Number, strings.Join(below[0].texts(), " "))
	}
	t.readTypedUnits()
	t.decimal = g.decimalOf(t.Rows)
	t.dropMargin()
	if err := t.readFormatUnits(); err != nil {
		return nil, err
	}
	return t, t.readPercentSigns()
}

func (t *Table) note(format string, args ...any) {
	t.Notes = append(t.Notes, fmt.Sprintf(format, args...))
}

var statistic = regexp.MustCompile(`^(?i:totals?|sum|summe|somme|mean|average|moyenne|mittel(wert)?|min(imum)?|max(imum)?)\b`)

func (r Row) isStatistic() bool {
	i := slices.IndexFunc(r.Cells, func(c Cell) bool { return c.Text != "" })
	text := r.Cell(i).Text
	return text != "" && text[0] > '9' && !strings.Contains(text, " ") && statistic.MatchString(text)
}

// dataBlock returns the first and last rows of data, and the pattern that holds most numbers.
func (g *Grid) dataBlock() (first, last int, usual string) {
	patterns, weight := make([]string, len(g.Rows)), map[string]int{}
	for i, r := range g.Rows {
		if r.Comment || r.isStatistic() {
			continue
		}
		p := r.pattern()
		n := strings.Count(p, "1")
		patterns[i], weight[p] = p, weight[p]+n*n
		if weight[p] > weight[usual] {
			usual = p
		}
	}
	if usual == "" {
		return 0, 0, ""
	}
	// A damaged row at either end belongs to the data, where it will be reported.
	lead := strings.IndexByte(usual, '1')
	data := func(i int) bool {
		r, text := g.Rows[i], g.Rows[i].Cell(lead).Text
		switch {
		case r.Comment, isFormatRow(r):
			return false
		case patterns[i] == "":
			return !slices.ContainsFunc(r.texts(), func(s string) bool { return !missing.MatchString(s) || s == "-" })
		case r.Cell(lead).IsNumber():
			return len(r.texts()) > 1 || i >= first
		}
		return missing.MatchString(text) && len(patterns[i]) > lead || text != "" && !unicode.IsLetter([]rune(text)[0]) ||
			lead == 0 && len(usual) > 2 && patterns[i] == "0"+usual[1:]
	}
	first = slices.Index(patterns, usual)
	for i := len(g.Rows) - 1; i >= first && last == 0; i-- {
		if data(i) {
			last = i
		}
	}
	for i := first - 1; i >= 0 && (g.Rows[i].Comment || data(i)); i-- {
		if !g.Rows[i].Comment {
			first = i
		}
	}
	return first, last, usual
}

// usualWidth is the commonest number of cells in a row of aligned text.
func (g *Grid) usualWidth(first, last int) (width int) {
	count := map[int]int{}
	for _, r := range g.Rows[first : last+1] {
		if n := len(r.Cells); !r.Comment {
			count[n]++
			if count[n] > count[width] {
				width = n
			}
		}
	}
	return width
}

func (t *Table) readRows(rows, header []Row, usual string, separator byte) error {
	width, comments := len(t.Columns), 0
	if separator == ',' {
		// A decimal comma without quotes makes a row longer than its header, or than its fellows.
		width = len(usual)
		if len(header) > 0 {
			width = len(header[0].Cells)
		}
	}
	headings := make([][]string, len(header))
	for i, h := range header {
		headings[i] = h.texts()
	}
	t.Rows = make([]Row, 0, len(rows))
	for i, r := range rows {
		switch {
		case r.Comment:
			comments++
		case slices.ContainsFunc(headings, r.hasTexts) && (i == 0 || !isFormatRow(r) || slices.ContainsFunc(headings, rows[i-1].hasTexts)):
			t.note("Row %d repeats the header and was left out.", r.Number)
		case i > 0 && isFormatRow(r) && slices.ContainsFunc(header, isFormatRow) && !slices.ContainsFunc(headings, rows[i-1].hasTexts):
			return fmt.Errorf("row %d starts a second table with other headings; save each table in a file of its own", rows[i-1].Number)
		case len(r.Cells) > width && len(r.pattern()) > width && !strings.HasPrefix(r.Cells[width].Text, "#"),
			separator == ' ' && len(r.Cells) < width:
			return fmt.Errorf("row %d has %d cells where the table has %d, so its columns cannot be told; "+
				"correct it, or save the table with semicolons or tabs", r.Number, len(r.Cells), width)
		default:
			t.Rows = append(t.Rows, r)
		}
	}
	if comments > 0 {
		t.note("Comment lines among the data were left out: %d.", comments)
	}
	return nil
}

// hasTexts tells whether the cells that are not empty hold exactly these texts.
func (r Row) hasTexts(texts []string) bool {
	for _, c := range r.Cells {
		if c.Text == "" {
			continue
		}
		if len(texts) == 0 || texts[0] != c.Text {
			return false
		}
		texts = texts[1:]
	}
	return len(texts) == 0
}

// dropMargin removes empty columns on the left, so that --column counts from the first in use.
func (t *Table) dropMargin() {
	for len(t.Columns) > 1 && t.Columns[0].Name == "" && !slices.ContainsFunc(t.Rows, func(r Row) bool { return r.Cell(0).Text != "" }) {
		t.Columns = t.Columns[1:]
		for i, r := range t.Rows {
			t.Rows[i].Cells = r.Cells[min(1, len(r.Cells)):]
		}
	}
}

func (t *Table) readPercentSigns() error {
	for i, column := range t.Columns {
		if !slices.ContainsFunc(t.Rows, func(r Row) bool { return r.Cell(i).isPercent() }) {
			continue
		}
		for _, r := range t.Rows {
			if v, err := t.Value(r, i); err == nil && v != 0 && !r.Cell(i).isPercent() && column.Unit != "%" {
				return fmt.Errorf("row %d, %s: other cells are in per cent and this one is not; write them alike", r.Cell(i).Row, t.Label(i))
			}
		}
		t.Columns[i].Unit = "%"
	}
	return nil
}
