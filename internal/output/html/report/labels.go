package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/talus-fem/talus/internal/output/figure"
	"github.com/talus-fem/talus/meshes"
)

// These lengths are in pixels.
const (
	markerRadius = 3
	labelHeight  = 13
	labelReach   = 16 // the shortest leader line to an area
)

// label is text that belongs to a point of a drawing.
type label struct {
	at      figure.Point
	text    figure.Text
	centred bool  // it stands on its point if it can, and not beside it
	area    trace // if set, the outline that it must fit in to stand on its point
}

type marker struct {
	at    figure.Point
	style figure.Style
}

func (d *drawing) shows(at meshes.Point) bool {
	return d.window.grown(0.5 / d.scale).holds(at)
}

// marker draws a small circle, which keeps its size under zoom and which no label covers.
func (d *drawing) marker(at meshes.Point, style figure.Style) {
	if d.shows(at) {
		d.markers = append(d.markers, marker{d.dot(at).point(), style})
	}
}

// label writes text on a point or beside it. An empty colour is that of ordinary text.
func (d *drawing) label(at meshes.Point, text, colour string, centred bool) {
	d.addLabel(at, label{text: figure.Text{Text: text, Colour: colour}, centred: centred})
}

// labelArea names the area within an outline: in it if the name fits, and otherwise at the end of a leader line.
func (d *drawing) labelArea(at meshes.Point, text string, outline trace) {
	d.addLabel(at, label{text: figure.Text{Text: text, Bold: true}, centred: true, area: outline})
}

func (d *drawing) addLabel(at meshes.Point, l label) {
	if l.text.Text == "" || !d.shows(at) || d.unlabelled.holds(at) {
		return
	}
	l.at = d.dot(at).point()
	l.text.Size, l.text.Colour, l.text.Anchor, l.text.Halo = figure.TextSize, cmp.Or(l.text.Colour, figure.Ink), figure.Middle, true
	l.text = l.text.Fitted(d.frame().Width / 2)
	d.labels = append(d.labels, l)
}

// placeLabels gives each label the best spot that covers no other label and no marker.
// One for which the frame has no room is left out.
func (d *drawing) placeLabels() (marks []figure.Mark) {
	p := placement{frame: d.frame(), drawn: d.layers}
	for _, m := range d.markers {
		p.taken = append(p.taken, around(m.at, markerRadius+1, markerRadius+1))
		marks = append(marks, figure.Group{Pin: &m.at, Marks: []figure.Mark{figure.Line(m.style, figure.Circle(m.at, markerRadius)...)}})
	}
	// Names that fit their areas go first, since they have the least choice.
	var waiting []label
	for _, l := range d.labels {
		if spot := l.spot(l.at); l.area != nil && l.area.encloses(spot) && p.isFree(spot) {
			marks = append(marks, p.put(l, l.at, false))
		} else {
			waiting = append(waiting, l)
			p.points = append(p.points, l.at)
		}
	}
	for _, l := range waiting {
		if centre, leader, found := p.search(l); found {
			marks = append(marks, p.put(l, centre, leader))
		}
	}
	return marks
}

func (l label) spot(centre figure.Point) figure.Rect {
	return around(centre, l.text.Width()/2+2, labelHeight/2.0)
}

func around(centre figure.Point, halfWidth, halfHeight float64) figure.Rect {
	return figure.Rect{X: centre.X - halfWidth, Y: centre.Y - halfHeight, Width: 2 * halfWidth, Height: 2 * halfHeight}
}

func nearestIn(r figure.Rect, p figure.Point) figure.Point {
	return figure.Point{X: max(r.X, min(p.X, r.X+r.Width)), Y: max(r.Y, min(p.Y, r.Y+r.Height))}
}

// placement is what the labels of a drawing must keep clear of.
type placement struct {
	frame   figure.Rect
	taken   []figure.Rect
	leaders [][2]figure.Point
	drawn   []figure.Mark
	points  []figure.Point // that labels belong to
}

func (p *placement) isFree(spot figure.Rect) bool {
	f := p.frame
	if spot.X < f.X || spot.Y < f.Y || spot.X+spot.Width > f.X+f.Width || spot.Y+spot.Height > f.Y+f.Height {
		return false
	}
	return !slices.ContainsFunc(p.taken, func(r figure.Rect) bool {
		return r.X < spot.X+spot.Width && spot.X < r.X+r.Width && r.Y < spot.Y+spot.Height && spot.Y < r.Y+r.Height
	}) && !slices.ContainsFunc(p.leaders, func(line [2]figure.Point) bool { return crosses(line[0], line[1], spot) })
}

// hidesLine tells whether a spot covers a part of the outline or of a heavier line.
func (p *placement) hidesLine(spot figure.Rect) bool {
	for _, mark := range p.drawn {
		if path, ok := mark.(figure.Path); ok && path.Width >= outlineWidth {
			for _, line := range path.Lines {
				for i := range line[1:] {
					if crosses(line[i], line[i+1], spot) {
						return true
					}
				}
			}
		}
	}
	return false
}

// search tries rings of growing radius round a label's point. It prefers a spot
// that hides no line and no other label's point, and whose leader crosses no text.
func (p *placement) search(l label) (centre figure.Point, leader, found bool) {
	const (
		directions, firstGap, ringGap = 16, 5.0, 7.0
		penalty, linePenalty          = 120.0, 30.0 // the lengths of leader that are worth it to avoid those faults
	)
	size, best := l.spot(l.at), math.Inf(1)
	if l.centred && l.area == nil && p.isFree(size) {
		return l.at, false, true
	}
	gap := firstGap
	if l.area != nil {
		gap = labelReach
	}
	for ; gap < min(best, p.frame.Width); gap += ringGap {
		for i := range directions {
			sin, cos := math.Sincos(2 * math.Pi * float64(i-directions/8) / directions)
			at := figure.Point{X: l.at.X + gap*cos + size.Width/2*max(-1, min(2*cos, 1)), Y: l.at.Y + gap*sin + size.Height/2*max(-1, min(2*sin, 1))}
			spot := l.spot(at)
			if !p.isFree(spot) {
				continue
			}
			cost, end := gap, nearestIn(spot, l.at)
			if slices.ContainsFunc(p.points, func(other figure.Point) bool { return nearestIn(spot, other) == other }) {
				cost += penalty
			}
			if slices.ContainsFunc(p.taken, func(r figure.Rect) bool { return nearestIn(r, l.at) != l.at && crosses(l.at, end, r) }) {
				cost += penalty
			}
			if cost < best && p.hidesLine(spot) {
				cost += linePenalty
			}
			if cost < best {
				best, centre, leader, found = cost, at, gap > firstGap, true
			}
		}
	}
	return centre, leader, found
}

func (p *placement) put(l label, centre figure.Point, leader bool) figure.Group {
	group, spot := figure.Group{Pin: &l.at}, l.spot(centre)
	if leader {
		end := nearestIn(spot, l.at)
		p.leaders = append(p.leaders, [2]figure.Point{l.at, end})
		group.Marks = []figure.Mark{figure.Line(stroke(l.text.Colour, 0.7), l.at, end), figure.Line(figure.Style{Fill: l.text.Colour}, figure.Circle(l.at, 1.5)...)}
	}
	p.taken = append(p.taken, spot)
	l.text.At = figure.Point{X: centre.X, Y: centre.Y + l.text.Size/3}
	group.Marks = append(group.Marks, l.text)
	return group
}

// crosses tells whether a segment meets a rectangle, by Liang and Barsky's clipping.
func crosses(a, b figure.Point, r figure.Rect) bool {
	enters, leaves := 0.0, 1.0
	for _, axis := range [2][3]float64{{b.X - a.X, r.X - a.X, r.X + r.Width - a.X}, {b.Y - a.Y, r.Y - a.Y, r.Y + r.Height - a.Y}} {
		run, low, high := axis[0], axis[1], axis[2]
		if run != 0 {
			enters, leaves = max(enters, min(low/run, high/run)), min(leaves, max(low/run, high/run))
		} else if low > 0 || high < 0 {
			return false
		}
	}
	return enters <= leaves
}

// encloses tells whether an outline stays clear of a rectangle whose centre is within it.
func (t trace) encloses(r figure.Rect) bool {
	return !slices.ContainsFunc(t, func(segment [2]dot) bool { return crosses(segment[0].point(), segment[1].point(), r) })
}
