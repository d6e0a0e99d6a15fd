// Package chart draws line and scatter charts as figures.
// Series differ by marker and dash as well as by colour, so a chart still
// reads in grey.
package chart

import (
	"math"
	"slices"

	"github.com/talus-fem/talus/internal/output/document"
	"github.com/talus-fem/talus/internal/output/figure"
	"gonum.org/v1/gonum/floats"
)

// These lengths are in pixels.
const (
	defaultWidth, defaultHeight = 430, 260
	leftMargin, rightMargin     = 28, 16 // the left one without the tick labels
	topMargin, bottomMargin     = 8, 38
	xTickSpacing, yTickSpacing  = 50, 36
)

// Chart is some series on a pair of axes.
type Chart struct {
	Title, Caption string
	X, Y           Axis
	Series         []Series
	Guides         []Guide

	// Keys replaces the legend, which otherwise lists the named series.
	Keys []figure.Key

	Width, Height float64 // in pixels; 0 suits half the width of a page
}

// Guide is a labelled line across a chart, such as a limit or the start of a stage.
type Guide struct {
	Label    string
	At       float64
	Vertical bool // At is a value of X
}

// Figure returns the chart with its caption, legend and numbers. It has no
// panel when there is no point to show.
func (c Chart) Figure() figure.Figure {
	if xs, _ := c.points(); len(xs) == 0 {
		return figure.Figure{}
	}
	keys := c.Keys
	if keys == nil {
		for _, s := range c.Series {
			if s.Name != "" {
				keys = append(keys, s.Key())
			}
		}
	}
	return figure.Figure{Title: c.Title, Caption: c.Caption, Panels: []figure.Panel{{Picture: c.Picture()}}, Keys: keys, Series: c.Data()}
}

// Block returns the figure as a block of a document.
func (c Chart) Block() document.Block { return document.Figure{Figure: c.Figure()} }

// Picture returns the plot alone.
func (c Chart) Picture() figure.Picture {
	c = c.sized()
	x, y := c.scales()
	marks := c.axes(x, y)
	lines, labels := c.guides(x, y)
	marks = append(marks, lines...)
	for _, s := range c.Series {
		marks = append(marks, s.draw(x, y))
	}
	return figure.Picture{Width: c.Width, Height: c.Height, Marks: append(marks, labels...)}
}

func (c Chart) sized() Chart {
	if c.Width == 0 || c.Height == 0 {
		c.Width, c.Height = defaultWidth, defaultHeight
	}
	return c
}

// Data returns the numbers of the series, and the two ends of each guide that has a label.
// An unnamed series that draws the one before it again in another style is left out.
func (c Chart) Data() []figure.Series {
	var data []figure.Series
	add := func(name string, xs, ys []float64) {
		s := figure.Series{Name: name, XLabel: c.X.Label, YLabel: c.Y.Label, X: xs, Y: ys}
		if !c.X.Origin.IsZero() {
			s.XText = dateTexts(c.X.Origin, xs)
		}
		data = append(data, s)
	}
	for i, s := range c.Series {
		if i == 0 || s.Name != "" || !floats.Same(s.X, c.Series[i-1].X) || !floats.Same(s.Y, c.Series[i-1].Y) {
			add(s.Name, s.X, s.Y)
		}
	}
	xs, ys := c.points()
	for _, g := range c.Guides {
		switch {
		case g.Label == "" || len(xs) == 0:
		case g.Vertical:
			add(g.Label, []float64{g.At, g.At}, []float64{slices.Min(ys), slices.Max(ys)})
		default:
			add(g.Label, []float64{slices.Min(xs), slices.Max(xs)}, []float64{g.At, g.At})
		}
	}
	return data
}

func (c Chart) points() (xs, ys []float64) {
	for _, s := range c.Series {
		for i := range min(len(s.X), len(s.Y)) {
			if c.X.shows(s.X[i]) && c.Y.shows(s.Y[i]) {
				xs, ys = append(xs, s.X[i]), append(ys, s.Y[i])
			}
		}
	}
	return xs, ys
}

func (c Chart) scales() (x, y scale) {
	xs, ys := c.points()
	for _, guide := range c.Guides {
		if guide.Vertical {
			xs = append(xs, guide.At)
		} else {
			ys = append(ys, guide.At)
		}
	}
	x, y = c.X.fit(xs, min(int(c.Width/xTickSpacing), 12)), c.Y.fit(ys, max(int(c.Height/yTickSpacing), 2))
	x.from = leftMargin + max(widest(y.labels), 18)
	// A tick's label is centred on it, so half of it stands past the end of the axis.
	x.from, x.to = max(x.from, widest(x.labels)/2+1), c.Width-max(rightMargin, widest(x.labels)/2+1)
	y.from, y.to = c.Height-bottomMargin, topMargin
	return x, y
}

func widest(labels []string) (width float64) {
	for _, label := range labels {
		width = max(width, figure.Tick(0, 0, label, figure.Middle).Width())
	}
	return width
}

func segment(x1, y1, x2, y2 float64) []figure.Point {
	return []figure.Point{{X: x1, Y: y1}, {X: x2, Y: y2}}
}

func (c Chart) axes(x, y scale) []figure.Mark {
	grid := figure.Path{Style: figure.Style{Stroke: "#e4e8ed", Width: 1}}
	var texts []figure.Mark
	// Labels too wide for their intervals are thinned, counting back from the last.
	stride := max(1, int(math.Ceil((widest(x.labels)+4)*float64(len(x.ticks)-1)/(x.to-x.from))))
	for i, label := range x.labels {
		at := x.pixel(x.ticks[i])
		grid.Lines = append(grid.Lines, segment(at, y.from, at, y.to))
		if (len(x.labels)-1-i)%stride == 0 {
			texts = append(texts, figure.Tick(at, y.from+15, label, figure.Middle))
		}
	}
	for i, label := range y.labels {
		at := y.pixel(y.ticks[i])
		grid.Lines = append(grid.Lines, segment(x.from, at, x.to, at))
		texts = append(texts, figure.Tick(x.from-6, at+4, label, figure.End))
	}
	frame := figure.Line(figure.Style{Stroke: figure.Muted, Width: 1}, append(segment(x.from, y.to, x.from, y.from), figure.Point{X: x.to, Y: y.from})...)
	across, up := (x.from+x.to)/2, (y.from+y.to)/2
	return append([]figure.Mark{grid, frame,
		figure.Label(across, y.from+32, x.Label, figure.Middle).Fitted(2 * (c.Width - across)),
		figure.Label(12, up, y.Label, figure.Middle).Upright().Fitted(2 * up),
	}, texts...)
}

// guides leaves out a label that would cover an earlier one on both sides of its line.
func (c Chart) guides(x, y scale) (lines, labels []figure.Mark) {
	style := figure.Style{Stroke: figure.Muted, Width: 1, Dash: []float64{2, 3}}
	taken := map[bool][]float64{} // baselines, by whether they are vertical
	for _, g := range c.Guides {
		var choices []float64
		var low, high float64
		switch {
		case g.Vertical && x.shows(g.At):
			at := x.pixel(g.At)
			lines = append(lines, figure.Line(style, segment(at, y.from, at, y.to)...))
			choices, low, high = []float64{at + 12, at - 4}, x.from, c.Width-3
		case !g.Vertical && y.shows(g.At):
			at := y.pixel(g.At)
			lines = append(lines, figure.Line(style, segment(x.from, at, x.to, at)...))
			choices, low, high = []float64{at - 4, at + 12}, figure.TickSize, y.from
		}
		i := slices.IndexFunc(choices, func(at float64) bool {
			return at >= low && at <= high && !slices.ContainsFunc(taken[g.Vertical], func(other float64) bool { return math.Abs(at-other) < figure.TickSize })
		})
		if i < 0 || g.Label == "" {
			continue
		}
		label := figure.Tick(x.to-3, choices[i], g.Label, figure.End).Fitted(x.to - x.from - 6)
		if g.Vertical {
			label = figure.Tick(choices[i], y.to+3, g.Label, figure.End).Upright().Fitted(y.from - y.to - 6)
		}
		label.Halo = true
		labels, taken[g.Vertical] = append(labels, label), append(taken[g.Vertical], choices[i])
	}
	return lines, labels
}
