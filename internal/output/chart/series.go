package chart

import (
	"math"
	"slices"

	"github.com/talus-fem/talus/internal/output/figure"
)

// Series is a line, or a set of points. A value that is NaN breaks the line.
type Series struct {
	Name string // in the legend; none if empty
	X, Y []float64

	// Colour picks a colour and the marker that goes with it, and Dash a
	// pattern, of which 0 is solid. Each counts from 0 and wraps round.
	Colour, Dash int

	Scatter bool // a marker on every point, and no line
	Bare    bool // a line with no markers
}

const markersOnLine = 6

// Colour returns one of Okabe and Ito's colours, which stay apart for
// colour-blind readers. Their yellow is left out, being faint on white.
func Colour(i int) string {
	colours := [...]string{"#0072b2", "#d55e00", "#009e73", "#222222", "#cc79a7", "#e69f00", "#56b4e9"}
	return colours[i%len(colours)]
}

func (s Series) stroke() figure.Style {
	dashes := [...][]float64{nil, {6, 3}, {1.5, 2.5}, {8, 3, 1.5, 3}, {12, 4}}
	return figure.Style{Stroke: Colour(s.Colour), Width: 1.6, Dash: dashes[s.Dash%len(dashes)]}
}

func (s Series) marker(at figure.Point) []figure.Point {
	// These are the corners of a square, a triangle, a diamond, three more triangles and a cross.
	shapes := [...][][2]float64{
		nil, {{-2.7, -2.7}, {2.7, -2.7}, {2.7, 2.7}, {-2.7, 2.7}}, {{0, -3.6}, {3.4, 2.4}, {-3.4, 2.4}}, {{0, -3.7}, {3.7, 0}, {0, 3.7}, {-3.7, 0}},
		{{0, 3.6}, {3.4, -2.4}, {-3.4, -2.4}}, {{3.6, 0}, {-2.4, 3.4}, {-2.4, -3.4}}, {{-3.6, 0}, {2.4, 3.4}, {2.4, -3.4}}, {{-3, -3}, {3, 3}, {0, 0}, {3, -3}, {-3, 3}, {0, 0}},
	}
	shape := shapes[s.Colour%len(shapes)]
	if shape == nil {
		return figure.Circle(at, 3)
	}
	points := make([]figure.Point, len(shape)+1)
	for i := range points {
		points[i] = figure.Point{X: at.X + shape[i%len(shape)][0], Y: at.Y + shape[i%len(shape)][1]}
	}
	return points
}

// markers are hollow on dashed lines, so that the two stay apart where they cross.
// Those that overlap go in different paths, since the even-odd rule would leave a hole between them.
func (s Series) markers(places []figure.Point) []figure.Mark {
	const cell = 8 // pixels, which is more than a marker's width
	style := figure.Style{Fill: Colour(s.Colour), Stroke: Colour(s.Colour), Width: 1.1}
	if s.Dash != 0 {
		style.Fill = figure.White
	}
	var marks []figure.Mark
	for len(places) > 0 {
		path, taken := figure.Path{Style: style}, map[[2]int]bool{}
		places = slices.DeleteFunc(places, func(at figure.Point) bool {
			column, row := int(at.X/cell), int(at.Y/cell)
			if taken[[2]int{column, row}] {
				return false
			}
			for i := range 9 {
				taken[[2]int{column + i%3 - 1, row + i/3 - 1}] = true
			}
			path.Lines = append(path.Lines, s.marker(at))
			return true
		})
		marks = append(marks, path)
	}
	return marks
}

// Key returns the series' entry in a legend.
func (s Series) Key() figure.Key {
	key := figure.Key{Label: s.Name}
	if !s.Scatter {
		key = figure.LineKey(s.Name, s.stroke())
	}
	if !s.Bare {
		key.Sample = append(key.Sample, s.markers([]figure.Point{{X: figure.KeyWidth / 2, Y: figure.KeyHeight / 2}})...)
	}
	return key
}

// draw skips points that fall on the one before, which bounds the size of a long history.
func (s Series) draw(x, y scale) figure.Group {
	var lines [][]figure.Point
	var places []figure.Point
	count := min(len(s.X), len(s.Y))
	shown := func(i int) bool { return i >= 0 && i < count && x.shows(s.X[i]) && y.shows(s.Y[i]) }
	spacing := math.Abs(x.to-x.from) / markersOnLine
	var lastX, lastY float64
	travelled := spacing * float64(s.Colour%4) / 4 // staggers the markers of lines that coincide
	for i := range count {
		if !shown(i) {
			continue
		}
		px, py := x.pixel(s.X[i]), y.pixel(s.Y[i])
		starts, ends := !shown(i-1), !shown(i+1)
		if starts {
			lines = append(lines, nil)
		} else {
			distance := math.Hypot(px-lastX, py-lastY)
			if distance < 0.5 && !ends {
				continue
			}
			travelled += distance
		}
		at := figure.Point{X: px, Y: py}
		lines[len(lines)-1] = append(lines[len(lines)-1], at)
		if s.Scatter || starts && ends || !s.Bare && (ends || travelled >= spacing) {
			places = append(places, at)
			travelled = 0
		}
		lastX, lastY = px, py
	}
	group := figure.Group{Title: s.Name}
	if !s.Scatter {
		group.Marks = append(group.Marks, figure.Path{Lines: lines, Style: s.stroke()})
	}
	group.Marks = append(group.Marks, s.markers(places)...)
	return group
}
