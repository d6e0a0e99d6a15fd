package docx

import (
	"strings"

	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/figure/raster"
)

// The sizes of type in a table, in points.
const (
	usualType    = 9 // as in the style Table Text
	smallestType = 7
)

const (
	cellMargins = 2 * 70 // twips, as in the style Table Grid
	// fontAllowance covers the difference between the font that is measured and Arial.
	fontAllowance = 1.06

	// headingShare is the part of a heading's width that holds it in two lines.
	headingShare = 0.6

	// These widths are in ems.
	widestWord   = 24 // a longer word is broken
	readableText = 7  // running text is given this much before the type is made smaller
)

// column is a column with the widths of its contents, in ems.
type column struct {
	document.Column
	least float64 // at which no word is broken
	most  float64 // at which no line is wrapped
}

func measure(t document.Table) []column {
	var columns []column
	for _, shown := range t.Columns() {
		c := column{Column: shown}
		for row := range t.Rows {
			cell := t.At(row, c.Index)
			c.include(swatchText(cell)+cell.Text+" "+cell.Tag, cell.Tag != "")
		}
		c.least = max(c.least, min(c.most, readableText))
		// A long heading may take two lines before the text under it is wrapped.
		body := c.most
		c.include(t.Head[c.Index], true)
		c.most = max(body, c.least, min(c.most, readableText), c.most*headingShare)
		columns = append(columns, c)
	}
	return columns
}

func (c *column) include(text string, bold bool) {
	for line := range strings.Lines(text) {
		width := raster.TextWidth(strings.TrimSpace(line), fontAllowance, bold)
		c.most = max(c.most, width)
		if width <= c.least {
			continue
		}
		for word := range strings.SplitSeq(strings.TrimSpace(line), " ") {
			c.least = max(c.least, min(widestWord, raster.TextWidth(word, fontAllowance, bold)))
		}
	}
}

func cellWidth(ems float64, points int) float64 {
	return ems*float64(points*twipsPerPoint) + cellMargins
}

func leastWidth(columns []column, points int) float64 {
	total := 0.0
	for _, c := range columns {
		total += cellWidth(c.least, points)
	}
	return total
}

// fit chooses the largest type at which the columns fit the page. If none
// does, it divides them among several tables, each of which repeats the first.
func fit(columns []column) (points int, tables [][]column) {
	for size := usualType; size >= smallestType; size-- {
		if leastWidth(columns, size) <= textWidth {
			return size, [][]column{columns}
		}
	}
	points = smallestType + 1
	table := []column{columns[0]}
	for _, c := range columns[1:] {
		if leastWidth(table, points)+cellWidth(c.least, points) > textWidth {
			tables, table = append(tables, table), []column{columns[0]}
		}
		table = append(table, c)
	}
	return points, append(tables, table)
}

// widths shares the page's width, in twips. The room beyond each column's least width goes
// first to the text that would wrap, as in the automatic layout of HTML tables.
func widths(columns []column, points int) []int {
	least, most := leastWidth(columns, points), 0.0
	for _, c := range columns {
		most += cellWidth(c.most, points)
	}
	shares := make([]int, len(columns))
	for i, c := range columns {
		narrow, wide := cellWidth(c.least, points), cellWidth(c.most, points)
		if most <= textWidth {
			shares[i] = int(wide * textWidth / most)
		} else {
			shares[i] = int(narrow + (wide-narrow)*(textWidth-least)/(most-least))
		}
	}
	return shares
}
