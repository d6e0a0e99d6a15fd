package page

import (
	"fmt"

	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/figure"
)

const (
	shortTable   = 8   // a table of up to this many rows is kept on one sheet,
	shortText    = 600 // unless it has more bytes of text than this
	wideTable    = 9   // from this many columns a table is set in smaller type
	widestTable  = 14  // and from this many in the smallest
	longestWhole = 16  // letters; a longer word or tag may be broken to make a table fit
)

func (r *renderer) table(t document.Table) {
	columns, class := t.Columns(), "scroll"
	if isShort(t) {
		class += " short"
	}
	if len(columns) >= widestTable {
		class += " widest"
	} else if len(columns) >= wideTable {
		class += " wide"
	}
	fmt.Fprintf(r, `<div class="%s"><table>`, class)
	if t.Caption != "" {
		r.WriteString("<caption>")
		if !r.folded {
			r.tables++
			fmt.Fprintf(r, "Table %d. ", r.tables)
		}
		r.WriteString(figure.Escape(t.Caption) + "</caption>")
	}
	r.WriteString("<thead><tr>")
	for _, c := range columns {
		fmt.Fprintf(r, "<th%s>%s</th>", cellClass(c, t.Head[c.Index]), figure.Escape(t.Head[c.Index]))
	}
	r.WriteString("</tr></thead><tbody>")
	for row := range t.Rows {
		r.WriteString("\n<tr>")
		for _, c := range columns {
			cell := t.At(row, c.Index)
			fmt.Fprintf(r, "<td%s>", cellClass(c, cell.Text))
			if cell.Swatch != "" {
				fmt.Fprintf(r, `<span class="swatch" style="background:%s"></span>`, figure.Escape(cell.Swatch))
			}
			fmt.Fprintf(r, "%s %s</td>", figure.Escape(cell.Text), tag(cell.Tag, cell.Tone))
		}
		r.WriteString("</tr>")
	}
	r.WriteString("</tbody></table></div>")
}

func isShort(t document.Table) bool {
	size := 0
	for _, row := range t.Rows {
		for _, cell := range row {
			size += len(cell.Text)
		}
	}
	return len(t.Rows) <= shortTable && size <= shortText
}

func cellClass(c document.Column, text string) string {
	if c.Numeric {
		return ` class="number"`
	}
	letters := 0
	for _, letter := range text {
		letters++
		if letter == ' ' || letter == '-' {
			letters = 0
		} else if letters > longestWhole {
			return ` class="long"`
		}
	}
	return ""
}
