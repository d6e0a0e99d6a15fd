package docx

import (
	"fmt"

	"github.com/talus-fem/talus/internal/output/document"
)

const (
	tableGap = 8 * twipsPerPoint // between two tables
	// A table of up to this many rows, none of which is wrapped more than once, is kept on one page.
	shortTable = 12
	// longRow is the number of bytes of text above which a row may be divided between pages.
	// Word cuts off a row that is taller than a page and may not be divided.
	longRow = 600
)

func (b *body) table(t document.Table) {
	columns := measure(t)
	if len(columns) == 0 {
		return
	}
	if t.Caption != "" {
		b.tables++
		b.addParagraph(caption("Table", b.tables, t.Caption, keepNext+`<w:spacing w:before="200"/>`))
	}
	points, tables := fit(columns)
	for _, columns := range tables {
		g := grid{columns, widths(columns, points), points}
		b.openTable("TableGrid", g.widths)
		short := len(t.Rows) <= shortTable
		for i, c := range columns {
			short = short && cellWidth(c.most, points) <= 2*float64(g.widths[i])
		}
		b.text.WriteString(g.head(t.Head))
		for row := range t.Rows {
			last := len(t.Rows) - 1
			b.text.WriteString(g.row(t, row, row < last && (short || row == 0 || row == last-1)))
		}
		b.text.WriteString(`</w:tbl>`)
	}
}

// titleBlock is a table of names and values.
func (b *body) titleBlock(entries []document.Entry) {
	if len(entries) == 0 {
		return
	}
	const nameWidth = textWidth / 5
	b.openTable("TableGrid", []int{nameWidth, textWidth - nameWidth})
	for _, entry := range entries {
		b.text.WriteString(`<w:tr>` + tableCell(nameWidth, shaded, "", run(strong, entry.Name)) +
			tableCell(textWidth-nameWidth, "", "", plain(entry.Value)) + `</w:tr>`)
	}
	b.text.WriteString(`</w:tbl>`)
}

func (b *body) openTable(style string, widths []int) {
	b.closeTable(tableGap)
	b.afterTable = true
	total, columns := 0, ""
	for _, width := range widths {
		total += width
		columns += fmt.Sprintf(`<w:gridCol w:w="%d"/>`, width)
	}
	fmt.Fprintf(&b.text, `<w:tbl><w:tblPr><w:tblStyle w:val="%s"/><w:tblW w:w="%d" w:type="dxa"/>`+
		`<w:tblLayout w:type="fixed"/></w:tblPr><w:tblGrid>%s</w:tblGrid>`, style, total, columns)
}

const shaded = `<w:shd w:val="clear" w:color="auto" w:fill="EEF1F4"/>`

func tableCell(width int, cellProperties, paragraphProperties, runs string) string {
	return fmt.Sprintf(`<w:tc><w:tcPr><w:tcW w:w="%d" w:type="dxa"/>%s</w:tcPr>%s</w:tc>`,
		width, cellProperties, paragraph("TableText", paragraphProperties, runs))
}

// grid is the columns of one table, as they are set.
type grid struct {
	columns []column
	widths  []int
	points  int
}

// size is the property that sets the type, if it is not that of the style.
func (g grid) size() string {
	if g.points == usualType {
		return ""
	}
	return fmt.Sprintf(`<w:sz w:val="%d"/>`, 2*g.points)
}

func (g grid) cell(i int, cellProperties string, withNext bool, runs string) string {
	properties := ""
	if withNext {
		properties = keepNext
	}
	if g.columns[i].Numeric {
		properties += `<w:jc w:val="right"/>`
	}
	if size := g.size(); size != "" {
		properties += `<w:rPr>` + size + `</w:rPr>`
	}
	return tableCell(g.widths[i], cellProperties, properties, runs)
}

// head is the row that is repeated on each page.
func (g grid) head(names []string) string {
	cells := ""
	for i, c := range g.columns {
		cells += g.cell(i, shaded+`<w:vAlign w:val="bottom"/>`, true, run(strong+g.size(), names[c.Index]))
	}
	return `<w:tr><w:trPr><w:cantSplit/><w:tblHeader/></w:trPr>` + cells + `</w:tr>`
}

func (g grid) row(t document.Table, row int, withNext bool) string {
	cells, length := "", 0
	for i, c := range g.columns {
		cell := t.At(row, c.Index)
		length += len(cell.Text) + len(cell.Tag)
		if cell.Text != "" && cell.Tag != "" {
			cell.Text += " "
		}
		cells += g.cell(i, "", withNext, run(coloured(cell.Swatch)+g.size(), swatchText(cell))+
			run(g.size(), cell.Text)+run(strong+coloured(toneColour(cell.Tone))+g.size(), cell.Tag))
	}
	if length > longRow {
		return `<w:tr>` + cells + `</w:tr>`
	}
	return `<w:tr><w:trPr><w:cantSplit/></w:trPr>` + cells + `</w:tr>`
}

// swatchText is the full blocks that show a cell's swatch, if it has one, and a space that does not break.
func swatchText(cell document.Cell) string {
	if cell.Swatch == "" {
		return ""
	}
	return "██\u00a0"
}
