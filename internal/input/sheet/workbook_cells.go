package sheet

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// address is the place of a cell, counted from 1.
type address struct{ row, column int }

func parseAddress(name string) (address, bool) {
	column, row, err := excelize.CellNameToCoordinates(name)
	return address{row, column}, err == nil
}

func (a address) String() string {
	name, _ := excelize.CoordinatesToCellName(a.column, a.row)
	return name
}

func (a address) compare(b address) int {
	return cmp.Or(cmp.Compare(a.row, b.row), cmp.Compare(a.column, b.column))
}

type cellKind uint8

const (
	numberCell cellKind = iota
	textCell
	booleanCell
	errorCell
)

// xlsxCell is a cell with a value or a formula (ECMA-376 part 1, 18.3.1.4).
type xlsxCell struct {
	address
	kind    cellKind
	style   int
	value   string
	formula *formula
}

// worksheet has its cells in the order of rows and then of columns.
type worksheet struct {
	cells  []xlsxCell
	merged []cellRange
}

func (b *xlsxBook) worksheet(entry sheetEntry) (*worksheet, error) {
	i := slices.IndexFunc(b.links, func(link relationship) bool { return link.ID == entry.Link })
	if i < 0 {
		return nil, errDamagedWorkbook
	}
	data, err := b.part(b.links[i].Target)
	if err != nil {
		return nil, err
	}
	if err := checkSize(data); err != nil {
		return nil, err
	}
	merged, err := mergedRanges(data)
	if err != nil {
		return nil, err
	}
	r := cellReader{book: b, shared: map[string]*formula{}}
	if err := eachElement(newXMLDecoder(data), r.visit); err != nil {
		return nil, err
	}
	if err := r.endCell(); err != nil {
		return nil, err
	}
	slices.SortStableFunc(r.cells, func(a, b xlsxCell) int { return a.compare(b.address) })
	for i := 1; i < len(r.cells); i++ {
		if r.cells[i].address == r.cells[i-1].address {
			return nil, errDamagedWorkbook
		}
	}
	return &worksheet{r.cells, merged}, nil
}

// checkSize counts the tags of values, which refuses a sheet that is too large much sooner than parsing it would.
func checkSize(data []byte) error {
	rows, cells := 0, 0
	for row := range bytes.SplitSeq(data, []byte("</row>")) {
		n := bytes.Count(row, []byte("</v>")) + bytes.Count(row, []byte("</is>"))
		rows, cells = rows+min(n, 1), cells+n
		if rows > MaxRows || cells > MaxCells {
			return errTooLong
		}
	}
	return nil
}

type cellReader struct {
	book     *xlsxBook
	cells    []xlsxCell
	cell     xlsxCell // the one being read
	cellType string
	shared   map[string]*formula // by index
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// visit takes a row or a cell without an address to follow the one before.
func (r *cellReader) visit(d *xml.Decoder, element xml.StartElement) (err error) {
	switch element.Name.Local {
	case "row":
		if element.Name.Space == "xdr" { // the anchor of a control
			return nil
		}
		err = r.endCell()
		r.cell.row, r.cell.column = r.cell.row+1, 0
		if number, err := strconv.Atoi(attribute(element, "r")); err == nil {
			r.cell.row = number
		}
	case "c":
		err = r.endCell()
		r.cell.column++
		if name := attribute(element, "r"); name != "" {
			r.cell.address, _ = parseAddress(name) // endCell refuses the zero address
		}
		r.cell.style, _ = strconv.Atoi(attribute(element, "s"))
		r.cellType = attribute(element, "t")
	case "v", "is":
		r.cell.value, err = innerText(d)
	case "f":
		if element.Name.Space != "xm" { // the rule of a format or a validation
			err = r.readFormula(d, element)
		}
	}
	return err
}

func (r *cellReader) readFormula(d *xml.Decoder, element xml.StartElement) error {
	text, err := innerText(d)
	r.cell.formula = &formula{text: text, origin: r.cell.address}
	switch kind, index := attribute(element, "t"), attribute(element, "si"); {
	case kind == "shared" && text != "":
		r.shared[index] = r.cell.formula
	case kind == "shared" && r.shared[index] != nil:
		r.cell.formula = r.shared[index]
	}
	return err
}

func (r *cellReader) endCell() error {
	c := r.cell
	r.cell = xlsxCell{address: c.address}
	c.value = trim(c.value)
	switch r.cellType {
	case "s":
		c.kind = textCell
		if i, err := strconv.Atoi(c.value); err == nil && i >= 0 && i < len(r.book.texts) {
			c.value = trim(r.book.texts[i])
		} else if c.value != "" {
			return errDamagedWorkbook
		}
	case "str", "inlineStr":
		c.kind, c.value = textCell, trim(unescape(c.value))
	case "b":
		c.kind = booleanCell
	case "e":
		c.kind = errorCell
	case "d":
		c.value = r.book.serial(c.value)
	}
	switch {
	case c.value == "" && c.formula == nil:
		return nil
	case c.row < 1 || c.row > excelize.TotalRows || c.column < 1:
		return errDamagedWorkbook
	case c.column > MaxColumns:
		return fmt.Errorf("row %d has more than the limit of %d columns", c.row, MaxColumns)
	case len(r.cells) == MaxCells:
		return errTooLong
	}
	r.cells = append(r.cells, c)
	return nil
}

// serial converts the ISO 8601 dates of strict workbooks to days. It returns any other text as it is.
func (b *xlsxBook) serial(text string) string {
	epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if b.Properties.Date1904 {
		epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	for _, layout := range []string{"2006-01-02T15:04:05", time.DateOnly, time.TimeOnly} {
		if t, err := time.Parse(layout, strings.TrimSuffix(text, "Z")); err == nil {
			if layout == time.TimeOnly {
				epoch = time.Date(0, 1, 1, 0, 0, 0, 0, time.UTC)
			}
			return storedText(t.Sub(epoch).Hours() / 24)
		}
	}
	return text
}

func storedText(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }

func (c xlsxCell) number() (float64, bool) {
	v, err := strconv.ParseFloat(c.value, 64)
	return v, c.kind == numberCell && err == nil && !math.IsNaN(v) && !math.IsInf(v, 0)
}

func (b *xlsxBook) format(c xlsxCell) numberFormat {
	if c.style < 0 || c.style >= len(b.formats) {
		return numberFormat{}
	}
	return b.formats[c.style]
}

// cell returns a cell as the rest of the package knows it.
func (b *xlsxBook) cell(c xlsxCell) Cell {
	cell := Cell{Text: c.value, Row: c.row}
	if c.kind == booleanCell {
		cell.Text = strconv.FormatBool(c.value == "1" || c.value == "true")
	}
	if v, ok := c.number(); ok {
		f := b.format(c)
		cell.Stored, cell.Percent, cell.Date, cell.Duration, cell.FormatUnit = true, f.percent, f.date, f.duration, f.unit
		if f.thousands > 0 {
			cell.Text = storedText(v / math.Pow10(3*f.thousands))
		}
	}
	return cell
}
