package studyreport

import (
	"fmt"
	"math"

	"github.com/talus-fem/talus/internal/assess/study"
	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/figure"
)

// A map's margins and the room for its text, in pixels.
const (
	leftMargin, bottomMargin = 92.0, 40.0
	letterWidth, lineHeight  = 6.0, 13.0
	mostTiles                = 2500
)

// tiles draws the plane as a map, a tile to a point. Nothing is interpolated between runs.
func (p plane) tiles(m measure, width float64) document.Block {
	columns, rows := p.size()
	if columns*rows > mostTiles {
		return nil
	}
	var cells []cell
	low, high := math.Inf(1), math.Inf(-1)
	for i := range columns * rows {
		c := p.cell(m, i%columns, i/columns)
		cells = append(cells, c)
		if !math.IsNaN(c.value) {
			low, high = min(low, c.value), max(high, c.value)
		}
	}
	w, h := (width-leftMargin)/float64(columns), min(44, 264/float64(rows))
	picture := figure.Picture{Width: width, Height: h*float64(rows) + bottomMargin}
	light, span, shading := low, max(high-low, 1e-300), " Darker is more."
	if m.lowIsDark {
		light, shading = high, " Darker is less."
	}
	for i, c := range cells {
		tile := figure.Rect{X: leftMargin + w*float64(i%columns), Y: h * float64(rows-1-i/columns), Width: w, Height: h}
		picture.Marks = append(picture.Marks, c.draw(tile, math.Abs(c.value-light)/span))
	}
	picture.Marks = append(picture.Marks, p.axes(w, h)...)
	swatch := func(label string, c cell) figure.Key {
		return figure.Key{Label: label, Sample: []figure.Mark{c.draw(figure.Rect{Width: figure.KeyWidth, Height: figure.KeyHeight}, 0)}}
	}
	f := figure.Figure{Title: m.name + p.name, Caption: m.caption + shading, Panels: []figure.Panel{{Picture: picture}}, Series: p.tileRows(m.name, cells)}
	if p.t.Case.Study.Draws == 0 {
		f.Keys = []figure.Key{swatch("within", cell{}), swatch("past a limit", cell{verdict: study.Beyond}),
			swatch("collapsed", cell{value: math.NaN(), verdict: study.Beyond}), swatch("no answer", cell{value: math.NaN(), verdict: study.Unknown})}
	}
	return document.Figure{Figure: f}
}

// tileRows returns the values of a map, a series to a row.
func (p plane) tileRows(name string, cells []cell) []figure.Series {
	columns, rows := p.size()
	all, across := make([]figure.Series, rows), p.t.Inputs[p.across]
	for row := range all {
		s := figure.Series{XLabel: inputTitle(across), YLabel: name}
		if p.down >= 0 {
			s.Name = inputTitle(p.t.Inputs[p.down]) + " = " + p.t.Rows[p.index(0, row)].Values[p.down]
		}
		for column := range columns {
			s.Y = append(s.Y, cells[row*columns+column].value)
			if run := p.index(column, row); across.Numbers != nil {
				s.X = append(s.X, across.Numbers[run])
			} else {
				s.XText = append(s.XText, p.t.Rows[run].Values[p.across])
			}
		}
		all[row] = s
	}
	return all
}

// shade returns a colour a share of the way from a light one to a dark one.
func shade(light, dark [3]float64, share float64) string {
	mix := func(i int) int { return int(light[i] + share*(dark[i]-light[i])) }
	return fmt.Sprintf("#%02x%02x%02x", mix(0), mix(1), mix(2))
}

// draw shades a tile by a share from 0 to 1.
func (c cell) draw(r figure.Rect, share float64) figure.Group {
	text := figure.Tick(r.X+r.Width/2, r.Y+r.Height/2+4, c.text, figure.Middle)
	text.Colour = figure.Ink
	var style figure.Style
	switch {
	case c.verdict == study.Unknown || c.verdict == study.Within && math.IsNaN(c.value):
		style = figure.Style{Fill: figure.White, Stroke: figure.Muted, Width: 1, Dash: []float64{3, 2}}
	case c.verdict == study.Beyond && math.IsNaN(c.value):
		style.Fill, text.Colour = "#7a2900", figure.White
	case c.verdict == study.Beyond:
		style = figure.Style{Fill: shade([3]float64{253, 234, 221}, [3]float64{247, 159, 100}, share), Stroke: "#b23c00", Width: 1.5}
	default:
		style.Fill = shade([3]float64{235, 243, 250}, [3]float64{133, 183, 224}, share)
	}
	gap := min(1.5, r.Width/8, r.Height/8)
	tile := figure.Group{Title: c.text, Marks: []figure.Mark{figure.Box(style, figure.Rect{X: r.X + gap, Y: r.Y + gap, Width: r.Width - 2*gap, Height: r.Height - 2*gap})}}
	if r.Height >= lineHeight && text.Width() <= r.Width {
		tile.Marks = append(tile.Marks, text)
	}
	return tile
}

// axes labels as many of the values as there is room for.
func (p plane) axes(w, h float64) (marks []figure.Mark) {
	columns, rows := p.size()
	bottom, width, widest := h*float64(rows), w*float64(columns), 1
	for column := range columns {
		widest = max(widest, len(p.label(p.across, p.index(column, 0))))
	}
	for column := 0; column < columns; column += int(math.Ceil(letterWidth * float64(widest+1) / w)) {
		tick := figure.Tick(leftMargin+w*(float64(column)+0.5), bottom+14, p.label(p.across, p.index(column, 0)), figure.Middle)
		tick.At.X = min(tick.At.X, leftMargin+width-tick.Width()/2)
		marks = append(marks, tick)
	}
	marks = append(marks, figure.Label(leftMargin+width/2, bottom+32, inputTitle(p.t.Inputs[p.across]), figure.Middle).Fitted(width))
	if p.down < 0 {
		return marks
	}
	for row := 0; row < rows; row += int(math.Ceil(lineHeight / h)) {
		marks = append(marks, figure.Tick(leftMargin-5, bottom-h*(float64(row)+0.5)+4, p.label(p.down, p.index(0, row)), figure.End))
	}
	return append(marks, figure.Label(12, (bottom+bottomMargin)/2, inputTitle(p.t.Inputs[p.down]), figure.Middle).Upright().Fitted(bottom+bottomMargin))
}

func (p plane) label(axis, run int) string {
	if numbers := p.t.Inputs[axis].Numbers; numbers != nil {
		return fmt.Sprintf("%.6g", numbers[run])
	}
	const longest = 12
	text := []rune(p.t.Rows[run].Values[axis])
	if len(text) > longest {
		text = append(text[:longest-1], '…')
	}
	return string(text)
}
