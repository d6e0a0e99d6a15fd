package figure

import (
	"slices"
	"strings"
)

// The layout of a sheet, in pixels.
const (
	sheetMargin   = 6
	narrowest     = 300
	columnGap     = 20
	rowGap        = 6
	lineSpacing   = 16
	keyGap        = 14
	keyTextIndent = KeyWidth + 5
)

// Sheet sets the whole figure in one picture: its caption after a label such
// as "Figure 3", the panels under their names, the colour bar and the keys.
func (f Figure) Sheet(label string) Picture {
	columns := max(1, min(f.Columns, len(f.Panels)))
	var column float64
	for _, p := range f.Panels {
		column = max(column, p.Picture.Width)
	}
	s := sheet{width: max(narrowest, float64(columns)*(column+columnGap)-columnGap), y: sheetMargin}
	var bar Picture
	if f.Bar != nil {
		bar = f.Bar.Picture()
		s.width = max(s.width, bar.Width)
	}
	column = (s.width+columnGap)/float64(columns) - columnGap
	if lines := titled(f.Heading(label), f.Caption, s.width); len(lines) > 0 {
		s.write(lines, 0, s.y)
		s.y += lineSpacing*float64(len(lines)) + rowGap
	}
	for row := range slices.Chunk(f.Panels, columns) {
		s.addRow(row, column)
	}
	s.put(bar.Marks, (s.width-bar.Width)/2, s.y)
	s.y += bar.Height
	s.addKeys(f.Keys)
	return Picture{Width: s.width + 2*sheetMargin, Height: s.y + sheetMargin, Marks: s.marks}
}

// sheet is a picture that is filled from the top down.
type sheet struct {
	width float64 // between the margins
	y     float64 // the top of what comes next
	marks []Mark
}

// put adds marks with their origin at a distance from the left margin and from the top.
func (s *sheet) put(marks []Mark, x, y float64) {
	s.marks = append(s.marks, moved(marks, Point{sheetMargin + x, y})...)
}

func (s *sheet) write(lines []Text, x, y float64) {
	for i, line := range lines {
		s.put([]Mark{line}, x, y+TextSize+lineSpacing*float64(i))
	}
}

// addRow sets panels side by side, with their pictures' tops level.
func (s *sheet) addRow(panels []Panel, column float64) {
	var names, tallest float64
	heads := make([][]Text, len(panels))
	for i, p := range panels {
		heads[i] = titled(p.Name, p.Remark, column)
		if len(heads[i]) == 2 && heads[i][0].Bold != heads[i][1].Bold && heads[i][0].Width()+keyGap+heads[i][1].Width() <= column {
			// Both fit on one line, so the remark moves up beside the name.
			heads[i][1].At = Point{heads[i][0].Width() + keyGap/2, -lineSpacing}
		}
		for k, line := range heads[i] {
			names = max(names, lineSpacing*float64(k+1)+line.At.Y)
		}
		tallest = max(tallest, p.Picture.Height)
	}
	for i, p := range panels {
		x := float64(i) * (column + columnGap)
		s.write(heads[i], x, s.y)
		s.put(p.Picture.Marks, x+(column-p.Picture.Width)/2, s.y+names)
	}
	s.y += names + tallest + rowGap
}

// addKeys fills centred rows with keys. A label too long for a row is wrapped.
func (s *sheet) addKeys(keys []Key) {
	for len(keys) > 0 {
		row := sheet{}
		for ; len(keys) > 0; keys = keys[1:] {
			lines := wrapped(Label(0, 0, keys[0].Label, Start), s.width-keyTextIndent)
			var width float64
			for _, line := range lines {
				width = max(width, line.Width())
			}
			if row.width > 0 && row.width+keyTextIndent+width > s.width {
				break
			}
			row.put(keys[0].Sample, row.width, 2)
			row.write(lines, row.width+keyTextIndent, 0)
			row.width += keyTextIndent + width + keyGap
			row.y = max(row.y, lineSpacing*float64(max(1, len(lines))))
		}
		s.put(row.marks, (s.width-row.width+keyGap)/2-sheetMargin, s.y)
		s.y += row.y
	}
}

// titled returns the lines of a bold title, and then those of paler text.
func titled(title, text string, width float64) []Text {
	return append(wrapped(Text{Text: title, Size: TextSize, Colour: Ink, Bold: true}, width), wrapped(Text{Text: text, Size: TextSize, Colour: Muted}, width)...)
}

// wrapped breaks text into lines no longer than a width: between words, and within a word that is too long.
func wrapped(t Text, width float64) (lines []Text) {
	with := func(text string) Text {
		line := t
		line.Text = text
		return line
	}
	var line string
	for _, word := range strings.Fields(t.Text) {
		if line != "" {
			if longer := line + " " + word; with(longer).Width() <= width {
				line = longer
				continue
			}
			lines, line = append(lines, with(line)), ""
		}
		for _, letter := range word {
			if line != "" && with(line+string(letter)).Width() > width {
				lines, line = append(lines, with(line)), ""
			}
			line += string(letter)
		}
	}
	if line != "" {
		lines = append(lines, with(line))
	}
	return lines
}

// moved returns a copy of some marks in another place.
func moved(marks []Mark, by Point) []Mark {
	move := func(p Point) Point { return Point{p.X + by.X, p.Y + by.Y} }
	out := make([]Mark, len(marks))
	for i, mark := range marks {
		switch m := mark.(type) {
		case Path:
			m.Lines = slices.Clone(m.Lines)
			for k, line := range m.Lines {
				m.Lines[k] = make([]Point, len(line))
				for j, p := range line {
					m.Lines[k][j] = move(p)
				}
			}
			out[i] = m
		case Text:
			m.At = move(m.At)
			out[i] = m
		case Group:
			m.Marks = moved(m.Marks, by)
			if m.Clip != (Rect{}) {
				m.Clip.X, m.Clip.Y = m.Clip.X+by.X, m.Clip.Y+by.Y
			}
			if m.Pin != nil {
				pin := move(*m.Pin)
				m.Pin = &pin
			}
			out[i] = m
		}
	}
	return out
}
